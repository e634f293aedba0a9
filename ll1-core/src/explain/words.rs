//! Words: strings of EBNF items with no ids and no actions, so that two are equal if they are written alike.

use crate::RuleId;
use crate::compile::{Alternative, AlternativeId, Item, ItemId, ItemKind, List};

pub(super) type Word = Vec<Item>;

/// What stands for an id until a changed grammar is numbered.
pub(super) const BLANK_ITEM: ItemId = ItemId::new(u32::MAX as usize);
pub(super) const BLANK_ALTERNATIVE: AlternativeId = AlternativeId::new(u32::MAX as usize);

pub(super) fn blank(items: &[Item]) -> Word {
    let mut word = items.to_vec();
    for item in &mut word {
        item.visit_mut(&mut |item| {
            item.id = BLANK_ITEM;
            if let ItemKind::Group(alternatives) = &mut item.kind {
                for inner in alternatives {
                    (inner.id, inner.has_action) = (BLANK_ALTERNATIVE, false);
                }
            }
        });
    }
    word
}

pub(super) fn item(kind: ItemKind) -> Item {
    Item { id: BLANK_ITEM, kind }
}

pub(super) fn list_item(list: List) -> Item {
    item(ItemKind::List(Box::new(list)))
}

pub(super) fn call(rule: RuleId) -> Item {
    item(ItemKind::Rule(rule))
}

pub(super) fn calls(item: Option<&Item>, rule: RuleId) -> bool {
    item.is_some_and(|item| item.kind == ItemKind::Rule(rule))
}

pub(super) fn alternative(items: Word) -> Alternative {
    Alternative { id: BLANK_ALTERNATIVE, items, preferred: false, operator: None, has_action: false }
}

pub(super) fn join(start: &[Item], end: &[Item]) -> Word {
    [start, end].concat()
}

/// One item that matches any of the words.
pub(super) fn group(mut words: Vec<Word>) -> Item {
    match words.as_mut_slice() {
        [word] if word.len() == 1 => word.remove(0),
        _ => item(ItemKind::Group(words.into_iter().map(alternative).collect())),
    }
}

/// The items of a group with one unmarked alternative; any other item alone.
pub(super) fn spread(item: &Item) -> Word {
    match &item.kind {
        ItemKind::Group(inner) if inner.len() == 1 && !inner[0].preferred => inner[0].items.clone(),
        _ => vec![item.clone()],
    }
}

/// A word that matches any of the words.
pub(super) fn either(mut words: Vec<Word>) -> Word {
    let count = words.len();
    words.retain(|word| !word.is_empty());
    match words.len() {
        0 => Vec::new(),
        1 if count == 1 => words.remove(0),
        non_empty if non_empty == count => vec![group(words)],
        _ => match group(words) {
            Item { kind: ItemKind::List(list), .. } => vec![list_item(List { at_least_one: false, ..*list })],
            inner => vec![item(ItemKind::Optional(Box::new(inner)))],
        },
    }
}

/// A word that matches any number of the words.
pub(super) fn star(words: Vec<Word>) -> Word {
    if words.is_empty() {
        return Vec::new();
    }
    vec![list_item(List {
        element: group(words),
        at_least_one: false,
        separator: None,
        trailing: false,
        lazy: false,
    })]
}

/// What a list matches after its first element.
pub(super) fn after_element(list: &List) -> Word {
    let any_number = list_item(List { at_least_one: false, ..list.clone() });
    match &list.separator {
        None => vec![any_number],
        Some(separator) if list.trailing => either(vec![join(&spread(separator), &[any_number]), Vec::new()]),
        Some(separator) => star(vec![join(&spread(separator), &spread(&list.element))]),
    }
}

pub(super) fn followed_by(mut words: Vec<Word>, rule: RuleId) -> Vec<Word> {
    for word in &mut words {
        word.push(call(rule));
    }
    words
}

/// The alternatives with which `rule` matches any number of `rounds`.
pub(super) fn looping(rounds: Vec<Word>, rule: RuleId) -> Vec<Word> {
    let mut words = followed_by(rounds, rule);
    words.push(Vec::new());
    words
}

/// Keeps the first of equal words.
pub(super) fn drop_repeats(words: &mut Vec<Word>) {
    let mut kept = Vec::new();
    for word in words.drain(..) {
        if !kept.contains(&word) {
            kept.push(word);
        }
    }
    *words = kept;
}

/// How many of the items in the words, at any depth, pass a test.
pub(super) fn count(words: &[Word], test: &dyn Fn(&Item) -> bool) -> usize {
    let mut count = 0;
    for item in words.iter().flatten() {
        item.visit(&mut |item| count += usize::from(test(item)));
    }
    count
}

pub(super) fn size(words: &[Word]) -> usize {
    words.len() + count(words, &|_| true)
}

/// Visits the alternatives of each group in a word, inner ones first, then the word.
pub(super) fn visit_rows(word: &mut Word, visit: &mut dyn FnMut(&mut Word)) {
    for item in word.iter_mut() {
        item.visit_mut(&mut |item| {
            if let ItemKind::Group(alternatives) = &mut item.kind {
                for inner in alternatives {
                    visit(&mut inner.items);
                }
            }
        });
    }
    visit(word);
}

/// Puts `replacement` wherever an item of the word, at any depth, passes a test.
pub(super) fn replace(word: &mut Word, test: &dyn Fn(&Item) -> bool, replacement: &[Item]) {
    visit_rows(word, &mut |row| {
        let parts =
            row.drain(..).flat_map(|item| if test(&item) { replacement.to_vec() } else { vec![item] });
        *row = parts.collect::<Word>();
    });
    // What is left stands directly under an operator, where several items need a group.
    for item in word {
        item.visit_mut(&mut |item| {
            if test(item) {
                *item = group(vec![replacement.to_vec()]);
            }
        });
    }
}
