ll1::grammar! {
    token NAME = r"[a-z]+";

    Stmt -> Call ";" | Path "=" NAME ";";
    Call -> Path "(" ")";
    Path -> NAME ++ ".";
}

fn main() {}
