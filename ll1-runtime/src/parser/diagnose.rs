//! Where exactly the input goes wrong, and what could have stood there.
//!
//! The row in which the parser is stuck tells neither. On the way there it may have dropped empty rules
//! that other tokens would have filled. And a decision on several tokens may fail, or choose wrongly,
//! because of a token that is still ahead. So diagnosis goes back to before any decision saw the bad token,
//! and tries each terminal in turn.

use super::{
    CHECKPOINT_DISTANCE, Consumer, LOOK_BACK, Machine, MachineCode, Outcome, Parser, Patch, Runner,
    STEPS_PER_TOKEN, SpeculativeParser, Stop, Survey, TokenStream,
};
use crate::error::{Expectation, Locator, Spacing};
use crate::gap::Gap;
use crate::source::Position;
use crate::{Error, ErrorKind, RawInput, RawTable, Source, Span, Token};
use alloc::vec::Vec;

/// The first token that nothing can lead on from.
pub(crate) struct ErrorSite {
    pub token: Token,
    /// The token stream's position before the token.
    pub position: Position,
    /// The lexer's valid-token set there.
    pub valid_set: u16,
    pub is_chained: bool,
    /// A patch at the token, whose terminals would let every decision before the token be made.
    pub repair_prefix: Patch,
}

/// Proof that some tokens can start a sentence.
struct Witness {
    /// The speculative parser that has matched those tokens.
    speculative: SpeculativeParser,
    patch: Patch,
    /// The outermost rules that the last token starts: with a `#[name]`, and that cannot be empty.
    opened: [Option<u16>; 2],
}

impl RawTable<'_> {
    /// The error in an input that another parser has refused.
    #[inline(always)]
    pub fn first_error(&self, entry_rule: u16, source: Source<'_>, code: Option<MachineCode<()>>) -> Error {
        let new = if code.is_some() { Parser::for_short_runs } else { Parser::new };
        self.first_error_with(new, entry_rule, source, code)
    }

    #[cold]
    #[inline(never)]
    fn first_error_with<'a>(
        &'a self,
        new: fn(&'a RawTable<'a>, u16, Source<'a>) -> Parser<'a>,
        entry_rule: u16,
        source: Source<'a>,
        code: Option<MachineCode<()>>,
    ) -> Error {
        let mut parser = new(self, entry_rule, source);
        // The second run gets much nearer. Only the rows that peek can see past a checkpoint then.
        for distance in [CHECKPOINT_DISTANCE, 32 + usize::from(self.lookahead)] {
            parser.run_ahead(&mut (), code, distance);
        }
        parser.next_error(source.input)
    }
}

impl Parser<'_> {
    /// The error that lies ahead.
    pub fn next_error(&mut self, input: RawInput<'_>) -> Error {
        let mut locator = Locator::new(input);
        let Some(failure) = self.find_failure() else {
            // Only an `until` function that answers differently each time can lead here.
            return locator.unexplained(Span::new(input.len(), input.len()));
        };
        if failure.outcome == Outcome::TooAmbiguous {
            return locator.ambiguity_error(failure.token, STEPS_PER_TOKEN);
        }
        let (mut survey, origin) = (Survey::default(), self.cursor.count);
        let machine = self.survey(&mut survey, self.snapshot(), 0, failure);
        let unaffected = self.unaffected(failure.count);
        let earliest = self.approach(&mut (), unaffected.saturating_sub(LOOK_BACK));
        let mut start = earliest.clone();
        self.speculate_to(&mut start, unaffected, &Patch::NONE);
        let site = self.locate(&start, failure);
        let expected = self.expectations(&start, &site);
        let mut error = self.describe(&site, &expected, Some(&machine), &mut locator);

        let (count, table) = (site.repair_prefix.at, self.table);
        let points = self.points(earliest, count, &site.repair_prefix);
        let is_overdue = survey.doubts(count, count).first().is_some_and(|it| it.count == count && !it.opens);
        let mut opener = |parser: &mut Self| {
            survey.opener(table, input.as_bytes(), &machine).or_else(|| {
                let ((entry_rule, cursor), mut whole) = (parser.beginning, Survey::default());
                let is_hidden = origin > 0 && table.is_unfinished(&machine);
                let beginning = is_hidden.then(|| (Machine::new(table, entry_rule), cursor))?;
                let machine = parser.survey(&mut whole, beginning, 0, failure);
                whole.opener(table, input.as_bytes(), &machine)
            })
        };
        self.guess((&mut error, &mut locator), (&points, &expected), is_overdue, &mut opener);
        error
    }

    /// Where the parser would fail, unless it would accept.
    pub fn find_failure(&mut self) -> Option<Stop> {
        let mut scout = self.speculate();
        // The lookahead DFAs spare GLL most of its time and memory. With them it may fail too early, but never too late.
        if self.table.gll.is_some() && self.caret.is_none() {
            scout.machine.dfa_horizon = self.likely_valid;
            if self.run_until(Runner::Sole(&mut scout), self.likely_valid, &Patch::NONE).is_some() {
                scout = self.speculate();
            }
            let mut first = scout.clone();
            first.machine.dfa_horizon = usize::MAX;
            let runner = if scout.is_in_gll() { Runner::Beside } else { Runner::Sole };
            let rough = self.run_until(runner(&mut first), usize::MAX, &Patch::NONE);
            scout.machine.dfa_horizon = rough.filter(|stop| stop.outcome != Outcome::Accepted)?.count;
        }
        let stop = self.run_until(Runner::Sole(&mut scout), usize::MAX, &Patch::NONE);
        stop.filter(|stop| stop.outcome != Outcome::Accepted)
    }

    /// Takes the real parser as near to `count` tokens as it gets without choosing between readings, since a repair
    /// after `count` may change which of them survives.
    pub fn advance_towards(&mut self, consumer: &mut dyn Consumer, count: usize) {
        (self.horizon, self.machine.dfa_horizon) = (count, if self.caret.is_none() { count } else { 0 });
        self.run_until(Runner::Real(consumer), count, &Patch::NONE);
        (self.horizon, self.machine.dfa_horizon) = (usize::MAX, 0);
    }

    /// The same, and gives a speculative parser that has matched `count` tokens.
    #[inline(never)]
    pub fn approach(&mut self, consumer: &mut dyn Consumer, count: usize) -> SpeculativeParser {
        self.advance_towards(consumer, count);
        let mut speculative = self.speculate();
        self.speculate_to(&mut speculative, count, &Patch::NONE);
        speculative
    }

    /// How many tokens can be matched before any decision sees the token at `count`.
    pub fn unaffected(&self, count: usize) -> usize {
        count.saturating_sub(usize::from(self.table.lookahead) - 1)
    }

    /// `start` must be no further than `unaffected` allows, where that can be helped.
    pub fn locate(&mut self, start: &SpeculativeParser, failure: Stop) -> ErrorSite {
        let mut last = (start.clone(), Patch { at: start.cursor.count, ..Patch::NONE });
        for count in failure.count..failure.count + usize::from(self.table.lookahead) {
            let Some(Witness { speculative, patch, .. }) = self.witness(start, count, None) else { break };
            last = (speculative, patch);
        }
        if self.table.has_effects() && last.0.cursor.count == failure.count {
            // The token at fault is the one that is read after the `do`s before it.
            let mut failed = last.0.clone();
            if self.try_next(&mut failed, &Patch::NONE).1 != Outcome::Matched {
                (last.0.cursor, last.0.machine.valid_set) = (failed.cursor, failed.machine.valid_set);
            }
        }
        let (token, _) = self.next_token(&last.0, &Patch::NONE);
        let (SpeculativeParser { machine, cursor, .. }, repair_prefix) = last;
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
    pub fn expectations(&mut self, start: &SpeculativeParser, site: &ErrorSite) -> Vec<Expectation> {
        let (may_take, is_there) = (self.may_take(start), start.cursor.count == site.repair_prefix.at);
        let candidates = self.table.names.sorted().filter(|&terminal| !is_there || may_take(terminal));
        candidates.filter_map(|terminal| self.expectation(start, site, terminal)).collect()
    }

    /// How `terminal` could stand at `site`: after the gap that is there, or else after another.
    fn expectation(
        &mut self,
        start: &SpeculativeParser,
        site: &ErrorSite,
        terminal: u16,
    ) -> Option<Expectation> {
        let found = self.tokens.gap(site.position, Token { kind: terminal, ..site.token });
        let gaps = self.table.gaps(terminal, site.repair_prefix.at == 0);
        let others = gaps.iter().copied().filter(|&gap| gap != found && gaps.len() > 1);
        [found].into_iter().chain(others).find_map(|gap| {
            let Witness { opened: [labelled, rule], .. } =
                self.witness(start, site.repair_prefix.at, Some((terminal, gap)))?;
            Some(Expectation { terminal, labelled, rule, spacing: Spacing::new(found, gap) })
        })
    }

    /// `machine` stands at the error, if a survey has got there.
    pub fn describe(
        &mut self,
        site: &ErrorSite,
        expected: &[Expectation],
        machine: Option<&Machine>,
        locator: &mut Locator<'_>,
    ) -> Error {
        let TokenStream { source, lexer, .. } = &mut self.tokens;
        let own = source.error(self.table, lexer, (site.position, site.valid_set), expected, locator);
        let mut error = own.unwrap_or_else(|| self.syntax_error(site, expected, locator));
        error.set_rules(machine.map_or(Vec::new(), |machine| self.table.open_rules(machine)));
        error
    }

    fn syntax_error(
        &mut self,
        site: &ErrorSite,
        expected: &[Expectation],
        locator: &mut Locator<'_>,
    ) -> Error {
        let mut error =
            locator.syntax_error(&self.table.names, (site.token, None), site.is_chained, expected);
        let TokenStream { source, lexer, .. } = &mut self.tokens;
        let around = lexer.unclosed_around(site.token.start);
        let is_no_token = matches!(error.kind(), ErrorKind::InvalidToken | ErrorKind::UnterminatedToken);
        let suspect = around.map(|Span { start, end }| Token { kind: 0, start, end });
        let start = source.last_scan(lexer, site.position, site.valid_set).map(|(_, start)| start);
        let is_lexed = source.is_lexer() || source.has_layout() || start.is_some();
        if let Some(token) = suspect.or((is_no_token && is_lexed).then_some(site.token))
            && let Some(is_comment) = lexer.is_open_comment(token, start.unwrap_or(site.valid_set))
        {
            locator.name_unclosed(&mut error, token, is_comment, around.is_some());
        }
        let is_expected = |kind| expected.iter().any(|it| it.terminal == kind && it.fits_as_it_is());
        error.set_incomplete(self.tokens.is_cut_short(
            site.token,
            (site.position, site.valid_set),
            &is_expected,
        ));
        error
    }

    /// The rules whose child `terminal` would be at `site`.
    pub fn homes(&mut self, start: &SpeculativeParser, site: &ErrorSite, terminal: u16) -> Vec<u16> {
        let gap = self.tokens.gap(site.position, Token { kind: terminal, ..site.token });
        let witness = self.witness(start, site.repair_prefix.at, Some((terminal, gap)));
        witness.map_or(Vec::new(), |witness| self.homes_of_last(&witness.speculative))
    }

    /// Whether `terminal` could stand at `site`.
    pub fn is_expected(&mut self, start: &SpeculativeParser, site: &ErrorSite, terminal: u16) -> bool {
        self.expectation(start, site, terminal).is_some()
    }

    /// Looks for tokens to put after the first `count` and `next`, with which the parser matches up to `next`.
    fn witness(
        &mut self,
        start: &SpeculativeParser,
        count: usize,
        next: Option<(u16, Gap)>,
    ) -> Option<Witness> {
        let goal = count + usize::from(next.is_some());
        let mut patch = Patch { at: count, inserted: Vec::new(), resume: None };
        let mut guess = next;
        loop {
            patch.inserted.extend(guess);
            let (mut speculative, mut outcome, mut rules) = (start.clone(), Outcome::Matched, [None; 2]);
            self.tokens.overran = false;
            while outcome == Outcome::Matched && speculative.cursor.count < goal && !self.tokens.overran {
                let opened;
                (opened, outcome) = self.try_inserted(&mut speculative, &patch);
                rules = [opened.labelled, opened.required];
            }
            if self.tokens.overran {
                guess = Some((0, self.table.gaps(0, false)[0]));
                continue;
            }
            // Where a keyword can stand only as a name, it is the name that is expected.
            let fits =
                outcome == Outcome::Matched && !(next.is_some() && speculative.has_taken_name(self.table));
            if fits || outcome == Outcome::Accepted && speculative.cursor.count == count {
                return Some(Witness { speculative, patch, opened: rules });
            }
            // The guesses count up like the wheels of an odometer.
            guess = None;
            while guess.is_none() {
                if count + patch.inserted.len() == goal {
                    return None;
                }
                guess = self.guess_after(patch.inserted.pop()?);
            }
        }
    }

    fn guess_after(&self, (terminal, gap): (u16, Gap)) -> Option<(u16, Gap)> {
        match self.table.gaps(terminal, false).iter().find(|&&later| later > gap) {
            Some(&later) => Some((terminal, later)),
            None => (terminal + 1 < self.table.terminal_count()).then_some((terminal + 1, Gap::Space)),
        }
    }
}
