//! The type that each token and rule has in a field.

use super::nodes::{Ast, Element};
use crate::naming::is_literal;
use crate::resolve::Resolved;
use crate::rust::types::with_input_lifetime;
use crate::rust::{descendants, flatten, is_punct, is_word};
use crate::unknown::unknown_type;
use ll1_core::compile::{Item, ItemKind};
use ll1_core::{TerminalId, graph};
use proc_macro2::{TokenStream, TokenTree};
use std::collections::HashMap;

pub struct Symbols {
    /// By `TerminalId`, and by `RuleId`.
    terminals: Vec<Element>,
    rules: Vec<Element>,
    unit: Element,
    /// The type that a mistake has left unknown.
    pub unknown: Element,
}

impl Symbols {
    /// Adds the user's types to `ast`, which has its markers.
    pub fn new(resolved: &Resolved<'_>, ast: &mut Ast) -> Self {
        let Resolved { model, unknown_types, .. } = resolved;
        let texts = match model.spec.lexer.is_bytes {
            true => ["&'input[u8]", "&'input[::core::primitive::u8]"],
            false => ["&'inputstr", "&'input::core::primitive::str"],
        };
        let mut known = HashMap::from(texts.map(|text| (text.to_owned(), Element::Text)));
        known.extend(ast.markers.iter().map(|(marker, &node)| (marker.clone(), Element::Node(node))));
        let mut element = |written: &TokenStream| {
            let written = with_input_lifetime(written.clone());
            *known.entry(written.to_string().replace(' ', "")).or_insert_with(|| {
                ast.written.push(written);
                Element::Written(ast.written.len() - 1)
            })
        };
        let (unit, unknown) = (element(&quote::quote!(())), element(&unknown_type()));
        let terminals =
            model.terminals.iter().map(|it| it.value_type.as_ref().map_or(Element::Text, &mut element));
        let mut terminals: Vec<Element> = terminals.collect();
        let mut rules: Vec<Element> =
            model.rules.iter().map(|it| it.value_type.as_ref().map_or(unit, &mut element)).collect();
        for terminal in
            unknown_types.terminals.iter().filter(|it| model.terminals[it.index()].value_type.is_none())
        {
            terminals[terminal.index()] = unknown;
        }
        unknown_types.rules.iter().for_each(|rule| rules[rule.index()] = unknown);
        let callees = model.spec.callees();
        for rule in
            graph::components(&callees).into_iter().filter(|it| graph::is_cycle(&callees, it)).flatten()
        {
            if let Element::Written(index) = rules[rule] {
                ast.recursive.insert(index);
            }
        }
        Self { terminals, rules, unit, unknown }
    }

    /// None unless the item is a symbol with a node in the tree.
    pub fn element(&self, item: &Item) -> Option<Element> {
        match item.kind {
            ItemKind::Terminal(terminal) if terminal != TerminalId::END => {
                Some(self.terminals[terminal.index()])
            }
            ItemKind::Rule(rule) => Some(self.rules[rule.index()]),
            _ => None,
        }
    }

    /// Whether it holds nothing but literals, tokens of indentation and symbols of type `()`. Those need a label.
    pub fn is_silent(&self, resolved: &Resolved<'_>, item: &Item) -> bool {
        let (spec, mut is_silent) = (&resolved.model.spec, true);
        item.visit(&mut |part| {
            is_silent &= self.element(part).is_none_or(|element| element == self.unit)
                || is_literal(spec, part)
                || matches!(part.kind, ItemKind::Terminal(terminal) if spec.is_layout(terminal));
        });
        is_silent
    }
}

/// The first generic parameter of the context that a type names. No derived type has those.
pub fn context_parameter(resolved: &Resolved<'_>, written: &TokenStream) -> Option<String> {
    let tokens: Vec<TokenTree> = descendants(written.clone()).collect();
    resolved.model.context.as_ref()?.generics.iter().find_map(|generic| {
        let generic = flatten(generic.clone());
        let is_lifetime = is_punct(generic.first(), '\'');
        let name = generic.get(usize::from(is_lifetime || is_word(generic.first(), "const")))?.to_string();
        let is_use = |index: usize| {
            is_word(tokens.get(index), &name) && is_punct(tokens[..index].last(), '\'') == is_lifetime
        };
        let shown = if is_lifetime { format!("'{name}") } else { name.clone() };
        (shown != "'input" && (0..tokens.len()).any(is_use)).then_some(shown)
    })
}
