//! Builds choices: lists of sequences, of which the empty list matches nothing at all.
//!
//! A group with a blank id is mere brackets, and is opened where it can be. An item with an id stays whole, so a
//! caller can find its own notes on the item again.

use super::items::{self, BLANK_ITEM, Sequence};
use crate::Sets;
use crate::compile::{Item, ItemId, ItemKind, List};
use std::slice;

/// The operator of an option, or of a list with no separator.
#[derive(Clone, Copy)]
pub(super) struct Repetition {
    pub id: ItemId,
    pub count: Count,
    pub lazy: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Count {
    Optional,
    Star,
    Plus,
}

/// The body and the operator of an option or a list.
pub(super) fn repeated(item: &Item) -> Option<(&[Item], Repetition)> {
    let (body, count, lazy) = match &item.kind {
        ItemKind::Optional(inner) => (&**inner, Count::Optional, false),
        ItemKind::List(list) => {
            debug_assert!(list.separator.is_none(), "`without_separators` comes first");
            (&list.element, if list.at_least_one { Count::Plus } else { Count::Star }, list.lazy)
        }
        _ => return None,
    };
    Some((slice::from_ref(body), Repetition { id: item.id, count, lazy }))
}

/// The alternatives of a sequence that is one group; any other sequence alone.
pub(super) fn branches(sequence: &[Item]) -> Vec<Sequence> {
    match sequence {
        [Item { id: BLANK_ITEM, kind: ItemKind::Group(inner) }] if inner.iter().all(|one| !one.preferred) => {
            inner.iter().flat_map(|one| branches(&one.items)).collect()
        }
        _ => vec![sequence.to_vec()],
    }
}

/// A choice as part of a longer sequence.
pub(super) fn inline(mut choice: Vec<Sequence>) -> Sequence {
    if choice.len() == 1 { choice.remove(0) } else { vec![items::group(choice)] }
}

pub(super) fn concat(first: Vec<Sequence>, second: Vec<Sequence>) -> Vec<Sequence> {
    if first.is_empty() || second.is_empty() {
        return Vec::new();
    }
    branches(&[inline(first), inline(second)].concat())
}

pub(super) fn repeat(body: Vec<Sequence>, Repetition { id, count, lazy }: Repetition) -> Vec<Sequence> {
    if body.is_empty() && count == Count::Plus {
        return Vec::new();
    } else if body.iter().all(Vec::is_empty) {
        return vec![Vec::new()];
    }
    let element = items::group(body);
    if let Some((body, inner @ Repetition { id: BLANK_ITEM, lazy: false, .. })) = repeated(&element)
        && id == BLANK_ITEM
        && !lazy
    {
        let count = if inner.count == count { count } else { Count::Star };
        return repeat(branches(body), Repetition { count, ..inner });
    }
    let at_least_one = count == Count::Plus;
    let kind = match count {
        Count::Optional => ItemKind::Optional(Box::new(element)),
        _ => ItemKind::List(Box::new(List::new(element, at_least_one, lazy))),
    };
    vec![vec![Item { id, kind }]]
}

/// Writes each `X ++ S` as `X (S X)*`, or as `(X | S)*` if both can be empty. That doubles nested lists, so it gives
/// up where one list would have more than `limit` items.
pub fn without_separators(sequence: &[Item], sets: &Sets, limit: usize) -> Option<Sequence> {
    let mut plain = Vec::new();
    for mut item in sequence.iter().cloned() {
        if let ItemKind::Group(alternatives) = &mut item.kind {
            for inner in alternatives {
                inner.items = without_separators(&inner.items, sets, limit)?;
            }
        } else {
            for part in item.parts_mut() {
                *part = items::group(vec![without_separators(slice::from_ref(part), sets, limit)?]);
            }
        }
        let ItemKind::List(list) = &item.kind else {
            plain.push(item);
            continue;
        };
        let Some(separator) = list.separator.as_ref().map(items::spread) else {
            plain.push(item);
            continue;
        };
        let element = items::spread(&list.element);
        if item.is_empty_loop(sets) {
            plain.extend(items::star(vec![element, separator]));
            continue;
        }
        let more = items::star(vec![items::join(&separator, &element)]);
        let last = if list.trailing { items::either(vec![separator, Vec::new()]) } else { Vec::new() };
        let mut choice = vec![[element, more, last].concat()];
        choice.extend((!list.at_least_one).then(Vec::new));
        if items::size(&choice) > limit {
            return None;
        }
        plain.extend(items::either(choice));
    }
    Some(plain)
}
