ll1::grammar! { "
    S  -> i E t S S' | a
    S' -> e S | ε
    E  -> b
" }

fn main() {}
