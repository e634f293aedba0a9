ll1::grammar! {
    #[lookahead(2)]
    Word -> "a" "a" "b" | "a" "a" "c";
}

fn main() {}
