//! What an action's tokens refer to. Actions are never parsed, so this errs towards yes.

use crate::model::{Binding, Model};
use crate::parse::unraw;
use crate::rust::{descendants, hygiene};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};

/// Standard macros that hide no `?` and no `return`.
const PLAIN_MACROS: [&str; 8] =
    ["vec", "format", "matches", "assert", "assert_eq", "panic", "unreachable", "todo"];

/// A piece of the user's code, and what it refers to.
pub struct Code {
    pub body: Group,
    /// A variable for each hygiene with which the code names `text`. So too for `span` and the context.
    pub text: Vec<Ident>,
    pub span: Vec<Ident>,
    pub context: Vec<Ident>,
    /// Each `at` of `at @ X`, with the slot of its item.
    pub item_spans: Vec<(usize, Ident)>,
    pub can_fail: bool,
}

impl Code {
    /// `bindings` hide `text`, `span` and the context.
    pub fn new(body: Group, bindings: &[&Binding], model: &Model) -> Self {
        let context = model.context.as_ref().map(|context| &context.name);
        let find = |name: &str| -> Vec<Span> {
            let mut mentions = hygiene::mentions(body.stream(), name);
            // An editor can only offer what is in scope.
            if model.is_for_editor && mentions.is_empty() {
                mentions.push(Span::call_site().resolved_at(body.span()));
            }
            for binding in bindings.iter().filter(|binding| unraw(&binding.name) == name) {
                mentions.retain(|&mention| !hygiene::is_same(mention, binding.name.span()));
            }
            mentions
        };
        let built_in = |name: &str| match context {
            Some(context) if unraw(context) == name => Vec::new(),
            _ => find(name).into_iter().map(|mention| Ident::new(name, mention)).collect(),
        };
        let context_variables = |declared: &Ident| {
            let variable = |mention| {
                let mut name = declared.clone();
                name.set_span(declared.span().resolved_at(mention));
                name
            };
            find(&unraw(declared)).into_iter().map(variable).collect()
        };
        Self {
            text: built_in("text"),
            span: built_in("span"),
            context: context.map(context_variables).unwrap_or_default(),
            item_spans: Vec::new(),
            can_fail: can_fail(body.stream()),
            body,
        }
    }

    pub fn needs_span(&self) -> bool {
        !self.text.is_empty() || !self.span.is_empty() || !self.item_spans.is_empty() || self.can_fail
    }
}

/// Whether the action can leave early, by `?`, by `return`, or through a macro that does either.
fn can_fail(tokens: TokenStream) -> bool {
    let mut previous_word = None::<String>;
    descendants(tokens).any(|token| {
        let word = previous_word.take();
        match token {
            TokenTree::Ident(ident) => previous_word.insert(ident.to_string()) == "return",
            TokenTree::Punct(mark) if mark.as_char() == '!' => {
                word.is_some_and(|word| word != "if" && !PLAIN_MACROS.contains(&word.as_str()))
            }
            TokenTree::Punct(mark) => mark.as_char() == '?',
            _ => false,
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use quote::quote;

    #[test]
    fn only_early_exits_can_fail() {
        for fallible in [quote!(f(x?)), quote!(return Err(e)), quote!(bail!("no"))] {
            assert!(can_fail(fallible));
        }
        for plain in [quote!(vec![a]), quote!(if !a { -b } else { f(!c) })] {
            assert!(!can_fail(plain));
        }
    }
}
