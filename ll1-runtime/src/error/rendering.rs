//! An error under its source line, drawn by `annotate-snippets`.
//!
//! That crate gets only a short, escaped excerpt, so a rendering costs the same on any length of line.

use super::Error;
use crate::message::push_escaped;
use crate::{RawInput, Span};
use alloc::string::String;
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use core::fmt;
use core::ops::Range;

/// A line with more characters than this is cut around the error.
const EXCERPT_LENGTH: usize = 100;
/// How many of them may be underlined.
const UNDERLINE_LENGTH: usize = 60;
/// This many bytes on either side of the error hold more characters than an excerpt shows.
const WINDOW: usize = 8 * EXCERPT_LENGTH;

/// An [`Error`] with its source line and an underline. [`Error::render`] makes it, and `Display` prints it.
#[derive(Clone, Copy, Debug)]
#[must_use = "it shows nothing until it is printed"]
pub struct Rendering<'a> {
    error: &'a Error,
    input: RawInput<'a>,
    path: &'a str,
    color: bool,
}

impl Error {
    /// Shows the error under its line of `input`, the text that was parsed. It needs the feature
    /// `annotate-snippets`.
    ///
    /// ```text
    /// error: expected `,` or `]`, found `2`
    ///  --> list.json:1:4
    ///   |
    /// 1 | [1 2]
    ///   |    ^
    /// ```
    ///
    /// A long line is cut to an excerpt, and control characters are escaped.
    pub fn render<'a>(&'a self, input: &'a str) -> Rendering<'a> {
        Rendering { error: self, input: RawInput::Text(input), path: "input", color: false }
    }

    /// The same as [`render`](Self::render), for a grammar with `#![bytes]`. A byte that is not printable ASCII
    /// is shown like `\xFF`.
    pub fn render_bytes<'a>(&'a self, input: &'a [u8]) -> Rendering<'a> {
        Rendering { input: RawInput::Bytes(input), ..self.render("") }
    }
}

impl<'a> Rendering<'a> {
    /// Names the input, usually by its file. The default is `input`.
    pub fn path(self, path: &'a str) -> Self {
        Self { path, ..self }
    }

    /// Whether to use a terminal's colours. The default is not to.
    pub fn color(self, color: bool) -> Self {
        Self { color, ..self }
    }
}

impl fmt::Display for Rendering<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { error, input, path, color } = *self;
        let span = input.clamp(error.span());
        let decode = |span: Span| -> String { input.slice(span).characters().collect() };
        let before = decode(Span::new(span.start.saturating_sub(WINDOW).max(input.bom_length()), span.start));
        let window_end = span.start.saturating_add(WINDOW);
        let rest = decode(Span::new(span.start, window_end));
        let length = decode(Span::new(span.start, span.end.min(window_end))).len();
        let (mut source, mut first_line) = (String::new(), error.line());
        // An empty last line says nothing, so the one before it is shown too.
        if let Some(earlier) =
            before.strip_suffix('\n').filter(|_| span.start == input.len() && first_line > 1)
        {
            push_excerpt(&mut source, input, earlier.strip_suffix('\r').unwrap_or(earlier), "", 0);
            source.push('\n');
            first_line -= 1;
        }
        let underline = push_excerpt(&mut source, input, &before, &rest, length);
        // Without this, an empty last line would not count as one.
        source.push('\n');

        let mut escaped_path = String::new();
        push_escaped(&mut escaped_path, path, usize::MAX);
        let snippet = Snippet::source(source).path(escaped_path).line_start(first_line).fold(false);
        let snippet = snippet.annotation(AnnotationKind::Primary.span(underline));
        let renderer = if color { Renderer::styled() } else { Renderer::plain() };
        // Wider than any excerpt with every character escaped, so that nothing is cut twice.
        let renderer = renderer.term_width(16 * EXCERPT_LENGTH);
        let drawn = renderer.render(&[Level::ERROR.primary_title(error.message()).element(snippet)]);

        // The second line ends in a column that was counted in the excerpt, so it gets the true one.
        let mut lines = drawn.splitn(3, '\n');
        let [title, place, picture] = [(); 3].map(|()| lines.next().unwrap_or_default());
        let place = place.trim_end_matches(|character: char| character.is_ascii_digit());
        write!(formatter, "{title}\n{place}{}\n{picture}", error.column())
    }
}

/// Adds the line where `before` meets `rest`, and gives the place in `source` of the first `length` bytes
/// of `rest`, as far as they are shown.
fn push_excerpt(
    source: &mut String,
    input: RawInput<'_>,
    before: &str,
    rest: &str,
    length: usize,
) -> Range<usize> {
    let before = last(before, EXCERPT_LENGTH + 1).rsplit('\n').next().unwrap_or_default();
    let rest = first(rest, EXCERPT_LENGTH + 2).lines().next().unwrap_or_default();
    let (marked, after) = rest.split_at(first(&rest[..length.min(rest.len())], EXCERPT_LENGTH).len());
    let count = |text: &str| text.chars().count();

    // Each side gets half of the room, and whatever the other side leaves.
    let room = EXCERPT_LENGTH - count(marked).min(UNDERLINE_LENGTH);
    let shown_before = last(before, room - count(after).min(room / 2));
    let shown_rest = first(rest, EXCERPT_LENGTH - count(shown_before));
    let (marked, after) = shown_rest.split_at(marked.len().min(shown_rest.len()));

    if shown_before.len() < before.len() {
        source.push('…');
    }
    push_visible(source, input, shown_before);
    let start = source.len();
    push_visible(source, input, marked);
    let end = source.len();
    push_visible(source, input, after);
    if shown_rest.len() < rest.len() {
        source.push('…');
    }
    start..end
}

/// Tabs stay, since the renderer lines them up.
fn push_visible(source: &mut String, input: RawInput<'_>, text: &str) {
    for character in text.chars() {
        match character {
            '\t' => source.push(character),
            _ => input.push_character(source, character),
        }
    }
}

fn first(text: &str, characters: usize) -> &str {
    text.char_indices().nth(characters).map_or(text, |(end, _)| &text[..end])
}

fn last(text: &str, characters: usize) -> &str {
    let start = text.char_indices().rev().take(characters).last().map_or(text.len(), |(start, _)| start);
    &text[start..]
}
