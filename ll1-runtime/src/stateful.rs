//! The source of tokens in a grammar with modes or a `state`. It stands around the one that it would have without.

use crate::error::{Expectation, Locator, push_quoted};
use crate::format::{ParseTable, RawSymbol};
use crate::lexer::ModeTable;
use crate::modes::Modes;
use crate::source::{LayoutState, NewStateful, Position, SavedLayout, TokenSource};
use crate::stacks::StackId;
use crate::state::UserState;
use crate::{Error, ErrorKind, INVALID, Lexer, RawInput, Source, Span, Token};
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::convert::Infallible;

/// The most symbols whose commands count for what recovery gives up at once. A rule's shortest text can be huge.
const MAX_GIVEN_UP: usize = 256;

/// What a table with modes, commands, guards or a `state` is given.
pub const STATEFUL: NewStateful = NewStateful(|table, source, inner| {
    let Source { input, state, tokens, .. } = source;
    let guards = Guards { table, input, state };
    Box::new(Stateful {
        inner,
        modes: Modes::new(table),
        guards,
        has_own_lexer: tokens.is_some(),
        read: Vec::new(),
    })
});

struct Stateful<'a> {
    inner: Box<dyn TokenSource + 'a>,
    modes: Modes<'a>,
    guards: Guards<'a>,
    has_own_lexer: bool,
    /// Under `#![indentation]`: the end of each token that the layout has just read, with the modes after it.
    read: Vec<(usize, LayoutState)>,
}

/// The user's code in tokens.
#[derive(Clone, Copy)]
struct Guards<'a> {
    table: ModeTable<'a>,
    input: RawInput<'a>,
    state: Option<&'a dyn UserState>,
}

impl Guards<'_> {
    fn state(&self) -> &dyn UserState {
        self.state.expect("the grammar has a `state`, so `Run::state` must give the first one")
    }

    #[inline]
    fn admits(&self, history: StackId, kind: u16, text: Span) -> bool {
        match self.table.plain_guard {
            Some(guard) => guard(kind, self.input.slice(text)),
            None => self.state().admits(history, kind, text),
        }
    }

    /// The kind and the end of the lexeme at `start`.
    #[inline]
    fn scan(&self, lexer: &mut Lexer<'_>, history: StackId, start: usize, place: (u16, u16)) -> (u16, usize) {
        let (mut kind, mut end) = lexer.scan(start, self.table.start(place.0, place.1));
        if self.table.has_guards() {
            (kind, end) = self.challenge(lexer, history, Token { kind, start, end }, place);
        }
        if !self.table.definition(kind).is_some_and(|it| it.has_until) {
            return (kind, end);
        }
        lexer.end_by_until(self.state().length(history, kind, start), Token { kind, start, end })
    }

    /// The best of the guarded tokens at the start of `rival`, if it is as long. Otherwise `rival`.
    #[inline]
    fn challenge(
        &self,
        lexer: &mut Lexer<'_>,
        history: StackId,
        rival: Token,
        (mode, valid_set): (u16, u16),
    ) -> (u16, usize) {
        let (start, mut best) = (rival.start, None::<(u16, u16, usize)>);
        for (lane, kind, twin) in self.table.guards() {
            let own = self.table.start(lane, valid_set);
            let Some(definition) = self.table.definition(kind).filter(|it| it.mode == mode) else { continue };
            let known_end = (twin == rival.kind && twin != INVALID).then_some(rival.end);
            if lexer.may_match(start, own)
                && (definition.guard_reads_text || self.admits(history, kind, Span::default()))
                && let Some(end) = known_end.or_else(|| lexer.match_end(start, own))
                && best.is_none_or(|(.., other)| end > other)
                && (!definition.guard_reads_text || self.admits(history, kind, Span::new(start, end)))
            {
                best = Some((own, kind, end));
            }
        }
        match best {
            // The rival's pattern may have matched less: it may only open the token, or be no part of this set.
            Some((.., end))
                if end < rival.end
                    && lexer.match_end(start, self.table.start(mode, valid_set)) > Some(end) =>
            {
                (rival.kind, rival.end)
            }
            Some((own, ..)) if lexer.has_until() => lexer.scan(start, own),
            Some((_, kind, end)) => (kind, end),
            None => (rival.kind, rival.end),
        }
    }
}

impl Stateful<'_> {
    /// The first token from `offset` on, before any layout. `visit` hears of each scan, with its start in the DFA.
    #[inline(always)]
    fn lex(
        (modes, guards): (&mut Modes<'_>, &Guards<'_>),
        lexer: &mut Lexer<'_>,
        (state, history): (&mut LayoutState, StackId),
        (offset, valid_set): (usize, u16),
        mut visit: impl FnMut(Token, u16),
    ) -> Token {
        let Ok(token) = modes.next(state, offset, |start, mode| {
            let (kind, end) = guards.scan(lexer, history, start, (mode, valid_set));
            visit(Token { kind, start, end }, guards.table.start(mode, valid_set));
            Ok::<_, Infallible>((kind, end))
        });
        token
    }

    /// The layout may read tokens that it does not pass on yet, and their commands must wait.
    fn token_in_layout(
        &mut self,
        lexer: &mut Lexer<'_>,
        position: &mut Position,
        valid_set: u16,
    ) -> (Token, usize) {
        let Self { inner, modes, guards, read, .. } = self;
        let (Position { offset, layout: mut state, history, .. }, mut reached) = (*position, position.offset);
        read.clear();
        read.push((offset, state));
        let token = inner.filter(position, &mut |offset| {
            let token =
                Self::lex((modes, guards), lexer, (&mut state, history), (offset, valid_set), |_, _| {});
            read.push((token.end, state));
            reached = token.end;
            token
        });
        let (_, after) = read[read.iter().rposition(|&(end, _)| end <= token.end).unwrap_or(0)];
        let if_skipped = if token.start < token.end { after.modes_if_skipped } else { after.modes };
        (position.layout.modes, position.layout.modes_if_skipped) = (after.modes, if_skipped);
        (token, reached - offset)
    }

    /// A token of the user's own lexer, as the first guarded token that takes it.
    fn refine(&self, history: StackId, token: Token) -> Token {
        let text = self.guards.input.clamp(Span::new(token.start, token.end));
        let mut guards = self.guards.table.guards();
        let found =
            guards.find(|&(_, kind, host)| host == token.kind && self.guards.admits(history, kind, text));
        Token { kind: found.map_or(token.kind, |(_, kind, _)| kind), ..token }
    }
}

impl TokenSource for Stateful<'_> {
    fn token(&mut self, lexer: &mut Lexer<'_>, position: &mut Position, valid_set: u16) -> (Token, usize) {
        let Position { offset, history, .. } = *position;
        let (token, length) = if self.has_own_lexer {
            let (token, _) = self.inner.token(lexer, position, valid_set);
            (self.refine(history, token), 0)
        } else if self.inner.has_layout() {
            self.token_in_layout(lexer, position, valid_set)
        } else {
            let (code, state) = ((&mut self.modes, &self.guards), (&mut position.layout, history));
            let token = Self::lex(code, lexer, state, (offset, valid_set), |_, _| {});
            position.offset = token.end;
            (token, token.end - offset)
        };
        position.last = match self.has_own_lexer {
            true => self.guards.input.clamp(Span::new(token.start, token.end)),
            false => Span::new(token.start, token.end),
        };
        (token, length)
    }

    fn challenge(&mut self, lexer: &mut Lexer<'_>, history: StackId, rival: Token, valid_set: u16) -> Token {
        let (kind, end) = self.guards.challenge(lexer, history, rival, (0, valid_set));
        Token { kind, end, ..rival }
    }

    fn pass(&mut self, state: &mut LayoutState, kind: u16) -> Option<u16> {
        self.modes.pass(state, kind).then(|| self.modes.current(state.modes))
    }

    fn save(&self, state: LayoutState) -> Option<SavedLayout> {
        let modes = Vec::from_iter(self.modes.of_stack(state.modes).take(SavedLayout::MAX_SIZE + 1));
        let saved = self.inner.save(state).filter(|_| modes.len() <= SavedLayout::MAX_SIZE)?;
        Some(SavedLayout { modes, ..saved })
    }

    fn restore(&mut self, saved: &SavedLayout, offset: usize) -> LayoutState {
        LayoutState { modes: self.modes.stack_of(&saved.modes), ..self.inner.restore(saved, offset) }
    }

    fn mode(&self, state: LayoutState) -> u16 {
        self.modes.current(state.modes)
    }

    fn skips(
        &mut self,
        lexer: &mut Lexer<'_>,
        (Position { mut offset, layout: mut state, history, .. }, valid_set): (Position, u16),
        until: usize,
        tell: &mut dyn FnMut(usize),
    ) {
        let Self { modes, guards, .. } = self;
        let scan =
            &mut |start, mode| Ok::<_, Infallible>(guards.scan(lexer, history, start, (mode, valid_set)));
        // A byte order mark may lie before the position.
        while offset < until && !self.has_own_lexer {
            tell(offset);
            let Ok(lexeme) = modes.lexeme(&mut state, offset, scan);
            offset = lexeme.end.min(until);
            tell(offset);
        }
    }

    fn last_scan(
        &mut self,
        lexer: &mut Lexer<'_>,
        mut position: Position,
        valid_set: u16,
    ) -> Option<(Token, u16)> {
        let (code, state, mut last) =
            ((&mut self.modes, &self.guards), (&mut position.layout, position.history), None);
        if !self.has_own_lexer {
            Self::lex(code, lexer, state, (position.offset, valid_set), |lexeme, start| {
                last = Some((lexeme, start))
            });
        }
        last
    }

    fn last_end(&self, position: Position) -> usize {
        self.inner.last_end(position)
    }

    fn has_layout(&self) -> bool {
        self.inner.has_layout()
    }

    fn intended_indentation(&self, state: LayoutState) -> (String, bool) {
        self.inner.intended_indentation(state)
    }

    fn follows_repairs(&self) -> bool {
        self.has_layout() || self.modes.table.mode_count() > 1
    }

    fn skip(&mut self, before: LayoutState, kind: u16, after: LayoutState) -> LayoutState {
        LayoutState { modes: after.modes_if_skipped, ..self.inner.skip(before, kind, after) }
    }

    fn insert(&mut self, state: LayoutState, terminal: u16) -> LayoutState {
        LayoutState { modes: self.modes.assume(state.modes, terminal), ..self.inner.insert(state, terminal) }
    }

    fn give_up(&mut self, table: &ParseTable<'_>, state: LayoutState, symbols: &[RawSymbol]) -> LayoutState {
        let (mut modes, mut pending) = (state.modes, Vec::new());
        for &symbol in symbols.iter().filter(|_| self.guards.table.mode_count() > 1) {
            pending.clear();
            pending.push(symbol);
            for _ in 0..MAX_GIVEN_UP {
                match pending.pop() {
                    Some(RawSymbol::Terminal(terminal)) => modes = self.modes.assume(modes, terminal),
                    Some(RawSymbol::Rule(rule)) => {
                        let (known, body) =
                            (pending.len(), table.production(table.rule(rule).exit_production));
                        pending.extend(table.symbols(body.address).map(|(_, symbol)| symbol));
                        pending[known..].reverse();
                    }
                    None => break,
                }
            }
        }
        LayoutState { modes, ..self.inner.give_up(table, state, symbols) }
    }

    fn error(
        &mut self,
        table: &ParseTable<'_>,
        lexer: &mut Lexer<'_>,
        (position, valid_set): (Position, u16),
        expected: &[Expectation],
        locator: &mut Locator<'_>,
    ) -> Option<Error> {
        let (found, _) = self.token(lexer, &mut { position }, valid_set);
        let lexeme = self.last_scan(lexer, position, valid_set).map(|(lexeme, _)| lexeme);
        // Only a `pop` of the last mode makes an invalid token of a lexeme that has matched.
        if let Some(Token { start, end, .. }) =
            lexeme.filter(|it| found.kind == INVALID && it.kind != INVALID)
        {
            let mut message = String::from("unmatched ");
            push_quoted(&mut message, self.guards.input.slice(start..end));
            message.push_str(": nothing is open that it could close");
            let error = locator.syntax_error(&table.names, (found, None), false, expected);
            return Some(error.with_cause(ErrorKind::InvalidToken, Span::new(start, end), Some(message)));
        }
        let Self { inner, modes, guards, .. } = self;
        let mut state = position.layout;
        inner.layout_error(table, position, expected, locator, &mut |offset| {
            // The layout reads from the position more than once.
            state = if offset == position.offset { position.layout } else { state };
            Self::lex((modes, guards), lexer, (&mut state, position.history), (offset, valid_set), |_, _| {})
        })
    }
}
