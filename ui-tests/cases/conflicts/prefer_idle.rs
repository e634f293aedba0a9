#![deny(deprecated)]

ll1::grammar! {
    Word -> #[prefer] "a" | "b";
}

fn main() {}
