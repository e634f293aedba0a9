ll1::grammar! {
    token NAME = r"[a-z]+";

    Expr -> #[left(1)] Expr "+" Expr | Product | Call | NAME;
    Product -> Expr "*" Expr;
    Call -> Expr "(" ")";
}

fn main() {}
