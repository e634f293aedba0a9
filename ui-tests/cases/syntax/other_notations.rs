ll1::grammar! {
    NUM = r"[0-9]+";
    token NAME = r"[a-z]+";

    Start -> Row Stmt List Names EOI;
    Row -> NAME? ++ ",";
    Stmt -> "if" Stmt #[prefer] ("else" Stmt)? | NAME;
    List -> [NUM] {"," NUM};
    Names -> "names" { NAME };
}

fn main() {}
