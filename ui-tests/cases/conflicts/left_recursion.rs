ll1::grammar! {
    token NUM = r"[0-9]+";

    Sum -> Sum "+" NUM | Sum "-" NUM | NUM;
}

fn main() {}
