#![deny(deprecated)]

ll1::grammar! {
    token NAME = r"[a-z]+";

    #[lookahead(any)]
    Stmt -> Type NAME ";" | Product ";";
    Type -> NAME "*"*;
    Product -> NAME ++ "*";
}

fn main() {}
