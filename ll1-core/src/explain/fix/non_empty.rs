//! Takes the empty sentence out of words, which mends what no attribute can.
//!
//! A nullable rule `N` becomes `N -> NonEmptyN | ε`, where the new rule has all its other sentences. Then a
//! loop `N*` is `NonEmptyN*`, and hidden left recursion `A -> N A x` is `A -> NonEmptyN A x | A x`. Where
//! rules derive each other and nothing more, as in `A -> B; B -> A | b`, one of them takes all the others'
//! alternatives. `rewrite::eliminate_left_recursion` does the same to plain BNF; this writes EBNF to paste.

use super::edit::{Edit, identifier};
use super::lists::tidy;
use crate::compile::{Alternative, Item, ItemId, ItemKind, List, Notation};
use crate::explain::EditKind;
use crate::explain::analysis::Analysis;
use crate::explain::words::{self, Word};
use crate::{RuleId, graph};
use std::collections::BTreeMap;
use std::slice;

/// How many items one such edit may write.
const MAX_WRITTEN: usize = 600;

/// Gives an option or a list a body that cannot be empty, and so too whatever it holds.
pub(super) fn non_empty_body(analysis: &Analysis, rule: RuleId, id: ItemId) -> Option<Edit> {
    let mut builder = Builder::new(analysis, EditKind::NonEmptyBody, &[]);
    let nullable = words::blank(slice::from_ref(analysis.spec.find_item(rule, id)?));
    let mended = builder.mend(&nullable)?;
    for alternative in builder.edit.alternatives(rule) {
        words::replace(&mut alternative.items, &|item| item.id == id, &mended);
    }
    builder.define_twins()?;
    Some(builder.edit)
}

/// Leaves the left recursion among `members`, which are sorted, only at the very start of alternatives that
/// take a token after it. That is the form that `#[rewrite]` can take.
pub(super) fn expose_recursion(analysis: &Analysis, members: &[RuleId]) -> Option<Edit> {
    let mut builder = Builder::new(analysis, EditKind::ExposeRecursion, members);
    let mut rules = Vec::new();
    for &member in members {
        let rule = builder.non_empty_rule(member);
        if rule == member {
            *builder.edit.alternatives(member) = builder.alternatives(member)?;
        }
        rules.push(rule);
    }
    rules.sort();
    rules.dedup();
    builder.define_twins()?;
    merge_unit_cycles(&mut builder.edit, &rules);
    Some(builder.edit)
}

struct Builder<'a> {
    analysis: &'a Analysis<'a>,
    edit: Edit,
    /// The rules on the cycle to expose.
    members: &'a [RuleId],
    /// For a nullable rule, its *twin*: the new one with all its sentences but the empty one.
    twins: BTreeMap<RuleId, RuleId>,
    undefined: Vec<RuleId>,
    written: usize,
}

impl<'a> Builder<'a> {
    fn new(analysis: &'a Analysis<'a>, kind: EditKind, members: &'a [RuleId]) -> Self {
        let edit = Edit::new(analysis.spec, kind);
        Self { analysis, edit, members, twins: BTreeMap::new(), undefined: Vec::new(), written: 0 }
    }

    fn non_empty_rule(&mut self, rule: RuleId) -> RuleId {
        let Analysis { spec, sets, .. } = self.analysis;
        if !sets.nullable(rule) || sets.first(rule).is_empty() {
            return rule;
        }
        if let [first, second] = spec.rules[rule.index()].alternatives.as_slice()
            && let ([Item { kind: ItemKind::Rule(twin), .. }], []) = (&first.items[..], &second.items[..])
            && !sets.nullable(*twin)
        {
            return *twin;
        }
        *self.twins.entry(rule).or_insert_with(|| {
            self.undefined.push(rule);
            let name = identifier(&spec.rules[rule.index()].name);
            let stem = match spec.notation {
                Notation::Textbook => return self.edit.add_rest(rule),
                Notation::Tokens if name.starts_with(char::is_uppercase) => format!("NonEmpty{name}"),
                Notation::Tokens => format!("non_empty_{name}"),
            };
            self.edit.add_rule(vec![stem.clone()], &stem)
        })
    }

    fn define_twins(&mut self) -> Option<()> {
        while let Some(rule) = self.undefined.pop() {
            let twin = self.twins[&rule];
            *self.edit.alternatives(twin) = self.alternatives(rule)?;
            self.edit.set(rule, vec![vec![words::call(twin)], Vec::new()]);
        }
        Some(())
    }

    /// Alternatives for the sentences of a rule but the empty one; for that alone, if it has no other.
    fn alternatives(&mut self, rule: RuleId) -> Option<Vec<Alternative>> {
        let analysis = self.analysis;
        if analysis.sets.first(rule).is_empty() && analysis.sets.nullable(rule) {
            return Some(vec![words::alternative(Vec::new())]);
        }
        let (is_in_place, mut alternatives) = (!analysis.sets.nullable(rule), Vec::new());
        for written in &analysis.spec.rules[rule.index()].alternatives {
            let word = words::blank(&written.items);
            let is_recursive = analysis.can_start_with(&word, self.members);
            if is_in_place && (written.operator.is_some() || !is_recursive) {
                alternatives.push(written.clone());
                continue;
            }
            let mut found = Vec::new();
            if !is_recursive && !analysis.is_nullable(&word) {
                found.push(self.mend(&word)?);
            } else {
                for (first, rest) in self.starts(&word)? {
                    let start = [self.non_empty_item(&first)];
                    // `A -> A N` is `A -> A NonEmptyN | A`, and the last goes with the unit cycles.
                    let rests = match analysis.can_start_with(&[first], self.members)
                        && analysis.is_nullable(&rest)
                    {
                        true => [self.non_empty_words(&rest)?, vec![Vec::new()]].concat(),
                        false => vec![self.mend(&rest)?],
                    };
                    found.extend(rests.iter().map(|rest| words::join(&start, rest)));
                }
            }
            // A list that starts with the recursion would hide it again.
            if !is_recursive {
                found.iter_mut().for_each(tidy);
            }
            found.retain(|word| alternatives.iter().all(|known: &Alternative| known.items != *word));
            words::drop_repeats(&mut found);
            alternatives.extend(found.into_iter().map(words::alternative));
        }
        Some(alternatives)
    }

    /// Words that cannot be empty, and together match all else that `word` does.
    fn non_empty_words(&mut self, word: &[Item]) -> Option<Vec<Word>> {
        let starts = self.starts(word)?.into_iter();
        starts
            .map(|(first, rest)| Some(words::join(&[self.non_empty_item(&first)], &self.mend(&rest)?)))
            .collect()
    }

    fn non_empty_item(&mut self, item: &Item) -> Item {
        match item.kind {
            ItemKind::Rule(rule) => words::call(self.non_empty_rule(rule)),
            _ => item.clone(),
        }
    }

    /// Each terminal or rule that can take the first token of a word, with what comes after it.
    fn starts(&mut self, word: &[Item]) -> Option<Vec<(Item, Word)>> {
        let (analysis, mut starts) = (self.analysis, Vec::new());
        for (position, item) in word.iter().enumerate() {
            let rest = &word[position + 1..];
            // Each part that can take the first token, with what the item has after it.
            let parts = match &item.kind {
                ItemKind::Rule(rule) if analysis.sets.first(*rule).is_empty() => Vec::new(),
                ItemKind::Terminal(_) | ItemKind::Rule(_) => {
                    starts.push((item.clone(), rest.to_vec()));
                    Vec::new()
                }
                ItemKind::Group(inner) => inner.iter().map(|one| (one.items.clone(), Vec::new())).collect(),
                ItemKind::Optional(inner) => vec![(words::spread(inner), Vec::new())],
                ItemKind::List(list) => {
                    let separator =
                        list.separator.as_ref().filter(|_| list.element.can_be_empty(analysis.sets));
                    let after_separator = separator.map(|one| (words::spread(one), vec![item.clone()]));
                    let after_element = (words::spread(&list.element), words::after_element(list));
                    [after_element].into_iter().chain(after_separator).collect()
                }
            };
            for (part, more) in parts {
                for (first, inner) in self.starts(&part)? {
                    starts.push((first, [inner.as_slice(), &more, rest].concat()));
                }
            }
            if !item.can_be_empty(analysis.sets) {
                break;
            }
        }
        self.written += starts.iter().map(|(_, rest)| words::size(slice::from_ref(rest))).sum::<usize>();
        (self.written <= MAX_WRITTEN).then_some(starts)
    }

    /// The same as a nullable item, as an option whose body cannot be empty.
    fn optional(&mut self, item: &Item) -> Option<Word> {
        Some(words::either([self.non_empty_words(slice::from_ref(item))?, vec![Vec::new()]].concat()))
    }

    /// The same word, in which no option or list has a body that can be empty.
    fn mend(&mut self, word: &[Item]) -> Option<Word> {
        let (sets, mut mended) = (self.analysis.sets, Vec::new());
        for item in word {
            let is_faulty = item.has_empty_body(sets);
            let mut item = item.clone();
            match &mut item.kind {
                ItemKind::Optional(inner) if is_faulty => {
                    mended.extend(self.optional(inner)?);
                    continue;
                }
                ItemKind::List(list) if is_faulty => {
                    // Separators that take a token count the elements, once there has to be an element.
                    if list.separator.as_ref().is_some_and(|separator| !separator.can_be_empty(sets)) {
                        let element = words::group(vec![self.optional(&list.element)?]);
                        let separator = Some(words::group(vec![self.mend(list.separator.as_slice())?]));
                        let counted = List {
                            element,
                            separator,
                            at_least_one: true,
                            trailing: false,
                            ..(**list).clone()
                        };
                        mended.push(words::list_item(counted));
                        continue;
                    }
                    let mut rounds = self.non_empty_words(slice::from_ref(&list.element))?;
                    rounds.extend(self.non_empty_words(list.separator.as_slice())?);
                    words::drop_repeats(&mut rounds);
                    mended.extend(words::star(rounds));
                    continue;
                }
                ItemKind::Group(alternatives) => {
                    for inner in alternatives {
                        inner.items = self.mend(&inner.items)?;
                    }
                }
                _ => {
                    for part in item.parts_mut() {
                        *part = words::group(vec![self.mend(slice::from_ref(part))?]);
                    }
                }
            }
            mended.push(item);
        }
        Some(mended)
    }
}

/// In each cycle of alternatives such as `A -> B` among `rules`, one rule takes over those of the others.
fn merge_unit_cycles(edit: &mut Edit, rules: &[RuleId]) {
    let unit = |alternative: &Alternative| match alternative.items.as_slice() {
        [only] => rules.iter().position(|&rule| words::calls(Some(only), rule)),
        _ => None,
    };
    let successors: Vec<Vec<usize>> =
        rules.iter().map(|&rule| edit.alternatives(rule).iter().filter_map(unit).collect()).collect();
    for mut cycle in graph::components(&successors) {
        if !graph::is_cycle(&successors, &cycle) {
            continue;
        }
        // The marks of operators hold only in their own rule.
        let has_marks = |member: usize| edit.spec.rules[rules[member].index()].has_operators();
        cycle.sort_by_key(|&member| (!has_marks(member), member));
        let keeper = rules[cycle[0]];
        let mut merged = std::mem::take(edit.alternatives(keeper));
        for &member in &cycle[1..] {
            let moved = edit.alternatives(rules[member]).iter();
            merged.extend(moved.map(|one| words::alternative(words::blank(&one.items))));
            edit.set(rules[member], vec![vec![words::call(keeper)]]);
        }
        merged.retain(|alternative| unit(alternative).is_none_or(|member| !cycle.contains(&member)));
        *edit.alternatives(keeper) = merged;
    }
}
