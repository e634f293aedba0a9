//! Keeps rustc from finding a second error in the user's code, where the first left a type unknown.

use super::bindings;
use crate::model::Model;
use crate::unknown::{unknown_type, unknown_value};
use ll1_core::compile::AlternativeId;
use ll1_core::{RuleId, TerminalId};
use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use quote::quote;

/// The parts of a grammar whose type a mistake has left unknown.
#[derive(Default)]
pub struct UnknownTypes {
    /// Rules whose type is not known.
    pub rules: Vec<RuleId>,
    /// Terminals whose type or action is not known.
    pub terminals: Vec<TerminalId>,
    /// Alternatives whose value is not known, each with the bindings that it does have.
    pub alternatives: Vec<(AlternativeId, Vec<Ident>)>,
}

impl UnknownTypes {
    /// Gives each of them the type that fits anywhere. The user's actions stay inside.
    pub fn fill_in(&self, model: &mut Model) {
        let value = unknown_value();
        for rule in &self.rules {
            model.rules[rule.index()].value_type = Some(unknown_type());
        }
        for terminal in &self.terminals {
            let code = &mut model.terminals[terminal.index()];
            code.value_type.get_or_insert_with(unknown_type);
            code.action.get_or_insert_with(|| braces(value.clone()));
            model.spec.terminals[terminal.index()].has_action = true;
        }
        for (id, bound) in &self.alternatives {
            let Some(code) = model.alternatives.get_mut(id) else { continue };
            // Any other name in the action may be a binding that could not be read.
            let is_known = |name: &Ident| {
                bound.contains(name)
                    || model.span_bindings.values().any(|other| other == name)
                    || name == "text"
                    || name == "span"
                    || model.context.as_ref().is_some_and(|context| context.name == *name)
            };
            let names = code
                .action
                .iter()
                .flat_map(bindings::variables)
                .filter(|name| !is_known(name) && !model.is_for_editor);
            let action = code.action.iter();
            code.action = Some(braces(quote!(#(let mut #names = #value;)* #(let _ = #action;)* #value)));
        }
    }
}

fn braces(code: TokenStream) -> Group {
    Group::new(Delimiter::Brace, code)
}
