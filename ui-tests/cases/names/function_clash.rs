ll1::grammar! {
    Start -> Tree IfStmt if_stmt;
    pub Tree -> "t";
    pub IfStmt -> "a";
    pub if_stmt -> "b";
}

fn main() {}
