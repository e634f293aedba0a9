//! The moves that every strategy of recovery is made of.

use super::output::Output;
use crate::error::Locator;
use crate::format::RawSymbol;
use crate::gap::Gap;
use crate::parser::{ErrorSite, Outcome, Parser, Patch, Runner, STEPS_PER_TOKEN, SpeculativeParser, Stop};
use crate::source::Position;
use crate::{Error, ErrorKind, RawInput, RawTable, Source, Token};
use alloc::format;
use alloc::vec::Vec;

/// The most errors that recovery lists. If there are more, the last is of the kind
/// [`TooManyErrors`](ErrorKind::TooManyErrors), and recovery goes on in silence.
pub const MAX_ERRORS: usize = 256;

/// How many rounds in a row may take only empty tokens. Each `INDENT` that recovery inserts causes a `DEDENT`, so
/// with `S -> (INDENT DEDENT)* "x"` those need never end.
const MAX_IDLE_ROUNDS: usize = 256;

/// The parser, with what it builds and what it has found.
pub(super) struct Driver<'a> {
    pub parser: Parser<'a>,
    pub output: &'a mut dyn Output,
    pub locator: Locator<'a>,
    pub errors: Vec<Error>,
    /// The token stream's offset at the last error.
    reported: Option<usize>,
    /// The part of the token stream's work that no trial did.
    pub uncharged: u64,
    /// The parser's offset in the last round, and how many rounds in a row have left it there.
    idle: (usize, usize),
}

impl<'a> Driver<'a> {
    pub fn new(
        table: &'a RawTable<'a>,
        entry_rule: u16,
        source: Source<'a>,
        output: &'a mut dyn Output,
    ) -> Self {
        let (parser, locator) = (Parser::new(table, entry_rule, source), Locator::new(source.input));
        Self { parser, output, locator, errors: Vec::new(), reported: None, uncharged: 0, idle: (0, 0) }
    }

    /// Whether to give up at `failure`. The caller asks once a round.
    pub fn is_hopeless(&mut self, failure: Stop) -> bool {
        let offset = self.parser.cursor.position.offset;
        self.idle = (offset, if self.idle.0 == offset { self.idle.1 + 1 } else { 0 });
        failure.outcome == Outcome::TooAmbiguous
            || self.has_searched_too_long()
            || self.idle.1 > MAX_IDLE_ROUNDS
    }

    /// Gives the parser its next token, and tells the output.
    pub fn advance(&mut self, patch: &Patch) -> (Token, Outcome) {
        self.uncharged(|this| this.parser.advance(patch, this.output))
    }

    /// Advances until `count` tokens are matched, or no more can be.
    pub fn advance_to(&mut self, count: usize, patch: &Patch) {
        self.uncharged(|this| this.parser.run_until(Runner::Real(this.output), count, patch));
    }

    /// A speculative parser that has matched `count` tokens. The real parser gets as near to `count` as it can
    /// without choosing between readings, since a repair after `count` may change which of them survives.
    pub fn approach(&mut self, count: usize) -> SpeculativeParser {
        self.parser.horizon = count;
        self.advance_to(count, &Patch::NONE);
        self.parser.horizon = usize::MAX;
        let mut speculative = self.parser.speculate();
        self.uncharged(|this| this.parser.speculate_to(&mut speculative, count, &Patch::NONE));
        speculative
    }

    /// Each terminal that could be inserted once `count` tokens are matched, after each gap.
    pub fn insertions(&self, count: usize) -> impl Iterator<Item = (u16, Gap)> + use<> {
        let (terminals, gaps) = (1..self.parser.table.terminal_count(), self.parser.table.gaps(count == 0));
        terminals.flat_map(move |terminal| gaps.iter().map(move |&gap| (terminal, gap)))
    }

    /// Passes over the next token, unless it is the end of input.
    pub fn skip(&mut self) -> bool {
        let Parser { tokens, machine, cursor, .. } = &mut self.parser;
        let (token, position) = tokens.token(cursor.position, machine.valid_set);
        if token.kind != 0 {
            let after = tokens.skipping(cursor.position, token, position);
            self.pass_over(token, after);
        }
        token.kind != 0
    }

    /// The same for a token that is known, with the position once it is skipped.
    pub fn pass_over(&mut self, token: Token, after: Position) {
        self.output.set_valid_set(self.parser.machine.valid_set);
        self.parser.note_caret(token);
        self.parser.cursor.position = after;
        self.output.skip(token);
    }

    /// Steps over one instruction, and gives the symbol that this gives up.
    pub fn discard(&mut self) -> Option<RawSymbol> {
        let symbol = self.parser.machine.discard(self.parser.table, self.output)?;
        self.output.pop(symbol);
        let Parser { table, tokens, cursor, .. } = &mut self.parser;
        cursor.position = tokens.giving_up(table, cursor.position, &[symbol]);
        Some(symbol)
    }

    /// Skips the rest of the input, and gives up all that is on the stack.
    pub fn drop_rest(&mut self) {
        while self.skip() {}
        while !self.parser.machine.is_empty(self.parser.table) {
            self.discard();
        }
    }

    pub fn give_up(&mut self, failure: Stop) {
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
    pub fn report(&mut self, start: &SpeculativeParser, site: &ErrorSite) -> Option<usize> {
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
pub(super) fn cap(errors: &mut Vec<Error>, input: RawInput<'_>) {
    if errors.len() > MAX_ERRORS {
        let span = errors[MAX_ERRORS - 1].span();
        let message = format!("too many errors; only the first {} are listed", MAX_ERRORS - 1);
        errors.truncate(MAX_ERRORS - 1);
        errors.push(Locator::new(input).error(ErrorKind::TooManyErrors, span, message));
    }
}
