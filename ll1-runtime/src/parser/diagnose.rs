//! Where exactly the input goes wrong, and what could have stood there.
//!
//! The row in which the parser is stuck tells neither. On the way there it may have dropped empty rules
//! that other tokens would have filled. And a decision on several tokens may fail, or choose wrongly,
//! because of a token that is still ahead. So this goes back to before any decision saw the bad token,
//! and tries each terminal in turn.

use super::sprint::recognize;
use super::{Fork, Outcome, Parser, Patch, Reader, STEPS_PER_TOKEN, Source};
use crate::Span;
use crate::error::{Expectation, Locator};
use crate::layout::Position;
use crate::{Error, RawTable, Token};
use alloc::vec::Vec;

/// Where the parser would stop.
#[derive(Clone, Copy)]
pub(crate) struct Failure {
    /// How many tokens it matches first.
    pub count: usize,
    pub token: Token,
    pub outcome: Outcome,
}

/// The first token that nothing can lead on from.
pub(crate) struct ErrorSite {
    pub token: Token,
    /// The reader's position before it.
    pub position: Position,
    /// The lexer's valid-token set there.
    pub valid_set: u16,
    pub is_chained: bool,
    /// It applies at the token, and has tokens that would let every decision before it be made.
    pub repair_prefix: Patch,
}

/// Proof that some tokens can start a sentence.
struct Witness {
    /// The fork that has matched them.
    fork: Fork,
    patch: Patch,
    labelled: Option<u16>,
}

impl RawTable<'_> {
    /// The error in an input that another parser has refused.
    #[cold]
    #[inline(never)]
    pub fn first_error(&self, entry_rule: u16, source: Source<'_>) -> Error {
        let mut parser = Parser::new(self, entry_rule, source);
        let mut locator = Locator::new(source.input);
        parser.skip_valid_prefix();
        let Some(failure) = parser.find_failure() else {
            // Only an `until` function that answers differently each time can lead here.
            return locator.unexplained(Span::new(source.input.len(), source.input.len()));
        };
        if failure.outcome == Outcome::TooAmbiguous {
            return locator.ambiguity_error(failure.token, STEPS_PER_TOKEN);
        }
        parser.horizon = parser.unaffected(failure.count);
        while parser.cursor.count < parser.horizon
            && parser.advance(&Patch::NONE, &mut ()).1 == Outcome::Matched
        {
            let Parser { table, reader, machine, cursor, horizon, .. } = &mut parser;
            recognize(table, reader, (machine, cursor), *horizon);
        }
        let mut start = parser.fork();
        parser.run_fork_to(&mut start, parser.horizon, &Patch::NONE);
        let site = parser.locate(&start, failure);
        parser.describe(&start, &site, &mut locator)
    }
}

impl Parser<'_> {
    /// Runs a fork until it accepts or fails.
    pub fn find_failure(&mut self) -> Option<Failure> {
        let (mut scout, unchanged) = (self.fork(), Patch::NONE);
        loop {
            if !scout.has_split() {
                self.graph.clear();
            }
            match self.try_next(&mut scout, &unchanged) {
                (_, Outcome::Matched) if scout.has_split() || self.caret.is_some() => {}
                (_, Outcome::Matched) => {
                    recognize(
                        self.table,
                        &mut self.reader,
                        (&mut scout.machine, &mut scout.cursor),
                        usize::MAX,
                    );
                }
                (_, Outcome::Accepted) => return None,
                (token, outcome) => return Some(Failure { count: scout.cursor.count, token, outcome }),
            }
        }
    }

    /// How many tokens can be matched before any decision sees the token at `count`.
    pub fn unaffected(&self, count: usize) -> usize {
        count.saturating_sub(usize::from(self.table.lookahead) - 1)
    }

    /// `start` must be no further than `unaffected` allows, where that can be helped.
    pub fn locate(&mut self, start: &Fork, failure: Failure) -> ErrorSite {
        let mut last = (start.clone(), Patch { at: start.cursor.count, ..Patch::NONE });
        for count in failure.count..failure.count + usize::from(self.table.lookahead) {
            let Some(Witness { fork, patch, .. }) = self.witness(start, count, None) else { break };
            last = (fork, patch);
        }
        let (token, _) = self.next_token(&last.0, &Patch::NONE);
        let (Fork { machine, cursor, .. }, repair_prefix) = last;
        let is_chained = failure.outcome == Outcome::Chained && repair_prefix.at == failure.count;
        ErrorSite {
            token,
            position: cursor.position,
            valid_set: machine.valid_set,
            is_chained,
            repair_prefix,
        }
    }

    /// The terminals that could stand at `site`, in the order of messages.
    pub fn expectations(&mut self, start: &Fork, site: &ErrorSite) -> Vec<Expectation> {
        let mut expected = Vec::new();
        for terminal in self.table.names.sorted() {
            if let Some(witness) = self.witness(start, site.repair_prefix.at, Some(terminal)) {
                expected.push(Expectation { terminal, labelled: witness.labelled });
            }
        }
        expected
    }

    pub fn describe(&mut self, start: &Fork, site: &ErrorSite, locator: &mut Locator<'_>) -> Error {
        let expected = self.expectations(start, site);
        let Reader { layout, lexer, .. } = &mut self.reader;
        let place = (site.position, site.valid_set);
        if let Some(error) =
            layout.as_mut().and_then(|it| it.error(self.table, lexer, place, &expected, locator))
        {
            return error;
        }
        let mut error = locator.syntax_error(&self.table.names, site.token, site.is_chained, &expected);
        if let Some(span) = self.reader.lexer.unclosed_around(site.token.start) {
            locator.name_unclosed(&mut error, span);
        }
        let is_expected = |kind| expected.iter().any(|expectation| expectation.terminal == kind);
        error.set_incomplete(self.reader.is_cut_short(site.token, site.valid_set, &is_expected));
        error
    }

    /// Whether `terminal` could stand at `site`.
    #[cfg(feature = "partial")]
    pub fn is_expected(&mut self, start: &Fork, site: &ErrorSite, terminal: u16) -> bool {
        self.witness(start, site.repair_prefix.at, Some(terminal)).is_some()
    }

    /// Looks for tokens to put after the first `count` and `next`, with which the parser matches those.
    fn witness(&mut self, start: &Fork, count: usize, next: Option<u16>) -> Option<Witness> {
        let goal = count + usize::from(next.is_some());
        let mut patch = Patch { at: count, inserted: Vec::new(), resume: None };
        let mut guess = next;
        loop {
            if let Some(terminal) = guess {
                patch.inserted.push(terminal);
            }
            let (mut fork, mut outcome, mut labelled) = (start.clone(), Outcome::Matched, None);
            self.reader.overran = false;
            while outcome == Outcome::Matched && fork.cursor.count < goal && !self.reader.overran {
                let opened;
                (opened, outcome) = self.try_inserted(&mut fork, &patch);
                labelled = opened.labelled;
            }
            if self.reader.overran {
                guess = Some(0);
                continue;
            }
            // Where a keyword can stand only as a name, it is the name that is expected.
            let fits = outcome == Outcome::Matched && !(next.is_some() && fork.has_taken_name(self.table));
            if fits || outcome == Outcome::Accepted && fork.cursor.count == count {
                return Some(Witness { fork, patch, labelled });
            }
            // The guesses count up like the wheels of an odometer.
            guess = None;
            while guess.is_none() {
                if count + patch.inserted.len() == goal {
                    return None;
                }
                guess = Some(patch.inserted.pop()? + 1).filter(|&next| next < self.table.terminal_count());
            }
        }
    }
}
