ll1::grammar! {
    #![views]
    token NAME = "[a-z]+";
    Stmt -> "let" NAME => Let | "use" Path | "if" ("a" => A | "b") => If;
    #[hidden]
    Path -> NAME ("." Path)?;
}

fn main() {}
