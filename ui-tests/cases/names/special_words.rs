ll1::grammar! {
    Start -> "a" error | epsilon* | Twice Only;
    Twice -> "t" | error | error;
    Only -> error;
}

fn main() {}
