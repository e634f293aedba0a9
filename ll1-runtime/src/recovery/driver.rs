//! The moves that every strategy of recovery is made of.

use super::change::Change;
use super::output::Output;
use crate::error::{Expectation, Locator, Opener};
use crate::format::RawSymbol;
use crate::gap::Gap;
use crate::parser::{
    Doubt, ErrorSite, Machine, Outcome, Parser, Patch, Runner, STEPS_PER_TOKEN, Snapshot, SpeculativeParser,
    Stop, Survey, ValidRest,
};
use crate::source::Position;
use crate::{Error, ErrorKind, RawInput, Token};
use alloc::format;
use alloc::vec::Vec;

/// The most errors that recovery lists. If there are more, the last is of the kind
/// [`TooManyErrors`](ErrorKind::TooManyErrors), and recovery goes on in silence.
pub const MAX_ERRORS: usize = 256;

/// How many rounds in a row may take only empty tokens. Each `INDENT` that recovery inserts causes a `DEDENT`, so
/// with `S -> (INDENT DEDENT)* "x"` those need never end.
const MAX_IDLE_ROUNDS: usize = 256;

/// A repair and the token at fault, which to the survey are one token.
pub(super) struct Mending {
    /// How many it has kept, and how many there are after it.
    frames: (usize, usize),
    token: Token,
    count: usize,
}

/// The parser, with what it builds and what it has found.
pub(super) struct Driver<'a, 'o> {
    pub parser: Parser<'a>,
    pub output: &'o mut dyn Output,
    pub locator: Locator<'a>,
    pub errors: Vec<Error>,
    /// The token stream's offset at the last error.
    pub reported: Option<usize>,
    /// The part of the token stream's work that no trial did.
    pub uncharged: u64,
    /// The parser's offset in the last round, and how many rounds in a row have left it there.
    idle: (usize, usize),
    /// How many frames were copied for surveys.
    pub copied: u64,
    pub survey: Survey,
    /// The rounds that it has yet to read, since their repairs were found nearby.
    pub unsurveyed: Vec<(Snapshot, Stop, Mending)>,
    /// The machine at this round's error, if the survey has got there.
    pub surveyed: Option<Machine>,
    /// What could have stood at the latest error.
    pub expected: Vec<Expectation>,
    pub change: Change,
    pub has_matched_error_rule: bool,
    /// The parser gets it at the first race, since it rules out the fast path.
    pub valid_rest: Option<&'a dyn ValidRest>,
}

impl<'a, 'o> Driver<'a, 'o> {
    pub fn new(parser: Parser<'a>, input: RawInput<'a>, output: &'o mut dyn Output) -> Self {
        Self {
            parser,
            output,
            locator: Locator::new(input),
            errors: Vec::new(),
            reported: None,
            uncharged: 0,
            idle: (0, 0),
            copied: 0,
            survey: Survey::default(),
            unsurveyed: Vec::new(),
            surveyed: None,
            expected: Vec::new(),
            change: Change::default(),
            has_matched_error_rule: false,
            valid_rest: None,
        }
    }

    /// The state in which a round starts, if the budget allows for a copy.
    pub fn keep_origin(&mut self) -> Option<Snapshot> {
        self.may_copy_stack().then(|| {
            self.output.keep_origin();
            self.parser.snapshot()
        })
    }

    pub fn survey(&mut self, origin: Option<Snapshot>, failure: Stop) {
        let earlier = core::mem::take(&mut self.unsurveyed);
        let Some(origin) = origin else { return self.survey = Survey::default() };
        for (origin, failure, mending) in earlier {
            self.uncharged(|this| this.parser.survey(&mut this.survey, origin, 0, failure));
            self.survey_past(mending);
        }
        self.surveyed = Some(self.uncharged(|this| this.parser.survey(&mut this.survey, origin, 0, failure)));
    }

    pub fn survey_past(&mut self, Mending { frames, token, count }: Mending) {
        self.survey.pass(self.parser.table, self.locator.input.as_bytes(), frames, token, count);
    }

    /// Takes back what has run ahead of the first of `doubts`.
    pub fn go_back_for(&mut self, doubts: &[Doubt], (machine, cursor): Snapshot) {
        let first = doubts.first().map_or(usize::MAX, |doubt| self.parser.unaffected(doubt.count));
        if self.parser.cursor.count > first.max(cursor.count) {
            self.parser.go_to((Machine { lowest: 0, ..machine }, cursor));
            self.output.return_to_origin();
        }
    }

    /// The innermost that is open at this round's error.
    pub fn opener(&self) -> Option<Opener> {
        self.survey.opener(self.parser.table, self.locator.input.as_bytes(), self.surveyed.as_ref()?)
    }

    /// Writes the edits, and gives what takes the survey to where the parser stands.
    pub fn end_round(&mut self) -> Option<Mending> {
        let Change { found, removed, .. } = self.change;
        self.write_edits();
        let surveyed = self.surveyed.take()?;
        let Parser { machine: Machine { frames, .. }, cursor, .. } = &self.parser;
        let kept = surveyed.frames.iter().zip(frames).take_while(|(old, new)| old == new).count();
        let token =
            if removed.is_some_and(|(_, last)| last.end >= found.end) { Token::default() } else { found };
        Some(Mending { frames: (kept, frames.len()), token, count: cursor.count })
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

    pub fn approach(&mut self, count: usize) -> SpeculativeParser {
        self.uncharged(|this| this.parser.approach(this.output, count))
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
        let Parser { tokens, machine, cursor, .. } = &mut self.parser;
        tokens.tell_skips((cursor.position, machine.valid_set), token, &mut |end| {
            self.output.skipped_until(end)
        });
        cursor.position = cursor.position.moved_to(after);
        self.output.skip(token);
        self.change.removed = Some((self.change.removed.map_or(token, |(first, _)| first), token));
    }

    /// Steps over one instruction, and gives the symbol that this gives up.
    pub fn discard(&mut self) -> Option<RawSymbol> {
        let Parser { table, tokens, machine, cursor, .. } = &mut self.parser;
        cursor.position = tokens.discarding(table, cursor.position, machine.top.address);
        let symbol = self.parser.machine.discard(self.parser.table, self.output)?;
        self.output.pop(symbol);
        let Parser { table, tokens, cursor, .. } = &mut self.parser;
        cursor.position = tokens.giving_up(table, cursor.position, &[symbol]);
        if self.errors.len() <= MAX_ERRORS {
            let mut terminals = Vec::new();
            table.push_shortest(symbol, &mut terminals);
            self.change.inserted.extend(terminals.into_iter().map(|terminal| (terminal, Gap::Space)));
        }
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
            self.change.offset = self.locator.input.len();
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
        let ErrorSite { token: found, position, valid_set, .. } = *site;
        let (offset, ends_line) =
            (self.parser.end_before(position, found), self.parser.is_line_end(position, found));
        self.change =
            Change { found, valid_set, layout: position.layout, offset, ends_line, ..Change::default() };
        if self.reported >= Some(site.position.offset) {
            return None;
        }
        self.reported = Some(site.position.offset);
        if self.errors.len() > MAX_ERRORS {
            return None;
        }
        self.expected = self.parser.expectations(start, site);
        self.change.error = Some(self.errors.len());
        self.errors.push(self.parser.describe(
            site,
            &self.expected,
            self.surveyed.as_ref(),
            &mut self.locator,
        ));
        self.change.error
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
