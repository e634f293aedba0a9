ll1::grammar! {
    token LOW = r"[pq]";

    Pair -> "p" "q" | "q" LOW;
}

fn main() {}
