//! A record of the table-driven parser's moves.

mod print;
mod record;

use super::recovery::{self, Routine};
use super::{Error, Kind, Prediction, RawInput, RawTable, Source, Token};
use crate::Span;
use crate::format::RawSymbol;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use record::{RawMove, Record};

/// The moves of the table-driven parser on one input, for a grammar with terminals `T` and nonterminals `N`.
///
/// `Display` prints the table of the textbooks: MATCHED, STACK, INPUT and ACTION, with a row for the start and
/// one after each move. Long columns are cut at their far end.
pub struct Trace<'a, T, N> {
    record: Record<'a>,
    errors: Vec<Error>,
    kinds: PhantomData<fn() -> (T, N)>,
}

/// One move in a [`Trace`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(clippy::large_enum_variant, reason = "moves are made as they are asked for, never stored")]
pub enum Move<'a, T, N> {
    /// Replaces the rule on top of the stack by the body of this production.
    Predict(Prediction<'a>),
    /// Takes the terminal on top of the stack from the input.
    Match(T, Span),
    /// Recovery passes over a token, or over text that is none.
    Skip(Option<T>, Span),
    /// Recovery pops the terminal on top of the stack, as if it were in the input.
    Insert(T),
    /// Recovery gives up the rule on top of the stack. For a helper rule, this is the rule that it helps.
    Pop(N),
}

impl<'a, T: Kind, N: Kind> Trace<'a, T, N> {
    pub(super) fn record(
        table: &RawTable<'a>,
        entry_rule: u16,
        input: RawInput<'a>,
        source: Source<'_>,
        routine: Option<Routine<'_>>,
    ) -> Self {
        let mut record = Record { table: *table, input, entry_rule, moves: Vec::new() };
        let errors = recovery::run(table, entry_rule, source, routine, &mut record);
        Self { record, errors, kinds: PhantomData }
    }

    /// Every move, in order.
    pub fn moves(&self) -> impl DoubleEndedIterator<Item = Move<'a, T, N>> + ExactSizeIterator + Clone {
        let Record { table, input, moves, .. } = &self.record;
        let terminal = |kind: u16| T::from_index(kind.into());
        let span = move |token: Token| input.reported(Span::new(token.start, token.end));
        moves.iter().map(move |&step| match step {
            RawMove::Predict(production) => Move::Predict(Prediction { table: *table, production }),
            RawMove::Match(token) => Move::Match(terminal(token.kind), span(token)),
            RawMove::Skip(token) => {
                Move::Skip((token.kind < table.terminal_count()).then(|| terminal(token.kind)), span(token))
            }
            RawMove::Insert(kind) | RawMove::Pop(RawSymbol::Terminal(kind)) => Move::Insert(terminal(kind)),
            RawMove::Pop(RawSymbol::Rule(rule)) => Move::Pop(N::from_index(table.rule(rule).owner.into())),
        })
    }

    /// The productions of the leftmost derivation, in order.
    pub fn derivation(&self) -> impl DoubleEndedIterator<Item = Prediction<'a>> + Clone {
        self.moves().filter_map(|step| match step {
            Move::Predict(prediction) => Some(prediction),
            _ => None,
        })
    }

    /// The sentential forms of the leftmost derivation: the start rule, then one after each production.
    ///
    /// Each is made when it is asked for. A rule that recovery gave up stays in them as it is.
    pub fn sentential_forms(&self) -> impl Iterator<Item = String> {
        print::sentential_forms(&self.record)
    }

    /// What is wrong with the input, in its order. There are at most [`MAX_ERRORS`](super::MAX_ERRORS).
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    #[doc(hidden)]
    #[must_use]
    pub fn map_errors(self, change: impl FnMut(Error) -> Error) -> Self {
        Self { errors: self.errors.into_iter().map(change).collect(), ..self }
    }
}

impl<T, N> fmt::Display for Trace<'_, T, N> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        print::table(&self.record, formatter)
    }
}

impl<T, N> fmt::Debug for Trace<'_, T, N> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
