ll1::grammar! {
    Ping -> Pong | "x";
    Pong -> Gap Ping "y";
    Gap -> "~"*;
}

fn main() {}
