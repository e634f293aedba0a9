//! Writes the states of a factoring as the user would: as groups and lists, or as new rules.

use super::edit::{Edit, MAX_CHANGE};
use super::lists::tidy;
use crate::RuleId;
use crate::compile::{Item, Notation};
use crate::ebnf::items::{self, Sequence, size};

/// A state that is larger than this is written out in one place at most.
const MAX_COPY: usize = 6;

/// Adds the rules that `top` needs to `edit`, and gives `top` as it is to be written. The states are
/// numbered from the end of the rules; `is_whole` tells whether `top` is all of `rule`.
pub(super) fn install(
    edit: &mut Edit,
    rule: RuleId,
    is_whole: bool,
    top: Vec<Sequence>,
    states: Vec<Vec<Sequence>>,
) -> Option<Vec<Sequence>> {
    let ids = (edit.spec.rules.len()..).map(RuleId::new);
    let mut rules: Vec<(RuleId, Vec<Sequence>)> = [(rule, top)].into_iter().chain(ids.zip(states)).collect();
    merge_equal(&mut rules, usize::from(!is_whole));
    let has_groups = edit.spec.notation == Notation::Tokens;
    for index in (0..rules.len()).rev() {
        if has_groups && (index > 0 || is_whole) {
            let (id, sequences) = &mut rules[index];
            close_loop(*id, sequences);
        }
        let (id, sequences) = &rules[index];
        let uses: usize = rules.iter().map(|(_, other)| count_calls(other, *id)).sum();
        let fits = (has_groups || sequences.len() == 1) && (uses == 1 || size(sequences) <= MAX_COPY);
        if index > 0 && fits && count_calls(sequences, *id) == 0 {
            let (id, sequences) = rules.remove(index);
            substitute(&mut rules, id, &items::either(sequences));
        }
    }
    // The new ids are never above the old ones, so going upwards renames each state once.
    for index in 1..rules.len() {
        let (old, new) = (rules[index].0, edit.add_rest(rule));
        substitute(&mut rules, old, &[items::call(new)]);
        rules[index].0 = new;
    }
    rules.iter_mut().flat_map(|(_, sequences)| sequences).for_each(tidy);
    if rules.iter().map(|(_, sequences)| size(sequences)).sum::<usize>() > MAX_CHANGE {
        return None;
    }
    for (id, sequences) in rules.drain(1..) {
        edit.set(id, sequences);
    }
    rules.pop().map(|(_, top)| top)
}

/// Drops each state whose alternatives are those of an earlier one, from `first` on.
fn merge_equal(rules: &mut Vec<(RuleId, Vec<Sequence>)>, first: usize) {
    loop {
        let mut pairs = (first..rules.len()).flat_map(|late| (first..late).map(move |early| (early, late)));
        let Some((early, late)) = pairs.find(|&(early, late)| rules[early].1 == rules[late].1) else {
            return;
        };
        let (kept, (dropped, _)) = (rules[early].0, rules.remove(late));
        substitute(rules, dropped, &[items::call(kept)]);
    }
}

/// `R -> a R | b` becomes `R -> a* b`.
fn close_loop(rule: RuleId, sequences: &mut Vec<Sequence>) {
    let (mut rounds, exits): (Vec<Sequence>, Vec<Sequence>) =
        sequences.iter().cloned().partition(|sequence| items::calls(sequence.last(), rule));
    if !rounds.is_empty() && !exits.is_empty() && rounds.len() == count_calls(sequences, rule) {
        for round in &mut rounds {
            round.pop();
        }
        *sequences = vec![items::join(&items::star(rounds), &items::either(exits))];
    }
}

fn count_calls(sequences: &[Sequence], rule: RuleId) -> usize {
    items::count(sequences, &|item| items::calls(Some(item), rule))
}

fn substitute(rules: &mut [(RuleId, Vec<Sequence>)], rule: RuleId, replacement: &[Item]) {
    for sequence in rules.iter_mut().flat_map(|(_, sequences)| sequences) {
        items::replace(sequence, &|item| items::calls(Some(item), rule), replacement);
    }
}
