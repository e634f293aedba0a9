//! Which nodes have a lifetime, and which fields need a box.

use super::nodes::{Ast, Element, NodeId};
use super::shape::Count;
use crate::rust::types::has_input_lifetime;
use crate::rust::{flatten, is_punct, is_word};
use ll1_core::graph;
use proc_macro2::TokenTree;
use std::collections::BTreeMap;

/// The generic types that are known to hold their arguments in place. Any other is taken to point to them.
const INLINE: [&str; 2] = ["Option", "Result"];

/// A node that a type names.
#[derive(Clone, Copy)]
struct Mention {
    node: NodeId,
    /// Whether the type holds it in place, and not behind a pointer.
    is_inline: bool,
}

pub fn lay_out(ast: &mut Ast) {
    let by_name =
        ast.nodes.iter().enumerate().map(|(index, node)| (node.name.to_string(), NodeId(index))).collect();
    let in_written: Vec<Vec<Mention>> =
        (0..ast.written.len()).map(|index| mentions(ast, &by_name, index)).collect();
    let mentioned = |element| match element {
        Element::Node(node) => vec![Mention { node, is_inline: true }],
        Element::Written(index) => in_written[index].clone(),
        Element::Text | Element::Span => Vec::new(),
    };

    let count = ast.nodes.len();
    let (mut holders, mut borrowers) = (vec![Vec::new(); count], Vec::new());
    // What each node holds in place: in its tuple variants, and anywhere.
    let (mut in_tuples, mut inline) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    for (index, node) in ast.nodes.iter().enumerate() {
        for (variant, field) in
            node.variants.iter().flat_map(|it| it.fields.iter().map(move |field| (it, field)))
        {
            let borrows = match field.element {
                Element::Written(index) => has_input_lifetime(&ast.written[index]),
                other => other == Element::Text,
            };
            borrowers.extend(borrows.then_some(index));
            for Mention { node, is_inline } in mentioned(field.element) {
                holders[node.0].push(index);
                if is_inline && field.count != Count::Many {
                    inline[index].push(node.0);
                    in_tuples[index].extend(variant.is_tuple.then_some(node.0));
                }
            }
        }
    }

    let borrows = graph::reachable(&holders, borrowers);
    let [in_tuples, inline] = [in_tuples, inline].map(|edges| graph::component_indices(&edges));
    for (index, node) in ast.nodes.iter_mut().enumerate() {
        node.borrows = borrows[index];
        for variant in &mut node.variants {
            // `Stmt::If(If)` needs no box where a field of `If` breaks the cycle.
            let cycles = if variant.is_tuple { &in_tuples } else { &inline };
            let leads_back = |it: &Mention| it.is_inline && cycles[it.node.0] == cycles[index];
            for field in variant.fields.iter_mut().filter(|field| field.count != Count::Many) {
                field.is_boxed = mentioned(field.element).iter().any(leads_back);
            }
        }
    }
}

/// The nodes that a type of the user's names: by a marker, or as `ast::Expr`. A bare `Expr` may be an import or a
/// namesake, and is taken for the node only in the type of a recursive rule.
fn mentions(ast: &Ast, by_name: &BTreeMap<String, NodeId>, written: usize) -> Vec<Mention> {
    let (mut found, mut pending) = (Vec::new(), vec![(ast.written[written].clone(), true)]);
    while let Some((level, is_inline)) = pending.pop() {
        let (tokens, mut is_inline) = (flatten(level), vec![is_inline]);
        for (index, token) in tokens.iter().enumerate() {
            let (before, here) = (&tokens[..index], is_inline.iter().all(|&it| it));
            match token {
                TokenTree::Group(group) => pending.push((group.stream(), here)),
                TokenTree::Ident(name) => {
                    let is_in_ast = matches!(before, [.., module, _, colon] if is_word(Some(module), "ast") && is_punct(Some(colon), ':'));
                    let is_import = !is_punct(before.last(), ':') && ast.recursive.contains(&written);
                    let named = by_name.get(&name.to_string()).copied().filter(|_| is_in_ast || is_import);
                    found.extend(ast.marked(name).or(named).map(|node| Mention { node, is_inline: here }));
                }
                _ if is_punct(Some(token), '<') => {
                    is_inline.push(INLINE.iter().any(|it| is_word(before.last(), it)))
                }
                _ if is_punct(Some(token), '>') && is_inline.len() > 1 => _ = is_inline.pop(),
                _ => {}
            }
        }
    }
    found
}
