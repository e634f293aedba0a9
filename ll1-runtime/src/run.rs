//! One run of the table-driven parser, with the caller's choices.

use super::{
    Completion, Error, INVALID, Input, Kind, RawInput, RawTable, Recovery, Source, Table, Token, Trace, Tree,
};
use crate::format::RawRule;
use crate::state::{State, StateCode, UserState};
use crate::tree::TreeCode;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

/// The table-driven parser, ready for one input. [`Table::run`] makes it.
#[must_use = "nothing is parsed until `parse`, `tree`, `trace` or `completion` is called"]
pub struct Run<'a, 'r, T, N, I: ?Sized = str> {
    table: RawTable<'a>,
    input: RawInput<'a>,
    tokens: Option<Vec<Token>>,
    state: Option<Box<dyn UserState + 'a>>,
    entry_rule: u16,
    recovery: Recovery<'r, T, N, I>,
}

impl<'a, T: Kind, N: Kind, I: Input + ?Sized> Table<'a, T, N, I> {
    /// Prepares the table-driven parser for `input`, so that you can choose how it recovers and where it starts.
    pub fn run<'r>(&self, input: &'a I) -> Run<'a, 'r, T, N, I> {
        Run::new(self.raw, input.raw())
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn parse_from(
        &self,
        entry_rule: u16,
        input: &'a I,
        source: Source<'_>,
        code: Option<TreeCode>,
        max_depth: Option<usize>,
    ) -> Result<Tree<'a, T, N, I>, Error> {
        Tree::parse(&self.raw, entry_rule, input.raw(), source, (max_depth, code))
    }

    #[doc(hidden)]
    pub fn tree_from(
        &self,
        entry_rule: u16,
        input: &'a I,
        source: Source<'_>,
        code: Option<TreeCode>,
    ) -> Tree<'a, T, N, I> {
        Tree::recover(&self.raw, entry_rule, input.raw(), source, (None, code))
    }

    #[doc(hidden)]
    pub fn trace_from(&self, entry_rule: u16, input: &'a I, source: Source<'_>) -> Trace<'a, T, N> {
        Trace::record(&self.raw, entry_rule, input.raw(), source, None)
    }
}

impl<'a, T: Kind, N: Kind, I: Input + ?Sized> Run<'a, '_, T, N, I> {
    fn new(table: RawTable<'a>, input: RawInput<'a>) -> Self {
        Self { table, input, tokens: None, state: None, entry_rule: 0, recovery: Recovery::Repair }
    }

    /// Chooses how to go on after an error.
    pub fn recovery<'r>(self, recovery: Recovery<'r, T, N, I>) -> Run<'a, 'r, T, N, I> {
        let Self { table, input, tokens, state, entry_rule, .. } = self;
        Run { table, input, tokens, state, entry_rule, recovery }
    }

    /// Gives the first state. A grammar whose tokens depend on a `state` needs it, and the run panics without.
    pub fn state<S: 'a>(self, first: S) -> Self
    where
        T: StateCode<'a, S, I> + 'a,
        I: 'a,
    {
        Self { state: Some(Box::new(State::<T, S, I>::new(I::from_raw(self.input), first))), ..self }
    }

    /// Starts at `rule` in place of the first rule.
    ///
    /// # Panics
    ///
    /// If the rule is no entry point: the table does not let the input end after any other. In the macro, `pub`
    /// makes it one; for a `TableParser`, `Grammar::add_entry` does.
    #[track_caller]
    pub fn start(self, rule: N) -> Self {
        let entry_rule = rule.to_index() as u16;
        let name = self.table.names.rule(entry_rule);
        assert!(
            self.table.rule(entry_rule).has(RawRule::ENTRY),
            "mark `{name}` as `pub` to start parsing there, or give it to `Grammar::add_entry` for a `TableParser`"
        );
        Self { entry_rule, ..self }
    }

    /// Takes the tokens from your own lexer: each one's terminal, or `None` for an error, and its place.
    /// They end with the first end of input, if there is one.
    pub fn tokens(self, tokens: impl IntoIterator<Item = (Option<T>, Range<usize>)>) -> Self {
        let kind = |terminal: Option<T>| terminal.map_or(INVALID, |terminal| terminal.to_index() as u16);
        let tokens = tokens.into_iter().map(|(terminal, Range { start, end })| Token {
            kind: kind(terminal),
            start,
            end,
        });
        Self { tokens: Some(tokens.take_while(|token| token.kind != 0).collect()), ..self }
    }

    /// The tree of a valid input.
    ///
    /// # Errors
    ///
    /// The first error in any other.
    pub fn parse(self) -> Result<Tree<'a, T, N, I>, Error> {
        let source = source(self.input, &self.tokens, &self.state);
        Tree::parse(&self.table, self.entry_rule, self.input, source, (None, None))
    }

    /// The tree, whatever the input, with its errors.
    pub fn tree(self) -> Tree<'a, T, N, I> {
        let Self { table, input, tokens, state, entry_rule, recovery } = self;
        let source = source(input, &tokens, &state);
        recovery.with_routine(|routine| Tree::recover(&table, entry_rule, input, source, (routine, None)))
    }

    /// What can be typed at a byte offset. Errors before it are repaired, and the text after it plays no part.
    pub fn completion(self, offset: usize) -> Completion<'a, T> {
        Completion::find(
            &self.table,
            self.entry_rule,
            self.input,
            source(self.input, &self.tokens, &self.state),
            offset,
        )
    }

    /// The parser's moves, those of recovery included.
    pub fn trace(self) -> Trace<'a, T, N> {
        let Self { table, input, tokens, state, entry_rule, recovery } = self;
        let source = source(input, &tokens, &state);
        recovery.with_routine(|routine| Trace::record(&table, entry_rule, input, source, routine))
    }
}

fn source<'s>(
    input: RawInput<'s>,
    tokens: &'s Option<Vec<Token>>,
    state: &'s Option<Box<dyn UserState + '_>>,
) -> Source<'s> {
    Source {
        state: state.as_deref().map(|state| state as _),
        ..Source::with_tokens(input, tokens.as_deref())
    }
}

impl<T, N, I: ?Sized> fmt::Debug for Run<'_, '_, T, N, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Run").field("recovery", &self.recovery).finish_non_exhaustive()
    }
}
