ll1::grammar! {
    token NAME = r"[a-z]+";

    Stmt -> "if" NAME "then" Stmt ("else" Stmt)?
          | NAME;
}

fn main() {}
