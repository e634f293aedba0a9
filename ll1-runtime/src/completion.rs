//! What can be typed at a place in the input.

use crate::format::Names;
use crate::parser::{Caret, Outcome};
use crate::{INVALID, Kind, RawInput, RawTable, Source, Span, Token, recovery};
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

/// Stands for the word that is about to be typed, so that the lexer shows what would become of it: a token after
/// an indentation, a part of a string, or a part of a comment.
const PLACEHOLDER: &str = "x";

/// The tokens that can stand at a place. [`Run::completion`](crate::Run::completion) finds them.
pub struct Completion<'a, T> {
    table: RawTable<'a>,
    /// The part of the span before the caret.
    typed: RawInput<'a>,
    span: Span,
    terminals: Vec<u16>,
    kinds: PhantomData<fn() -> T>,
}

impl<'a, T: Kind> Completion<'a, T> {
    pub(crate) fn find(
        table: &RawTable<'a>,
        entry_rule: u16,
        input: RawInput<'a>,
        tokens: Option<Vec<Token>>,
        offset: usize,
    ) -> Self {
        let offset = input.clamp(Span::new(offset, offset)).start;
        let search = Search { table, entry_rule, input, tokens: tokens.as_deref() };
        let (span, terminals) = search.half_typed_literal(offset).unwrap_or_else(|| search.token_at(offset));
        Self { table: *table, typed: input.slice(span.start..offset), span, terminals, kinds: PhantomData }
    }

    /// The half-typed word or punctuation, which a chosen token replaces. Between tokens it is empty.
    pub fn span(&self) -> Span {
        self.span
    }

    /// Exactly the terminals that can stand at the [span](Self::span), whatever is typed there. The end of the input
    /// is among them if the input may end there. Inside a comment there are none.
    pub fn tokens(&self) -> impl ExactSizeIterator<Item = T> + Clone {
        self.terminals.iter().map(|&terminal| T::from_index(terminal.into()))
    }

    /// The text of each literal among them that starts with what is typed, ignoring ASCII case: the list to show.
    pub fn literals(&self) -> impl Iterator<Item = &'a str> + Clone {
        let (names, typed) = (self.table.names, self.typed);
        self.terminals.iter().filter_map(move |&terminal| literal_starting_with(names, terminal, typed))
    }
}

impl<T> fmt::Debug for Completion<'_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<&str> =
            self.terminals.iter().map(|&terminal| self.table.names.worded(terminal)).collect();
        formatter.debug_struct("Completion").field("span", &self.span).field("tokens", &names).finish()
    }
}

/// The text of `terminal`, if it is a literal that starts with `typed`.
fn literal_starting_with<'a>(names: Names<'a>, terminal: u16, typed: RawInput<'_>) -> Option<&'a str> {
    let text = names.terminal(terminal);
    // By characters, since the name of a literal of bytes has one for each byte.
    let mut rest = text.chars();
    let is_prefix = typed.characters().all(|it| rest.next().is_some_and(|own| own.eq_ignore_ascii_case(&it)));
    (is_prefix && names.is_literal(terminal)).then_some(text)
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// A token of the input, and the terminals that can stand in its place.
struct Place {
    token: Token,
    terminals: Vec<u16>,
}

impl Place {
    fn is_error(&self) -> bool {
        !self.terminals.contains(&self.token.kind)
    }
}

#[derive(Clone, Copy)]
struct Search<'a> {
    table: &'a RawTable<'a>,
    entry_rule: u16,
    input: RawInput<'a>,
    /// From the user's lexer.
    tokens: Option<&'a [Token]>,
}

impl Search<'_> {
    /// The start of a literal that the lexer has read as shorter tokens, as `..` of `...` beside a literal `.`.
    /// If those tokens can stand there, they are taken as meant.
    #[inline]
    fn half_typed_literal(self, offset: usize) -> Option<(Span, Vec<u16>)> {
        let names = self.table.names;
        let longest = (0..names.terminal_count()).map(|terminal| names.terminal(terminal).len()).max()?;
        let mut starts = (offset.saturating_sub(longest)..offset).filter(|&at| self.input.is_boundary(at));
        starts.find_map(|start| {
            let typed = self.input.slice(start..offset);
            let is_begun = |terminal| literal_starting_with(names, terminal, typed).is_some();
            // Finding a place costs a parse, so the text is looked at first. A plain word is one token.
            if typed.characters().all(is_word_character) || !(0..names.terminal_count()).any(is_begun) {
                return None;
            }
            let first = self.place(start).filter(|place| place.token.start == start)?;
            first.terminals.iter().copied().find(|&terminal| is_begun(terminal))?;
            let (mut end, mut has_error) = (first.token.end, first.is_error());
            while end < offset {
                let next = self.place(end);
                has_error |= next.as_ref().is_some_and(Place::is_error);
                end = next.map_or(end + 1, |next| next.token.end);
            }
            has_error.then(|| (self.input.clamp(Span::new(start, end)), first.terminals))
        })
    }

    /// The token that `offset` is in, or a word or an invalid token that ends there; or else the next token.
    #[inline]
    fn token_at(self, offset: usize) -> (Span, Vec<u16>) {
        let last = self.input.slice(offset.saturating_sub(1)..offset).characters().last();
        let follows_a_word = last.is_some_and(is_word_character);
        if last.is_some_and(|last| !last.is_whitespace())
            && let Some(Place { token, terminals }) = self.place(offset - 1)
            && (follows_a_word || token.end > offset || token.kind == INVALID)
        {
            return (self.input.clamp(Span::new(token.start, token.end)), terminals);
        }
        let nothing = Span::new(offset, offset);
        if self.tokens.is_some() {
            let (token, terminals) = self.first_reaching(offset);
            let span = if token.start <= offset { Span::new(token.start, token.end) } else { nothing };
            return (self.input.clamp(span), terminals);
        }
        let (before, after) = self.input.as_bytes().split_at(offset);
        let probe = [before, PLACEHOLDER.as_bytes(), after].concat();
        let place = match self.input {
            // The word is in no token, so it is skipped.
            _ if follows_a_word => None,
            RawInput::Text(_) => {
                Search { input: RawInput::Text(&String::from_utf8_lossy(&probe)), ..self }.place(offset)
            }
            RawInput::Bytes(_) => Search { input: RawInput::Bytes(&probe), ..self }.place(offset),
        };
        place.map_or((nothing, Vec::new()), |Place { token, terminals }| {
            (Span::new(token.start, token.end - PLACEHOLDER.len()), terminals)
        })
    }

    /// The token that holds the byte at `offset`. Skipped text has none.
    #[inline]
    fn place(self, offset: usize) -> Option<Place> {
        let (token, terminals) = self.first_reaching(offset);
        (token.start..token.end).contains(&offset).then_some(Place { token, terminals })
    }

    /// The first token that ends after `offset`, and the terminals that can stand in its place.
    #[inline]
    fn first_reaching(self, offset: usize) -> (Token, Vec<u16>) {
        let run = |source: Source<'_>| {
            recovery::expected_at(self.table, self.entry_rule, source, Caret::new(offset, Outcome::Stuck))
        };
        let Some(tokens) = self.tokens else { return run(Source::new(self.input)) };
        let count = tokens.iter().take_while(|token| token.end <= offset).count();
        // The parser must meet a token at the caret, also after the last one.
        let stop = Token { kind: INVALID, start: offset, end: offset + 1 };
        let (_, terminals) =
            run(Source::with_tokens(self.input, Some(&[&tokens[..count], &[stop]].concat())));
        (tokens.get(count).copied().unwrap_or(Token { end: offset, ..stop }), terminals)
    }
}
