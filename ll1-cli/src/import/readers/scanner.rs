//! What the readers of all formats share: a position in a file, comments, and embedded code.

use crate::diagnostic::Diagnostic;
use crate::import::limits::{MAX_FILE_SIZE, MAX_NESTING, MAX_WARNINGS};
use crate::source::{Place, SourceFile};
use std::rc::Rc;

pub type Result<T> = std::result::Result<T, Diagnostic>;

/// What opens a comment, and what closes it. A line end does, if nothing is given.
pub type CommentSyntax = &'static [(&'static str, &'static str)];
pub const C_COMMENTS: CommentSyntax = &[("/*", "*/"), ("//", "")];
pub const RUST_COMMENTS: CommentSyntax = &[("/*", "*/"), ("//!", ""), ("//", "")];

/// Between calls, it stands at the start of a token.
#[derive(Clone)]
pub struct Cursor<'a> {
    pub file: &'a Rc<SourceFile>,
    pub offset: usize,
    /// The end of the last token.
    pub previous: usize,
    syntax: CommentSyntax,
}

/// A cursor that keeps the comments that it passes.
pub struct Scanner<'a> {
    pub cursor: Cursor<'a>,
    /// Each line, and whether its comment starts on the line of the token before it.
    comments: Vec<(String, bool)>,
    depth: usize,
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Cursor<'a> {
    pub fn rest(&self) -> &'a str {
        &self.file.text[self.offset..]
    }

    /// The longest start of the rest whose characters all pass.
    pub fn run(&self, belongs: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        &rest[..rest.find(|character| !belongs(character)).unwrap_or(rest.len())]
    }

    /// The cursor after a token of this length, to look ahead with.
    pub fn after(&self, length: usize) -> Self {
        let mut ahead = self.clone();
        // An open comment is reported when the scanner gets there.
        let _ = ahead.advance(length, &mut |_, _| {});
        ahead
    }

    /// Whether a line ends between the last token and the next.
    pub fn starts_line(&self) -> bool {
        self.previous == 0 || self.file.text[self.previous..self.offset].contains(['\n', '\r'])
    }

    pub fn touches_previous(&self) -> bool {
        self.previous == self.offset
    }

    /// Passes a token and what follows it. `comment` gets the blanks before each comment, and its text.
    fn advance(&mut self, length: usize, comment: &mut dyn FnMut(&str, &str)) -> Result<()> {
        self.offset += length;
        self.previous = self.offset;
        loop {
            let blanks =
                self.run(|it| it.is_whitespace() || matches!(it, '\u{feff}' | '\u{200b}' | '\u{1a}'));
            self.offset += blanks.len();
            let rest = self.rest();
            // In EBNF, `#x20` is a character, and `#20` inside a rule a mistake.
            let is_code = rest.strip_prefix('#').is_some_and(|after| match after.as_bytes() {
                [b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit() => true,
                _ => after.starts_with(char::is_alphanumeric) && !self.starts_line(),
            });
            let Some((open, close)) = self.syntax.iter().find(|(open, _)| rest.starts_with(open) && !is_code)
            else {
                return Ok(());
            };
            let inside = &rest[open.len()..];
            let length = match *close {
                "" => Some(inside.find(['\n', '\r']).unwrap_or(inside.len())),
                _ if *close == "*)" || self.syntax == RUST_COMMENTS => nested_length(inside, open, close),
                _ => inside.find(close),
            };
            let Some(length) = length else {
                let message = format!("this comment is never closed by `{close}`");
                return Err(Diagnostic::error(self.place(open.len()), message));
            };
            comment(blanks, &inside[..length]);
            self.offset += open.len() + length + close.len();
        }
    }

    pub fn place(&self, length: usize) -> Place {
        Place::new(self.file, self.offset..self.offset + length)
    }
}

/// ISO's comments nest, and Rust's. Where they do not balance, the first end counts.
fn nested_length(inside: &str, open: &str, close: &str) -> Option<usize> {
    const MAX_SEARCH: usize = 1 << 16;
    let (mut depth, mut from) = (0_usize, 0);
    while let Some(end) = inside[from..].find(close).map(|found| from + found) {
        depth += inside[from..end].matches(open).count();
        if depth == 0 {
            return Some(end);
        } else if end > MAX_SEARCH || depth > MAX_NESTING {
            break;
        }
        (depth, from) = (depth - 1, end + close.len());
    }
    inside.find(close)
}

impl<'a> Scanner<'a> {
    pub fn new(file: &'a Rc<SourceFile>, syntax: CommentSyntax) -> Result<Self> {
        if file.text.len() > MAX_FILE_SIZE {
            return Err(file.error(format!("the file passes the limit of {} MiB", MAX_FILE_SIZE >> 20)));
        }
        let cursor = Cursor { file, offset: 0, previous: 0, syntax };
        let mut scanner = Self { cursor, comments: Vec::new(), depth: 0, warnings: Vec::new() };
        scanner.advance(0)?;
        Ok(scanner)
    }

    pub fn rest(&self) -> &'a str {
        self.cursor.rest()
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn is(&self, text: &str) -> bool {
        self.rest().starts_with(text)
    }

    /// Takes a token of this length, and gives its place.
    pub fn advance(&mut self, length: usize) -> Result<Place> {
        let place = self.cursor.place(length);
        let mut is_trailing = self.cursor.offset + length > 0;
        self.cursor.advance(length, &mut |blanks, text| {
            let line_ends = blanks.matches('\n').count().max(blanks.matches('\r').count());
            is_trailing &= line_ends == 0;
            if line_ends > 1 && self.comments.last().is_some_and(|(_, is_trailing)| !is_trailing) {
                self.comments.push((String::new(), false));
            }
            self.comments.extend(comment_lines(text).into_iter().map(|line| (line, is_trailing)));
        })?;
        Ok(place)
    }

    pub fn take(&mut self, text: &str) -> Result<bool> {
        let is_next = self.is(text);
        if is_next {
            self.advance(text.len())?;
        }
        Ok(is_next)
    }

    pub fn expect(&mut self, text: &str) -> Result<()> {
        if self.take(text)? { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub fn expected(&self, wanted: &str) -> Diagnostic {
        let word = self.cursor.run(char::is_alphanumeric);
        let found: String = self.rest().chars().take(word.chars().count().clamp(1, 40)).collect();
        let shown = match self.peek() {
            None => "the end of the file".to_owned(),
            Some(first) if first.is_ascii_graphic() || first.is_alphanumeric() => format!("`{found}`"),
            Some(first) => format!("`{}` (U+{:04X})", first.escape_debug(), u32::from(first)),
        };
        self.error(found.len(), format!("expected {wanted}, found {shown}"))
    }

    /// An error about the next `length` bytes.
    pub fn error(&self, length: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.cursor.place(length), message)
    }

    pub fn warn(&mut self, place: Place, message: impl Into<String>) -> Result<()> {
        if self.warnings.len() == MAX_WARNINGS {
            return Err(Diagnostic::error(
                place,
                format!("the file passes the limit of {MAX_WARNINGS} warnings"),
            ));
        }
        self.warnings.push(Diagnostic::warning(place, message));
        Ok(())
    }

    /// Says that something is left out, both in a warning and in a comment where it stood.
    pub fn leave_out(&mut self, place: Place, what: &str) -> Result<()> {
        self.comment(format!("Left out: {what} at {place}"));
        self.warn(place, format!("left out: {what}"))
    }

    pub fn comment(&mut self, text: String) {
        self.comments.push((text, true));
    }

    /// All the comments since the last call.
    pub fn take_comments(&mut self) -> Vec<String> {
        self.comments.drain(..).map(|(line, _)| line).collect()
    }

    /// Those that start on the line of the token before them.
    pub fn take_trailing_comments(&mut self) -> Vec<String> {
        let count =
            self.comments.iter().rposition(|(_, is_trailing)| *is_trailing).map_or(0, |last| last + 1);
        self.comments.drain(..count).map(|(line, _)| line).collect()
    }

    /// Takes the bracket that opens a group.
    pub fn open_group(&mut self, bracket: &str) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(
                self.error(bracket.len(), format!("groups nest past the limit of {MAX_NESTING} levels"))
            );
        }
        self.expect(bracket)
    }

    pub fn close_group(&mut self, bracket: &str) -> Result<()> {
        self.depth -= 1;
        self.expect(bracket)
    }

    /// Takes code between these brackets, which nest, in a language like C.
    pub fn code(&mut self, open: char, close: char) -> Result<Place> {
        let text = self.rest();
        let (mut depth, mut offset) = (0_usize, 0);
        while let Some(character) = text[offset..].chars().next() {
            offset += piece_of_code(text, offset);
            depth = (depth + usize::from(character == open)).saturating_sub(usize::from(character == close));
            if depth == 0 {
                return self.advance(offset);
            }
        }
        Err(self.error(1, format!("this `{open}` is never closed by `{close}`")))
    }
}

/// The length of the string, the comment or the character at this offset of some code.
pub fn piece_of_code(text: &str, offset: usize) -> usize {
    let (before, rest) = text.split_at(offset);
    // Rust's `&'a T`, `<'a>` and `<T, 'a>`.
    let is_lifetime = || {
        let after = rest[1..].trim_start_matches(|it: char| it.is_alphanumeric() || it == '_');
        let is_in_place = before.ends_with(['<', '&'])
            || after.starts_with('>') && before.trim_end().ends_with([',', '+', ':']);
        after.len() + 1 < rest.len() && !after.starts_with('\'') && is_in_place
    };
    match rest.chars().next() {
        Some('\'') if is_lifetime() => 1,
        Some('"' | '\'') => quoted_length(rest).unwrap_or(1),
        Some('\\') => rest.chars().take(2).map(char::len_utf8).sum(),
        _ if rest.starts_with("//") => rest.find(['\n', '\r']).unwrap_or(rest.len()),
        _ if rest.starts_with("/*") => rest[2..].find("*/").map_or(rest.len(), |end| end + 4),
        other => other.map_or(0, char::len_utf8),
    }
}

/// The length of the string that `text` starts with, if it ends on its line. A backslash escapes.
pub fn quoted_length(text: &str) -> Option<usize> {
    let mut characters = text.char_indices();
    let (_, quote) = characters.next()?;
    while let Some((offset, character)) = characters.next() {
        match character {
            '\\' => drop(characters.next()),
            '\n' | '\r' => return None,
            _ if character == quote => return Some(offset + quote.len_utf8()),
            _ => {}
        }
    }
    None
}

/// Without the stars down the side, the common indentation, and empty lines at either end.
fn comment_lines(text: &str) -> Vec<String> {
    let text = text.trim_start_matches(['*', '/']).trim_end_matches('*').replace("\r\n", "\n");
    let mut lines: Vec<&str> = text.split(['\n', '\r']).map(str::trim_end).collect();
    let (first, others) = lines.split_first_mut().expect("a split gives at least one part");
    *first = first.strip_prefix(' ').unwrap_or(first);
    if others.iter().all(|line| line.is_empty() || line.trim_start().starts_with('*')) {
        for line in others.iter_mut() {
            *line = line.trim_start().strip_prefix('*').unwrap_or(line);
        }
    }
    let indentation = |line: &&str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let common = others.iter().filter(|line| !line.is_empty()).map(indentation).min().unwrap_or(0);
    for line in others.iter_mut() {
        *line = line.get(common..).unwrap_or("");
    }
    lines.join("\n").trim_matches('\n').split('\n').map(str::to_owned).collect()
}
