ll1::grammar! {
    token NUM = r"[0-9]+";

    Array -> "[" NUM ("," NUM)* ","? "]";
}

fn main() {}
