//! The derived types, as data.

use super::shape::{Count, Shape};
use ll1_core::RuleId;
use ll1_core::compile::Alternative;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct NodeId(pub usize);

#[derive(Default)]
pub struct Ast {
    /// By `NodeId`: those of rules, then those of groups.
    pub nodes: Vec<Node>,
    /// The types of the user's that fields have, with `'input` for their elided lifetimes. They may hold markers.
    pub written: Vec<TokenStream>,
    /// The indices of those that recursive rules have.
    pub(super) recursive: BTreeSet<usize>,
    /// What `#![ast(derive(…))]` adds.
    pub derives: Vec<TokenStream>,
    /// By the text of a rule's `marker`.
    pub(super) markers: BTreeMap<String, NodeId>,
}

impl Ast {
    /// The node that this name is the marker of.
    pub fn marked(&self, name: &Ident) -> Option<NodeId> {
        self.markers.get(&name.to_string()).copied()
    }

    /// The type of a node, after the path of its module.
    pub fn path(&self, id: NodeId, module: TokenStream) -> TokenStream {
        let Node { name, borrows, .. } = &self.nodes[id.0];
        let lifetime = borrows.then(|| quote!(<'input>));
        quote!(#module #name #lifetime)
    }
}

/// The type of a rule, or of a labelled group that no other type fits.
pub struct Node {
    pub name: Ident,
    /// The rule, or the one that holds the group.
    pub rule: RuleId,
    /// For a group, its label.
    pub label: Option<String>,
    /// If not, it is a struct with the fields of its one variant.
    pub is_enum: bool,
    pub variants: Vec<Variant>,
    /// Whether it has the lifetime `'input`.
    pub borrows: bool,
}

impl Node {
    pub(super) fn new(name: Ident, rule: RuleId, label: Option<String>) -> Self {
        Self { name, rule, label, is_enum: false, variants: Vec::new(), borrows: false }
    }
}

pub struct Variant {
    pub name: Ident,
    /// Whether its one field has no name.
    pub is_tuple: bool,
    pub fields: Vec<Field>,
    /// Whether a span follows the fields. A tuple variant needs none if it holds the node of its rule.
    pub has_span: bool,
    /// The alternatives of this name.
    pub sources: Vec<Source>,
}

impl Variant {
    /// Whether the two have the same fields, in any order.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        let has = |own: &Field| {
            other
                .fields
                .iter()
                .any(|it| (&it.name, it.element, it.count) == (&own.name, own.element, own.count))
        };
        self.is_tuple == other.is_tuple
            && self.fields.len() == other.fields.len()
            && self.fields.iter().all(has)
    }

    /// Takes on the alternatives of one that is like it.
    pub(super) fn join(&mut self, other: Self) {
        for Field { name, mut symbols, .. } in other.fields {
            for own in self.fields.iter_mut().filter(|own| own.name == name) {
                symbols.retain(|symbol| !own.symbols.contains(symbol));
                own.symbols.append(&mut symbols);
            }
        }
        self.sources.extend(other.sources);
    }
}

/// An alternative that builds a variant.
pub struct Source {
    /// None for `error`.
    pub alternative: Option<Alternative>,
    pub docs: TokenStream,
    /// The variables of its action, with what each holds.
    pub(super) bindings: Vec<(Ident, Shape)>,
}

pub struct Field {
    pub name: Ident,
    pub element: Element,
    pub count: Count,
    pub is_boxed: bool,
    /// The different symbols that it holds, as they are written.
    pub symbols: Vec<String>,
}

/// The type of one symbol in a field.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Element {
    /// A piece of the input.
    Text,
    Span,
    Node(NodeId),
    /// An index into `Ast::written`.
    Written(usize),
}
