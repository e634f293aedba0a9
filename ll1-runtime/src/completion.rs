//! What can be typed at a place in the input.

use crate::format::Names;
use crate::parser::{Caret, Outcome};
use crate::recovery::Candidate;
use crate::state::UserState;
use crate::{INVALID, Kind, Lexer, RawInput, RawTable, SKIP, Source, Span, Token, recovery};
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

/// The tokens that can stand at a place. [`Run::completion`](crate::Run::completion) finds them.
pub struct Completion<'a, T> {
    table: RawTable<'a>,
    /// The part of the span before the caret.
    typed: RawInput<'a>,
    span: Span,
    terminals: Vec<Candidate>,
    kinds: PhantomData<fn() -> T>,
}

impl<'a, T: Kind> Completion<'a, T> {
    pub(crate) fn find(
        table: &RawTable<'a>,
        entry_rule: u16,
        input: RawInput<'a>,
        Source { tokens, state, .. }: Source<'_>,
        offset: usize,
    ) -> Self {
        let offset = input.clamp(Span::new(offset, offset)).start;
        let search = CaretSearch { table, entry_rule, input, tokens, state };
        let (span, terminals) = search.half_typed_literal(offset).unwrap_or_else(|| search.token_at(offset));
        Self { table: *table, typed: input.slice(span.start..offset), span, terminals, kinds: PhantomData }
    }

    /// The half-typed name, keyword or punctuation, which a chosen token replaces. Between tokens it is empty.
    pub fn span(&self) -> Span {
        self.span
    }

    /// Exactly the terminals that can stand at the [span](Self::span), whatever is typed there. The end of the input
    /// is among them if the input may end there. Inside a comment there are none.
    pub fn tokens(&self) -> impl ExactSizeIterator<Item = T> + Clone {
        self.terminals.iter().map(|it| T::from_index(it.terminal.into()))
    }

    /// For a named token among them, the rules whose child it would be, such as `Type` or `Parameter` for a name. Where the
    /// choice needs `#[lookahead(k)]`, it gives only one of them.
    ///
    /// # Panics
    ///
    /// It may if `N` is not the grammar's `Nonterminal`.
    pub fn rules<N: Kind>(&self, token: T) -> impl Iterator<Item = N> + Clone {
        let index = token.to_index();
        let own = self.terminals.iter().filter(move |it| usize::from(it.terminal) == index);
        own.flat_map(|it| &it.rules).map(|&rule| N::from_index(rule.into()))
    }

    /// The text of each literal among them that starts with what is typed, ignoring case: the list to show.
    pub fn literals(&self) -> impl Iterator<Item = &'a str> + Clone {
        let (names, typed) = (self.table.names, self.typed);
        self.terminals.iter().filter_map(move |it| literal_starting_with(names, it.terminal, typed))
    }
}

impl<T> fmt::Debug for Completion<'_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<&str> =
            self.terminals.iter().map(|it| self.table.names.in_message(it.terminal)).collect();
        formatter.debug_struct("Completion").field("span", &self.span).field("tokens", &names).finish()
    }
}

/// The text of `terminal`, if it is a literal that starts with `typed`.
fn literal_starting_with<'a>(names: Names<'a>, terminal: u16, typed: RawInput<'_>) -> Option<&'a str> {
    let text = names.terminal(terminal);
    // By characters, since the name of a literal of bytes has one for each byte.
    let mut rest = text.chars();
    let is_alike = |own: char, it: char| match typed {
        RawInput::Text(_) => {
            own.to_lowercase().eq(it.to_lowercase()) || own.to_uppercase().eq(it.to_uppercase())
        }
        RawInput::Bytes(_) => own.eq_ignore_ascii_case(&it),
    };
    let is_prefix = typed.characters().all(|it| rest.next().is_some_and(|own| is_alike(own, it)));
    (is_prefix && names.is_literal(terminal)).then_some(text)
}

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// A token of the input, and the terminals that can stand in its place.
struct Place {
    token: Token,
    terminals: Vec<Candidate>,
}

impl Place {
    fn is_error(&self) -> bool {
        self.terminals.iter().all(|it| it.terminal != self.token.kind)
    }
}

#[derive(Clone, Copy)]
struct CaretSearch<'a> {
    table: &'a RawTable<'a>,
    entry_rule: u16,
    input: RawInput<'a>,
    /// From the user's lexer.
    tokens: Option<&'a [Token]>,
    state: Option<&'a dyn UserState>,
}

impl CaretSearch<'_> {
    /// The start of a literal that the lexer has read as shorter tokens, as `..` of `...` beside a literal `.`.
    /// If those tokens can stand there, they are taken as meant.
    fn half_typed_literal(self, offset: usize) -> Option<(Span, Vec<Candidate>)> {
        let names = self.table.names;
        let longest = (0..names.terminal_count()).map(|terminal| names.terminal(terminal).len()).max()?;
        let mut starts = (offset.saturating_sub(longest)..offset).filter(|&at| self.input.is_boundary(at));
        starts.find_map(|start| {
            let typed = self.input.slice(start..offset);
            let is_begun = |terminal| literal_starting_with(names, terminal, typed).is_some();
            // Finding a place costs a parse, so the text is looked at first. A plain name is one token.
            if typed.characters().all(is_name_character) || !(0..names.terminal_count()).any(is_begun) {
                return None;
            }
            let first = self.place(start).filter(|place| place.token.start == start)?;
            first.terminals.iter().find(|it| is_begun(it.terminal))?;
            let (mut end, mut has_error) = (first.token.end, first.is_error());
            while end < offset {
                let next = self.place(end);
                has_error |= next.as_ref().is_some_and(Place::is_error);
                end = next.map_or(end + 1, |next| next.token.end);
            }
            has_error.then(|| (self.misread_span(start, offset, end), first.terminals))
        })
    }

    /// The token that `offset` is in, or a name or an invalid token that ends there; or else the next token.
    fn token_at(self, offset: usize) -> (Span, Vec<Candidate>) {
        let last = self.input.slice(offset.saturating_sub(1)..offset).characters().last();
        let follows_a_name = last.is_some_and(is_name_character);
        if last.is_some_and(|last| !last.is_whitespace())
            && let Some(place) = self.place(offset - 1)
            && (follows_a_name || place.token.end > offset || place.token.kind == INVALID)
        {
            return (self.span_of(&place, offset), place.terminals);
        }
        let nothing = Span::new(offset, offset);
        if self.tokens.is_some() {
            let (token, terminals) = self.first_reaching(offset);
            let span = if token.start <= offset { Span::new(token.start, token.end) } else { nothing };
            return (self.input.clamp(span), terminals);
        }
        let placeholder = self.placeholder();
        // The name is in no token, so it is skipped, and more letters would be too.
        if follows_a_name && placeholder == b"x" {
            return (nothing, Vec::new());
        }
        let (before, after) = self.input.as_bytes().split_at(offset);
        let probe = [before, &placeholder, after].concat();
        let probe = CaretSearch { input: self.as_input(&probe), ..self };
        let Some(place) = probe.place(offset) else { return (nothing, Vec::new()) };
        let Span { start, end } = probe.span_of(&place, offset + placeholder.len());
        let end = end.saturating_sub(placeholder.len()).max(offset);
        // Free text would join the placeholder to what is skipped after the caret.
        let is_between_tokens = start == offset && end > offset && self.place(offset).is_none();
        (if is_between_tokens { nothing } else { Span::new(start, end) }, place.terminals)
    }

    /// Stands for what is about to be typed, so that the lexer shows what would become of it: a token after an
    /// indentation, a part of a string, or a part of a comment. It is a text that the grammar does not skip.
    fn placeholder(self) -> Vec<u8> {
        let (names, lexer) = (self.table.names, &self.table.lexer);
        let literals = (0..names.terminal_count()).filter(|&terminal| names.is_literal(terminal));
        let literals = literals.map(|terminal| match self.input {
            RawInput::Text(_) => names.terminal(terminal).into(),
            RawInput::Bytes(_) => names.terminal(terminal).chars().map(|byte| byte as u8).collect(),
        });
        let characters = (b'!'..=b'~').map(|byte| vec![byte]);
        let is_kept = |text: &Vec<u8>| {
            let is_kept_in = |set| Lexer::new(lexer, self.as_input(text)).scan(0, set).0 != SKIP;
            !text.trim_ascii().is_empty() && (0..lexer.valid_set_count()).any(is_kept_in)
        };
        [vec![b'x']].into_iter().chain(literals).chain(characters).find(is_kept).unwrap_or_else(|| vec![b'x'])
    }

    /// `bytes` as an input of the same kind as the one searched.
    fn as_input(self, bytes: &[u8]) -> RawInput<'_> {
        match self.input {
            RawInput::Text(_) => RawInput::Text(str::from_utf8(bytes).unwrap_or_default()),
            RawInput::Bytes(_) => RawInput::Bytes(bytes),
        }
    }

    /// What a chosen token replaces of the token at `place`, with the caret at `offset`.
    fn span_of(self, place: &Place, offset: usize) -> Span {
        let Token { start, end, .. } = place.token;
        let is_name = self.input.character_at(start).is_some_and(|(first, _)| is_name_character(first));
        if is_name && place.is_error() {
            self.misread_span(start, offset, end)
        } else {
            self.input.clamp(Span::new(start, end))
        }
    }

    /// The span of half-typed text. Where a contextual lexer finds no token that can stand, it may read free text
    /// up to a distant `end`, of which only the name at `offset` is being typed.
    fn misread_span(self, start: usize, offset: usize, mut end: usize) -> Span {
        if self.table.lexer.valid_set_count() > 1 {
            let is_in_name = |&(character, _): &(char, usize)| is_name_character(character);
            let after =
                |&at: &usize| self.input.character_at(at).filter(is_in_name).map(|(_, length)| at + length);
            end = end.min(core::iter::successors(Some(offset), after).last().unwrap_or(offset));
        }
        self.input.clamp(Span::new(start, end))
    }

    /// The token that holds the byte at `offset`. Skipped text has none, and nor has a comment that never closes.
    fn place(self, offset: usize) -> Option<Place> {
        let (token, terminals) = self.first_reaching(offset);
        (token.start..token.end).contains(&offset).then_some(Place { token, terminals })
    }

    /// The first token that ends after `offset`, and the terminals that can stand in its place.
    fn first_reaching(self, offset: usize) -> (Token, Vec<Candidate>) {
        let run = |source: Source<'_>| {
            let source = Source { state: self.state, ..source };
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
