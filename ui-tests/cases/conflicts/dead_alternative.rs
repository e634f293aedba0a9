#![deny(deprecated)]

ll1::grammar! {
    token NAME = r"[a-z]+";

    Stmt -> #[prefer] Expr ";" | Compound;
    Compound -> "while" Expr "{" "}" | "match" Expr "{" "}";
    Expr -> NAME | "match";
}

fn main() {}
