ll1::grammar! {
    token NAME = r"[a-z]+";

    Import -> "use" Path "." "*";
    Path -> NAME ("." NAME)*;
}

fn main() {}
