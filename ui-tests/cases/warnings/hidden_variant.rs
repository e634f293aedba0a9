#![deny(warnings)]

enum Token {
    Byte(u8),
}

ll1::grammar! {
    lexer Token;
    token BYTE: u8 = Token::Byte(value);
    token "0" = Token::Byte(0);

    Value: u8 -> BYTE | "0" => { 99 };
}

fn main() {
    parse("0", [(Ok::<_, ()>(Token::Byte(0)), 0..1)]).unwrap();
}
