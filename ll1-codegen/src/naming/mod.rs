//! What generated items are called. Views and `#![ast]` name their fields and variants alike.

pub mod variant_names;

use crate::parse::is_keyword;
use crate::resolve::{Caption, snake_case};
use ll1_core::TerminalId;
use ll1_core::compile::{Alternative, Item, ItemKind, Spec, TerminalKind};
use proc_macro2::{Ident, Span};

/// The variants of `Terminal` and `Nonterminal`, which all else is named after unless it has a label.
pub struct Names {
    pub terminals: Vec<String>,
    pub rules: Vec<String>,
}

impl Names {
    pub fn new(spec: &Spec) -> Self {
        Self { terminals: variant_names::terminals(spec), rules: variant_names::rules(spec) }
    }

    /// The field or accessor for a token or a rule that has no label.
    pub fn field(&self, spec: &Spec, item: &Item) -> Option<String> {
        let name = match item.kind {
            ItemKind::Terminal(terminal) if !is_literal(spec, item) => &self.terminals[terminal.index()],
            ItemKind::Rule(rule) => {
                let template = spec.rules[rule.index()].instance.as_ref().map(|instance| &instance.template);
                // A variant's name starts with a letter, but a template may be called `_1`.
                template
                    .filter(|name| name.starts_with(char::is_alphabetic))
                    .unwrap_or(&self.rules[rule.index()])
            }
            _ => return None,
        };
        Some(snake_case(name))
    }

    /// The variant for an alternative: its `=> Name`, or else the name of its only symbol. None stands for `error`.
    pub fn variant(
        &self,
        alternative: Option<&Alternative>,
        caption: &Caption,
        place: Span,
    ) -> Option<Ident> {
        let slots = alternative.map(|it| Vec::from_iter(it.slots().map(|item| &item.kind)));
        let name = match (&caption.name, slots.as_deref()) {
            (Some(name), _) => {
                let mut name = name.clone();
                name.set_span(generated_at(name.span()));
                return Some(name);
            }
            (_, None) => "Error",
            (_, Some([ItemKind::Terminal(terminal)])) => &self.terminals[terminal.index()],
            (_, Some([ItemKind::Rule(rule)])) => &self.rules[rule.index()],
            _ => return None,
        };
        Some(Ident::new(name, generated_at(place)))
    }
}

/// The message for an alternative that [`Names::variant`] has no name for.
pub fn missing_name(owner: &str) -> String {
    format!(
        "this alternative needs a name for its variant of `{owner}`\n\
         help: end it with `=> Name`; only a single token, literal or rule names itself"
    )
}

/// An editor jumps to the user's token, but lints see a name that a macro made.
pub fn generated_at(place: Span) -> Span {
    Span::call_site().located_at(place)
}

/// A field or a method. A keyword is written raw, and the few that cannot be get an underscore.
pub fn member(name: &str, place: Span) -> Ident {
    let span = generated_at(place);
    match name {
        "self" | "Self" | "super" | "crate" | "_" => Ident::new(&format!("{name}_"), span),
        _ if name == "gen" || is_keyword(&Ident::new(name, span)) => Ident::new_raw(name, span),
        _ => Ident::new(name, span),
    }
}

/// Whether it matches nothing but literals.
pub fn is_literal(spec: &Spec, item: &Item) -> bool {
    let is_token = |terminal: TerminalId| spec.terminals[terminal.index()].kind == TerminalKind::Token;
    let mut is_literal = true;
    item.visit(&mut |inner| match inner.kind {
        ItemKind::Terminal(terminal) => is_literal &= !is_token(terminal),
        ItemKind::Rule(_) => is_literal = false,
        _ => {}
    });
    is_literal
}
