//! Typed recovery: the user's values, built from the moves of the table-driven parser.
//!
//! A slot is *good*; or *tainted*, if it holds a repair or skipped text but still has a value; or *absent*.
//! The damage spreads outwards until it meets a rule with an `error` alternative, which gives a good value.

use super::{Failures, Nesting, Output, Slots, abandon};
use crate::Span;
use crate::error::Cause;
use crate::format::{Call, NONE, Op, RawAction, RawRule, RawSymbol};
use crate::parser::{Consumer, FastPath, Listener, Outcome, Parser, Patch, Runner};
use crate::token::DEDENT;
use crate::{Error, RawTable, Source, Token};
use alloc::vec::{self, Vec};

/// A value that typed recovery asks the generated code for.
#[derive(Debug)]
pub enum Build<'a, V> {
    /// That of a token, before its action.
    Token {
        /// Its terminal.
        kind: u16,
        /// Where it is; empty for a missing literal.
        span: Span,
        /// Its index among the tokens of the user's own lexer; `usize::MAX` for a missing literal.
        index: usize,
    },
    /// That of an action.
    Action {
        /// Its `ActionId`.
        id: u32,
        /// The values that it takes, in order.
        inputs: vec::Drain<'a, V>,
        /// From their first token to their last.
        span: Span,
    },
    /// That of a rule's `error` alternative.
    Broken {
        /// The rule.
        rule: u16,
        /// The broken text.
        span: Span,
    },
}

type ValueBuilder<'b, V> = dyn FnMut(Build<'_, V>) -> Result<V, Cause> + 'b;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Health {
    #[default]
    Good,
    Tainted,
    Absent,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    health: Health,
    /// None if it holds no text.
    span: Option<Span>,
    /// Where an empty rule right before it stands, which matters to an action that `#[rewrite]` has delayed.
    empty_at: usize,
    /// Whether tokens were skipped right before it. They taint whatever has text on both sides of them.
    follows_skipped: bool,
    /// Whether it is the value of a rule with an `error` alternative.
    is_recovering: bool,
    /// Whether it ends with a list of those. Tokens skipped between or after its elements taint nothing.
    ends_with_recovering_list: bool,
}

struct Values<'a, 'b, V> {
    table: &'a RawTable<'a>,
    build: &'a mut ValueBuilder<'b, V>,
    slots: Vec<Slot>,
    /// One for each slot that is not absent.
    values: Vec<V>,
    /// The tokens skipped since the last that was matched.
    skipped: Option<Span>,
    /// The end of the last token.
    last_end: usize,
    /// The next token. For one that recovery inserts, it has the span of the next real one.
    next: Token,
    /// The production of the outermost rule that starts at the next token, if there is one yet.
    opened: Option<u16>,
    /// Nothing is built once this passes its limit.
    nesting: Nesting<'a>,
    /// The token that was next when it did.
    too_deep_at: Option<Span>,
    failures: Failures<Cause>,
    /// Whether it goes on after the first error.
    recovers: bool,
}

impl RawTable<'_> {
    /// Parses all of the input, and gives what `build` makes of it, and every error in its order. Unless it `recovers`,
    /// it stops at the first.
    pub fn build_values<V>(
        &self,
        (entry_rule, recovers): (u16, bool),
        source: Source<'_>,
        max_depth: usize,
        build: &mut dyn FnMut(Build<'_, V>) -> Result<V, Cause>,
    ) -> (Option<V>, Vec<Error>) {
        let mut values = Values {
            table: self,
            build,
            slots: Vec::new(),
            values: Vec::new(),
            skipped: None,
            last_end: 0,
            next: Token::default(),
            opened: None,
            nesting: Nesting::new(self, max_depth),
            too_deep_at: None,
            failures: Failures::default(),
            recovers,
        };
        let errors = match recovers {
            true => super::run(self, entry_rule, source, None, &mut values),
            false => {
                let mut parser = Parser::new(self, entry_rule, source);
                let stop = parser.run_until(Runner::Real(&mut values), usize::MAX, &Patch::NONE);
                let is_refused = !values.is_done() && stop.is_some_and(|it| it.outcome != Outcome::Accepted);
                Vec::from_iter(is_refused.then(|| self.first_error(entry_rule, source, None)))
            }
        };
        let too_deep = values.too_deep_at.map(|span| (span, max_depth));
        (values.values.pop(), values.failures.merge(errors, too_deep, source.input))
    }
}

fn join(left: Option<Span>, right: Option<Span>) -> Option<Span> {
    left.zip(right).map(|(left, right)| Span::new(left.start, right.end)).or(left).or(right)
}

/// The slot that `action` makes of `inputs`.
fn combine(action: RawAction, inputs: &[Slot]) -> Slot {
    let appends_recovering = action.detail == RawAction::APPEND && inputs[1].is_recovering;
    let mut joined = Slot { empty_at: inputs.first().map_or(0, |first| first.empty_at), ..Slot::default() };
    for slot in inputs {
        joined.health = joined.health.max(slot.health);
        if slot.span.is_none() {
            continue;
        }
        if joined.span.is_none() {
            joined = Slot { health: joined.health, ..*slot };
            joined.follows_skipped &= !appends_recovering;
            continue;
        }
        if slot.follows_skipped && !appends_recovering && !joined.ends_with_recovering_list {
            joined.health = joined.health.max(Health::Tainted);
        }
        joined.span = join(joined.span, slot.span);
        joined.is_recovering = false;
        joined.ends_with_recovering_list = slot.ends_with_recovering_list
            || joined.ends_with_recovering_list && action.detail == RawAction::SEPARATE;
    }
    joined.ends_with_recovering_list |= appends_recovering;
    joined.is_recovering &= !appends_recovering;
    joined
}

impl<V> Values<'_, '_, V> {
    /// Where a rule that matches nothing stands: after the last token, unless its parent starts at the next.
    fn empty_at(&self) -> usize {
        if self.opened.is_some() { self.next.start.max(self.last_end) } else { self.last_end }
    }

    /// The span of a slot that goes under the top `delay`.
    fn span(&self, slot: Slot, delay: usize) -> Span {
        let above = self.slots.get(self.slots.len() - delay);
        let offset = above.map_or_else(|| self.empty_at(), |above| above.empty_at);
        slot.span.unwrap_or(Span::new(offset, offset))
    }

    /// Whether `production` ends with the action `id`.
    fn ends_with(&self, production: u16, id: u32) -> bool {
        let ops = (self.table.production(production).address..).map(|address| self.table.op(address));
        ops.take_while(|op| !matches!(op, Op::Return { .. })).last() == Some(Op::Act(id))
    }

    /// Puts a slot under the top `delay`, with its value at `place`.
    fn put(&mut self, mut slot: Slot, built: Option<Result<V, Cause>>, delay: usize, place: usize) {
        match built {
            Some(Ok(value)) => self.values.insert(place, value),
            Some(Err(cause)) => {
                // In repaired text, the syntax error may be the only cause of the failure.
                if slot.health == Health::Good {
                    self.failures.push(self.span(slot, delay), cause);
                }
                slot.health = Health::Absent;
            }
            None => slot.health = Health::Absent,
        }
        self.slots.insert(self.slots.len() - delay, slot);
    }

    fn put_broken(&mut self, rule: u16, slot: Slot, delay: usize, place: usize) {
        let span = self.span(slot, delay);
        let built = (self.build)(Build::Broken { rule, span });
        self.put(Slot { health: Health::Good, is_recovering: true, ..slot }, Some(built), delay, place);
    }

    /// The slot for something missing. Tokens that were skipped in its place are its text.
    fn gap(&mut self) -> Slot {
        let (span, empty_at) = (self.skipped.take(), self.empty_at());
        if let Some(skipped) = span {
            (self.last_end, self.opened) = (skipped.end, None);
        }
        Slot { health: Health::Tainted, span, empty_at, ..Slot::default() }
    }
}

impl<V> Listener for Values<'_, '_, V> {
    fn look(&mut self, token: Token) {
        // An inserted token has the span 0..0.
        self.next = if token.end == 0 { Token { kind: token.kind, ..self.next } } else { token };
    }

    fn predict(&mut self, call: Call, production: u16) {
        if self.opened.is_none()
            && self.table.is_user_rule(call.rule)
            && self.table.starts_with(call.rule, self.next.kind)
        {
            self.opened = Some(production);
        }
        self.nesting.predict(call, production);
        if self.nesting.is_too_deep {
            self.too_deep_at.get_or_insert(Span::new(self.next.start, self.next.end));
            self.values.clear();
        }
    }

    fn match_end(&mut self) {
        if !self.nesting.is_too_deep && !self.is_done() {
            let empty_at = self.empty_at();
            let built = (self.build)(Build::Token {
                kind: 0,
                span: Span::new(empty_at, empty_at),
                index: usize::MAX,
            });
            self.put(Slot { empty_at, ..Slot::default() }, Some(built), 0, self.values.len());
        }
    }

    fn resume(&mut self) {
        self.nesting.resume();
    }

    fn act(&mut self, id: u32) {
        if self.nesting.is_too_deep || self.is_done() {
            return;
        }
        // The rule has ended without the token: `#[prefer]` or more lookahead chose so, or its tokens were missing.
        self.opened = self.opened.filter(|&production| !self.ends_with(production, id));
        let action = self.table.action(id);
        let delay = usize::from(action.delay);
        let top = self.slots.len() - delay;
        let first = top - usize::from(action.inputs);
        let present = |slots: &[Slot]| slots.iter().filter(|slot| slot.health != Health::Absent).count();
        let end = self.values.len() - present(&self.slots[top..]);
        let place = end - present(&self.slots[first..top]);
        let mut slot = combine(action, &self.slots[first..top]);
        self.slots.drain(first..top);
        let recovers = action.rule != NONE && self.table.rule(action.rule).has(RawRule::RECOVERS);
        slot.is_recovering |= recovers;
        let span = self.span(slot, delay);
        if first == top {
            slot.empty_at = span.start;
        }
        let built = {
            let inputs = self.values.drain(place..end);
            let runs = slot.health == Health::Good || slot.health == Health::Tainted && !recovers;
            runs.then(|| (self.build)(Build::Action { id, inputs, span }))
        };
        let is_broken = self.recovers && recovers && !matches!(built, Some(Ok(_)));
        self.put(slot, built, delay, place);
        if is_broken {
            self.slots.remove(first);
            self.put_broken(action.rule, slot, delay, place);
        }
    }
}

impl<V> Consumer for Values<'_, '_, V> {
    fn is_done(&self) -> bool {
        !self.recovers && (self.nesting.is_too_deep || !self.failures.is_empty())
    }

    fn take_fast_path(&mut self, path: FastPath<'_, '_>) {
        path.run(self);
    }

    fn token(&mut self, Token { kind, start, end }: Token, index: usize) {
        let span = Span::new(start, end);
        if self.nesting.is_too_deep || self.is_done() {
            return;
        }
        let (follows_skipped, empty_at) = (self.skipped.take().is_some(), self.empty_at());
        let slot = Slot { span: Some(span), empty_at, follows_skipped, ..Slot::default() };
        (self.last_end, self.opened) = (end, None);
        let built = (self.build)(Build::Token { kind, span, index });
        self.put(slot, Some(built), 0, self.values.len());
    }

    fn insert(&mut self, kind: u16) {
        if self.nesting.is_too_deep {
            return;
        }
        let slot = self.gap();
        let offset = self.empty_at();
        let missing = Build::Token { kind, span: Span::new(offset, offset), index: usize::MAX };
        let has_no_value =
            self.table.names.is_literal(kind) || self.table.lexer.layout.is_some() && kind <= DEDENT;
        let built = has_no_value.then(|| (self.build)(missing));
        self.put(slot, built, 0, self.values.len());
    }
}

impl<V> Output for Values<'_, '_, V> {
    fn skip(&mut self, token: Token) {
        self.skipped = join(self.skipped, Some(Span::new(token.start, token.end)));
    }

    fn pop(&mut self, symbol: RawSymbol) {
        match symbol {
            _ if self.nesting.is_too_deep => {}
            RawSymbol::Terminal(terminal) => self.insert(terminal),
            RawSymbol::Rule(rule)
                if self.skipped.is_some() && self.table.rule(rule).has(RawRule::RECOVERS) =>
            {
                self.push_missing(symbol);
            }
            RawSymbol::Rule(_) => abandon(self.table, symbol, self),
        }
    }

    fn has_error_alternatives(&self) -> bool {
        true
    }
}

impl<V> Slots for Values<'_, '_, V> {
    fn push_missing(&mut self, symbol: RawSymbol) {
        let slot = self.gap();
        match symbol {
            RawSymbol::Rule(rule) if self.table.rule(rule).has(RawRule::RECOVERS) => {
                self.put_broken(rule, slot, 0, self.values.len());
            }
            // A literal in a helper that was given up is a mere guess, so it has no value either.
            _ => self.put(slot, None, 0, self.values.len()),
        }
    }
}
