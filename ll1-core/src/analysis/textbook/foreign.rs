//! Recognises a file in another format, or with a course's trimmings, so that one error names the cause.

use super::NotationErrorKind;
use super::chars::{is_blank, is_line_end};
use super::error::Mistakes;
use crate::Span;

/// A format of grammars that is not the textbook notation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OtherFormat {
    /// It starts with `grammar Name;`.
    Antlr,
    /// It has a line that starts with `%%` or `%token`, or its first rule is `name: …;`.
    Yacc,
    /// Its first rule is `name = …`, or `[1] name ::= …`.
    Ebnf,
}

/// The format of a text and the sign that tells it, going by how its lines start.
pub fn other_format(text: &str) -> Option<(OtherFormat, Span)> {
    let span =
        |part: &str| Span::new(text.len() - part.len(), text.len() - part.len() + first_word(part).len());
    let start = past_comments(text);
    let words: Vec<&str> = start.split(is_blank).filter(|word| !word.is_empty()).take(3).collect();
    if let ["grammar", name, ..] | ["lexer" | "parser", "grammar", name] = words[..]
        && name.starts_with(char::is_alphabetic)
    {
        return Some((OtherFormat::Antlr, span(start)));
    }
    let is_yacc = |line: &&str| ["%%", "%token", "%{"].iter().any(|sign| line.starts_with(sign));
    if let Some(line) = line_starts(text).find(is_yacc) {
        return Some((OtherFormat::Yacc, span(line)));
    }
    let is_numbered = start.starts_with('[') && start[1..].starts_with(|it: char| it.is_ascii_digit());
    let sign = start.trim_start_matches(|it: char| it.is_alphanumeric() || is_blank(it) || "_-".contains(it));
    let is_named = start.starts_with(char::is_alphabetic);
    match sign.as_bytes() {
        _ if is_numbered && first_line(start).contains("::=") => Some((OtherFormat::Ebnf, span(start))),
        [b'=', b'>', ..] | [b':', b':' | b'=', ..] => None,
        [b'=', ..] if is_named && text.contains(['"', '\'']) => Some((OtherFormat::Ebnf, span(sign))),
        [b':', ..] if is_named && text.trim_end().ends_with(';') => Some((OtherFormat::Yacc, span(sign))),
        _ => None,
    }
}

/// Replaces the mistakes that one cause explains by one that names it.
pub(super) fn name_causes(text: &str, mistakes: &mut Mistakes, has_rules: bool) {
    let is_certain = |&(format, span): &(OtherFormat, Span)| {
        !has_rules || format == OtherFormat::Antlr || text[span.range()].starts_with('%')
    };
    if let Some((format, span)) = other_format(text).filter(is_certain) {
        let found = text[span.range()].to_owned();
        return *mistakes = vec![(span, NotationErrorKind::OtherFormat { format: format.name(), found })];
    }
    mistakes.sort_by_key(|(span, _)| span.start);
    let (mut named, mut covered): (Mistakes, usize) = (Vec::new(), 0);
    let mut lines = line_starts(text).map(|line| text.len() - line.len()).peekable();
    let mut start = 0;
    for (span, kind) in mistakes.drain(..) {
        while let Some(next) = lines.next_if(|&next| next <= span.start) {
            start = next;
        }
        if span.start < covered {
            continue;
        }
        let is_at_head =
            matches!(kind, NotationErrorKind::ExpectedHead(_) | NotationErrorKind::ExpectedArrow { .. });
        let Some((cause, shown, length)) = is_at_head.then(|| trimming(&text[start..])).flatten() else {
            named.push((span, kind));
            continue;
        };
        covered = start + length;
        if named.iter().all(|(_, earlier)| *earlier != cause) {
            named.push((Span::new(start, start + shown), cause));
        }
    }
    // With no rule read, all the lines have the same fault, whatever it is.
    if !has_rules {
        named.truncate(2);
    }
    *mistakes = named;
}

/// What starts this line in place of a rule, how much of it to show, and how much it explains.
fn trimming(rest: &str) -> Option<(NotationErrorKind, usize, usize)> {
    let line = first_line(rest).trim_end_matches(is_blank);
    if let Some(close) = comment_close(rest) {
        return Some((
            NotationErrorKind::BlockComment,
            2,
            rest[2..].find(close).map_or(line.len(), |end| end + 4),
        ));
    }
    let number = line.trim_start_matches(['(', '[']);
    let after = number.trim_start_matches(|it: char| it.is_ascii_digit());
    let rule = after.trim_start_matches(['.', ')', ']', ':']);
    let has_arrow = ["->", "→", "::="].iter().any(|arrow| rule.contains(arrow));
    match after.len() < number.len() {
        true if line.bytes().all(|it| it.is_ascii_digit()) => {
            Some((NotationErrorKind::Count, line.len(), line.len()))
        }
        true if has_arrow => {
            Some((NotationErrorKind::NumberedRule, line.len() - rule.len(), line.len() - rule.len() + 1))
        }
        _ => None,
    }
}

impl OtherFormat {
    fn name(self) -> &'static str {
        match self {
            Self::Antlr => "ANTLR",
            Self::Yacc => "yacc",
            Self::Ebnf => "EBNF",
        }
    }
}

/// The rest of the text from the first character of each line that is not blank.
fn line_starts(text: &str) -> impl Iterator<Item = &str> {
    let first = Some(text.trim_start_matches(is_blank));
    std::iter::successors(first, |rest| Some(rest[rest.find(is_line_end)?..].trim_start_matches(is_blank)))
}

fn first_line(text: &str) -> &str {
    text.split(is_line_end).next().unwrap_or(text)
}

fn first_word(text: &str) -> &str {
    const MAX_LENGTH: usize = 20;
    let word = text.split(is_blank).next().unwrap_or(text);
    word.char_indices().nth(MAX_LENGTH).map_or(word, |(end, _)| &word[..end])
}

fn comment_close(text: &str) -> Option<&'static str> {
    [("/*", "*/"), ("(*", "*)")].into_iter().find_map(|(open, close)| text.starts_with(open).then_some(close))
}

fn past_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_blank);
        text = match comment_close(text) {
            Some(close) => text[2..].split_once(close).map_or("", |(_, after)| after),
            None if text.starts_with("//") => &text[first_line(text).len()..],
            None => return text,
        };
    }
}
