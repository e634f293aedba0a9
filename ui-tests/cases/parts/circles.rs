ll1::rules! {
    statements { use expressions; Stmt -> Expr ";"; }
    expressions { use statements; Expr -> "{" Stmt "}" | "x"; }
}

ll1::rules! {
    first { use crate::second; }
}

ll1::rules! {
    second { use crate::first; }
}

ll1::rules! {
    Start -> "a part needs a name";
}

ll1::grammar! {
    use statements;
}

fn main() {}
