//! Finds what keeps a scheme from being parsed, and leaves out what another problem causes.

mod end_cycles;
mod preferences;

pub use preferences::unused_preferences;

use super::lower::operators;
use super::{Problem, RoleKind, Scheme, Spec, open, size};
use crate::graph;
use crate::lookahead::{Decision, LookaheadTable, MAX_K};
use crate::{Grammar, Production, ProductionId, RuleId, Sets, Symbol, TerminalSet};
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// Collects problems from the most basic up.
pub(super) struct Checker<'a> {
    scheme: &'a Scheme,
    sets: &'a Sets,
    /// By rule index: nothing more is said of it, as it is out of reach or has a more basic problem.
    muted: Vec<bool>,
    /// Productions on a cycle of left recursion, and the empty ones of its rules.
    recursive: BTreeSet<ProductionId>,
    pub(super) problems: Vec<Problem>,
}

impl<'a> Checker<'a> {
    pub(super) fn new(scheme: &'a Scheme, sets: &'a Sets) -> Self {
        let muted = scheme.grammar.reachable().into_iter().map(|reached| !reached).collect();
        Self { scheme, sets, muted, recursive: BTreeSet::new(), problems: Vec::new() }
    }

    /// The problems that neither a rewrite nor lookahead can mend.
    pub(super) fn check_form(&mut self, spec: &Spec) {
        let mut faulty = BTreeSet::new();
        let mut empty_bodies = BTreeSet::new();
        for (rule, written) in self.scheme.grammar.rules().zip(&spec.rules) {
            for (alternative, fault) in operators::faults(rule, written, self.sets) {
                self.problems.push(Problem::Operator { rule, alternative, fault });
                faulty.insert(rule);
            }
            for alternative in &written.alternatives {
                alternative.visit_items(&mut |item| {
                    let is_fault = match written.any_lookahead {
                        true => item.is_empty_loop(self.sets),
                        false => item.has_empty_body(self.sets),
                    };
                    if is_fault {
                        self.problems.push(Problem::EmptyBody { rule, item: item.id });
                        empty_bodies.insert(item.id);
                    }
                });
            }
        }
        let mut empty_helpers = Vec::new();
        for (rule, role) in self.scheme.grammar.rules().zip(&self.scheme.roles) {
            self.muted[rule.index()] |= faulty.contains(&role.owner);
            if matches!(role.kind, RoleKind::Item(item) if empty_bodies.contains(&item)) {
                empty_helpers.push(rule);
            }
        }
        self.mute_with_empty_parts(empty_helpers);
        let endless = end_cycles::find(&self.scheme.grammar, self.sets).into_iter();
        let endless =
            endless.filter(|rule| !self.muted[rule.index()]).map(|rule| self.scheme.role(rule).owner);
        self.problems.extend(BTreeSet::from_iter(endless).into_iter().map(|rule| Problem::EndCycle { rule }));
        self.check_productive(&faulty);
    }

    /// Reports the groups of unproductive rules that wait for no other such group.
    fn check_productive(&mut self, faulty: &BTreeSet<RuleId>) {
        let grammar = &self.scheme.grammar;
        let productive = grammar.productive();
        if !productive.contains(&false) {
            return;
        }
        for (muted, role) in self.muted.iter_mut().zip(&self.scheme.roles) {
            *muted |= !productive[role.owner.index()];
        }
        let mut needs = vec![Vec::new(); productive.len()];
        for (id, production) in grammar.productions().filter(|(id, _)| !productive[id.rule.index()]) {
            let used = production.rules().map(RuleId::index);
            needs[id.rule.index()].extend(used.filter(|&rule| !productive[rule]));
        }
        let mut components = graph::components(&needs);
        components.retain(|component| !productive[component[0]]);
        for component in &mut components {
            component.sort();
        }
        components.sort();
        for component in components {
            let mut needed = component.iter().flat_map(|&rule| &needs[rule]);
            let owners = component.iter().map(|&rule| self.scheme.roles[rule].owner);
            let owners: BTreeSet<RuleId> = owners.collect();
            if needed.all(|rule| component.binary_search(rule).is_ok()) && owners.is_disjoint(faulty) {
                self.problems.push(Problem::Unproductive { rules: owners.into_iter().collect() });
            }
        }
    }

    /// Builds the table, and finds what is wrong with it.
    pub(super) fn check_decisions(&mut self, spec: &Spec) -> LookaheadTable {
        self.check_left_recursion();
        let grammar = &self.scheme.grammar;
        if size::has_too_many_cells(self.scheme, self.sets) {
            self.problems.push(Problem::TooLarge { rule: grammar.start(), cause: size::TOO_MANY_CELLS });
            return LookaheadTable::blank(grammar);
        }
        let table = self.table(spec);
        self.check_rows(spec, &table);
        if self.problems.is_empty()
            && let Err((rule, cause)) = size::check_empty_derivations(grammar, self.sets)
        {
            self.problems.push(Problem::TooLarge { rule: self.scheme.role(rule).owner, cause });
        }
        table
    }

    /// Helpers look as far ahead as their owner. If that meets a limit, no rule that may look further is
    /// judged, since finding the next limit would take as long again.
    fn table(&mut self, spec: &Spec) -> LookaheadTable {
        let (scheme, grammar) = (self.scheme, &self.scheme.grammar);
        let asked = |rule: RuleId| spec.rules[scheme.role(rule).owner.index()].lookahead;
        let mut is_hopeless = self.muted.clone();
        for id in &self.recursive {
            is_hopeless[id.rule.index()] = true;
        }
        // A depth that is out of range is refused wherever it stands.
        let depth = |rule: RuleId| match asked(rule) {
            1..=MAX_K if is_hopeless[rule.index()] => 1,
            depth => depth,
        };
        let sets = self.sets;
        let shallow = || LookaheadTable::from_rows(grammar, |rule, gap| scheme.row_after(gap, sets, rule));
        let error = match shallow().with_depths(grammar, sets, depth) {
            Ok(table) => {
                for rule in grammar.rules() {
                    self.muted[rule.index()] |= depth(rule) != asked(rule);
                }
                return table;
            }
            Err(error) => error,
        };
        let rule = scheme.role(error.rule).owner;
        self.problems.push(Problem::LookaheadLimit { rule, message: error.to_string() });
        for rule in grammar.rules() {
            self.muted[rule.index()] |= asked(rule) != 1;
        }
        shallow()
    }

    fn check_left_recursion(&mut self) {
        let grammar = &self.scheme.grammar;
        let mut passed_over = Vec::new();
        for rules in self.sets.left_recursive_rules(grammar) {
            let is_member =
                |symbol: &Symbol| matches!(symbol, Symbol::Rule(rule) if rules.binary_search(rule).is_ok());
            let mut preferred = None;
            for &rule in &rules {
                for (alternative, production) in grammar.alternatives(rule).iter().enumerate() {
                    let id = ProductionId { rule, alternative };
                    let leading = self.sets.leading(&production.body);
                    if let Some(position) = leading.iter().rposition(is_member) {
                        let before = leading[..position].iter().filter(|symbol| !is_member(symbol));
                        passed_over.extend(Production::new(before.copied().collect()).rules());
                        preferred = preferred.or(production.preferred.then_some(id));
                        self.recursive.insert(id);
                    } else if self.sets.nullable_word(&production.body) {
                        self.recursive.insert(id);
                    }
                }
            }
            if rules.iter().any(|rule| !self.muted[rule.index()]) {
                self.problems.push(Problem::LeftRecursion { rules, preferred, rewrite_failure: None });
            }
        }
        // A cycle that nothing reaches is no problem, and so must not hide one.
        if !self.problems.is_empty() {
            self.mute_with_empty_parts(passed_over);
        }
    }

    /// Reports each set of conflicting alternatives once, and productions that `#[prefer]` leaves no token.
    fn check_rows(&mut self, spec: &Spec, table: &LookaheadTable) {
        let grammar = &self.scheme.grammar;
        for rule in grammar.rules() {
            let productions = grammar.alternatives(rule);
            if self.muted[rule.index()] || productions.len() < 2 || open::is_marked(spec, self.scheme, rule) {
                continue;
            }
            let id = |alternative| ProductionId { rule, alternative };
            let is_valid = |alternative: &usize| !self.recursive.contains(&id(*alternative));
            let mut conflicts = BTreeMap::<Vec<usize>, TerminalSet>::new();
            let mut taken = vec![false; productions.len()];
            for (&terminal, decision) in table.row(rule) {
                visit_outcomes(decision, &mut |conflicting| {
                    for &alternative in conflicting {
                        taken[alternative] = true;
                    }
                    if conflicting.len() > 1 {
                        let conflicting = conflicting.iter().copied().filter(is_valid).collect();
                        conflicts.entry(conflicting).or_default().insert(terminal);
                    }
                });
            }
            let is_settled = conflicts.is_empty() && (0..taken.len()).all(|index| is_valid(&index));
            for (alternatives, terminals) in
                conflicts.into_iter().filter(|(conflicting, _)| conflicting.len() > 1)
            {
                self.problems.push(Problem::Conflict {
                    rule,
                    alternatives,
                    terminals,
                    rewrite_failure: None,
                });
            }
            for loser in (0..taken.len()).filter(|&index| is_settled && !taken[index]).map(id) {
                let winners = winners_over(grammar, self.sets, loser);
                if !winners.is_empty() {
                    self.problems.push(Problem::NeverTaken { production: loser, winners });
                }
            }
        }
    }

    /// A loop that takes no token makes whatever can be empty in it seem to follow itself.
    fn mute_with_empty_parts(&mut self, mut pending: Vec<RuleId>) {
        let mut seen = HashSet::new();
        while let Some(rule) = pending.pop() {
            if seen.insert(rule) {
                self.muted[rule.index()] = true;
                let productions = self.scheme.grammar.alternatives(rule).iter();
                let empty = productions.filter(|production| self.sets.nullable_word(&production.body));
                pending.extend(empty.flat_map(Production::rules));
            }
        }
    }
}

/// Visits each end of a decision: the alternative that it takes, or those that are left in conflict.
pub(super) fn visit_outcomes(decision: &Decision, visit: &mut dyn FnMut(&[usize])) {
    match decision {
        Decision::Predict(alternative) => visit(&[*alternative]),
        Decision::Conflict(conflicting) => visit(conflicting),
        Decision::Peek(choices) => {
            for deeper in choices.values() {
                visit_outcomes(deeper, visit);
            }
        }
    }
}

/// The preferred productions that claim a token of `loser`.
fn winners_over(grammar: &Grammar, sets: &Sets, loser: ProductionId) -> Vec<ProductionId> {
    let predict_set = |id: ProductionId| sets.predict_set(id.rule, &grammar.production(id).body);
    let lost = predict_set(loser);
    (0..grammar.alternatives(loser.rule).len())
        .map(|alternative| ProductionId { alternative, ..loser })
        .filter(|&id| id != loser && grammar.production(id).preferred)
        .filter(|&id| !predict_set(id).intersection(&lost).is_empty())
        .collect()
}
