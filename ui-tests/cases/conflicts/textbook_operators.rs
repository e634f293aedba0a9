ll1::grammar! { "
    E -> E + E | E * E | ( E ) | id
" }

fn main() {}
