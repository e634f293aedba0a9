//! What can be typed at a place in the input.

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
    /// The part of the word before the caret.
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
        let (span, terminals) = expected_at(table, entry_rule, input, tokens, offset);
        Self { table: *table, typed: input.slice(span.start..offset), span, terminals, kinds: PhantomData }
    }

    /// The half-typed word, which a chosen token replaces. Between tokens it is empty.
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
        let (names, typed) = (self.table.names, self.typed.as_bytes());
        let literals = self.terminals.iter().filter(move |&&terminal| names.is_literal(terminal));
        let texts = literals.map(move |&terminal| names.terminal(terminal));
        texts.filter(move |text| {
            text.as_bytes().get(..typed.len()).is_some_and(|it| it.eq_ignore_ascii_case(typed))
        })
    }
}

impl<T> fmt::Debug for Completion<'_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<&str> =
            self.terminals.iter().map(|&terminal| self.table.names.worded(terminal)).collect();
        formatter.debug_struct("Completion").field("span", &self.span).field("tokens", &names).finish()
    }
}

fn expected_at(
    table: &RawTable<'_>,
    entry_rule: u16,
    input: RawInput<'_>,
    tokens: Option<Vec<Token>>,
    offset: usize,
) -> (Span, Vec<u16>) {
    let last = input.slice(offset.saturating_sub(1)..offset).characters().last();
    let follows_a_word = last.is_some_and(|last| last.is_alphanumeric() || last == '_');
    // The token to complete is the one that holds this byte.
    let caret = offset - usize::from(follows_a_word);
    let run = |source: Source<'_>| {
        recovery::expected_at(table, entry_rule, source, Caret::new(caret, Outcome::Stuck))
    };
    let nothing = Span::new(offset, offset);
    if let Some(mut tokens) = tokens {
        tokens.truncate(
            tokens.iter().position(|token| token.end > caret).map_or(tokens.len(), |last| last + 1),
        );
        let word = tokens.pop_if(|token| token.end > caret).filter(|token| token.start <= caret);
        tokens.push(Token { kind: INVALID, start: caret, end: caret + 1 });
        let (_, terminals) = run(Source::with_tokens(input, Some(&tokens)));
        return (word.map_or(nothing, |word| input.clamp(Span::new(word.start, word.end))), terminals);
    }
    let placeholder = if follows_a_word { "" } else { PLACEHOLDER };
    let (before, after) = input.as_bytes().split_at(offset);
    let probe = [before, placeholder.as_bytes(), after].concat();
    let (word, terminals) = match input {
        RawInput::Text(_) => run(Source::new(RawInput::Text(&String::from_utf8_lossy(&probe)))),
        RawInput::Bytes(_) => run(Source::new(RawInput::Bytes(&probe))),
    };
    match word.start <= caret && caret < word.end {
        true => (Span::new(word.start, word.end - placeholder.len()), terminals),
        false => (nothing, Vec::new()),
    }
}
