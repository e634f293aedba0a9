//! Fixes for options and lists: a separated list written by hand, and a body that can be empty.

use super::edit::{Edit, MAX_CHANGE};
use crate::RuleId;
use crate::compile::{Item, ItemId, ItemKind, List};
use crate::explain::EditKind;
use crate::explain::analysis::Analysis;
use crate::explain::words::{self, Word};
use std::ops::Range;
use std::slice;

/// Writes the lists around `item` with `**` or `++`, if that gives one a separator or a trailing one.
pub(super) fn separated_list(analysis: &Analysis, rule: RuleId, item: ItemId) -> Option<Edit> {
    let written = &analysis.spec.rules[rule.index()].alternatives;
    let index = written.iter().position(|one| one.holds(item))?;
    let before = words::blank(&written[index].items);
    let mut word = before.clone();
    tidy(&mut word);
    let mut is_lossy = false;
    words::visit_rows(&mut word, &mut |row| is_lossy |= absorb_separator(row, true));
    let count = |word: &Word, test: fn(&List) -> bool| {
        words::count(slice::from_ref(word), &|item| matches!(&item.kind, ItemKind::List(list) if test(list)))
    };
    let separated = |word| (count(word, |list| list.trailing), count(word, |list| list.separator.is_some()));
    (separated(&word) > separated(&before)).then(|| {
        let mut edit = Edit::new(analysis.spec, EditKind::SeparatedList);
        edit.alternatives(rule)[index].items.clone_from(&word);
        Edit { drops_sentences: is_lossy, ..edit }
    })
}

/// Gives an option or a list a body that cannot be empty, with no new rule.
pub(super) fn unfold_body(analysis: &Analysis, rule: RuleId, id: ItemId) -> Option<Edit> {
    let nullable = words::blank(slice::from_ref(analysis.spec.find_item(rule, id)?)).remove(0);
    let merges_empty = !matches!(&nullable.kind, ItemKind::List(list) if list.separator.is_none());
    let non_empty = match nullable.kind {
        ItemKind::Optional(inner) => words::spread(&inner),
        ItemKind::List(list)
            if list.separator.as_ref().is_some_and(|item| !item.can_be_empty(analysis.sets)) =>
        {
            vec![words::list_item(List { at_least_one: true, trailing: false, ..*list })]
        }
        ItemKind::List(list) => {
            let parts = [list.element].into_iter().chain(list.separator).collect();
            words::star(non_empty_rounds(analysis, vec![parts])?)
        }
        _ => return None,
    };
    let mut edit = Edit { merges_empty, ..Edit::new(analysis.spec, EditKind::NonEmptyBody) };
    for alternative in edit.alternatives(rule) {
        words::replace(&mut alternative.items, &|item| item.id == id, &non_empty);
    }
    Some(edit)
}

/// Words that cannot be empty, and that match the same as `rounds` when any number of each is allowed.
pub(super) fn non_empty_rounds(analysis: &Analysis, mut rounds: Vec<Word>) -> Option<Vec<Word>> {
    let mut unfolded = Vec::new();
    while let Some(index) = rounds.iter().position(|word| analysis.is_nullable(word)) {
        let word = rounds[index].clone();
        let parts = match word.as_slice() {
            [only] if unfolded.contains(only) => Vec::new(),
            [Item { kind: ItemKind::List(list), .. }] if list.separator.is_none() => {
                vec![words::spread(&list.element)]
            }
            [only] => {
                unfolded.push(only.clone());
                analysis.unfold(only)?
            }
            _ => word.into_iter().map(|item| vec![item]).collect(),
        };
        rounds.splice(index..=index, parts);
        if words::size(&rounds) + unfolded.len() > MAX_CHANGE {
            return None;
        }
    }
    words::drop_repeats(&mut rounds);
    Some(rounds)
}

/// Writes lists in their shortest form, which matches the same.
pub(super) fn tidy(word: &mut Word) {
    words::visit_rows(word, &mut |row| {
        for index in (0..row.len()).rev() {
            if let Some(ItemKind::Optional(inner)) = row.get(index).map(|item| &item.kind)
                && let [Item { kind: ItemKind::List(_), .. }] = words::spread(inner).as_slice()
            {
                row.splice(index..=index, words::either(vec![words::spread(inner), Vec::new()]));
            }
            if let Some((range, list)) = gather(row, index) {
                row.splice(range, [words::list_item(list)]);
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
    let round = words::spread(&list.element);
    let (before, after) = (&row[..index], &row[index + 1..]);
    let make = |element: &[Item], separator: Option<&Item>, is_open: bool| List {
        element: words::group(vec![element.to_vec()]),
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
            let last = words::either(vec![element.to_vec(), Vec::new()]);
            after.starts_with(&last).then(|| (index..index + 2, make(element, Some(separator), true)))
        }
        _ => None,
    }
}

/// `X ++ S S?` becomes `X ++ S?`. For `**` that loses a lone `S`: tells whether it did.
fn absorb_separator(row: &mut Word, may_lose: bool) -> bool {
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
