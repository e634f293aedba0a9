//! Rewrites alternatives so that they part only where one token decides.
//!
//! A *state* is a set of words, any of which may come next. Words that may start alike are unfolded until
//! they start with the same item, which is then factored out, and what remains of them is a further state.
//! An item whose optional end clashes with what follows it is unfolded too. A state that comes round again
//! is a loop. None of this changes the language; it need not end, so steps are counted.

use super::edit::Edit;
use super::fold::install;
use super::words::{self, Word};
use crate::compile::{Alternative, Fixity, Item, ItemKind, Source};
use crate::explain::survey::Survey;
use crate::explain::{Choice, Remedy};
use crate::graph;
use crate::{RuleId, Symbol, TerminalSet};
use std::slice;

const MAX_UNFOLDINGS: usize = 60;
const MAX_STATES: usize = 12;
pub(super) const MAX_RIVALS: usize = 40;

/// Factors the alternatives of `rule`, or of one of its groups, that have these sources.
pub(super) fn factor(survey: &Survey, rule: RuleId, rivals: &[Source]) -> Option<Edit> {
    let is_rival = |alternative: &Alternative| rivals.contains(&Source::Alternative(alternative.id));
    let factoring = Factoring::new(survey, TerminalSet::new());
    factoring.apply(rule, Remedy::Factor, |_, alternative| is_rival(alternative))
}

/// Merges the optional part with the token that follows it, in the rule where the two meet.
pub(super) fn merge(survey: &Survey, choice: &Choice, tokens: TerminalSet) -> Option<Edit> {
    let meeting = *choice.follow.as_ref()?.endings.last()?;
    let item = survey.item_at(meeting)?;
    Factoring::new(survey, tokens).apply(
        survey.owner(meeting.production.rule),
        Remedy::Merge,
        |factoring, one| {
            one.holds(item) && (0..one.items.len()).any(|start| factoring.clashes(&one.items[start..]))
        },
    )
}

struct Factoring<'a> {
    survey: &'a Survey<'a>,
    /// The tokens on which an optional end must not meet what follows it.
    tokens: TerminalSet,
    /// By rule: whether it may be finished, and yet go on with one of `tokens`.
    open: Vec<bool>,
    /// The words of each state, and its alternatives. The states are rules after those of the `Spec`.
    states: Vec<(Vec<Word>, Vec<Word>)>,
    unfoldings: usize,
}

impl<'a> Factoring<'a> {
    fn new(survey: &'a Survey<'a>, tokens: TerminalSet) -> Self {
        let rules = survey.grammar.rules();
        let ended = |rule| {
            let ends = survey.uses(Symbol::Rule(rule)).iter().filter(|found| found.around.after == 0);
            ends.map(|found| found.spot.production.rule.index()).collect()
        };
        let is_open = |&rule: &RuleId| {
            survey.sets.nullable(rule) && !survey.sets.first(rule).intersection(&tokens).is_empty()
        };
        let ended: Vec<Vec<usize>> = rules.clone().map(ended).collect();
        let open = graph::reachable(&ended, rules.filter(is_open).map(RuleId::index));
        Self { survey, tokens, open, states: Vec::new(), unfoldings: 0 }
    }

    /// Settles the chosen alternatives of the innermost group of `rule` that has any.
    fn apply(
        mut self,
        rule: RuleId,
        remedy: Remedy,
        chooses: impl Fn(&Self, &Alternative) -> bool,
    ) -> Option<Edit> {
        let spec = self.survey.spec;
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
        let can_share_mark = chosen.iter().all(|one| one.operator == operator)
            && (operator.is_none() || remedy == Remedy::Factor);
        if chosen.len() > MAX_RIVALS || !can_share_mark {
            return None;
        }
        // Operators with the same mark are factored between their operands.
        let operand = |lacking| match operator {
            Some(operator) if operator.fixity != lacking => vec![words::call(rule)],
            _ => Vec::new(),
        };
        let (left, right) = (operand(Fixity::Prefix), operand(Fixity::Postfix));
        let between =
            |one: &&Alternative| words::blank(&one.items[left.len()..one.items.len() - right.len()]);
        let settled = self.settle(chosen.iter().map(between).collect())?;
        let is_whole = chosen.len() == written.len() && chosen[0].id == written[0].id;
        let mut edit = Edit::new(spec, remedy);
        let states = self.states.into_iter().map(|(_, alternatives)| alternatives).collect();
        let settled = install(&mut edit, rule, is_whole, settled, states)?;
        let whole =
            |word: &Word| Alternative { operator, ..words::alternative([&left[..], word, &right].concat()) };
        edit.visit_choices(rule, &mut |alternatives| {
            if let Some(first) = alternatives.iter().position(|one| one.id == chosen[0].id) {
                alternatives.retain(|one| chosen.iter().all(|old| old.id != one.id));
                alternatives.splice(first..first, settled.iter().map(whole));
            }
        });
        Some(edit)
    }

    /// The alternatives of a state.
    fn settle(&mut self, mut words: Vec<Word>) -> Option<Vec<Word>> {
        words::drop_repeats(&mut words);
        loop {
            if words.iter().any(|word| !word.is_empty() && self.survey.is_nullable(word)) {
                words.retain(|word| !word.is_empty());
            }
            let Some(index) = self.next_to_unfold(&words) else { break };
            self.unfoldings += 1;
            if self.unfoldings > MAX_UNFOLDINGS {
                return None;
            }
            self.survey.unfold_at(&mut words, index)?;
        }
        let mut settled = Vec::new();
        while let Some(first) = words.first().cloned() {
            let alike: Vec<Word>;
            (alike, words) = words.into_iter().partition(|word| word.first() == first.first());
            let parts = |&index: &usize| {
                alike.iter().any(|word| word.get(index) != first.get(index) || self.clashes(&word[index..]))
            };
            match (1..=first.len()).find(parts) {
                None => settled.push(first),
                Some(cut) => {
                    let rests = alike.iter().map(|word| word[cut..].to_vec()).collect();
                    let state = self.state(rests, !self.survey.is_nullable(&first[..cut]))?;
                    settled.push(words::join(&first[..cut], &[words::call(state)]));
                }
            }
        }
        settled.sort_by_key(Vec::is_empty);
        Some(settled)
    }

    /// The rule for these words. Only after a token may it be an earlier one, or a loop could take nothing.
    fn state(&mut self, words: Vec<Word>, after_token: bool) -> Option<RuleId> {
        let first_state = self.survey.spec.rules.len();
        let is_same = |known: &[Word]| {
            known.iter().all(|word| words.contains(word)) && words.iter().all(|word| known.contains(word))
        };
        if after_token && let Some(index) = self.states.iter().position(|(known, _)| is_same(known)) {
            return Some(RuleId::new(first_state + index));
        }
        let index = self.states.len();
        if index == MAX_STATES {
            return None;
        }
        self.states.push((words.clone(), Vec::new()));
        self.states[index].1 = self.settle(words)?;
        Some(RuleId::new(first_state + index))
    }

    fn next_to_unfold(&self, words: &[Word]) -> Option<usize> {
        if let Some(index) = words.iter().position(|word| self.clashes(word)) {
            return Some(index);
        }
        let survey = self.survey;
        let starts: Vec<_> =
            words.iter().map(|word| (survey.first(word), survey.is_nullable(word))).collect();
        let overlap = |one: usize, other: usize| {
            words[one].first() != words[other].first()
                && (starts[one].1 && starts[other].1
                    || !starts[one].0.intersection(&starts[other].0).is_empty())
        };
        let mut pairs = (0..words.len()).flat_map(|one| (0..one).map(move |other| [one, other]));
        // The higher item may start with the lower one, which then stays whole.
        let height = |&index: &usize| match words[index].first().map(|item| &item.kind) {
            None | Some(ItemKind::Terminal(_)) => 0,
            Some(ItemKind::Rule(rule)) => survey.height(*rule),
            Some(_) => usize::MAX,
        };
        pairs.find(|&[one, other]| overlap(one, other))?.into_iter().max_by_key(height)
    }

    /// Whether the first item has an optional end that clashes with what follows, itself included.
    fn clashes(&self, word: &[Item]) -> bool {
        let Some((first, rest)) = word.split_first().filter(|_| !self.tokens.is_empty()) else {
            return false;
        };
        if let ItemKind::List(list) = &first.kind {
            let element = slice::from_ref(&list.element);
            let next = list.separator.as_ref().map_or(element, slice::from_ref);
            if self.ends_open(element) && self.starts(next) || self.ends_open(next) && self.starts(element) {
                return true;
            }
        }
        self.ends_open(slice::from_ref(first)) && self.starts(rest)
    }

    fn starts(&self, word: &[Item]) -> bool {
        !self.survey.first(word).intersection(&self.tokens).is_empty()
    }

    fn ends_open(&self, word: &[Item]) -> bool {
        for last in word.iter().rev() {
            let inside = match &last.kind {
                ItemKind::Terminal(_) => false,
                ItemKind::Rule(rule) => self.open[rule.index()],
                ItemKind::Group(alternatives) => {
                    alternatives.iter().any(|inner| self.ends_open(&inner.items))
                }
                ItemKind::Optional(inner) => self.ends_open(slice::from_ref(inner)),
                ItemKind::List(list) => {
                    let element = slice::from_ref(&list.element);
                    self.ends_open(element)
                        || self.starts(list.separator.as_slice())
                        || (list.trailing || list.separator.is_none()) && self.starts(element)
                }
            };
            if inside || !last.can_be_empty(self.survey.sets) {
                return inside;
            }
            if self.starts(slice::from_ref(last)) {
                return true;
            }
        }
        false
    }
}
