ll1::grammar! {
    // The action of `Atom` is still compiled, or its type error would not show.
    token NUM: i64 = r"[0-9]+" => { text.parse()? };

    Sum: i64 -> a:Atom @ b:Atmo => { a + b.abs() };
    Atom: i64 -> n:NUM => { n.is_empty() };
}

fn main() {
    let _: i64 = parse("1").unwrap();
}
