ll1::grammar! {
    Tree -> "(" Tree+ ")";
}

fn main() {}
