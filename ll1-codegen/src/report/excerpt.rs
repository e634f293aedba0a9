//! Lines of source drawn into a message, for places that stable Rust cannot point at.

use crate::text::Text;
use proc_macro2::Span;
use std::ops::Range;

/// How many characters of a long line are shown on each side of a place, and of the place itself.
const MAX_PART_WIDTH: usize = 80;

/// Where a token starts. Lines and columns count from 1, columns in characters.
pub struct Position {
    pub file: String,
    pub line: usize,
    pub column: usize,
    /// The empty span there.
    pub span: Span,
}

/// Only the compiler knows where a span is, so the macro's entry passes this in.
pub type Locate<'a> = &'a dyn Fn(Span) -> Position;

/// The file, line and column of these bytes of a string's value, and their line drawn as the compiler would.
pub fn excerpt(text: &Text, place: &Range<usize>, start: &Position) -> String {
    let place = text.source_offset(place.start)..text.source_offset(place.end);

    let before = &text.source[..place.start];
    let line = start.line + before.matches('\n').count();
    let column = match before.rsplit_once('\n') {
        Some((_, last_line)) => 1 + last_line.chars().count(),
        None => start.column + before.chars().count(),
    };
    let [shown, carets] = underline(&text.source, &place);
    let gutter = " ".repeat(line.to_string().len());
    format!("{gutter}--> {}:{line}:{column}\n{gutter} |\n{line} | {shown}\n{gutter} | {carets}", start.file)
}

/// The line of `text` on which `place` starts, and a line of carets to stand under it.
pub fn underline(text: &str, place: &Range<usize>) -> [String; 2] {
    let (before, rest) = text.split_at(place.start);
    let before = before.rsplit('\n').next().unwrap_or_default();
    let rest = rest.split('\n').next().unwrap_or_default();
    let (marked, after) = rest.split_at(place.len().min(rest.len()));
    let cut =
        before.char_indices().rev().nth(MAX_PART_WIDTH).map(|(offset, _)| format!("…{}", &before[offset..]));
    let before = visible(cut.as_deref().unwrap_or(before));
    let [marked, after] = [marked, after].map(|part| match part.char_indices().nth(MAX_PART_WIDTH) {
        Some((offset, _)) => visible(&part[..offset]) + "…",
        None => visible(part),
    });
    let carets = " ".repeat(width(&before)) + &"^".repeat(width(&marked).max(1));
    [format!("{before}{marked}{after}").trim_end().to_owned(), carets]
}

fn visible(text: &str) -> String {
    text.replace('\t', "    ").replace(char::is_control, "\u{FFFD}")
}

/// Columns on a terminal, near enough: East Asian scripts and emoji take two, combining accents none.
fn width(text: &str) -> usize {
    let columns = |character| match character {
        '\u{300}'..='\u{36F}' | '\u{200B}'..='\u{200F}' | '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}' => 0,
        '\u{2E80}'..='\u{A4CF}' | '\u{AC00}'..='\u{D7A3}' | '\u{FF01}'..='\u{FF60}' => 2,
        '\u{1F300}'..='\u{1FAFF}' | '\u{20000}'..='\u{3FFFD}' => 2,
        _ => 1,
    };
    text.chars().map(columns).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Draws the `X` of a literal that starts at line 9, column 17.
    fn draw(source: &str) -> String {
        let text = Text::read(&source.parse().unwrap()).unwrap();
        let offset = text.value.find('X').unwrap();
        let start = Position { file: "a.rs".to_owned(), line: 9, column: 17, span: text.span };
        excerpt(&text, &(offset..offset + 1), &start)
    }

    #[test]
    fn an_escaped_line_break_starts_no_line() {
        assert_eq!(
            draw(r#""é\n\u{3b5} X""#),
            " --> a.rs:9:29\n  |\n9 | \"é\\n\\u{3b5} X\"\n  |             ^"
        );
    }

    #[test]
    fn a_continued_line_is_a_line() {
        assert_eq!(draw("\"a \\\n\tb X\""), "  --> a.rs:10:4\n   |\n10 |     b X\"\n   |       ^");
    }

    #[test]
    fn the_opening_of_a_raw_string_counts() {
        assert_eq!(draw(r###"r##"\n X"##"###), " --> a.rs:9:24\n  |\n9 | r##\"\\n X\"##\n  |        ^");
    }

    #[test]
    fn a_long_line_is_cut_around_the_place() {
        let [shown, carets] = underline(&format!("{0}X{0}", "名".repeat(1000)), &(3000..3001));
        assert_eq!(shown, format!("…{}X{}…", "名".repeat(81), "名".repeat(80)));
        assert_eq!(carets, " ".repeat(163) + "^");
    }
}
