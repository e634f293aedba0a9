ll1::grammar! {
    token NUM = "[0-9]+";
    Start: usize -> "a" n:at @ NUM => { at.len() + n.len() }
        | "b" at @ => { 0 }
        | "c" at @ !GLUED NUM => { 0 }
        | "d" n @ n:NUM => { 0 }
        | "e" at @ Expr
        | at @ error => { 0 };
    Expr: usize -> NUM => { 0 } | #[left(1)] a:Spanned<Expr> "+" b:Spanned<Expr> => { a.1.len() + b.1.len() };
    Spanned<X>: (X, ll1::Span) -> x:X => { (x, span) };
}

fn main() {}
