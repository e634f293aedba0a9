//! Writes the states of a factoring as the user would: as groups and lists, or as new rules.

use super::edit::{Edit, MAX_CHANGE};
use super::lists::tidy;
use crate::RuleId;
use crate::compile::{Item, Notation};
use crate::explain::words::{self, Word, size};

/// A state that is larger than this is written out in one place at most.
const MAX_COPY: usize = 6;

/// Adds the rules that `top` needs to `edit`, and gives `top` as it is to be written. The states are
/// numbered from the end of the rules; `is_whole` tells whether `top` is all of `rule`.
pub(super) fn install(
    edit: &mut Edit,
    rule: RuleId,
    is_whole: bool,
    top: Vec<Word>,
    states: Vec<Vec<Word>>,
) -> Option<Vec<Word>> {
    let ids = (edit.spec.rules.len()..).map(RuleId::new);
    let mut rules: Vec<(RuleId, Vec<Word>)> = [(rule, top)].into_iter().chain(ids.zip(states)).collect();
    merge_equal(&mut rules, usize::from(!is_whole));
    let has_groups = edit.spec.notation == Notation::Tokens;
    for index in (0..rules.len()).rev() {
        if has_groups && (index > 0 || is_whole) {
            let (id, words) = &mut rules[index];
            close_loop(*id, words);
        }
        let (id, words) = &rules[index];
        let uses: usize = rules.iter().map(|(_, other)| count_calls(other, *id)).sum();
        let fits = (has_groups || words.len() == 1) && (uses == 1 || size(words) <= MAX_COPY);
        if index > 0 && fits && count_calls(words, *id) == 0 {
            let (id, words) = rules.remove(index);
            substitute(&mut rules, id, &words::either(words));
        }
    }
    // The new ids are never above the old ones, so going upwards renames each state once.
    for index in 1..rules.len() {
        let (old, new) = (rules[index].0, edit.add_rest(rule));
        substitute(&mut rules, old, &[words::call(new)]);
        rules[index].0 = new;
    }
    rules.iter_mut().flat_map(|(_, words)| words).for_each(tidy);
    if rules.iter().map(|(_, words)| size(words)).sum::<usize>() > MAX_CHANGE {
        return None;
    }
    for (id, words) in rules.drain(1..) {
        edit.set(id, words);
    }
    rules.pop().map(|(_, top)| top)
}

/// Drops each state whose alternatives are those of an earlier one, from `first` on.
fn merge_equal(rules: &mut Vec<(RuleId, Vec<Word>)>, first: usize) {
    loop {
        let mut pairs = (first..rules.len()).flat_map(|late| (first..late).map(move |early| (early, late)));
        let Some((early, late)) = pairs.find(|&(early, late)| rules[early].1 == rules[late].1) else {
            return;
        };
        let (kept, (dropped, _)) = (rules[early].0, rules.remove(late));
        substitute(rules, dropped, &[words::call(kept)]);
    }
}

/// `R -> a R | b` becomes `R -> a* b`.
fn close_loop(rule: RuleId, words: &mut Vec<Word>) {
    let (mut rounds, exits): (Vec<Word>, Vec<Word>) =
        words.iter().cloned().partition(|word| words::calls(word.last(), rule));
    if !rounds.is_empty() && !exits.is_empty() && rounds.len() == count_calls(words, rule) {
        for round in &mut rounds {
            round.pop();
        }
        *words = vec![words::join(&words::star(rounds), &words::either(exits))];
    }
}

fn count_calls(words: &[Word], rule: RuleId) -> usize {
    words::count(words, &|item| words::calls(Some(item), rule))
}

fn substitute(rules: &mut [(RuleId, Vec<Word>)], rule: RuleId, replacement: &[Item]) {
    for word in rules.iter_mut().flat_map(|(_, words)| words) {
        words::replace(word, &|item| words::calls(Some(item), rule), replacement);
    }
}
