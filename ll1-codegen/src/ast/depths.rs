//! Which values count for `max_depth`.
//!
//! The parser's own count leaves out chains such as `1 + 1 + …`, which it reads in a loop. Their values are as deep as
//! they are long, and all that Rust derives for them recurses.

use super::nodes::Ast;
use crate::model::Depths;
use ll1_core::RuleId;
use ll1_core::compile::{Alternative, Spec};
use ll1_core::graph;
use std::collections::BTreeSet;

/// A level is a value of a derived type, from an alternative that leads back to its own rule.
pub fn find(spec: &Spec, ast: &Ast, derived: &BTreeSet<RuleId>) -> Depths {
    let callees = spec.callees();
    let callers = graph::reversed(&callees);
    // An action in a rule with a derived type may build a level too.
    let of_rules = derived
        .iter()
        .flat_map(|&rule| spec.rules[rule.index()].alternatives.iter().map(move |it| (rule, it)));
    let of_groups = ast.nodes.iter().filter(|node| node.label.is_some()).flat_map(|node| {
        let sources = node.variants.iter().flat_map(|variant| &variant.sources);
        sources.filter_map(|source| Some((node.rule, source.alternative.as_ref()?)))
    });
    let cycles = graph::component_indices(&callees);
    let leads_back = |&(rule, it): &(RuleId, &Alternative)| {
        it.callees().iter().any(|&it| cycles[it] == cycles[rule.index()])
    };
    let (owners, levels): (Vec<_>, _) =
        of_rules.chain(of_groups).filter(leads_back).map(|(rule, it)| (rule.index(), it.id)).unzip();
    let [below, above] = [&callees, &callers].map(|edges| graph::reachable(edges, owners.iter().copied()));
    Depths {
        levels,
        rules: (0..callees.len()).filter(|&rule| below[rule] && above[rule]).map(RuleId::new).collect(),
    }
}
