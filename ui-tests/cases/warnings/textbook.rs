#![deny(warnings)]

ll1::grammar! { "
    S -> a S | b
    U -> u
" }

fn main() {}
