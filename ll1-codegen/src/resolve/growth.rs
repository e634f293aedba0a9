//! Finds the rules with parameters whose expansion has no end.
//!
//! In `Nest<X> -> X | "(" Nest<Pair<X>> ")";` the argument of `Nest` comes back to `Nest` inside a larger one.
//! Take the parameters as nodes, and each passing of one as an edge: the expansion ends exactly if no cycle has
//! an edge that wraps its argument.

use crate::model::Extent;
use crate::parse::{ItemKind, Rule, Symbol, unraw};
use ll1_core::graph;
use std::collections::BTreeMap;

/// A use that passes on a larger argument, round and round.
pub struct EndlessUse {
    /// The index of the template that holds it.
    pub template: usize,
    pub parameter: String,
    pub extent: Extent,
}

/// One use for each cycle. `indices` leads from the name of a template to its place in `templates`.
pub fn endless_uses(templates: &[Rule], indices: &BTreeMap<String, usize>) -> Vec<EndlessUse> {
    let (mut first_node, mut successors) = (Vec::new(), Vec::new());
    for template in templates {
        first_node.push(successors.len());
        successors.resize(successors.len() + template.parameters.len(), Vec::new());
    }
    let mut wrapping = Vec::new();
    for (template, rule) in templates.iter().enumerate() {
        for item in rule.items() {
            let ItemKind::Instance { name, arguments } = &item.kind else { continue };
            let Some(&used) = indices.get(&unraw(name)) else { continue };
            for (position, argument) in arguments.iter().enumerate().take(templates[used].parameters.len()) {
                for part in argument.with_parts() {
                    let ItemKind::Symbol(Symbol::Name(name)) = &part.kind else { continue };
                    let Some(own) = rule.parameter(name) else { continue };
                    let (from, to) = (first_node[template] + own, first_node[used] + position);
                    successors[from].push(to);
                    if matches!(argument.kind, ItemKind::Instance { .. }) {
                        wrapping.push((
                            from,
                            to,
                            EndlessUse { template, parameter: unraw(name), extent: item.extent },
                        ));
                    }
                }
            }
        }
    }
    let mut component_of = vec![0; successors.len()];
    for (index, component) in graph::components(&successors).into_iter().enumerate() {
        component.into_iter().for_each(|node| component_of[node] = index);
    }
    let mut found = BTreeMap::new();
    for (from, _, endless) in
        wrapping.into_iter().filter(|&(from, to, _)| component_of[from] == component_of[to])
    {
        found.entry(component_of[from]).or_insert(endless);
    }
    found.into_values().collect()
}
