ll1::grammar! {
    Expr -> #[left(1)] Expr "+" Expr
          | #[right(1)] Expr "-" Expr
          | #[prefix(2)] Expr "!"
          | "n";
}

fn main() {}
