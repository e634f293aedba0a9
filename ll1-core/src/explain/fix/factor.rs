//! Rewrites alternatives so that they part only where one token decides.
//!
//! A *state* is a set of sequences, any of which may come next. Sequences that may start alike are unfolded until
//! they start with the same item, which is then factored out, and what remains of them is a further state.
//! An item whose optional end conflicts with what follows it is unfolded too. A state that comes round again
//! is a loop. None of this changes the language; it need not end, so steps are counted.

use super::edit::Edit;
use super::fold::install;
use crate::compile::{Alternative, Fixity, Item, ItemKind, Source};
use crate::ebnf::items::{self, Sequence};
use crate::explain::analysis::Analysis;
use crate::explain::{Choice, EditKind};
use crate::graph;
use crate::{RuleId, Symbol, TerminalSet};
use std::slice;

const MAX_UNFOLDINGS: usize = 60;
const MAX_STATES: usize = 12;
pub(super) const MAX_FACTORED: usize = 40;

/// Factors the alternatives of `rule`, or of one of its groups, that have these sources.
pub(super) fn factor(analysis: &Analysis, rule: RuleId, conflicting: &[Source]) -> Option<Edit> {
    let is_conflicting =
        |alternative: &Alternative| conflicting.contains(&Source::Alternative(alternative.id));
    let factoring = Factoring::new(analysis, TerminalSet::new());
    factoring.apply(rule, EditKind::Factor, |_, alternative| is_conflicting(alternative))
}

/// Merges the optional part with the token that follows it, in the rule where the two meet.
pub(super) fn merge(analysis: &Analysis, choice: &Choice, tokens: TerminalSet) -> Option<Edit> {
    let outermost = *choice.follow.as_ref()?.uses.last()?;
    let item = analysis.item_at(outermost)?;
    Factoring::new(analysis, tokens).apply(
        analysis.owner(outermost.production.rule),
        EditKind::Merge,
        |factoring, one| {
            one.holds(item)
                && (0..one.items.len()).any(|start| factoring.has_follow_conflict(&one.items[start..]))
        },
    )
}

struct Factoring<'a> {
    analysis: &'a Analysis<'a>,
    /// The tokens on which an optional end must not meet what follows it.
    tokens: TerminalSet,
    /// By rule: whether it may be finished, and yet go on with one of `tokens` (its FOLLOWLAST set has one).
    can_go_on: Vec<bool>,
    /// The sequences of each state, and its alternatives. The states are rules after those of the `Spec`.
    states: Vec<(Vec<Sequence>, Vec<Sequence>)>,
    unfoldings: usize,
    merges_empty: bool,
}

impl<'a> Factoring<'a> {
    fn new(analysis: &'a Analysis<'a>, tokens: TerminalSet) -> Self {
        let rules = analysis.grammar.rules();
        let ended = |rule| {
            let ends = analysis.index.uses(Symbol::Rule(rule)).iter().filter(|found| found.around.after == 0);
            ends.map(|found| found.occurrence.production.rule.index()).collect()
        };
        let is_optional = |&rule: &RuleId| {
            analysis.sets.nullable(rule) && !analysis.sets.first(rule).intersection(&tokens).is_empty()
        };
        let ended: Vec<Vec<usize>> = rules.clone().map(ended).collect();
        let can_go_on = graph::reachable(&ended, rules.filter(is_optional).map(RuleId::index));
        Self { analysis, tokens, can_go_on, states: Vec::new(), unfoldings: 0, merges_empty: false }
    }

    /// Factors the chosen alternatives of the innermost group of `rule` that has any.
    fn apply(
        mut self,
        rule: RuleId,
        kind: EditKind,
        chooses: impl Fn(&Self, &Alternative) -> bool,
    ) -> Option<Edit> {
        let spec = self.analysis.spec;
        let written = &spec.rules[rule.index()].alternatives;
        let mut choices = vec![written];
        spec.visit_rule(rule, &mut |item| {
            if let ItemKind::Group(alternatives) = &item.kind {
                choices.push(alternatives);
            }
        });
        let mut found =
            choices.into_iter().rev().map(|all| all.iter().filter(|one| chooses(&self, one)).collect());
        let chosen: Vec<&Alternative> = found.find(|chosen: &Vec<_>| !chosen.is_empty())?;
        let operator = chosen[0].operator;
        let can_share_attribute = chosen.iter().all(|one| one.operator == operator)
            && (operator.is_none() || kind == EditKind::Factor);
        if chosen.len() > MAX_FACTORED || !can_share_attribute {
            return None;
        }
        // Operators with the same attribute are factored between their operands.
        let operand = |lacking| match operator {
            Some(operator) if operator.fixity != lacking => vec![items::call(rule)],
            _ => Vec::new(),
        };
        let (left, right) = (operand(Fixity::Prefix), operand(Fixity::Postfix));
        let between =
            |one: &&Alternative| items::blank(&one.items[left.len()..one.items.len() - right.len()]);
        let factored = self.factor_state(chosen.iter().map(between).collect())?;
        let is_whole = chosen.len() == written.len() && chosen[0].id == written[0].id;
        let mut edit = Edit { merges_empty: self.merges_empty, ..Edit::new(spec, kind) };
        let states = self.states.into_iter().map(|(_, alternatives)| alternatives).collect();
        let factored = install(&mut edit, rule, is_whole, factored, states)?;
        let whole = |sequence: &Sequence| Alternative {
            operator,
            ..items::alternative([&left[..], sequence, &right].concat())
        };
        edit.visit_choices(rule, &mut |alternatives| {
            if let Some(first) = alternatives.iter().position(|one| one.id == chosen[0].id) {
                alternatives.retain(|one| chosen.iter().all(|old| old.id != one.id));
                alternatives.splice(first..first, factored.iter().map(whole));
            }
        });
        Some(edit)
    }

    /// The alternatives of a state.
    fn factor_state(&mut self, mut sequences: Vec<Sequence>) -> Option<Vec<Sequence>> {
        items::drop_repeats(&mut sequences);
        loop {
            self.merges_empty |= self.analysis.drop_needless_empty(&mut sequences);
            let Some(index) = self.next_to_unfold(&sequences) else { break };
            self.unfoldings += 1;
            if self.unfoldings > MAX_UNFOLDINGS {
                return None;
            }
            self.analysis.unfold_at(&mut sequences, index)?;
        }
        let mut factored = Vec::new();
        while let Some(first) = sequences.first().cloned() {
            let alike: Vec<Sequence>;
            (alike, sequences) =
                sequences.into_iter().partition(|sequence| sequence.first() == first.first());
            let parts = |&index: &usize| {
                alike.iter().any(|sequence| {
                    sequence.get(index) != first.get(index) || self.has_follow_conflict(&sequence[index..])
                })
            };
            match (1..=first.len()).find(parts) {
                None => factored.push(first),
                Some(cut) => {
                    let rests = alike.iter().map(|sequence| sequence[cut..].to_vec()).collect();
                    let state = self.state(rests, !self.analysis.is_nullable(&first[..cut]))?;
                    factored.push(items::join(&first[..cut], &[items::call(state)]));
                }
            }
        }
        factored.sort_by_key(Vec::is_empty);
        Some(factored)
    }

    /// The rule for these sequences. Only after a token may it be an earlier one, or a loop could take nothing.
    fn state(&mut self, sequences: Vec<Sequence>, after_token: bool) -> Option<RuleId> {
        let first_state = self.analysis.spec.rules.len();
        let is_same = |known: &[Sequence]| {
            known.iter().all(|sequence| sequences.contains(sequence))
                && sequences.iter().all(|sequence| known.contains(sequence))
        };
        if after_token && let Some(index) = self.states.iter().position(|(known, _)| is_same(known)) {
            return Some(RuleId::new(first_state + index));
        }
        let index = self.states.len();
        if index == MAX_STATES {
            return None;
        }
        self.states.push((sequences.clone(), Vec::new()));
        self.states[index].1 = self.factor_state(sequences)?;
        Some(RuleId::new(first_state + index))
    }

    fn next_to_unfold(&self, sequences: &[Sequence]) -> Option<usize> {
        if let Some(index) = sequences.iter().position(|sequence| self.has_follow_conflict(sequence)) {
            return Some(index);
        }
        let analysis = self.analysis;
        let starts: Vec<_> = sequences
            .iter()
            .map(|sequence| (analysis.first(sequence), analysis.is_nullable(sequence)))
            .collect();
        let overlap = |one: usize, other: usize| {
            sequences[one].first() != sequences[other].first()
                && (starts[one].1 && starts[other].1
                    || !starts[one].0.intersection(&starts[other].0).is_empty())
        };
        let mut pairs = (0..sequences.len()).flat_map(|one| (0..one).map(move |other| [one, other]));
        // The higher item may start with the lower one, which then stays whole.
        let height = |&index: &usize| match sequences[index].first().map(|item| &item.kind) {
            None | Some(ItemKind::Terminal(_)) => 0,
            Some(ItemKind::Rule(rule)) => analysis.index.height(*rule),
            Some(_) => usize::MAX,
        };
        pairs.find(|&[one, other]| overlap(one, other))?.into_iter().max_by_key(height)
    }

    /// Whether the first item has an optional end that conflicts with what follows, itself included.
    fn has_follow_conflict(&self, sequence: &[Item]) -> bool {
        let Some((first, rest)) = sequence.split_first().filter(|_| !self.tokens.is_empty()) else {
            return false;
        };
        if let ItemKind::List(list) = &first.kind {
            let element = slice::from_ref(&list.element);
            let next = list.separator.as_ref().map_or(element, slice::from_ref);
            if self.can_go_on_at_end(element) && self.starts(next)
                || self.can_go_on_at_end(next) && self.starts(element)
            {
                return true;
            }
        }
        self.can_go_on_at_end(slice::from_ref(first)) && self.starts(rest)
    }

    fn starts(&self, sequence: &[Item]) -> bool {
        !self.analysis.first(sequence).intersection(&self.tokens).is_empty()
    }

    fn can_go_on_at_end(&self, sequence: &[Item]) -> bool {
        for last in sequence.iter().rev() {
            let inside = match &last.kind {
                ItemKind::Terminal(_) | ItemKind::Test(_) => false,
                ItemKind::Rule(rule) => self.can_go_on[rule.index()],
                ItemKind::Group(alternatives) => {
                    alternatives.iter().any(|inner| self.can_go_on_at_end(&inner.items))
                }
                ItemKind::Optional(inner) => self.can_go_on_at_end(slice::from_ref(inner)),
                ItemKind::List(list) => {
                    let element = slice::from_ref(&list.element);
                    self.can_go_on_at_end(element)
                        || self.starts(list.separator.as_slice())
                        || (list.trailing || list.separator.is_none()) && self.starts(element)
                }
            };
            if inside || !last.can_be_empty(self.analysis.sets) {
                return inside;
            }
            if self.starts(slice::from_ref(last)) {
                return true;
            }
        }
        false
    }
}
