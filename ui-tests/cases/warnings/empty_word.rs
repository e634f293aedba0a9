#![deny(deprecated)]

ll1::grammar! { "
    List -> item List | eps
" }

mod meant {
    ll1::grammar! { "
        Stmt -> 'empty' | lambda Stmt
    " }
}

fn main() {}
