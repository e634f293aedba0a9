ll1::grammar! {
    token NUM: i64 = r"[0-9]+";
    token WORD = r"[a-z]+" => { text.len() };

    Start: i64 -> n:NUM => { n + 1 } | "(" NUM ")" | length:WORD => { length as i64 } | error;
}

fn main() {
    let _: i64 = parse("1").unwrap();
}
