ll1::grammar! { "
    Top  -> Pick z
    Pick -> Left | Right
    Left -> l | ε
    Right -> r | ε
" }

fn main() {}
