//! Typed recovery: the user's values, built from the moves of the table-driven parser.
//!
//! A slot is *good*; or *tainted*, if it holds a repair or skipped text but still has a value; or *absent*.
//! The damage spreads outwards until it meets a rule with an `error` alternative, which gives a good value.

use super::{MAX_ERRORS, Output, Slots, abandon};
use crate::Span;
use crate::error::{Cause, Locator};
use crate::format::{Call, NONE, RawAction, RawRule, RawSymbol};
use crate::parser::Listener;
use crate::{Error, RawInput, RawTable, Source, Token};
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

type Builder<'b, V> = dyn FnMut(Build<'_, V>) -> Result<V, Cause> + 'b;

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
    /// Whether tokens were skipped right before it. They taint whatever has text on both sides of them.
    follows_junk: bool,
    /// Whether it is the value of a rule with an `error` alternative.
    is_unit: bool,
    /// Whether it ends with a list of those. Junk between or after its elements is no fault of anything.
    is_unit_list: bool,
}

/// How deep the parser is in the user's recursive rules.
#[derive(Clone, Copy, Default)]
struct Nesting {
    depth: usize,
    /// Whether a helper rule under way has symbols after it.
    has_more: bool,
}

struct Values<'a, 'b, V> {
    table: &'a RawTable<'a>,
    build: &'a mut Builder<'b, V>,
    slots: Vec<Slot>,
    /// One for each slot that is not absent.
    values: Vec<V>,
    /// The tokens skipped since the last that was matched.
    junk: Option<Span>,
    /// The end of the last token.
    offset: usize,
    /// The start of the next, where an alternative that matches nothing stands.
    next: usize,
    nesting: Nesting,
    /// The nesting of each frame of the parser.
    outer: Vec<Nesting>,
    max_depth: usize,
    /// Whether the limit was passed. Nothing is built after that.
    is_too_deep: bool,
    /// The first token past the limit.
    too_deep_at: Option<Span>,
    failures: Vec<(Span, Cause)>,
}

impl RawTable<'_> {
    /// Parses all of the input, and gives what `build` makes of it, and every error in its order.
    pub fn recover_values<V>(
        &self,
        entry_rule: u16,
        source: Source<'_>,
        max_depth: usize,
        build: &mut dyn FnMut(Build<'_, V>) -> Result<V, Cause>,
    ) -> (Option<V>, Vec<Error>) {
        let mut values = Values {
            table: self,
            build,
            slots: Vec::new(),
            values: Vec::new(),
            junk: None,
            offset: 0,
            next: 0,
            nesting: Nesting::default(),
            outer: Vec::new(),
            max_depth,
            is_too_deep: false,
            too_deep_at: None,
            failures: Vec::new(),
        };
        let errors = super::run(self, entry_rule, source, None, &mut values);
        let end = Span::new(source.input.len(), source.input.len());
        let too_deep = values.is_too_deep.then(|| (values.too_deep_at.unwrap_or(end), max_depth));
        (values.values.pop(), merge(errors, values.failures, too_deep, source.input))
    }
}

fn merge(
    mut errors: Vec<Error>,
    mut failures: Vec<(Span, Cause)>,
    too_deep: Option<(Span, usize)>,
    input: RawInput<'_>,
) -> Vec<Error> {
    let mut locator = Locator::new(input);
    failures.sort_by_key(|(span, _)| span.start);
    let failures = failures.into_iter().map(|(span, cause)| locator.action_error(span, cause));
    let mut others: Vec<Error> = failures.collect();
    others.extend(too_deep.map(|(span, limit)| locator.depth_error(span, limit)));
    // Syntax errors keep their order even if the user's lexer gives spans that do not.
    for error in others {
        let place = errors.iter().position(|other| other.span().start > error.span().start);
        errors.insert(place.unwrap_or(errors.len()), error);
    }
    super::cap(&mut errors, input);
    errors
}

fn join(left: Option<Span>, right: Option<Span>) -> Option<Span> {
    left.zip(right).map(|(left, right)| Span::new(left.start, right.end)).or(left).or(right)
}

/// The slot that `action` makes of `inputs`.
fn combine(action: RawAction, inputs: &[Slot]) -> Slot {
    let appends_unit = action.detail == RawAction::APPEND && inputs[1].is_unit;
    let mut joined = Slot::default();
    for slot in inputs {
        joined.health = joined.health.max(slot.health);
        if slot.span.is_none() {
            continue;
        }
        if joined.span.is_none() {
            joined = Slot { health: joined.health, ..*slot };
            joined.follows_junk &= !appends_unit;
            continue;
        }
        if slot.follows_junk && !appends_unit && !joined.is_unit_list {
            joined.health = joined.health.max(Health::Tainted);
        }
        joined.span = join(joined.span, slot.span);
        joined.is_unit = false;
        joined.is_unit_list =
            slot.is_unit_list || joined.is_unit_list && action.detail == RawAction::SEPARATE;
    }
    joined.is_unit_list |= appends_unit;
    joined.is_unit &= !appends_unit;
    joined
}

impl<V> Values<'_, '_, V> {
    fn span(&self, slot: Slot) -> Span {
        let offset = if slot.health == Health::Good { self.next } else { self.offset };
        slot.span.unwrap_or(Span::new(offset, offset))
    }

    /// Puts a slot under the top `delay`, with its value at `place`.
    fn settle(&mut self, mut slot: Slot, built: Option<Result<V, Cause>>, delay: usize, place: usize) {
        match built {
            Some(Ok(value)) => self.values.insert(place, value),
            Some(Err(cause)) => {
                // In repaired text, a failure may be only an echo of the syntax error.
                if slot.health == Health::Good && self.failures.len() <= MAX_ERRORS {
                    self.failures.push((self.span(slot), cause));
                }
                slot.health = Health::Absent;
            }
            None => slot.health = Health::Absent,
        }
        self.slots.insert(self.slots.len() - delay, slot);
    }

    fn broken(&mut self, rule: u16, slot: Slot, delay: usize, place: usize) {
        let span = self.span(slot);
        let built = (self.build)(Build::Broken { rule, span });
        self.settle(Slot { health: Health::Good, is_unit: true, ..slot }, Some(built), delay, place);
    }

    /// The slot for something missing. Tokens that were skipped in its place are its text.
    fn gap(&mut self) -> Slot {
        Slot { health: Health::Tainted, span: self.junk.take(), ..Slot::default() }
    }
}

impl<V> Listener for Values<'_, '_, V> {
    fn look(&mut self, token: Token) {
        self.next = token.start.max(self.offset);
    }

    fn predict(&mut self, call: Call, _: u16) {
        if !call.has(Call::IS_LAST) {
            self.outer.push(self.nesting);
        }
        self.nesting.has_more |= call.has(Call::HAS_MORE);
        if self.table.is_user_rule(call.rule) {
            let nests = self.nesting.has_more && self.table.rule(call.rule).has(RawRule::RECURSIVE);
            self.nesting = Nesting { depth: self.nesting.depth + usize::from(nests), has_more: false };
        }
        if self.nesting.depth > self.max_depth {
            self.is_too_deep = true;
            self.values.clear();
        }
    }

    fn resume(&mut self) {
        self.nesting = self.outer.pop().unwrap_or_default();
    }

    fn act(&mut self, id: u32) {
        if self.is_too_deep {
            return;
        }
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
        slot.is_unit |= recovers;
        let span = self.span(slot);
        let built = {
            let inputs = self.values.drain(place..end);
            let runs = slot.health == Health::Good || slot.health == Health::Tainted && !recovers;
            runs.then(|| (self.build)(Build::Action { id, inputs, span }))
        };
        let is_broken = recovers && !matches!(built, Some(Ok(_)));
        self.settle(slot, built, delay, place);
        if is_broken {
            self.slots.remove(first);
            self.broken(action.rule, slot, delay, place);
        }
    }
}

impl<V> Output for Values<'_, '_, V> {
    fn token(&mut self, Token { kind, start, end }: Token, index: usize) {
        let span = Span::new(start, end);
        if self.is_too_deep {
            self.too_deep_at.get_or_insert(span);
            return;
        }
        self.offset = end;
        let slot = Slot { span: Some(span), follows_junk: self.junk.take().is_some(), ..Slot::default() };
        let built = (self.build)(Build::Token { kind, span, index });
        self.settle(slot, Some(built), 0, self.values.len());
    }

    fn skip(&mut self, token: Token) {
        self.junk = join(self.junk, Some(Span::new(token.start, token.end)));
    }

    fn insert(&mut self, kind: u16) {
        if self.is_too_deep {
            return;
        }
        let slot = self.gap();
        let offset = slot.span.map_or(self.offset, |junk| junk.end);
        let missing = Build::Token { kind, span: Span::new(offset, offset), index: usize::MAX };
        let built = self.table.names.is_literal(kind).then(|| (self.build)(missing));
        self.settle(slot, built, 0, self.values.len());
    }

    fn pop(&mut self, symbol: RawSymbol) {
        match symbol {
            _ if self.is_too_deep => {}
            RawSymbol::Terminal(terminal) => self.insert(terminal),
            RawSymbol::Rule(rule) if self.junk.is_some() && self.table.rule(rule).has(RawRule::RECOVERS) => {
                self.lack(symbol);
            }
            RawSymbol::Rule(_) => abandon(self.table, symbol, self),
        }
    }

    fn wants_stand_ins(&self) -> bool {
        true
    }
}

impl<V> Slots for Values<'_, '_, V> {
    fn lack(&mut self, symbol: RawSymbol) {
        let slot = self.gap();
        match symbol {
            RawSymbol::Rule(rule) if self.table.rule(rule).has(RawRule::RECOVERS) => {
                self.broken(rule, slot, 0, self.values.len());
            }
            // A literal in a helper that was given up is a mere guess, so it has no value either.
            _ => self.settle(slot, None, 0, self.values.len()),
        }
    }
}
