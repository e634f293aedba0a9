enum Token {
    Plus,
    Name,
    Pair(u8, u8),
}

ll1::grammar! {
    #![ignore_case]
    lexer Token;
    token "+" = Token::Plus;
    token "+" = Token::Name;
    #[contextual]
    token NAME = Token::Name;
    token WORD = r"[a-z]+";
    token PAIR: u8 = Token::Pair(a, b);
    skip r"\s+";

    Start -> NAME "+" WORD "-" PAIR;
}

fn main() {}
