//! Lets equal items be factored out, as in `X* "a" | X* "b"`, which as written fills two different lists.
//!
//! Items that build the same value take the actions of the first of them. Each keeps its own helpers, and so
//! its own FOLLOW sets: helpers become one only where factoring joins them.

use super::actions::Actions;
use crate::compile::{Action, ActionKind, Count, Item, ItemId, ItemKind, RoleKind, Scheme, Spec, Test};
use crate::{RuleId, Symbol};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// For a helper, the first that matches the same text with the same actions.
#[derive(Default)]
pub(super) struct EqualHelpers(HashMap<RuleId, RuleId>);

impl EqualHelpers {
    /// The one rule that stands for all that are equal to this one.
    pub(super) fn representative(&self, rule: RuleId) -> RuleId {
        self.0.get(&rule).copied().unwrap_or(rule)
    }

    /// The same for any symbol.
    pub(super) fn symbol(&self, symbol: Symbol) -> Symbol {
        match symbol {
            Symbol::Rule(rule) => Symbol::Rule(self.representative(rule)),
            _ => symbol,
        }
    }
}

/// What value an item builds, less the items in it. A row of these, outer ones first, tells the whole.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Part {
    Symbol(Symbol),
    /// The length of each alternative.
    Group(Vec<usize>),
    Optional,
    Test(Test),
    /// From `Spec::value_forms`, for the part that follows.
    Form(String),
    List {
        is_separated: bool,
    },
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Outline {
    parts: Vec<Part>,
    /// What changes the text that it matches but not its value: `+` for `*`, a trailing separator, `#[prefer]`.
    flags: Vec<bool>,
    counts: Vec<Option<Count>>,
}

/// None for a lone symbol, and for an item with an action of the user's in it.
fn outline(spec: &Spec, item: &Item) -> Option<Outline> {
    let (mut outline, mut has_action) = (Outline::default(), false);
    item.visit(&mut |inner| {
        let form = spec.value_forms.get(&inner.id);
        outline.parts.extend(form.cloned().map(Part::Form));
        let part = match &inner.kind {
            &ItemKind::Terminal(terminal) => Part::Symbol(Symbol::Terminal(terminal)),
            &ItemKind::Rule(rule) => Part::Symbol(Symbol::Rule(rule)),
            ItemKind::Group(alternatives) => {
                has_action |= form.is_none() && alternatives.iter().any(|alternative| alternative.has_action);
                outline.flags.extend(alternatives.iter().map(|alternative| alternative.preferred));
                Part::Group(alternatives.iter().map(|alternative| alternative.items.len()).collect())
            }
            ItemKind::Optional(_) => Part::Optional,
            ItemKind::Test(test) => Part::Test(test.clone()),
            ItemKind::List(list) => {
                outline.flags.extend([list.at_least_one, list.trailing, list.lazy]);
                outline.counts.push(list.count);
                Part::List { is_separated: list.separator.is_some() }
            }
        };
        outline.parts.push(part);
    });
    (!has_action && !matches!(item.kind, ItemKind::Terminal(_) | ItemKind::Rule(_) | ItemKind::Test(_)))
        .then_some(outline)
}

/// Shares actions among the items of the user's `rules`, in a scheme as it was lowered.
pub(super) fn share(spec: &Spec, scheme: &mut Scheme, rules: &BTreeSet<RuleId>) -> EqualHelpers {
    let (mut firsts, mut outlines) = (HashMap::<Vec<Part>, &Item>::new(), HashMap::new());
    let (mut items, mut alternatives) = (BTreeMap::new(), HashMap::new());
    for alternative in rules.iter().flat_map(|rule| &spec.rules[rule.index()].alternatives) {
        alternative.visit_items(&mut |item| {
            let Some(outline) = outline(spec, item) else { return };
            let first = *firsts.entry(outline.parts.clone()).or_insert(item);
            outlines.insert(item.id, outline);
            if first.id != item.id {
                items.insert(item.id, first.id);
                if let (ItemKind::Group(own), ItemKind::Group(theirs)) = (&item.kind, &first.kind) {
                    alternatives.extend(own.iter().zip(theirs).map(|(own, theirs)| (own.id, theirs.id)));
                }
            }
        });
    }
    let item = |id| items.get(&id).copied().unwrap_or(id);
    replace_actions(scheme, |kind| match kind {
        ActionKind::Alternative { id, items, rule } => {
            ActionKind::Alternative { id: alternatives.get(&id).copied().unwrap_or(id), items, rule }
        }
        ActionKind::Present(id) => ActionKind::Present(item(id)),
        ActionKind::Absent(id) => ActionKind::Absent(item(id)),
        ActionKind::OpenList(id) => ActionKind::OpenList(item(id)),
        ActionKind::Append(id) => ActionKind::Append(item(id)),
        ActionKind::Separate(id) => ActionKind::Separate(item(id)),
        ActionKind::CloseList(id) => ActionKind::CloseList(item(id)),
        other => other,
    });
    scheme.shared_items = items.into_iter().collect();
    equal_helpers(spec, scheme, &outlines)
}

fn replace_actions(scheme: &mut Scheme, replacement: impl Fn(ActionKind) -> ActionKind) {
    let mut actions = Actions::new(&scheme.actions);
    let replace = |action: &Action| actions.symbol(Action { kind: replacement(action.kind), ..*action });
    let symbols: Vec<Symbol> = scheme.actions.iter().map(replace).collect();
    scheme.actions = actions.list;
    for rule in scheme.grammar.rules() {
        for symbol in scheme.grammar.alternatives_mut(rule).iter_mut().flat_map(|it| &mut it.body) {
            if let Symbol::Action(id) = *symbol {
                *symbol = symbols[id.index()];
            }
        }
    }
}

fn equal_helpers(spec: &Spec, scheme: &Scheme, outlines: &HashMap<ItemId, Outline>) -> EqualHelpers {
    let (mut counts, mut firsts, mut equal) = (HashMap::new(), HashMap::new(), EqualHelpers::default());
    for (helper, role) in scheme.grammar.rules().zip(&scheme.roles) {
        let RoleKind::Item(item) = role.kind else { continue };
        let owner = &spec.rules[role.owner.index()];
        let Some(outline) = outlines.get(&item).filter(|_| !owner.no_skip) else { continue };
        // Equal items are lowered to as many helpers, in the same order.
        let count = *counts.entry(item).and_modify(|count| *count += 1).or_insert(0_usize);
        let first = *firsts.entry((outline, count, owner.lookahead, owner.any_lookahead)).or_insert(helper);
        equal.0.insert(helper, first);
    }
    equal
}
