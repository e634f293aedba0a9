//! The shortcut of `parse_recovering` for valid input.
//!
//! The typed parser is much faster than recovery, but an action that it has run cannot be taken back. So a copy of
//! it with no actions, a *recognizer*, reads the input first.

use super::generator::ActionSite;
use super::names::{Names, item, local, speed_matters};
use super::plan::{Plan, UnitKind};
use super::reader::TokenReader;
use super::units::{self, TooLarge};
use super::{Generator, Scanner, entries, lenient};
use crate::model::Model;
use ll1_core::RuleId;
use ll1_core::compile::Compiled;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::HashSet;

/// Statements that return from `parse_recovering` if the input has no syntax error.
///
/// There are none with the user's own lexer, which runs only once. Nor are there any if an action can fail and the
/// parser is in parts, since a lenient copy of that would take too long to compile.
pub fn shortcut(
    generator: &Generator,
    compiled: &Compiled,
    (reader, scanner): (&TokenReader, Option<&Scanner>),
    plan: &Plan,
    rule: RuleId,
) -> Result<TokenStream, TooLarge> {
    let Names { support, input, input_type, .. } = &generator.names;
    let code: Vec<_> =
        generator.code.iter().filter(|(site, _)| !matches!(site, ActionSite::Error(_))).collect();
    let can_fail = code.iter().any(|(_, code)| code.can_fail);
    if scanner.is_none() || can_fail && plan.units.iter().any(|unit| unit.kind == UnitKind::Part) {
        return Ok(TokenStream::new());
    }
    // In a block, the functions of a copy hide the typed parser's functions of the same names.
    let copy = |generator: &Generator, result: &dyn Fn(TokenStream) -> TokenStream| {
        let reader = TokenReader::new(generator, compiled, reader.open_cells, scanner);
        let plan = Plan::new(&compiled.scheme, generator.model.rules.len(), &[rule]);
        let functions = units::functions(generator, compiled, &reader, &plan, &mut HashSet::new())?;
        let attempt = entries::attempt(generator, &reader, &plan, rule, result);
        Ok(quote!(#functions #attempt))
    };
    let shared_items = &compiled.scheme.shared_items;
    let attempt = if can_fail {
        let errors = lenient::errors(generator, &local("state"));
        copy(&Generator::new(generator.model, shared_items).lenient(), &|value| quote!((#value, #errors)))?
    } else {
        let found = |value: TokenStream| quote!((#support::Some(#value), #support::Vec::new()));
        entries::attempt(generator, reader, plan, rule, found)
    };
    if code.is_empty() {
        return Ok(quote!({ #attempt }));
    }
    let model = without_values(generator.model);
    let (is_valid, check) =
        (item("is_valid"), copy(&Generator::new(&model, shared_items), &|_| quote!(true))?);
    let condition = can_fail.then(speed_matters).into_iter();
    Ok(quote! {
        #(#[cfg(#condition)])*
        {
            fn #is_valid<'input>(#input: #input_type) -> #support::bool { #check false }
            if #is_valid(#input) { #attempt }
        }
    })
}

/// The same grammar with no types, bindings, actions or context.
fn without_values(model: &Model) -> Model {
    let mut model = Model { context: None, error_type: None, ..model.clone() };
    for rule in &mut model.rules {
        (rule.value_type, rule.error_alternative) = (None, None);
    }
    for terminal in &mut model.terminals {
        (terminal.value_type, terminal.action) = (None, None);
    }
    model.alternatives.values_mut().for_each(|alternative| alternative.action = None);
    model.span_bindings.clear();
    model.items.values_mut().for_each(|item| item.binding = None);
    model
}
