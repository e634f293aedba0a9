ll1::grammar! {
    token NUM = r"[0-9]+";

    Expr -> Expr "+" Expr | Expr "*" Expr | "-" Expr | NUM;
}

fn main() {}
