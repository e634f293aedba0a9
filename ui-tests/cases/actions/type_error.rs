ll1::grammar! {
    token NUM: i64 = r"[0-9]+" => { text.parse()? };

    Sum: i64 -> a:Atom more:("+" Atom)* => { if a > 0 { a } else { more } };
    Atom: i64 -> NUM | "zero" => { "0" } | "-" a:Atom => { a.is_empty() } | "(" Sum "," Sum ")";
}

fn main() {
    let _: i64 = parse("1").unwrap();
}
