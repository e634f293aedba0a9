ll1::grammar! {
    token NAME = r"[a-z]+";

    Stmt -> "if" NAME "then" Stmt "else" Stmt
          | "if" NAME "then" Stmt
          | NAME;
}

fn main() {}
