ll1::grammar! {
    Start -> "a"?* | "b" ** | ("c" ++ comma:",") | "d" x:;
}

fn main() {}
