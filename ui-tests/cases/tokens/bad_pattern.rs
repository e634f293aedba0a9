ll1::grammar! {
    token OPEN = r"[0-9]+(\.[0-9]+";
    token RANGE = "\\d[z-a]";
    token AHEAD = r"[a-z]+(?=:)";
    token ANCHORED = r"\A#.*";
    skip r"#(?&LINE)";

    Start -> OPEN RANGE AHEAD ANCHORED;
}

fn main() {}
