ll1::grammar! {
    token NUM = r"[0-9]+";

    #[rewrite]
    Expr -> Expr "+" Expr | NUM;
}

fn main() {}
