ll1::grammar! {
    token NAME = r"[a-z]+";
    token HEX = r"[0-9a-f]+";
    token LINE = r"\n";
    skip r"\s+";

    Start -> NAME HEX LINE;
}

fn main() {}
