//! Text from the input or from the grammar stays text in all that is printed.

#[test]
fn invisible_characters_are_escaped() {
    ll1::grammar! { #![no_skip] S -> "x"; }
    for character in
        ['\u{FE0F}', '\u{E0041}', '\u{180E}', '\u{206A}', '\u{34F}', '\u{3164}', '\u{FFF9}', '\u{2003}']
    {
        let message = parse(&character.to_string()).unwrap_err().message().to_owned();
        assert_eq!(message, format!("expected `x`, found `{}`", character.escape_unicode()));
    }
}

#[test]
fn a_line_break_in_a_name_stays_in_the_title() {
    ll1::grammar! {
        #[name = "one\ntwo"]
        token X = "x";
        S -> X | Inner;
        #[name = "three\r\x1b[0m"]
        Inner -> "z";
    }
    let shown = parse("   y").unwrap_err().render("   y").to_string();
    let lines: Vec<&str> = shown.lines().take(2).collect();
    assert_eq!(lines, [r"error: expected one\ntwo or three\r\u{1b}[0m, found `y`", " --> input:1:4"]);
}

#[test]
fn graphviz_gets_no_string_that_is_too_long_for_it() {
    ll1::grammar! { #![no_skip] token WORD = "(?s).+"; S -> WORD; }
    for unit in ["x", "&", "😀", "\u{E0041}"] {
        let dot = parse_tree(&unit.repeat(17_000)).dot().to_string();
        assert!(dot.len() < 16_000 && dot.contains("…\", shape=box];"), "{unit}");
    }
}
