ll1::grammar! {
    #[derive(Debug)]
    Stmt -> "if" Stmt (#[prefr] "else" Stmt)? | "skip";
}

fn main() {}
