ll1::grammar! {
    token PAD = r"_*";
    token NEVER = r"[a&&b]";
    skip r"\s*";

    Start -> PAD NEVER;
}

fn main() {}
