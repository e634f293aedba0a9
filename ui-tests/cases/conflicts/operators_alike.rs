ll1::grammar! {
    token NAME = r"[a-z]+";

    Expr -> #[left(1)] Expr "is" Expr
          | #[left(1)] Expr "is" "not" Expr
          | #[prefix(2)] "not" Expr
          | NAME;
}

fn main() {}
