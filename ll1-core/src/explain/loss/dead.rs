//! Finds the parts of a grammar that `#[prefer]` lets no input reach.
//!
//! This is a data-flow analysis of which tokens can come next at each place. In
//! `S -> #[prefer] "m" ";" | C; C -> "w" | "m" "{"`, only "w" can be next when `C` starts.

use crate::compile::{ActionKind, Alternative, Item, ItemKind, Spec};
use crate::explain::parsing::Predictor;
use crate::explain::{DeadPart, Place};
use crate::{ProductionId, RuleId, Symbol, TerminalSet};
use std::collections::{BTreeSet, HashSet, VecDeque};

/// The outermost dead parts. Where a whole rule is dead, those are the alternatives that use it.
pub(in crate::explain) fn dead_parts(spec: &Spec, predictor: &Predictor) -> Vec<DeadPart> {
    if predictor.overruling_rules().is_empty() {
        return Vec::new();
    }
    let in_use = predictor.scheme.actions_in_use().into_iter();
    let in_use: HashSet<Place> = in_use.filter_map(|id| place(predictor.scheme.action(id).kind)).collect();
    let dead = &in_use - &Flow::new(predictor).live_places();
    let mut parts = Vec::new();
    for (index, rule) in spec.rules.iter().enumerate() {
        let is_dead = |one: &Alternative| dead.contains(&Place::Alternative(one.id));
        if rule.is_entry || !rule.alternatives.iter().all(is_dead) {
            let mut report = |place| parts.push(DeadPart { rule: RuleId::new(index), place });
            visit_dead(&rule.alternatives, &dead, &mut report);
        }
    }
    parts
}

fn visit_dead(alternatives: &[Alternative], dead: &HashSet<Place>, report: &mut dyn FnMut(Place)) {
    for alternative in alternatives {
        match Place::Alternative(alternative.id) {
            place if dead.contains(&place) => report(place),
            _ => alternative.items.iter().for_each(|item| visit_dead_item(item, dead, report)),
        }
    }
}

fn visit_dead_item(item: &Item, dead: &HashSet<Place>, report: &mut dyn FnMut(Place)) {
    match &item.kind {
        _ if dead.contains(&Place::Item(item.id)) => report(Place::Item(item.id)),
        ItemKind::Terminal(_) | ItemKind::Rule(_) | ItemKind::Test(_) => {}
        ItemKind::Group(alternatives) => visit_dead(alternatives, dead, report),
        ItemKind::Optional(inner) => visit_dead_item(inner, dead, report),
        ItemKind::List(list) => {
            let parts = [&list.element].into_iter().chain(&list.separator);
            parts.for_each(|part| visit_dead_item(part, dead, report));
        }
    }
}

/// The part that has matched when this action runs. Unlike productions, actions outlast a rewrite.
fn place(action: ActionKind) -> Option<Place> {
    match action {
        ActionKind::Alternative { id, .. } => Some(Place::Alternative(id)),
        ActionKind::Present(item) | ActionKind::Append(item) => Some(Place::Item(item)),
        _ => None,
    }
}

/// What a rule, or the start of a production, does with the next token.
#[derive(Clone, Default, PartialEq, Eq)]
struct Effect {
    /// The tokens on which it can match nothing.
    passed: TerminalSet,
    /// The tokens that it can take first.
    taken: TerminalSet,
    /// The tokens that can be next once it has taken any.
    after: TerminalSet,
}

impl Effect {
    fn next(&self) -> TerminalSet {
        let mut next = self.passed.clone();
        next.insert_all(&self.after);
        next
    }
}

struct Flow<'a> {
    predictor: &'a Predictor<'a>,
    /// By rule.
    effects: Vec<Effect>,
}

impl<'a> Flow<'a> {
    /// Finds the effect of every rule, as a least fixed point.
    fn new(predictor: &'a Predictor<'a>) -> Self {
        let grammar = predictor.grammar;
        let mut flow = Self { predictor, effects: vec![Effect::default(); grammar.rules().len()] };
        let mut users = vec![BTreeSet::new(); grammar.rules().len()];
        for (id, production) in grammar.productions() {
            production.rules().for_each(|inner| _ = users[inner.index()].insert(id.rule));
        }
        let mut pending = Worklist::new(grammar.rules().len());
        grammar.rules().rev().for_each(|rule| pending.push(rule));
        while let Some(rule) = pending.pop() {
            let mut whole = Effect::default();
            for (alternative, prediction) in predictor.row(rule).iter().enumerate() {
                let effect =
                    flow.run(ProductionId { rule, alternative }, prediction.taken.clone(), |_, _| {});
                if !effect.after.is_empty() {
                    whole.taken.insert_all(&effect.taken);
                }
                whole.passed.insert_all(&effect.passed);
                whole.after.insert_all(&effect.after);
            }
            if whole != flow.effects[rule.index()] {
                flow.effects[rule.index()] = whole;
                users[rule.index()].iter().for_each(|&user| pending.push(user));
            }
        }
        flow
    }

    /// Runs a production from these next tokens, and visits each symbol that is reached.
    fn run(&self, id: ProductionId, next: TerminalSet, mut visit: impl FnMut(Symbol, &Effect)) -> Effect {
        let mut so_far = Effect { passed: next, ..Effect::default() };
        for &symbol in &self.predictor.grammar.production(id).body {
            if so_far.passed.is_empty() && so_far.after.is_empty() {
                break;
            }
            visit(symbol, &so_far);
            let step = match symbol {
                Symbol::Rule(rule) => &self.effects[rule.index()],
                Symbol::Terminal(terminal) => &Effect {
                    passed: TerminalSet::new(),
                    taken: [terminal].into_iter().collect(),
                    after: self.predictor.sets.follow_of_terminal(terminal).clone(),
                },
                Symbol::Action(_) => continue,
            };
            let first_taken = so_far.passed.intersection(&step.taken);
            let takes = !first_taken.is_empty() || !so_far.after.intersection(&step.taken).is_empty();
            so_far.taken.insert_all(&first_taken);
            so_far.passed = so_far.passed.intersection(&step.passed);
            so_far.after = so_far.after.intersection(&step.passed);
            if takes {
                so_far.after.insert_all(&step.after);
            }
        }
        so_far
    }

    /// The parts whose end the parser can reach from an entry point.
    fn live_places(&self) -> HashSet<Place> {
        let Predictor { grammar, scheme, .. } = *self.predictor;
        // By rule: the tokens that can be next when it starts.
        let mut entered = vec![TerminalSet::new(); grammar.rules().len()];
        let (mut pending, mut live) = (Worklist::new(entered.len()), HashSet::new());
        for &entry in grammar.entries() {
            entered[entry.index()] = grammar.terminals().collect();
            pending.push(entry);
        }
        while let Some(rule) = pending.pop() {
            for (alternative, prediction) in self.predictor.row(rule).iter().enumerate() {
                let next = entered[rule.index()].intersection(&prediction.taken);
                self.run(ProductionId { rule, alternative }, next, |symbol, so_far| match symbol {
                    Symbol::Action(id) => live.extend(place(scheme.action(id).kind)),
                    Symbol::Rule(inner) => {
                        let new = so_far.next().without(&entered[inner.index()]);
                        if !new.is_empty() {
                            entered[inner.index()].insert_all(&new);
                            pending.push(inner);
                        }
                    }
                    Symbol::Terminal(_) => {}
                });
            }
        }
        live
    }
}

/// A queue that holds each rule at most once.
struct Worklist {
    queue: VecDeque<RuleId>,
    is_queued: Vec<bool>,
}

impl Worklist {
    fn new(rules: usize) -> Self {
        Self { queue: VecDeque::new(), is_queued: vec![false; rules] }
    }

    fn push(&mut self, rule: RuleId) {
        if !std::mem::replace(&mut self.is_queued[rule.index()], true) {
            self.queue.push_back(rule);
        }
    }

    fn pop(&mut self) -> Option<RuleId> {
        self.queue.pop_front().inspect(|rule| self.is_queued[rule.index()] = false)
    }
}
