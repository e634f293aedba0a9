//! Finds where the trees of two derivations differ.
//!
//! The nodes come from running the actions on a stack of slots, so they are those of the grammar as written,
//! also after a rewrite.

use super::derivations::Derivation;
use crate::compile::{ActionKind, AlternativeId, Scheme, Spec};
use crate::explain::{Group, Place};
use crate::{RuleId, Symbol, TerminalId};
use std::collections::HashSet;
use std::ops::Range;

struct Node {
    tokens: Range<usize>,
    /// An alternative, an option or a list.
    place: Place,
    /// The user's rule, for an alternative of one.
    rule: Option<RuleId>,
}

/// For each derivation, the outermost nodes that the other lacks, in order. None if their trees look the same.
pub(in crate::explain) fn groupings(
    spec: &Spec,
    scheme: &Scheme,
    derivations: &[Derivation; 2],
) -> Option<[Vec<Group>; 2]> {
    let trees = [nodes(spec, scheme, &derivations[0])?, nodes(spec, scheme, &derivations[1])?];
    // Rules that match something are the easiest to read; each later view tells more trees apart.
    let views: [fn(&Node) -> Option<Place>; 3] = [
        |node| node.rule.filter(|_| !node.tokens.is_empty()).map(Place::Rule),
        |node| node.rule.map(Place::Rule).or(matches!(node.place, Place::Item(_)).then_some(node.place)),
        |node| Some(node.place),
    ];
    let mut views = views.map(|view| {
        let [one, other] = trees.each_ref().map(|tree| {
            let group = |node: &Node| Some(Group { tokens: node.tokens.clone(), place: view(node)? });
            tree.iter().filter_map(group).collect::<Vec<_>>()
        });
        [difference(&one, &other), difference(&other, &one)]
    });
    // The first view that has something to show in both trees, or else in one.
    views.sort_by_key(|both| both.iter().filter(|groups| groups.is_empty()).count());
    views.into_iter().next().filter(|both| both.iter().any(|groups| !groups.is_empty()))
}

/// Whether the tree of a derivation has all these nodes.
pub(in crate::explain) fn has_groups(
    spec: &Spec,
    scheme: &Scheme,
    derivation: &Derivation,
    groups: &[Group],
) -> bool {
    let nodes = nodes(spec, scheme, derivation).unwrap_or_default();
    groups.iter().all(|Group { tokens, place }| {
        let is_at_place = |node: &Node| node.place == *place || node.rule.map(Place::Rule) == Some(*place);
        nodes.iter().any(|node| node.tokens == *tokens && is_at_place(node))
    })
}

/// The outermost of the groups that `others` lack.
fn difference(groups: &[Group], others: &[Group]) -> Vec<Group> {
    let (mut others, mut kept) = (others.to_vec(), Vec::<Group>::new());
    for group in groups {
        match others.iter().position(|other| other == group) {
            Some(index) => _ = others.swap_remove(index),
            None => {
                kept.retain(|earlier| earlier.tokens.start < group.tokens.start);
                kept.push(group.clone());
            }
        }
    }
    kept
}

/// The nodes of a derivation, each after those inside it.
fn nodes(spec: &Spec, scheme: &Scheme, derivation: &Derivation) -> Option<Vec<Node>> {
    let alternatives = spec.rules.iter().flat_map(|rule| &rule.alternatives);
    let operators: HashSet<AlternativeId> =
        alternatives.filter(|one| one.operator.is_some()).map(|one| one.id).collect();
    // Each slot has its tokens, and the index of its node if that is an operator's.
    let mut slots: Vec<(Range<usize>, Option<usize>)> = Vec::new();
    let (mut nodes, mut position) = (Vec::new(), 0);
    for &symbol in derivation {
        let Symbol::Action(id) = symbol else {
            let start = position;
            position += usize::from(symbol != Symbol::Terminal(TerminalId::END));
            slots.push((start..position, None));
            continue;
        };
        let action = scheme.action(id);
        let Some(inputs) = action.kind.inputs() else { continue };
        let top = slots.len().checked_sub(action.delay)?;
        let bottom = top.checked_sub(inputs)?;
        let start_of = |index: usize| slots.get(index).map_or(position, |slot| slot.0.start);
        let tokens = start_of(bottom)..start_of(top);
        let (place, rule) = match action.kind {
            ActionKind::Alternative { id, rule, .. } => (Some(Place::Alternative(id)), rule),
            ActionKind::Present(item) | ActionKind::CloseList(item) => (Some(Place::Item(item)), None),
            _ => (None, None),
        };
        let is_operator = matches!(place, Some(Place::Alternative(id)) if operators.contains(&id));
        for (_, operand) in slots.splice(bottom..top, [(tokens.clone(), is_operator.then_some(nodes.len()))])
        {
            // Precedence plays no part in a derivation, so a chain of operators counts as one node.
            if let Some(operand) = operand.filter(|_| is_operator) {
                nodes[operand] = None;
            }
        }
        nodes.push(place.map(|place| Node { tokens, place, rule }));
    }
    Some(nodes.into_iter().flatten().collect())
}
