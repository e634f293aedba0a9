mod right_recursive {
    ll1::grammar! {
        E -> T + E | T;
        T -> ( E ) | id;
    }
}

mod left_recursive {
    ll1::grammar! {
        E -> E + T | T;
        T -> T * F | F;
        F -> ( E ) | id;
    }
}

fn main() {}
