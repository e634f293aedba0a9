//! Builds sequences of EBNF items with blank ids and no actions, so that two are equal if they are written alike.

use crate::RuleId;
use crate::compile::{Alternative, AlternativeId, Item, ItemId, ItemKind, List};

/// The items of one alternative.
pub type Sequence = Vec<Item>;

/// What stands for an id until a changed grammar is numbered.
pub const BLANK_ITEM: ItemId = ItemId::new(u32::MAX as usize);
/// The same for an alternative.
pub const BLANK_ALTERNATIVE: AlternativeId = AlternativeId::new(u32::MAX as usize);

/// A copy with no ids and no actions.
pub fn blank(items: &[Item]) -> Sequence {
    let mut sequence = items.to_vec();
    for item in &mut sequence {
        item.visit_mut(&mut |item| {
            item.id = BLANK_ITEM;
            if let ItemKind::Group(alternatives) = &mut item.kind {
                for inner in alternatives {
                    (inner.id, inner.has_action) = (BLANK_ALTERNATIVE, false);
                }
            }
        });
    }
    sequence
}

/// An item with a blank id.
pub fn item(kind: ItemKind) -> Item {
    Item { id: BLANK_ITEM, kind }
}

/// A list with a blank id.
pub fn list_item(list: List) -> Item {
    item(ItemKind::List(Box::new(list)))
}

/// A use of a rule.
pub fn call(rule: RuleId) -> Item {
    item(ItemKind::Rule(rule))
}

/// Whether the item is a use of this rule.
pub fn calls(item: Option<&Item>, rule: RuleId) -> bool {
    item.is_some_and(|item| item.kind == ItemKind::Rule(rule))
}

/// An alternative with a blank id and no attributes.
pub fn alternative(items: Sequence) -> Alternative {
    Alternative { id: BLANK_ALTERNATIVE, items, preferred: false, operator: None, has_action: false }
}

/// One sequence after another.
pub fn join(start: &[Item], end: &[Item]) -> Sequence {
    [start, end].concat()
}

/// One item that matches any of the sequences.
pub fn group(mut sequences: Vec<Sequence>) -> Item {
    match sequences.as_mut_slice() {
        [sequence] if sequence.len() == 1 => sequence.remove(0),
        _ => item(ItemKind::Group(sequences.into_iter().map(alternative).collect())),
    }
}

/// The items of a group with one unmarked alternative; any other item alone.
pub fn spread(item: &Item) -> Sequence {
    match &item.kind {
        ItemKind::Group(inner) if inner.len() == 1 && !inner[0].preferred => inner[0].items.clone(),
        _ => vec![item.clone()],
    }
}

/// A sequence that matches any of the sequences.
pub fn either(mut sequences: Vec<Sequence>) -> Sequence {
    let count = sequences.len();
    sequences.retain(|sequence| !sequence.is_empty());
    match sequences.len() {
        0 => Vec::new(),
        1 if count == 1 => sequences.remove(0),
        non_empty if non_empty == count => vec![group(sequences)],
        _ => match group(sequences) {
            Item { kind: ItemKind::List(list), .. } => vec![list_item(List { at_least_one: false, ..*list })],
            inner => vec![item(ItemKind::Optional(Box::new(inner)))],
        },
    }
}

/// A sequence that matches any number of the sequences.
pub fn star(sequences: Vec<Sequence>) -> Sequence {
    if sequences.is_empty() {
        return Vec::new();
    }
    vec![list_item(List {
        count: None,
        element: group(sequences),
        at_least_one: false,
        separator: None,
        trailing: false,
        lazy: false,
    })]
}

/// What a list matches after its first element.
pub fn after_element(list: &List) -> Sequence {
    let any_number = list_item(List { at_least_one: false, ..list.clone() });
    match &list.separator {
        None => vec![any_number],
        Some(separator) if list.trailing => either(vec![join(&spread(separator), &[any_number]), Vec::new()]),
        Some(separator) => star(vec![join(&spread(separator), &spread(&list.element))]),
    }
}

/// The sequences, each with a use of `rule` at its end.
pub fn followed_by(mut sequences: Vec<Sequence>, rule: RuleId) -> Vec<Sequence> {
    for sequence in &mut sequences {
        sequence.push(call(rule));
    }
    sequences
}

/// The alternatives with which `rule` matches any number of `rounds`.
pub fn looping(rounds: Vec<Sequence>, rule: RuleId) -> Vec<Sequence> {
    let mut sequences = followed_by(rounds, rule);
    sequences.push(Vec::new());
    sequences
}

/// Keeps the first of equal sequences.
pub fn drop_repeats(sequences: &mut Vec<Sequence>) {
    let mut kept = Vec::new();
    for sequence in sequences.drain(..) {
        if !kept.contains(&sequence) {
            kept.push(sequence);
        }
    }
    *sequences = kept;
}

/// How many of the items in the sequences, at any depth, pass a test.
pub fn count(sequences: &[Sequence], test: &dyn Fn(&Item) -> bool) -> usize {
    let mut count = 0;
    for item in sequences.iter().flatten() {
        item.visit(&mut |item| count += usize::from(test(item)));
    }
    count
}

/// How many sequences and items there are, at any depth.
pub fn size(sequences: &[Sequence]) -> usize {
    sequences.len() + count(sequences, &|_| true)
}

/// Visits the alternatives of each group in a sequence, inner ones first, then the sequence.
pub fn visit_rows(sequence: &mut Sequence, visit: &mut dyn FnMut(&mut Sequence)) {
    for item in sequence.iter_mut() {
        item.visit_mut(&mut |item| {
            if let ItemKind::Group(alternatives) = &mut item.kind {
                for inner in alternatives {
                    visit(&mut inner.items);
                }
            }
        });
    }
    visit(sequence);
}

/// Puts `replacement` wherever an item of the sequence, at any depth, passes a test.
pub fn replace(sequence: &mut Sequence, test: &dyn Fn(&Item) -> bool, replacement: &[Item]) {
    visit_rows(sequence, &mut |row| {
        let parts =
            row.drain(..).flat_map(|item| if test(&item) { replacement.to_vec() } else { vec![item] });
        *row = parts.collect::<Sequence>();
    });
    // What is left stands directly under an operator, where several items need a group.
    for item in sequence {
        item.visit_mut(&mut |item| {
            if test(item) {
                *item = group(vec![replacement.to_vec()]);
            }
        });
    }
}
