ll1::grammar! {
    #![ignore_case]

    Query -> "select" "*" | "explain" "SELECT" "*";
}

fn main() {}
