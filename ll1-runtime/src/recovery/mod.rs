//! Parsing on after an error.
//!
//! Each round, a speculative parser finds the next error, the parser moves up to a little before it, and a strategy
//! takes it past. Every round takes at least one token or empties the stack, so recovery ends.

mod budget;
mod completion;
mod nesting;
mod output;
mod repair;
mod resync;
mod routine;
mod values;

pub(crate) use completion::expected_at;
pub(crate) use nesting::Nesting;
pub(crate) use output::{Output, Slots, abandon};
pub(crate) use routine::Routine;
pub use routine::{Remedy, Stuck};
pub use values::Build;

use super::error::Locator;
use super::parser::{ErrorSite, Outcome, Parser, Patch, Runner, STEPS_PER_TOKEN, SpeculativeParser, Stop};
use super::{Error, ErrorKind, RawInput, RawTable, Source, Token};
use crate::format::RawSymbol;
use alloc::format;
use alloc::vec::Vec;

/// The most errors that recovery lists. If there are more, the last is of the kind
/// [`TooManyErrors`](ErrorKind::TooManyErrors), and recovery goes on in silence.
pub const MAX_ERRORS: usize = 256;

/// How many rounds in a row may take only empty tokens. Each `INDENT` that recovery inserts causes a `DEDENT`, so
/// with `S -> (INDENT DEDENT)* "x"` those need never end.
const MAX_IDLE_ROUNDS: usize = 256;

/// How the table-driven parser goes on after an error.
#[derive(Default)]
#[non_exhaustive]
pub enum Recovery<'r, T, N, I: ?Sized = str> {
    /// Inserts, deletes or replaces one token, at the error or shortly before it: whichever lets parsing
    /// get furthest. If none helps, skips to a token that something on the stack can take.
    #[default]
    Repair,
    /// Panic mode, as in the textbooks. An empty cell skips the token. A [*synch*](super::Table::with_synch)
    /// cell pops the rule, unless it is the last symbol on the stack. An unmatched terminal is popped as if it
    /// had been there. At the end of input everything is popped, and over an empty stack everything is skipped.
    Panic,
    /// Your own routine, called whenever the symbol on top of the stack cannot take the next token.
    /// Parsing ends whatever it answers: see [`Remedy`].
    Custom(&'r mut CustomRoutine<'r, T, N, I>),
}

type CustomRoutine<'r, T, N, I> = dyn FnMut(&Stuck<'_, T, N, I>) -> Remedy<T> + 'r;

impl<T, N, I: ?Sized> core::fmt::Debug for Recovery<'_, T, N, I> {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.write_str(match self {
            Self::Repair => "Repair",
            Self::Panic => "Panic",
            Self::Custom(_) => "Custom(..)",
        })
    }
}

/// The parser, with what it builds and what it has found.
struct Driver<'a> {
    parser: Parser<'a>,
    output: &'a mut dyn Output,
    locator: Locator<'a>,
    errors: Vec<Error>,
    /// The token stream's offset at the last error.
    reported: Option<usize>,
    /// The part of the token stream's work that no trial did.
    uncharged: u64,
    /// The parser's offset in the last round, and how many rounds in a row have left it there.
    idle: (usize, usize),
}

/// Parses all of the input. With no `routine`, errors are repaired.
pub(crate) fn run(
    table: &RawTable<'_>,
    entry_rule: u16,
    source: Source<'_>,
    mut routine: Option<Routine<'_>>,
    output: &mut dyn Output,
) -> Vec<Error> {
    let mut driver = Driver::new(table, entry_rule, source, output);
    while let Some(failure) = driver.uncharged(|driver| driver.parser.find_failure()) {
        if driver.is_hopeless(failure) {
            driver.give_up(failure);
            break;
        }
        match &mut routine {
            Some(routine) => driver.follow_routine(failure, *routine),
            None => driver.repair(failure),
        }
    }
    driver.advance_to(usize::MAX, &Patch::NONE);
    // This does nothing unless an `until` function has changed its mind.
    driver.drop_rest();
    driver.output.set_valid_set(driver.parser.machine.valid_set);
    cap(&mut driver.errors, source.input);
    driver.errors
}

impl<'a> Driver<'a> {
    fn new(table: &'a RawTable<'a>, entry_rule: u16, source: Source<'a>, output: &'a mut dyn Output) -> Self {
        let (parser, locator) = (Parser::new(table, entry_rule, source), Locator::new(source.input));
        Self { parser, output, locator, errors: Vec::new(), reported: None, uncharged: 0, idle: (0, 0) }
    }

    /// Whether to give up at `failure`. It is asked once a round.
    fn is_hopeless(&mut self, failure: Stop) -> bool {
        let offset = self.parser.cursor.position.offset;
        self.idle = (offset, if self.idle.0 == offset { self.idle.1 + 1 } else { 0 });
        failure.outcome == Outcome::TooAmbiguous
            || self.has_searched_too_long()
            || self.idle.1 > MAX_IDLE_ROUNDS
    }

    /// Gives the parser its next token, and tells the output.
    fn advance(&mut self, patch: &Patch) -> (Token, Outcome) {
        self.uncharged(|this| this.parser.advance(patch, this.output))
    }

    /// Advances until `count` tokens are matched, or no more can be.
    fn advance_to(&mut self, count: usize, patch: &Patch) {
        self.uncharged(|this| this.parser.run_until(Runner::Real(this.output), count, patch));
    }

    /// A speculative parser that has matched `count` tokens. The parser gets as near to it as it can without choosing
    /// between readings, since a repair after `count` may change which of them survives.
    fn approach(&mut self, count: usize) -> SpeculativeParser {
        self.parser.horizon = count;
        self.advance_to(count, &Patch::NONE);
        self.parser.horizon = usize::MAX;
        let mut speculative = self.parser.speculate();
        self.uncharged(|this| this.parser.speculate_to(&mut speculative, count, &Patch::NONE));
        speculative
    }

    /// Passes over the next token, unless it is the end of input.
    fn skip(&mut self) -> bool {
        let Parser { tokens, machine, cursor, .. } = &mut self.parser;
        let (token, position) = tokens.token(cursor.position, machine.valid_set);
        if token.kind != 0 {
            let position = tokens.skipping(cursor.position, token, position);
            self.output.set_valid_set(machine.valid_set);
            self.parser.note_caret(token);
            self.parser.cursor.position = position;
            self.output.skip(token);
        }
        token.kind != 0
    }

    /// Steps over one instruction, and gives the symbol that this gives up.
    fn discard(&mut self) -> Option<RawSymbol> {
        let symbol = self.parser.machine.discard(self.parser.table, self.output)?;
        self.output.pop(symbol);
        let Parser { table, tokens, cursor, .. } = &mut self.parser;
        cursor.position = tokens.giving_up(table, cursor.position, &[symbol]);
        Some(symbol)
    }

    /// Skips the rest of the input, and gives up all that is on the stack.
    fn drop_rest(&mut self) {
        while self.skip() {}
        while !self.parser.machine.is_empty(self.parser.table) {
            self.discard();
        }
    }

    fn give_up(&mut self, failure: Stop) {
        let start = self.approach(self.parser.unaffected(failure.count));
        let error = if failure.outcome == Outcome::TooAmbiguous {
            self.errors.push(self.locator.ambiguity_error(failure.token, STEPS_PER_TOKEN));
            Some(self.errors.len() - 1)
        } else {
            let site = self.parser.locate(&start, failure);
            self.report(&start, &site)
        };
        if let Some(error) = error {
            self.errors[error].assume("skipped to the end of input");
        }
        self.drop_rest();
    }

    /// Lists the error and gives its index, unless the list is full or already has one for that token.
    fn report(&mut self, start: &SpeculativeParser, site: &ErrorSite) -> Option<usize> {
        if self.reported >= Some(site.position.offset) {
            return None;
        }
        self.reported = Some(site.position.offset);
        if self.errors.len() > MAX_ERRORS {
            return None;
        }
        self.errors.push(self.parser.describe(start, site, &mut self.locator));
        Some(self.errors.len() - 1)
    }
}

/// Cuts a list of errors down to `MAX_ERRORS`.
fn cap(errors: &mut Vec<Error>, input: RawInput<'_>) {
    if errors.len() > MAX_ERRORS {
        let span = errors[MAX_ERRORS - 1].span();
        let message = format!("too many errors; only the first {} are listed", MAX_ERRORS - 1);
        errors.truncate(MAX_ERRORS - 1);
        errors.push(Locator::new(input).error(ErrorKind::TooManyErrors, span, message));
    }
}
