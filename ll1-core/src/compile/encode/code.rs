//! Productions as instructions, and the actions that those refer to.
//!
//! An operator rule is `E -> Operand Tail` in the scheme. Here it has the productions of `Operand`, each
//! followed by `Tail`: that saves a move, and a cell of `E` then names an alternative that the user wrote.

use super::{TableTooLarge, index};
use crate::compile::{ActionKind, AlternativeId, Compiled, Condition, Gap, RoleKind, Scheme, Spec, Step};
use crate::{ActionId, Production, ProductionId, RuleId, Symbol, TerminalId};
use ll1_runtime::__private::format::{Call, NONE, Op, RawAction, RawTest, record};
use std::collections::HashMap;

/// Where the instructions for the places of a scheme are, in a table that has open cells.
#[derive(Clone, Debug, Default)]
pub struct Addresses {
    /// The calls, the checks for non-associative operators, and the matches where tokens overlap, sorted.
    steps: Vec<((ProductionId, usize), u32)>,
}

impl Addresses {
    /// A call of `rule` that nothing follows. An operator rule and its `Tail` keep the caller's level.
    pub fn call(&self, rule: RuleId) -> u32 {
        2 * rule.index() as u32
    }

    /// The instruction at this index of a body. None in an operator rule's own `Operand Tail`.
    pub fn step(&self, production: ProductionId, position: usize) -> Option<u32> {
        let index = self.steps.binary_search_by_key(&(production, position), |&(place, _)| place).ok()?;
        Some(self.steps[index].1)
    }
}

pub(super) struct Code<'a> {
    spec: &'a Spec,
    compiled: &'a Compiled,
    /// The place of each alternative of a rule, as written.
    places: HashMap<AlternativeId, usize>,
    /// By rule: the number of its first production.
    firsts: Vec<usize>,
    /// By rule: the rules that its instructions call.
    callees: Vec<Vec<RuleId>>,
    pub productions: Vec<u8>,
    pub ops: Vec<u8>,
    pub actions: Vec<u8>,
    pub addresses: Addresses,
}

impl<'a> Code<'a> {
    pub fn new(spec: &'a Spec, compiled: &'a Compiled) -> Result<Self, TableTooLarge> {
        let grammar = &compiled.scheme.grammar;
        let (firsts, productions, ops, actions, addresses) = Default::default();
        let callees = vec![Vec::new(); grammar.rules().len()];
        let mut code = Self {
            spec,
            compiled,
            places: places(spec),
            firsts,
            callees,
            productions,
            ops,
            actions,
            addresses,
        };
        // The typed parser also starts GLL at the calls of helpers: see `Addresses::call`.
        let called = if compiled.open.is_empty() { spec.rules.len() } else { grammar.rules().len() };
        for rule in grammar.rules().take(called) {
            let level = if code.is_tail(rule) || code.operation(rule).is_some() { NONE } else { 0 };
            code.ops.extend(Op::Call(code.call(rule, level, &[])).encode());
            code.ops.extend(Op::Return { head: NONE, is_non_associative: false, rank: NONE }.encode());
        }
        for rule in grammar.rules() {
            code.firsts.push(code.production_count());
            for (alternative, rank) in ranks(grammar.alternatives(code.source(rule))).into_iter().enumerate()
            {
                index(code.production_count() + 1, "productions")?;
                code.add_production(rule, ProductionId { rule: code.source(rule), alternative }, rank);
            }
        }
        let nodes = spec.nodes();
        for action in &compiled.scheme.actions {
            let (rule, detail) = match action.kind {
                ActionKind::Alternative { id, rule: Some(rule), .. } => {
                    let (node, first) = nodes[rule.index()];
                    (node.index() as u16, index(first + code.places[&id], "productions")?)
                }
                ActionKind::AsName(terminal) => (NONE, terminal.index() as u16),
                ActionKind::Append(_) => (NONE, RawAction::APPEND),
                ActionKind::Separate(_) => (NONE, RawAction::SEPARATE),
                _ => (NONE, NONE),
            };
            let inputs = index(action.kind.inputs().unwrap_or(0), "items in one alternative")?;
            let delay = index(action.delay, "items in one alternative")?;
            code.actions.extend(record(inputs, delay, u32::from(rule) | u32::from(detail) << 16));
        }
        Ok(code)
    }

    pub fn production_count(&self) -> usize {
        self.productions.len() / 8
    }

    /// The number of an alternative of `source(rule)` as a production of `rule`.
    pub fn production(&self, rule: RuleId, alternative: usize) -> u16 {
        (self.firsts[rule.index()] + alternative) as u16
    }

    /// The rule whose productions and decisions `rule` has.
    pub fn source(&self, rule: RuleId) -> RuleId {
        self.operation(rule).map_or(rule, |(operand, _)| operand)
    }

    pub fn callees(&self, rule: RuleId) -> impl Iterator<Item = RuleId> {
        self.callees[rule.index()].iter().copied()
    }

    /// `Operand` and `Tail`, if it is an operator rule.
    fn operation(&self, rule: RuleId) -> Option<(RuleId, RuleId)> {
        let scheme = &self.compiled.scheme;
        let [only] = scheme.grammar.alternatives(rule) else { return None };
        let &[Symbol::Rule(operand), Symbol::Rule(tail)] = only.body.as_slice() else { return None };
        let is_own = |helper, kind| scheme.role(helper).kind == kind && scheme.role(helper).owner == rule;
        (is_own(operand, RoleKind::Operand) && is_own(tail, RoleKind::Tail)).then_some((operand, tail))
    }

    fn is_tail(&self, rule: RuleId) -> bool {
        self.compiled.scheme.role(rule).kind == RoleKind::Tail
    }

    fn call(&self, rule: RuleId, level: u16, rest: &[Symbol]) -> Call {
        let recovers = self.spec.rules.get(rule.index()).is_some_and(|it| it.error_alternative.is_some());
        let flag = |flag: u8, holds: bool| if holds { flag } else { 0 };
        let flags = flag(Call::IS_LAST, rest.is_empty())
            | flag(Call::HAS_MORE, self.compiled.has_more_to_match(rest))
            | flag(Call::RECOVERS, recovers);
        Call { rule: rule.index() as u16, level, flags }
    }

    fn add_production(&mut self, head: RuleId, id: ProductionId, rank: u16) {
        let Compiled { scheme, valid_sets, .. } = self.compiled;
        let mut body = scheme.grammar.production(id).body.clone();
        let own_tail = self.operation(head).map(|(_, tail)| tail);
        body.extend(own_tail.map(Symbol::Rule));
        let address = (self.ops.len() / 8) as u32;
        let mut guard = NONE;
        let is_recorded = head == id.rule && !self.compiled.open.is_empty();
        for (position, step) in scheme.steps(&body, 0) {
            let rest = &body[position + 1..];
            let op = match step {
                Step::Match(terminal) => Op::Match {
                    terminal: terminal.index() as u16,
                    valid_set: valid_sets.after(id, position).index() as u16,
                },
                Step::Call { rule, level } => {
                    let goes_on =
                        rest.is_empty() && (rule == head || Some(rule) == own_tail) && self.is_tail(rule);
                    self.callees[head.index()].push(rule);
                    Op::Call(self.call(rule, level.unwrap_or(if goes_on { NONE } else { 0 }), rest))
                }
                Step::MinPrecedence(level) => {
                    guard = level;
                    continue;
                }
                Step::CheckNonAssoc { tail, level } => Op::CheckNonAssoc { tail: tail.index() as u16, level },
                Step::Test(action) => Op::Test(raw_test(scheme, action)),
                Step::Do(effect) => {
                    Op::Do { effect, valid_set: valid_sets.after(id, position).index() as u16 }
                }
                Step::Act(action) => Op::Act(action.index() as u32),
            };
            let may_meet_overlap = matches!(op, Op::Match { .. }) && self.spec.has_overlaps();
            if is_recorded && (may_meet_overlap || matches!(op, Op::Call(_) | Op::CheckNonAssoc { .. })) {
                self.addresses.steps.push(((id, position), (self.ops.len() / 8) as u32));
            }
            self.ops.extend(op.encode());
        }
        let actions = self.compiled.scheme.own_actions(id);
        let is_non_associative = actions.iter().any(|kind| matches!(kind, ActionKind::CheckNonAssoc { .. }));
        self.ops.extend(Op::Return { head: head.index() as u16, is_non_associative, rank }.encode());
        let alternative = self.written_alternative(id, &actions).unwrap_or(id.alternative);
        self.productions.extend(record(guard, alternative as u16, address));
    }

    fn written_alternative(&self, id: ProductionId, actions: &[ActionKind]) -> Option<usize> {
        let role = self.compiled.scheme.role(id.rule);
        let places = actions.iter().filter_map(|kind| match *kind {
            ActionKind::Alternative { id, rule, .. } if rule == Some(role.owner) => Some(self.places[&id]),
            _ => None,
        });
        // The helper of a group has its alternatives in their order.
        places.min().filter(|_| !matches!(role.kind, RoleKind::Item(_)))
    }
}

/// By production: its place in a tie, where the preferred ones come first.
fn ranks(productions: &[Production]) -> Vec<u16> {
    let mut next = [0, productions.iter().filter(|it| it.preferred).count()];
    let rank = |production: &Production| {
        let next = &mut next[usize::from(!production.preferred)];
        *next += 1;
        if productions.len() > 1 { *next as u16 - 1 } else { NONE }
    };
    productions.iter().map(rank).collect()
}

/// Tests are numbered in the order of their actions.
fn raw_test(scheme: &Scheme, action: ActionId) -> RawTest {
    let (ActionKind::Test(number), test) = (scheme.action(action).kind, &scheme.grammar.tests()[&action])
    else {
        unreachable!("only the action of a test has one")
    };
    let is_of_gap = test.terminals().is_none();
    let passing = Gap::ALL.into_iter().filter(|&gap| !is_of_gap || test.passes(TerminalId::END, gap));
    let is_for_gll = matches!(test.condition, Condition::Matches(_));
    let gaps = passing.map(|gap| 1 << gap as u8).sum();
    RawTest { id: number as u32, gaps, is_negated: is_of_gap || test.is_negated, is_for_gll }
}

fn places(spec: &Spec) -> HashMap<AlternativeId, usize> {
    let mut places = HashMap::new();
    for rule in &spec.rules {
        for (place, alternative) in rule.alternatives.iter().enumerate() {
            let is_past_error = rule.error_alternative.is_some_and(|error| error <= place);
            places.insert(alternative.id, place + usize::from(is_past_error));
        }
    }
    places
}
