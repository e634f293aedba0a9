ll1::grammar! {
    token NUM: i64 = r"[0-9]+" => { text.parse()? };

    Start: i64 -> a:NUM a:NUM => { a }
        | "(" (n:NUM ",")* ")" => { n }
        | "-" value NUM => { -value }
        | "as" type:NUM => { 0 };
}

fn main() {
    let _: i64 = parse("1").unwrap();
}
