pub enum Token {
    Let,
    In,
    Equal,
    Name,
}

ll1::grammar! {
    lexer Token;
    token "let" = Token::Let;
    token "in" = Token::In;
    token "=" = Token::Equal;
    token NAME = Token::Name;

    Stmt -> "let" NAME "=" NAME | "let" NAME "in" NAME;
}

fn main() {}
