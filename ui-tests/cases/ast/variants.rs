ll1::grammar! {
    #![ast]
    token NAME = "[a-z]+";
    Stmt -> "let" NAME "=" Expr
        | "use" NAME => Item
        | "mod" NAME+ => Item
        | "self" => Self
        | "if" ("a" => A | "b" => B) => If
        | Pair<"x"> | "!" Pair<"y"> => Other;
    Pair<X> -> X "," X | "<" X ">" => Inner;
    Expr: Option<u8> -> "nil" => None | "one" => { Some(1) };
}

fn main() {
    let _: ast::Stmt = parse("").unwrap();
}
