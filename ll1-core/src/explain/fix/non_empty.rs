//! Fixes that normalise rules, for what no attribute can take.
//!
//! A nullable rule `N` that needs an ε-free variant becomes `N -> NonEmptyN | ε`, so that nothing is written twice.

use super::edit::{Edit, identifier};
use super::lists::tidy;
use crate::compile::{Alternative, Item, ItemId, ItemKind, Notation};
use crate::ebnf::items::{self, Sequence};
use crate::ebnf::{Normaliser, Rewritten, without_separators};
use crate::explain::EditKind;
use crate::explain::analysis::Analysis;
use crate::{RuleId, TerminalId};
use std::slice;

/// How many items one such edit may write.
const MAX_WRITTEN: usize = 600;

/// How many it may copy on the way.
const MAX_COPIED: usize = 20 * MAX_WRITTEN;

/// Gives an option or a list a body that cannot be empty, and so too whatever it holds.
pub(super) fn non_empty_body(analysis: &Analysis, rule: RuleId, id: ItemId) -> Option<Edit> {
    let before = plain_rules(analysis)?;
    let mut normaliser = normaliser(analysis, before.clone());
    let nullable = plain(analysis, slice::from_ref(analysis.spec.find_item(rule, id)?))?;
    let mut replacement = normaliser.with_non_empty_bodies(&nullable, rule);
    tidy(&mut replacement);
    let mut edit = Edit::new(analysis.spec, EditKind::NonEmptyBody);
    for alternative in edit.alternatives(rule) {
        items::replace(&mut alternative.items, &|item| item.id == id, &replacement);
    }
    apply(analysis, edit, &before, normaliser.finish().ok()?)
}

/// Brings the left recursion among `members`, which are sorted, into the form that `#[rewrite]` can take.
pub(super) fn expose_recursion(analysis: &Analysis, members: &[RuleId]) -> Option<Edit> {
    let mut before = plain_rules(analysis)?;
    let mut normaliser = normaliser(analysis, before.clone());
    for &member in members {
        normaliser.normalise(member);
        // A recursive alternative always counts as changed, since a separated list in it must be written out.
        for (old, written) in
            before[member.index()].iter_mut().zip(&analysis.spec.rules[member.index()].alternatives)
        {
            if written.operator.is_none() && analysis.can_start_with(&written.items, members) {
                old.id = items::BLANK_ALTERNATIVE;
            }
        }
    }
    apply(analysis, Edit::new(analysis.spec, EditKind::ExposeRecursion), &before, normaliser.finish().ok()?)
}

fn plain(analysis: &Analysis, sequence: &[Item]) -> Option<Sequence> {
    without_separators(&items::blank(sequence), analysis.sets, MAX_COPIED)
}

fn plain_rules(analysis: &Analysis) -> Option<Vec<Vec<Alternative>>> {
    let alternative = |one: &Alternative| Some(Alternative { items: plain(analysis, &one.items)?, ..*one });
    analysis.spec.rules.iter().map(|rule| rule.alternatives.iter().map(alternative).collect()).collect()
}

/// A rule that is written as `N -> M | ε`, perhaps by an earlier edit, has its variant already.
fn normaliser(analysis: &Analysis, rules: Vec<Vec<Alternative>>) -> Normaliser {
    let mut normaliser = Normaliser::new(rules, MAX_COPIED);
    normaliser.unrolls_lists = true;
    for (index, rule) in analysis.spec.rules.iter().enumerate() {
        if let [first, second] = rule.alternatives.as_slice()
            && let (&[Item { kind: ItemKind::Rule(variant), .. }], []) = (&first.items[..], &second.items[..])
            && !analysis.sets.nullable(variant)
        {
            normaliser.reuse_variant(RuleId::new(index), variant);
        }
    }
    normaliser
}

/// Writes the rules that differ from `before` into the edit. An alternative that is the same stays as written.
fn apply(analysis: &Analysis, mut edit: Edit, before: &[Vec<Alternative>], after: Rewritten) -> Option<Edit> {
    let variants: Vec<RuleId> = after.sources.iter().map(|&source| add_variant(&mut edit, source)).collect();
    let mut written = 0;
    for (index, alternatives) in after.rules.into_iter().enumerate() {
        let old = before.get(index).map_or(&[][..], Vec::as_slice);
        if old == alternatives || after.sources.contains(&RuleId::new(index)) {
            continue;
        }
        let mut kept = Vec::new();
        let alternatives = match analysis.spec.notation {
            Notation::Textbook => without_groups(alternatives)?,
            Notation::Tokens => alternatives,
        };
        for mut alternative in alternatives {
            if let Some(position) = old.iter().position(|one| *one == alternative) {
                alternative = analysis.spec.rules[index].alternatives[position].clone();
            } else {
                tidy_after_recursion(&mut alternative.items);
                written += items::size(slice::from_ref(&alternative.items));
                alternative =
                    Alternative { operator: alternative.operator, ..items::alternative(alternative.items) };
            }
            if !kept.contains(&alternative) {
                kept.push(alternative);
            }
        }
        *edit.alternatives(RuleId::new(index)) = kept;
    }
    for (&source, variant) in after.sources.iter().zip(variants) {
        let end = (!analysis.sets.nullable(source)).then(|| items::item(ItemKind::Terminal(TerminalId::END)));
        edit.set(source, vec![vec![items::call(variant)], end.into_iter().collect()]);
    }
    (written <= MAX_WRITTEN).then_some(edit)
}

/// Multiplies groups out, since the textbook notation has none.
fn without_groups(mut pending: Vec<Alternative>) -> Option<Vec<Alternative>> {
    let mut plain = Vec::new();
    pending.reverse();
    while let Some(alternative) = pending.pop() {
        let group = alternative.items.iter().enumerate().find_map(|(position, item)| match &item.kind {
            ItemKind::Group(inner) => Some((position, inner)),
            _ => None,
        });
        match group {
            None => plain.push(alternative),
            Some(_) if plain.len() > MAX_WRITTEN => return None,
            Some((position, inner)) => {
                let (before, after) = (&alternative.items[..position], &alternative.items[position + 1..]);
                pending.extend(
                    inner.iter().rev().map(|one| items::alternative([before, &one.items, after].concat())),
                );
            }
        }
    }
    Some(plain)
}

/// A first item that may be left recursion must not go back into a list.
fn tidy_after_recursion(sequence: &mut Sequence) {
    let may_recurse = sequence.first().is_some_and(|first| !matches!(first.kind, ItemKind::Terminal(_)));
    let mut rest = sequence.split_off(usize::from(may_recurse));
    tidy(&mut rest);
    sequence.extend(rest);
}

fn add_variant(edit: &mut Edit, source: RuleId) -> RuleId {
    let name = identifier(&edit.spec.rules[source.index()].name);
    let stem = match edit.spec.notation {
        Notation::Textbook => return edit.add_rest(source),
        Notation::Tokens if name.starts_with(char::is_uppercase) => format!("NonEmpty{name}"),
        Notation::Tokens => format!("non_empty_{name}"),
    };
    edit.add_rule(vec![stem.clone()], &stem)
}
