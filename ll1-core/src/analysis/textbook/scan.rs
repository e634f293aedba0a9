//! Cuts the text into tokens. What a word means depends on the rules, and is left for later.

use super::NotationErrorKind;
use super::chars::{is_blank, is_line_end, is_prime, is_unprintable, is_word, means_empty, straighten};
use super::error::Mistakes;
use super::quotes::{closing_quote, unquote};
use crate::Span;

const ARROWS: [&str; 3] = ["->", "→", "::="];

pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Letters, digits, `_` and primes, which are all made `'`.
    Word(String),
    /// `<name>`.
    Bracketed(String),
    /// `<'name'>`, for a name that cannot be written otherwise.
    BracketedQuote(String),
    Quoted(String),
    /// A bracket, or a run of other punctuation.
    Punctuation,
    Empty,
    Prefer,
    Arrow,
    Bar,
    Semicolon,
    LineEnd,
    /// Something that has been reported.
    Broken,
}

pub(super) fn scan(text: &str, mistakes: &mut Mistakes) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(|character| is_blank(character) && !is_line_end(character));
        if rest.starts_with("//") {
            rest = rest.trim_start_matches(|character| !is_line_end(character));
        }
        let Some(first) = rest.chars().next() else { return tokens };
        let (kind, length) = token(rest, first).unwrap_or_else(|| (Ok(Kind::Punctuation), punctuation(rest)));
        let start = text.len() - rest.len();
        let span = Span::new(start, start + length);
        let kind = kind.unwrap_or_else(|mistake| {
            mistakes.push((span, mistake));
            Kind::Broken
        });
        tokens.push(Token { kind, span });
        rest = &rest[length..];
    }
}

/// A token or a mistake, and its length in bytes.
type Scanned = (Result<Kind, NotationErrorKind>, usize);

/// The token that `rest` starts with, unless that is a run of punctuation.
fn token(rest: &str, first: char) -> Option<Scanned> {
    let single = |kind| Some((kind, first.len_utf8()));
    match first {
        _ if is_word(first) => Some(word(rest)),
        '|' if rest.starts_with("||") => Some((Err(NotationErrorKind::DoubleBar), 2)),
        '|' => single(Ok(Kind::Bar)),
        ';' => single(Ok(Kind::Semicolon)),
        '(' | ')' | '[' | ']' | '{' | '}' | '⟨' | '⟩' => single(Ok(Kind::Punctuation)),
        '∣' | '│' | '｜' | '¦' => {
            single(Err(NotationErrorKind::LookAlike { found: first, meant: '|' }))
        }
        '<' => bracketed(rest),
        '#' => attribute(rest),
        _ if is_line_end(first) => single(Ok(Kind::LineEnd)),
        _ if is_unprintable(first) => single(Err(NotationErrorKind::Unprintable(first))),
        _ if closing_quote(first).is_some() => {
            let (text, length) = unquote(rest);
            Some((text.map(|text| if text.is_empty() { Kind::Empty } else { Kind::Quoted(text) }), length))
        }
        _ => ARROWS.iter().find(|&arrow| rest.starts_with(arrow)).map(|arrow| (Ok(Kind::Arrow), arrow.len())),
    }
}

/// The length of the run of punctuation that `rest` starts with.
fn punctuation(rest: &str) -> usize {
    let ends_run = |&(offset, character): &(usize, char)| {
        is_blank(character) || rest[offset..].starts_with("//") || token(&rest[offset..], character).is_some()
    };
    rest.char_indices().skip(1).find(ends_run).map_or(rest.len(), |(offset, _)| offset)
}

fn word(rest: &str) -> Scanned {
    let source = prefix(rest, |character| is_word(character) || is_prime(character));
    let kind = match source {
        _ if means_empty(source) => Ok(Kind::Empty),
        "ɛ" | "Ɛ" | "є" | "Є" | "𝜀" | "𝜖" | "𝛆" | "𝜺" | "𝜆" => {
            Err(NotationErrorKind::LookAlike { found: source.chars().next().unwrap_or('ε'), meant: 'ε' })
        }
        _ => Ok(Kind::Word(straighten(source))),
    };
    (kind, source.len())
}

/// `<name>` has no blank just inside a bracket, so `a < b > c` holds none.
fn bracketed(rest: &str) -> Option<Scanned> {
    let inside = &rest[1..];
    if inside.starts_with(['\'', '"']) {
        let (name, length) = unquote(inside);
        let name = name.ok().filter(|_| inside[length..].starts_with('>'))?;
        return Some((Ok(Kind::BracketedQuote(name)), length + 2));
    }
    let name = prefix(inside, |character| {
        is_word(character)
            || is_prime(character)
            || character == '-'
            || is_blank(character) && !is_line_end(character)
    });
    let after = inside[name.len()..].strip_prefix('>')?;
    // The last test keeps the arrow in `<a->`.
    if !name.starts_with(is_word) || name.ends_with(is_blank) || name.ends_with('-') {
        return None;
    }
    let primes = prefix(after, is_prime);
    let words: Vec<&str> = name.split(is_blank).filter(|word| !word.is_empty()).collect();
    Some((Ok(Kind::Bracketed(straighten(&(words.join(" ") + primes)))), name.len() + primes.len() + 2))
}

fn attribute(rest: &str) -> Option<Scanned> {
    let inside = rest.strip_prefix("#[").or_else(|| rest.strip_prefix("#!["))?;
    let content = prefix(inside, |character| is_word(character) || matches!(character, '(' | ')' | ' '));
    let after = inside[content.len()..].strip_prefix(']').filter(|_| content.contains(is_word))?;
    let source = &rest[..rest.len() - after.len()];
    let is_prefer = source.starts_with("#[") && content.trim() == "prefer";
    let kind = if is_prefer {
        Ok(Kind::Prefer)
    } else {
        Err(NotationErrorKind::UnknownAttribute(source.to_owned()))
    };
    Some((kind, source.len()))
}

fn prefix(text: &str, belongs: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|character| !belongs(character)).unwrap_or(text.len())]
}
