//! An error under its source line, drawn by `annotate-snippets`.
//!
//! That crate gets only a short, escaped excerpt, so a rendering costs the same on any length of line.

use super::{Error, Locator};
use crate::message::push_escaped;
use crate::{RawInput, Span};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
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
    /// Shows the [`summary`](Self::summary) under its line of `input`, the text that was parsed, with the
    /// [`opener`](Self::opener) as a second label. It needs the feature `annotate-snippets`.
    ///
    /// ```text
    /// error: missing `]`
    ///  --> list.json:1:12
    ///   |
    /// 1 | {"a": [1, 2}
    ///   |       -    ^
    ///   |       |
    ///   |       opened here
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
        let (span, mut locator) = (input.clamp(error.summary_span()), Locator::new(input));
        let (line, column) = match error.summary_span().start == error.span().start {
            true => (error.line(), error.column()),
            false => locator.locate(span.start),
        };
        let opener = error.opener().map(|opener| input.clamp(opener)).filter(|it| it.end <= span.start);
        let opener = opener.map(|opener| (opener, locator.locate(opener.start)));
        let mut excerpt = Excerpt { input, text: String::new() };
        let (mut first_line, mut annotations, mut note) = (line, Vec::new(), None);
        let label = |range| AnnotationKind::Context.span(range).label("opened here");

        // An empty last line says nothing, so the one before it is shown too.
        let is_past_text = span.start == input.len() && input.as_bytes().ends_with(b"\n") && line > 1;
        let line_before = Span::new(span.start.saturating_sub(1), span.start.saturating_sub(1));
        if let Some((opener, (opener_line, _))) = opener.filter(|(_, (opener_line, _))| *opener_line < line) {
            annotations.push(label(excerpt.push_line(opener, None).0));
            // The renderer folds the lines between the two, unless there is only one.
            match input.as_bytes()[..span.start].iter().rposition(|&byte| byte == b'\n') {
                Some(end) if line - opener_line == 2 => drop(excerpt.push_line(Span::new(end, end), None)),
                _ => excerpt.text.extend(core::iter::repeat_n('\n', line - opener_line - 1)),
            }
            first_line = opener_line;
        } else if is_past_text {
            annotations.push(AnnotationKind::Visible.span(excerpt.push_line(line_before, None).0));
            first_line -= 1;
        }
        let beside = opener.filter(|(_, (opener_line, _))| *opener_line == line);
        let (underline, second) = excerpt.push_line(span, beside.map(|(opener, _)| opener));
        annotations.push(AnnotationKind::Primary.span(underline));
        match (second, beside) {
            (Some(range), _) => annotations.push(label(range)),
            (None, Some((_, (line, column)))) => note = Some(format!("opened at {line}:{column}")),
            (None, None) => {}
        }

        let mut escaped_path = String::new();
        push_escaped(&mut escaped_path, path, usize::MAX);
        let snippet = Snippet::source(excerpt.text).path(escaped_path).line_start(first_line);
        let group = Level::ERROR.primary_title(error.summary()).element(snippet.annotations(annotations));
        let renderer = if color { Renderer::styled() } else { Renderer::plain() };
        // Wider than any excerpt with every character escaped, so that nothing is cut twice.
        let renderer = renderer.term_width(16 * EXCERPT_LENGTH);
        let drawn = renderer.render(&[group.elements(note.map(|note| Level::NOTE.message(note)))]);

        // The second line ends in a column that was counted in the excerpt, so it gets the true one.
        let mut lines = drawn.splitn(3, '\n');
        let [title, place, picture] = [(); 3].map(|()| lines.next().unwrap_or_default());
        let place = place.trim_end_matches(|character: char| character.is_ascii_digit());
        write!(formatter, "{title}\n{place}{column}\n{picture}")
    }
}

/// The lines that the renderer gets.
struct Excerpt<'a> {
    input: RawInput<'a>,
    text: String,
}

impl Excerpt<'_> {
    /// Adds the line where `span` starts. Gives the place in `text` of as much of it as is shown, and that of `earlier`
    /// if all of that is.
    fn push_line(&mut self, span: Span, earlier: Option<Span>) -> (Range<usize>, Option<Range<usize>>) {
        let Self { input, text: source } = self;
        let decode = |span: Span| -> String { input.slice(span).characters().collect() };
        let window = Span::new(
            span.start.saturating_sub(WINDOW).max(input.bom_length()),
            span.start.saturating_add(WINDOW),
        );
        let (before, rest) =
            (decode(Span::new(window.start, span.start)), decode(Span::new(span.start, window.end)));
        let length = decode(Span::new(span.start, span.end.min(window.end))).len();
        let before = before.strip_suffix('\r').filter(|_| rest.starts_with('\n')).unwrap_or(&before);
        let before = last(before, EXCERPT_LENGTH + 1).rsplit('\n').next().unwrap_or_default();
        let rest = first(&rest, EXCERPT_LENGTH + 2).lines().next().unwrap_or_default();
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
        let mut push = |text: &str| {
            let start = source.len();
            push_visible(source, *input, text);
            start..source.len()
        };
        let parts = earlier.filter(|it| it.start >= window.start).and_then(|it| {
            let (own, between) = (decode(it), decode(Span::new(it.end, span.start)));
            Some((shown_before.strip_suffix(&between)?.strip_suffix(&own)?, own, between))
        });
        push(parts.as_ref().map_or(shown_before, |(start, ..)| start));
        let second = parts.map(|(_, own, between)| (push(&own), push(&between)).0);
        let underline = push(marked);
        push(after);
        if shown_rest.len() < rest.len() {
            source.push('…');
        }
        // Without this, an empty last line would not count as one.
        source.push('\n');
        (underline, second)
    }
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
