//! Groups tokens into heads and alternatives. After a mistake, reading goes on with the next rule.

use super::NotationErrorKind;
use super::chars::{is_blank, is_unprintable};
use super::error::Mistakes;
use super::scan::{Kind, Token};
use super::words::names_empty;
use crate::Span;

/// As the whole body of a rule, this says that the rule has no productions.
pub(super) const NO_PRODUCTIONS: &str = "∅";
/// Often typed for ε, so it is refused as a whole alternative.
pub(super) const ELEMENT_OF: &str = "∈";

/// A head with its alternatives, continuation lines included.
pub(super) struct Statement<'tokens> {
    pub name: &'tokens str,
    pub head: &'tokens Token,
    pub alternatives: Vec<Alternative<'tokens>>,
}

pub(super) struct Alternative<'tokens> {
    pub span: Span,
    pub prefer: Option<Span>,
    pub symbols: &'tokens [Token],
}

pub(super) fn statements<'tokens>(
    text: &str,
    tokens: &'tokens [Token],
    mistakes: &mut Mistakes,
) -> Vec<Statement<'tokens>> {
    let mut statements: Vec<Statement<'_>> = Vec::new();
    let mut is_first = true;
    // It outlasts its line, since a `;` before a line that continues the rule was meant as a terminal.
    let mut semicolon: Option<Span> = None;
    for line in tokens.split(|token| token.kind == Kind::LineEnd) {
        let mut starts_line = true;
        for part in line.split_inclusive(|token| token.kind == Kind::Semicolon) {
            let end = part.last().filter(|token| token.kind == Kind::Semicolon);
            let part = &part[..part.len() - usize::from(end.is_some())];
            let before = std::mem::replace(&mut semicolon, end.map(|token| token.span));
            let on_this_line = before.filter(|_| !starts_line);
            starts_line = false;
            let Some(first) = part.first() else {
                if let Some(span) = on_this_line {
                    mistakes.push((span, NotationErrorKind::TextAfterSemicolon));
                }
                continue;
            };
            if first.kind == Kind::Bar && on_this_line.is_none() && !is_first {
                if let Some(span) = before {
                    mistakes.push((span, NotationErrorKind::TextAfterSemicolon));
                }
                let more = alternatives(text, part, mistakes);
                // If the rule to continue was broken, the whole text is refused anyway.
                if let Some(last) = statements.last_mut() {
                    last.alternatives.extend(more);
                }
            } else if let (Some(name), Some(Kind::Arrow)) =
                (name(first), part.get(1).map(|token| &token.kind))
            {
                statements.push(Statement {
                    name,
                    head: first,
                    alternatives: alternatives(text, &part[1..], mistakes),
                });
            } else if let Some(span) =
                on_this_line.filter(|_| part.iter().all(|token| token.kind != Kind::Arrow))
            {
                mistakes.push((span, NotationErrorKind::TextAfterSemicolon));
            } else {
                mistakes.extend(bad_start(text, part));
            }
            is_first = false;
        }
    }
    for statement in &mut statements {
        if let [Alternative { span, prefer: None, .. }] = statement.alternatives[..]
            && &text[span.range()] == NO_PRODUCTIONS
        {
            statement.alternatives.clear();
        }
    }
    statements
}

fn name(token: &Token) -> Option<&str> {
    match &token.kind {
        Kind::Word(name) | Kind::Bracketed(name) | Kind::BracketedQuote(name) => Some(name),
        _ => None,
    }
}

/// What is wrong with a rule that does not start with a name and an arrow, unless that has been said.
fn bad_start(text: &str, part: &[Token]) -> Option<(Span, NotationErrorKind)> {
    // Up to the next blank, so that `-->` is named whole.
    let found = |token: &Token| {
        const LONGEST: usize = 20;
        let shown = |&character: &char| !is_blank(character) && !is_unprintable(character);
        text[token.span.start..].chars().take_while(shown).take(LONGEST).collect::<String>()
    };
    let (first, second) = (&part[0], part.get(1));
    let head = text[first.span.range()].to_owned();
    match second {
        _ if first.kind == Kind::Broken => None,
        _ if first.kind == Kind::Prefer => Some((first.span, NotationErrorKind::MisplacedPrefer)),
        _ if name(first).is_none() => Some((first.span, NotationErrorKind::ExpectedHead(found(first)))),
        Some(second) if second.kind == Kind::Broken => None,
        Some(second) => {
            Some((second.span, NotationErrorKind::ExpectedArrow { head, found: Some(found(second)) }))
        }
        None => Some((first.span, NotationErrorKind::ExpectedArrow { head, found: None })),
    }
}

/// `tokens` starts with the arrow or bar before the first alternative.
fn alternatives<'tokens>(
    text: &str,
    tokens: &'tokens [Token],
    mistakes: &mut Mistakes,
) -> Vec<Alternative<'tokens>> {
    let mut alternatives = Vec::new();
    for written in tokens.chunk_by(|_, next| next.kind != Kind::Bar) {
        let prefer = written.get(1).filter(|token| token.kind == Kind::Prefer).map(|token| token.span);
        let symbols = &written[1 + usize::from(prefer.is_some())..];
        for token in symbols {
            let mistake = match (&token.kind, &text[token.span.range()]) {
                (Kind::Arrow, _) => NotationErrorKind::SecondArrow,
                (Kind::Prefer, _) => NotationErrorKind::MisplacedPrefer,
                (_, "λ") if symbols.len() > 1 => NotationErrorKind::LambdaAmongSymbols,
                (_, ELEMENT_OF) if symbols.len() == 1 => {
                    NotationErrorKind::LookAlike { found: '∈', meant: 'ε' }
                }
                _ => continue,
            };
            mistakes.push((token.span, mistake));
        }
        check_empty_marks(text, symbols, mistakes);
        let ends = symbols.first().zip(symbols.last());
        let span = ends.map_or(written[0].span, |(first, last)| Span::new(first.span.start, last.span.end));
        alternatives.push(Alternative { span, prefer, symbols });
    }
    alternatives
}

/// An `ε` among symbols is dropped, which must not leave the rest of `\epsilon` or `ε.` as a terminal.
fn check_empty_marks(text: &str, symbols: &[Token], mistakes: &mut Mistakes) {
    for pair in symbols.windows(2) {
        let (left, right) = (&text[pair[0].span.range()], &text[pair[1].span.range()]);
        let touch = pair[0].span.end == pair[1].span.start;
        let is_unclear = match (&pair[0].kind, &pair[1].kind) {
            // A lambda beside anything has its own message.
            _ if left == "λ" || right == "λ" => false,
            (Kind::Empty, Kind::Punctuation) => touch || symbols.len() == 2 && matches!(right, "." | ","),
            (Kind::Punctuation, Kind::Empty) => touch,
            (Kind::Punctuation, _) => {
                touch && left.ends_with('\\') && (right == "varepsilon" || names_empty(right))
            }
            _ => false,
        };
        if is_unclear {
            let span = Span::new(pair[0].span.start, pair[1].span.end);
            mistakes.push((span, NotationErrorKind::UnclearEmpty(text[span.range()].to_owned())));
            return;
        }
    }
}
