//! Lines and columns.

use crate::error_at;
use ll1::LineIndex;

#[test]
fn a_line_ends_at_crlf() {
    assert_eq!(LineIndex::new("ab\r\ncd\r\nef ?").line_column(11), (3, 4));
}

#[test]
fn it_counts_as_errors_do_at_every_offset() {
    let input = format!("\u{FEFF}{}\r\n\n{}", "aé界😀\t".repeat(70), "😀\rx\n".repeat(90));
    let index = LineIndex::new(&input);
    for offset in 0..input.len() + 3 {
        let error = error_at(&input, offset, offset);
        assert_eq!(index.line_column(offset), (error.line(), error.column()), "at {offset}");
    }
    assert_eq!([0, 3, 4, 5, 6].map(|offset| index.line_column(offset).1), [1, 1, 2, 2, 3]);
}

#[test]
fn lines_come_without_their_ends() {
    let input = "\u{FEFF}a\r\n\nb\r\r\n";
    let index = LineIndex::new(input);
    let lines = (0..=5).map(|line| index.line_span(line).map(|span| &input[span.range()]));
    assert_eq!(Vec::from_iter(lines), [None, Some("a"), Some(""), Some("b\r"), Some(""), None]);
    assert_eq!(index.line_count(), 4);
    assert_eq!((LineIndex::new("").line_count(), LineIndex::new("").line_column(7)), (1, (1, 1)));
}

#[test]
fn many_look_ups_are_cheap_on_many_lines() {
    let input = "word\n".repeat(200_000);
    let index = LineIndex::new(&input);
    for line in (0..200_000).rev() {
        assert_eq!(index.line_column(5 * line + 2), (line + 1, 3));
    }
}

#[test]
fn many_look_ups_are_cheap_on_one_long_line() {
    let input = "é".repeat(5_000_000);
    let index = LineIndex::new(&input);
    for character in (0..5_000_000).rev().step_by(101) {
        assert_eq!(index.line_column(2 * character), (1, character + 1));
    }
}
