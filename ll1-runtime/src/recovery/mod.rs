//! Parsing on after an error.
//!
//! Each round, a fork finds the next error, the parser moves up to a little before it, and a strategy
//! takes it past. Every round takes at least one token or empties the stack, so recovery ends.

mod repair;
mod resync;
mod routine;
mod values;

pub(crate) use routine::Routine;
pub use routine::{Remedy, Stuck};
pub use values::Build;

use super::error::Locator;
use super::parser::{ErrorSite, Failure, Fork, Listener, Outcome, Parser, Patch};
use super::{Error, ErrorKind, RawInput, RawTable, Source, Token};
use crate::format::{Op, RawRule, RawSymbol};
use alloc::format;
use alloc::vec::Vec;

/// The most errors that recovery lists. If there are more, the last is of the kind
/// [`TooManyErrors`](ErrorKind::TooManyErrors), and recovery goes on in silence.
pub const MAX_ERRORS: usize = 256;

/// Trials may read this many tokens, and `WORK_PER_BYTE` more for each byte that the parser has passed.
/// Once that is spent, errors get cheaper treatment. This is what keeps the time linear.
const FREE_WORK: usize = 1 << 20;
const WORK_PER_BYTE: usize = 2;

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
    Custom(&'r mut dyn FnMut(&Stuck<'_, T, N, I>) -> Remedy<T>),
}

impl<T, N, I: ?Sized> core::fmt::Debug for Recovery<'_, T, N, I> {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.write_str(match self {
            Self::Repair => "Repair",
            Self::Panic => "Panic",
            Self::Custom(_) => "Custom(..)",
        })
    }
}

/// Builds something from all of the parser's moves.
pub(crate) trait Output: Listener {
    /// A token is matched. With the user's own lexer, `index` tells which.
    fn token(&mut self, token: Token, index: usize);

    /// A token is passed over.
    fn skip(&mut self, token: Token);

    /// A terminal that is not in the input is matched.
    fn insert(&mut self, terminal: u16);

    /// The symbol on top of the stack is given up.
    fn pop(&mut self, symbol: RawSymbol);

    /// The next token is read in this mode.
    fn set_mode(&mut self, _mode: u16) {}

    /// Whether skipped tokens should count as a rule that has an `error` alternative, where one fits.
    fn wants_stand_ins(&self) -> bool {
        false
    }
}

/// An output that keeps the stack of slots which the actions work on.
pub(crate) trait Slots: Listener {
    /// Pushes the slot of a terminal, or of one of the user's rules, that is not there.
    fn lack(&mut self, symbol: RawSymbol);
}

/// Leaves the slots as matching `symbol` would have.
///
/// A helper rule may hold the actions that finish its owner, so it is run to its end with no tokens. So is
/// a rule that can be empty, which is then as good as any.
pub(crate) fn abandon(table: &RawTable<'_>, symbol: RawSymbol, slots: &mut dyn Slots) {
    let (mut pending, mut next) = (Vec::new(), Some(symbol));
    loop {
        match next.take() {
            Some(RawSymbol::Rule(rule))
                if !table.is_user_rule(rule) || table.rule(rule).has(RawRule::NULLABLE) =>
            {
                pending.push(table.production(table.rule(rule).exit_production).address);
            }
            Some(symbol) => slots.lack(symbol),
            None => {}
        }
        let Some(address) = pending.pop() else { return };
        match table.op(address) {
            Op::Return { .. } => continue,
            Op::Act(action) => slots.act(action),
            op => next = op.symbol(),
        }
        pending.push(address + 1);
    }
}

/// The parser, with what it builds and what it has found.
struct Driver<'a> {
    parser: Parser<'a>,
    output: &'a mut dyn Output,
    locator: Locator<'a>,
    errors: Vec<Error>,
    /// The reader's position at the last error.
    reported: Option<usize>,
    /// How many tokens trials have read.
    spent: usize,
}

/// Parses all of the input. With no `routine`, errors are repaired.
pub(crate) fn run(
    table: &RawTable<'_>,
    entry_rule: u16,
    source: Source<'_>,
    mut routine: Option<Routine<'_>>,
    output: &mut dyn Output,
) -> Vec<Error> {
    let (parser, locator) = (Parser::new(table, entry_rule, source), Locator::new(source.input));
    let mut driver = Driver { parser, output, locator, errors: Vec::new(), reported: None, spent: 0 };
    while let Some(failure) = driver.parser.find_failure() {
        // Only decisions that look ahead, over a very deep stack, can cost this much.
        if driver.parser.search_cache.forgotten > 16 * (FREE_WORK + source.input.len()) {
            driver.give_up(failure);
            break;
        }
        match &mut routine {
            Some(routine) => driver.consult(failure, *routine),
            None => driver.repair(failure),
        }
    }
    driver.advance_to(usize::MAX, &Patch::NONE);
    // This does nothing unless an `until` function has changed its mind.
    driver.drop_rest();
    driver.output.set_mode(driver.parser.machine.mode);
    cap(&mut driver.errors, source.input);
    driver.errors
}

impl Driver<'_> {
    /// Gives the parser its next token, and tells the output.
    fn advance(&mut self, patch: &Patch) -> (Token, Outcome) {
        let inserted = patch.inserts_at(self.parser.cursor.count);
        self.output.set_mode(self.parser.machine.mode);
        let (token, outcome) = self.parser.advance(patch, self.output);
        match inserted {
            _ if outcome != Outcome::Matched => {}
            Some(terminal) => self.output.insert(terminal),
            None => self.output.token(token, self.parser.cursor.position.saturating_sub(1)),
        }
        (token, outcome)
    }

    /// Advances until `count` tokens are matched, or no more can be.
    fn advance_to(&mut self, count: usize, patch: &Patch) {
        while self.parser.cursor.count < count && self.advance(patch).1 == Outcome::Matched {}
    }

    /// Passes over the next token, unless it is the end of input.
    fn skip(&mut self) -> bool {
        let Parser { reader, machine, cursor, .. } = &mut self.parser;
        let (token, position) = reader.token(cursor.position, machine.mode);
        if token.kind != 0 {
            cursor.position = position;
            self.output.set_mode(machine.mode);
            self.output.skip(token);
        }
        token.kind != 0
    }

    /// Steps over one instruction, and gives the symbol that this gives up.
    fn discard(&mut self) -> Option<RawSymbol> {
        let symbol = self.parser.machine.discard(self.parser.table, self.output)?;
        self.output.pop(symbol);
        Some(symbol)
    }

    /// Skips the rest of the input, and gives up all that is on the stack.
    fn drop_rest(&mut self) {
        while self.skip() {}
        while !self.parser.machine.is_empty(self.parser.table) {
            self.discard();
        }
    }

    fn give_up(&mut self, failure: Failure) {
        self.advance_to(self.parser.unaffected(failure.count), &Patch::NONE);
        let start = self.parser.fork();
        let fault = self.parser.locate(&start, failure);
        if let Some(error) = self.report(&start, &fault) {
            self.errors[error].assume("skipped to the end of input");
        }
        self.drop_rest();
    }

    /// Lists the error and gives its index, unless the list is full or already has one for that token.
    fn report(&mut self, start: &Fork, fault: &ErrorSite) -> Option<usize> {
        if self.reported >= Some(fault.position) {
            return None;
        }
        self.reported = Some(fault.position);
        if self.errors.len() > MAX_ERRORS {
            return None;
        }
        self.errors.push(self.parser.describe(start, fault, &mut self.locator));
        Some(self.errors.len() - 1)
    }

    /// How many more tokens trials may read.
    fn allowance(&self) -> usize {
        (FREE_WORK + WORK_PER_BYTE * self.parser.cursor.position).saturating_sub(self.spent)
    }
}

/// Cuts a list of errors down to `MAX_ERRORS`.
fn cap(errors: &mut Vec<Error>, input: RawInput<'_>) {
    if errors.len() > MAX_ERRORS {
        let span = errors[MAX_ERRORS - 1].span();
        let message = format!("too many errors; only the first {} are listed", MAX_ERRORS - 1);
        errors.splice(MAX_ERRORS - 1.., [Locator::new(input).error(ErrorKind::TooManyErrors, span, message)]);
    }
}
