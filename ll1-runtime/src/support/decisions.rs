//! How the typed parser gets past the open cells of `#[lookahead(any)]`.
//!
//! At the first one, the table-driven parser recognises the whole input and logs the survivor's decisions. The
//! typed parser follows that log, so it never runs an action for a reading that is given up.

use crate::parser::{Listener, Outcome, Parser, Patch};
use crate::{RawInput, RawTable, Source, Token};
use alloc::vec::{self, Vec};

/// The alternatives to take at the open cells of one input.
pub struct Decisions {
    table: &'static RawTable<'static>,
    entry_rule: u16,
    /// Those that are left, and how recognising ended.
    log: Option<(vec::IntoIter<u16>, Outcome)>,
}

impl Decisions {
    /// Nothing is done until a decision is asked for.
    #[inline]
    pub fn new(table: &'static RawTable<'static>, entry_rule: u16) -> Self {
        Self { table, entry_rule, log: None }
    }

    /// Those of `source`, which are found at once.
    pub fn of(table: &'static RawTable<'static>, entry_rule: u16, source: Source<'_>) -> Self {
        Self { table, entry_rule, log: Some(recognise(table, entry_rule, source)) }
    }

    /// The alternative for the next open cell, or `usize::MAX` if the next token is at fault. None if the
    /// input is too ambiguous to tell. `tokens` gives all those of the user's own lexer, if there is one.
    #[inline]
    pub fn next(
        &mut self,
        input: RawInput<'_>,
        tokens: impl FnOnce() -> Option<Vec<Token>>,
    ) -> Option<usize> {
        let (log, outcome) = self.log.get_or_insert_with(|| {
            recognise(self.table, self.entry_rule, Source::with_tokens(input, tokens().as_deref()))
        });
        log.next().map(usize::from).or((*outcome != Outcome::TooAmbiguous).then_some(usize::MAX))
    }

    /// Whether the table-driven parser has refused the input. Its readings share one lexer, so it may have
    /// met a token that the typed parser alone reads otherwise.
    #[inline]
    pub fn has_refused(&self) -> bool {
        self.log.as_ref().is_some_and(|(_, outcome)| *outcome != Outcome::Accepted)
    }
}

struct Recorder(Vec<u16>);

impl Listener for Recorder {
    fn decide_open_cell(&mut self, alternative: u16) {
        self.0.push(alternative);
    }
}

#[inline(never)]
fn recognise(table: &RawTable<'_>, entry_rule: u16, source: Source<'_>) -> (vec::IntoIter<u16>, Outcome) {
    let run = |peeks_at_open_cells| {
        let (mut parser, mut log) = (Parser::new(table, entry_rule, source), Recorder(Vec::new()));
        parser.machine.peeks_at_open_cells = peeks_at_open_cells;
        loop {
            match parser.advance(&Patch::NONE, &mut log).1 {
                Outcome::Matched => {}
                outcome => return (log.0.into_iter(), outcome),
            }
        }
    };
    // Peeking may stop short of the token at fault, and the actions before that token still have to run.
    Some(run(true)).filter(|(_, outcome)| *outcome == Outcome::Accepted).unwrap_or_else(|| run(false))
}
