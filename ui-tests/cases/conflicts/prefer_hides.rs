ll1::grammar! {
    Word -> #[prefer] "a" "b" | "a" "c";
}

fn main() {}
