ll1::grammar! {
    token WINDOW = r"(a|b)*a(a|b){30}";

    Start -> WINDOW;
}

fn main() {}
