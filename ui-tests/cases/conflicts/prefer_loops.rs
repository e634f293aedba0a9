ll1::grammar! {
    Chain -> #[prefer] Chain "x" | "y";
}

fn main() {}
