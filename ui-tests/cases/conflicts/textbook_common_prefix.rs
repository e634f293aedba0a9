ll1::grammar! { "
    E -> T + E | T
    T -> int | ( E )
" }

fn main() {}
