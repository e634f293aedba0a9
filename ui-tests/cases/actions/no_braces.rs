ll1::grammar! {
    token NUM: i64 = r"[0-9]+" => { text.parse()? };

    Sum: i64 -> a:Atom "+" b:Atom => a + b;
    Atom: i64 -> "-" n:NUM { -n } | "+" n:NUM -> { n } | n:NUM => { n }, | "zero" =>;
}

fn main() {
    let _: i64 = parse("1").unwrap();
}
