ll1::grammar! {
    Mirror -> "a" Mirror "a" | ;
}

fn main() {}
