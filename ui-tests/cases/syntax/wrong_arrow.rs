ll1::grammar! {
    Start -> A B C D E;
    A ::= "a";
    B : "b" | "c" A;
    C = "c";
    D => "d";
    E "e";
}

fn main() {}
