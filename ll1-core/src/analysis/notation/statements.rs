//! Groups tokens into heads and alternatives. After a mistake, reading goes on with the next rule.

use super::NotationErrorKind;
use super::error::Mistakes;
use super::scan::{Kind, Token, is_blank, is_unprintable};
use crate::Span;
use crate::light::{Collection, Gather};
use std::prelude::rust_2024::*;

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
    for line in tokens.split(|token| token.kind == Kind::LineEnd) {
        let mut semicolon: Option<Span> = None;
        for part in line.split_inclusive(|token| token.kind == Kind::Semicolon) {
            let end = part.last().filter(|token| token.kind == Kind::Semicolon);
            let part = &part[..part.len() - usize::from(end.is_some())];
            let before = std::mem::replace(&mut semicolon, end.map(|token| token.span));
            let Some(first) = part.first() else { continue };
            if first.kind == Kind::Bar && before.is_none() && !is_first {
                let more = alternatives(text, part, mistakes);
                // If the rule to continue was broken, the whole text is refused anyway.
                if let Some(last) = statements.last_mut() {
                    last.alternatives.put_all(more);
                }
            } else if let (Some(name), Some(Kind::Arrow)) =
                (name(first), part.get(1).map(|token| &token.kind))
            {
                statements.push(Statement {
                    name,
                    head: first,
                    alternatives: alternatives(text, &part[1..], mistakes),
                });
            } else if let Some(span) = before.filter(|_| part.iter().all(|token| token.kind != Kind::Arrow)) {
                mistakes.push((span, NotationErrorKind::TextAfterSemicolon));
            } else {
                mistakes.put_all(bad_start(text, part));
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
        text[token.span.start..].chars().take_while(shown).take(LONGEST).gather::<String>()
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
        let ends = symbols.first().zip(symbols.last());
        let span = ends.map_or(written[0].span, |(first, last)| Span::new(first.span.start, last.span.end));
        alternatives.push(Alternative { span, prefer, symbols });
    }
    alternatives
}
