ll1::grammar! {
    Start -> Left "x" | Right "y";
    Left -> "(" Left ")" | "a";
    Right -> "(" Right ")" | "b";
}

fn main() {}
