ll1::grammar! { "
    E -> E + T | T
    T -> ( E ) | id
" }

fn main() {}
