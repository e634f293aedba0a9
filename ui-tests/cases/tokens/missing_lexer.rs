ll1::grammar! {
    token "+" = Token::Plus;
    token NAME = Token::Name;
    token "if" = r"if";

    Start -> NAME "+" "if";
}

fn main() {}
