ll1::grammar! {
    token NAME = r"[a-z]+";
    token NUM = r"[0-9]+";

    Block -> "begin" Stmt* "end";
    Stmt -> NAME "=" NUM
          | NAME "(" NUM ** "," ")";
}

fn main() {}
