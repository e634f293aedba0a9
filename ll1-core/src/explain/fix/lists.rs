//! Fixes for options and lists: a separated list written by hand, and a body that can be empty.

use super::edit::{Edit, MAX_CHANGE};
use crate::RuleId;
use crate::compile::{Item, ItemId, ItemKind, List};
use crate::ebnf::items::{self, Sequence};
use crate::explain::EditKind;
use crate::explain::analysis::Analysis;
use std::ops::Range;
use std::slice;

/// Writes the lists around `item` with `**` or `++`, if that gives one a separator or a trailing one.
pub(super) fn separated_list(analysis: &Analysis, rule: RuleId, item: ItemId) -> Option<Edit> {
    let written = &analysis.spec.rules[rule.index()].alternatives;
    let index = written.iter().position(|one| one.holds(item))?;
    let before = items::blank(&written[index].items);
    let mut sequence = before.clone();
    tidy(&mut sequence);
    let mut is_lossy = false;
    items::visit_rows(&mut sequence, &mut |row| is_lossy |= absorb_separator(row, true));
    let count = |sequence: &Sequence, test: fn(&List) -> bool| {
        items::count(
            slice::from_ref(sequence),
            &|item| matches!(&item.kind, ItemKind::List(list) if test(list)),
        )
    };
    let separated =
        |sequence| (count(sequence, |list| list.trailing), count(sequence, |list| list.separator.is_some()));
    (separated(&sequence) > separated(&before)).then(|| {
        let mut edit = Edit::new(analysis.spec, EditKind::SeparatedList);
        edit.alternatives(rule)[index].items.clone_from(&sequence);
        Edit { drops_sentences: is_lossy, ..edit }
    })
}

/// Gives an option or a list a body that cannot be empty, with no new rule.
pub(super) fn unfold_body(analysis: &Analysis, rule: RuleId, id: ItemId) -> Option<Edit> {
    let nullable = items::blank(slice::from_ref(analysis.spec.find_item(rule, id)?)).remove(0);
    let merges_empty = !matches!(&nullable.kind, ItemKind::List(list) if list.separator.is_none());
    let own_faults = items::count(&[vec![nullable.clone()]], &|item| item.has_empty_body(analysis.sets)) - 1;
    let non_empty = match nullable.kind {
        ItemKind::Optional(inner) => items::spread(&inner),
        ItemKind::List(list)
            if list.separator.as_ref().is_some_and(|item| !item.can_be_empty(analysis.sets)) =>
        {
            vec![items::list_item(List { at_least_one: true, trailing: false, ..*list })]
        }
        ItemKind::List(list) => {
            let parts = [list.element].into_iter().chain(list.separator).collect();
            items::star(non_empty_rounds(analysis, vec![parts])?)
        }
        _ => return None,
    };
    // Unfolding a rule that holds such an option or list would copy the fault, as in `A -> A "y" A* | ε`.
    if items::count(slice::from_ref(&non_empty), &|item| item.has_empty_body(analysis.sets)) > own_faults {
        return None;
    }
    let mut edit = Edit { merges_empty, ..Edit::new(analysis.spec, EditKind::NonEmptyBody) };
    for alternative in edit.alternatives(rule) {
        items::replace(&mut alternative.items, &|item| item.id == id, &non_empty);
    }
    Some(edit)
}

/// Sequences that cannot be empty, and that match the same as `rounds` when any number of each is allowed.
pub(super) fn non_empty_rounds(analysis: &Analysis, mut rounds: Vec<Sequence>) -> Option<Vec<Sequence>> {
    let mut unfolded = Vec::new();
    while let Some(index) = rounds.iter().position(|sequence| analysis.is_nullable(sequence)) {
        let sequence = rounds[index].clone();
        let parts = match sequence.as_slice() {
            [only] if unfolded.contains(only) => Vec::new(),
            [Item { kind: ItemKind::List(list), .. }] if list.separator.is_none() => {
                vec![items::spread(&list.element)]
            }
            [only] => {
                unfolded.push(only.clone());
                analysis.unfold(only)?
            }
            _ => sequence.into_iter().map(|item| vec![item]).collect(),
        };
        rounds.splice(index..=index, parts);
        if items::size(&rounds) + unfolded.len() > MAX_CHANGE {
            return None;
        }
    }
    items::drop_repeats(&mut rounds);
    Some(rounds)
}

/// Writes lists in their shortest form, which matches the same.
pub(super) fn tidy(sequence: &mut Sequence) {
    items::visit_rows(sequence, &mut |row| {
        for index in (0..row.len()).rev() {
            if let Some(ItemKind::Optional(inner)) = row.get(index).map(|item| &item.kind)
                && let [Item { kind: ItemKind::List(_), .. }] = items::spread(inner).as_slice()
            {
                row.splice(index..=index, items::either(vec![items::spread(inner), Vec::new()]));
            }
            if let Some((range, list)) = gather(row, index) {
                row.splice(range, [items::list_item(list)]);
            }
        }
        absorb_separator(row, false);
    });
}

/// The list that the `*` at `index` makes with its neighbours, and where they stand.
fn gather(row: &[Item], index: usize) -> Option<(Range<usize>, List)> {
    let ItemKind::List(list) = &row.get(index)?.kind else { return None };
    if list.at_least_one || list.separator.is_some() {
        return None;
    }
    let round = items::spread(&list.element);
    let (before, after) = (&row[..index], &row[index + 1..]);
    let make = |element: &[Item], separator: Option<&Item>, is_open: bool| List {
        count: None,
        element: items::group(vec![element.to_vec()]),
        at_least_one: !is_open,
        separator: separator.cloned(),
        trailing: is_open,
        lazy: false,
    };
    let is_terminal = |item: &Item| matches!(item.kind, ItemKind::Terminal(_));
    match round.as_slice() {
        [_, ..] if before.ends_with(&round) => {
            Some((index - round.len()..index + 1, make(&round, None, false)))
        }
        [separator, element @ ..]
            if is_terminal(separator) && !element.is_empty() && before.ends_with(element) =>
        {
            Some((index - element.len()..index + 1, make(element, Some(separator), false)))
        }
        [element @ .., separator] if is_terminal(separator) && !element.is_empty() => {
            if after.starts_with(element) {
                return Some((index..index + 1 + element.len(), make(element, Some(separator), false)));
            }
            let last = items::either(vec![element.to_vec(), Vec::new()]);
            after.starts_with(&last).then(|| (index..index + 2, make(element, Some(separator), true)))
        }
        _ => None,
    }
}

/// `X ++ S S?` becomes `X ++ S?`. For `**` that loses a lone `S`: tells whether it did.
fn absorb_separator(row: &mut Sequence, may_lose: bool) -> bool {
    let mut is_lossy = false;
    for index in (1..row.len()).rev() {
        let (before, after) = row.split_at_mut(index);
        if let (ItemKind::List(list), ItemKind::Optional(last)) =
            (&mut before[index - 1].kind, &after[0].kind)
            && list.separator.as_ref() == Some(last)
            && !list.trailing
            && (list.at_least_one || may_lose)
        {
            is_lossy |= !list.at_least_one;
            list.trailing = true;
            row.remove(index);
        }
    }
    is_lossy
}
