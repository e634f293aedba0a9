#![deny(warnings)]

ll1::grammar! {
    token NUM = r"[0-9]+";
    token SPARE = r"[a-z]+";
    #[allow(unused)]
    token RESERVED = r"[A-Z]+";

    Start -> "f" (Argument) | "g" n:NUM;
    Argument -> NUM;
    Orphan -> "o";
    #[allow(unused)]
    Draft -> Helper;
    Helper -> "h";
}

fn main() {}
