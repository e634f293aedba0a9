ll1::grammar! {
    token NUM = r"[0-9]+";

    Expr -> #[left(1)] Expr "+" Expr | "-" Expr | NUM;
}

fn main() {}
