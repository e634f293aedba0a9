//! How the parser moves its speculative parsers.

use super::open_cells::GllInput;
use super::{
    Cursor, FastPath, Listener, Machine, Outcome, Parser, Patch, SpeculativeParser, Verdict, conclude, feed,
};
use crate::format::{Call, ParseTable, RawRule};
use crate::token::{INVALID, OVERLAP, Token};

/// Notes which of the user's rules a token opens.
pub(crate) struct Opened<'a> {
    table: &'a ParseTable<'a>,
    kind: u16,
    /// The outermost that has a `#[name]`.
    pub labelled: Option<u16>,
    /// The outermost that cannot be empty.
    pub required: Option<u16>,
}

impl Listener for Opened<'_> {
    fn predict(&mut self, Call { rule, .. }: Call, _: u16) {
        if self.table.is_user_rule(rule) && self.table.starts_with(rule, self.kind) {
            self.labelled = self.labelled.or(self.table.names.label(rule).map(|_| rule));
            self.required = self.required.or((!self.table.rule(rule).has(RawRule::NULLABLE)).then_some(rule));
        }
    }
}

impl<'a> Parser<'a> {
    /// A speculative parser that starts where the real one stands.
    #[inline(never)]
    pub fn speculate(&mut self) -> SpeculativeParser {
        let depth = self.machine.frames.len();
        self.search_cache.truncate(core::mem::replace(&mut self.machine.lowest, depth));
        // Speculation may find a repair, which the plan knows nothing of.
        self.forget_plans();
        SpeculativeParser::new(Machine::at(self.machine.top, self.machine.valid_set), depth, self.cursor)
    }

    /// Runs a trial until it has matched `count` tokens, or no more can be. Each token counts as work.
    pub fn speculate_to(&mut self, speculative: &mut SpeculativeParser, count: usize, patch: &Patch) {
        speculative.machine.dfa_horizon = count;
        while speculative.cursor.count < count && self.try_next(speculative, patch).1 == Outcome::Matched {}
        speculative.machine.dfa_horizon = 0;
    }

    /// Lets a trial that has passed its patch take up to `count` tokens on the fast path. Each counts as work.
    pub fn hurry(&mut self, speculative: &mut SpeculativeParser, count: usize) {
        let (before, is_alone) = (speculative.cursor.count, !speculative.is_in_gll());
        let SpeculativeParser { machine, cursor, .. } = speculative;
        if is_alone && count > 0 && self.valid_rest.is_none() {
            let (table, tokens, recognize) = (&**self.table, &mut self.tokens, self.recognize);
            recognize(FastPath { table, tokens, machine, cursor, limit: before + count, recognize });
            self.tokens.work += (cursor.count - before) as u64;
        }
    }

    /// The token that a speculative parser would read next, and the cursor after it.
    pub fn next_token(&mut self, speculative: &SpeculativeParser, patch: &Patch) -> (Token, Cursor) {
        let Self { table, tokens, gll, .. } = self;
        match gll.as_ref().filter(|_| speculative.is_in_gll()) {
            Some(gll) => gll.read(&mut GllInput { table, tokens, patch }, speculative),
            None => tokens.read_settled(speculative.cursor, speculative.machine.valid_set, patch),
        }
    }

    /// Gives a speculative parser its next token.
    pub fn try_next(&mut self, speculative: &mut SpeculativeParser, patch: &Patch) -> (Token, Outcome) {
        self.try_with(speculative, patch, &mut ())
    }

    /// Gives a speculative parser the token that `patch` inserts next.
    pub fn try_inserted(
        &mut self,
        speculative: &mut SpeculativeParser,
        patch: &Patch,
    ) -> (Opened<'a>, Outcome) {
        let kind = patch.inserts_at(speculative.cursor.count).unwrap_or(INVALID);
        let mut opened = Opened { table: self.table, kind, labelled: None, required: None };
        let (_, outcome) = self.try_with(speculative, patch, &mut opened);
        (opened, outcome)
    }

    fn try_with(
        &mut self,
        speculative: &mut SpeculativeParser,
        patch: &Patch,
        listener: &mut dyn Listener,
    ) -> (Token, Outcome) {
        if self.caret.is_some() {
            let (token, _) = self.next_token(speculative, patch);
            if let Some(caret) = self.caret.as_ref().filter(|caret| caret.is_reached_by(token)) {
                return (token, caret.outcome);
            }
        }
        if let Some(rest) = self.valid_rest
            && patch.is_passed(speculative.cursor.count)
            && !speculative.is_in_gll()
            && rest.starts_at(self, speculative)
        {
            return (Token::default(), Outcome::Accepted);
        }
        let mut alone = (!speculative.is_in_gll()).then(|| self.try_alone(speculative, patch, listener));
        while let Some((next, Outcome::Do)) = alone {
            let SpeculativeParser { machine, cursor, .. } = speculative;
            self.tokens.pass_effect(self.table, machine, &mut cursor.position, next);
            alone = Some(self.try_alone(speculative, patch, listener));
        }
        let Self { table, tokens, machine, gll, .. } = self;
        match (alone, table.gll) {
            (None | Some((_, Outcome::Open)), Some(new)) => {
                let input = &mut GllInput { table, tokens, patch };
                gll.get_or_insert_with(new.0).advance(input, &mut machine.frames, speculative, listener)
            }
            _ => alone.unwrap_or((Token::default(), Outcome::Stuck)),
        }
    }

    pub fn try_alone(
        &mut self,
        speculative: &mut SpeculativeParser,
        patch: &Patch,
        listener: &mut dyn Listener,
    ) -> (Token, Outcome) {
        let Self { table, tokens, machine: Machine { frames, .. }, search_cache, .. } = self;
        let (token, after) = tokens.read(speculative.cursor, speculative.machine.valid_set, patch);
        if token.kind == OVERLAP {
            return (token, Outcome::Open);
        }
        let next = (token.kind, speculative.cursor.count);
        let mut outcome =
            feed(&mut speculative.machine, table, next, &mut tokens.peeker(after, patch), listener);
        if outcome == Outcome::Emptied {
            let key = u32::from(token.kind)
                | u32::from(speculative.machine.halts_at_error_rules) << 16
                | (after.gap as u32) << 18;
            let found = search_cache.search(key, speculative.depth, &mut |index| {
                let (mut peeker, mut peeked) = (tokens.peeker(after, patch), false);
                let mut peek = |distance, valid_set| {
                    peeked |= distance > 0;
                    peeker(distance, valid_set)
                };
                speculative.machine.top = frames[index];
                outcome = feed(&mut speculative.machine, table, next, &mut peek, listener);
                match outcome {
                    Outcome::Emptied if peeked => Verdict::PassOnce,
                    Outcome::Emptied => Verdict::Pass,
                    _ => Verdict::Stop,
                }
            });
            speculative.depth = found.unwrap_or(0);
        }
        (token, conclude(outcome, token, &mut speculative.cursor, after))
    }
}
