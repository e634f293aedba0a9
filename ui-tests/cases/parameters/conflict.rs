ll1::grammar! {
    token NAME = "[a-z]+";
    token NUM = "[0-9]+";
    Start -> "[" List<NAME> "]"
        | "(" List<NAME> "," "..." ")"
        | "{" Inside<List<NUM>> "}";
    Inside<X> -> X ",";
    List<X> -> X ++ ",";
}

mod prefix {
    ll1::grammar! {
        Start -> Sign<"a"> | Sign<"b">;
        Sign<X> -> X "+" | X "-";
    }
}

fn main() {}
