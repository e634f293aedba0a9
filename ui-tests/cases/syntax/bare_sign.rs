ll1::grammar! {
    token NUM = r"[0-9]+";

    Sum -> NUM + NUM;
}

fn main() {}
