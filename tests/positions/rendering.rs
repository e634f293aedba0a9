//! An error under its source line.

use crate::error_at;

/// Renders an error on the first `marked`, or at the end of the input if that is empty.
fn rendered(input: &str, marked: &str) -> String {
    let start = if marked.is_empty() { input.len() } else { input.find(marked).unwrap() };
    error_at(input, start, start + marked.len()).render(input).path("a.txt").to_string()
}

#[track_caller]
fn check(input: &str, marked: &str, place: &str, lines: &[&str]) {
    assert_eq!(
        rendered(input, marked),
        format!("error: wrong\n --> a.txt:{place}\n  |\n{}", lines.join("\n"))
    );
}

#[test]
fn line_ends_and_a_byte_order_mark_are_not_shown() {
    check("one\r\ntwo bad\r\nthree", "bad", "2:5", &["2 | two bad", "  |     ^^^"]);
    check("\u{FEFF}a bad", "bad", "1:3", &["1 | a bad", "  |   ^^^"]);
}

#[test]
fn the_underline_allows_for_tabs_and_wide_characters() {
    check("\t界 日本 x", "日本", "1:4", &["1 |     界 日本 x", "  |        ^^^^"]);
}

#[test]
fn control_characters_are_escaped() {
    check(
        "\x1B[2J\u{202E} \0\r!",
        "\0",
        "1:7",
        &[r"1 | \u{1b}[2J\u{202e} \u{0}\r!", "  |                   ^^^^^"],
    );
}

#[test]
fn only_the_first_line_of_a_span_is_shown() {
    check("a \"b\r\nc\"", "\"b\r\nc\"", "1:3", &["1 | a \"b", "  |   ^^"]);
    check("a\r\nb", "\r\n", "1:2", &["1 | a", "  |  ^"]);
    check("a\n\nb", "\nb", "2:1", &["2 |", "  | ^"]);
}

#[test]
fn the_end_of_input_has_a_place() {
    check("[1,", "", "1:4", &["1 | [1,", "  |    ^"]);
    check("[1,\r\n", "", "2:1", &["1 | [1,", "2 |", "  | ^"]);
    check("", "", "1:1", &["1 |", "  | ^"]);
}

#[test]
fn a_long_line_is_an_excerpt_with_its_true_column() {
    let side = "é".repeat(2_500_000);
    let shown = "é".repeat(49);
    let lines = [format!("1 | …{shown}!!{shown}…"), format!("  |  {}^^", " ".repeat(49))];
    check(&format!("{side}!!{side}"), "!!", "1:2500001", &[&lines[0], &lines[1]]);
    let lines = [format!("1 | {}…", "é".repeat(100)), format!("  | {}", "^".repeat(100))];
    check(&side, &side, "1:1", &[&lines[0], &lines[1]]);
}

#[test]
fn a_line_that_fits_is_shown_whole() {
    for (before, marked) in [(0, 1), (99, 1), (30, 70), (5, 90), (50, 20)] {
        let line = ["a".repeat(before), "!".repeat(marked), "b".repeat(100 - before - marked)].concat();
        assert!(rendered(&line, &"!".repeat(marked)).contains(&format!("| {line}\n")), "{before}, {marked}");
    }
}

#[test]
fn any_span_renders_even_on_another_input() {
    let input = "\u{FEFF}\u{301}é\r\n\r\t😀\u{200B}\n\n";
    for (start, end) in (0..=input.len()).flat_map(|start| (start..=input.len()).map(move |end| (start, end)))
    {
        for shown in [input, "", "界\n"] {
            let text = error_at(input, start, end).render(shown).to_string();
            assert!(text.contains('^'), "{start}..{end} on {shown:?}:\n{text}");
        }
    }
}

#[test]
fn colour_is_opt_in() {
    let error = error_at("x", 0, 1);
    assert!(!error.render("x").path("\x1B").to_string().contains('\x1B'));
    let colored = error.render("x").color(true).to_string();
    assert!(colored.contains("\x1B[") && colored.contains("input:1:1\n"), "{colored:?}");
}
