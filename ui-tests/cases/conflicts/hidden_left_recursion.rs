ll1::grammar! {
    Call -> Marks Call "(" ")" | "f";
    Marks -> "@"*;
}

fn main() {}
