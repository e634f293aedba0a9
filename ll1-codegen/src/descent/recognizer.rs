//! The shortcut of `parse_recovering` for valid input.
//!
//! The typed parser is much faster than recovery, but an action that it has run cannot be taken back. So a copy of
//! it with no actions, a *recognizer*, reads the input first.

use super::generator::ActionSite;
use super::names::{Names, item};
use super::plan::Plan;
use super::reader::TokenReader;
use super::units::{self, TooLarge};
use super::{Generator, Scanner, entries};
use crate::model::Model;
use ll1_core::RuleId;
use ll1_core::compile::Compiled;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeSet;

/// Statements that return from `parse_recovering` if the input has no error.
///
/// There are none if an action can fail, since recovery must then go on with the values built so far. Nor are there
/// any with the user's own lexer, which runs only once.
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
    if scanner.is_none() || code.iter().any(|(_, code)| code.can_fail) {
        return Ok(TokenStream::new());
    }
    let found = |value: TokenStream| quote!((#support::Some(#value), #support::Vec::new()));
    let attempt = entries::attempt(generator, reader, plan, rule, found);
    if code.is_empty() {
        return Ok(quote!({ #attempt }));
    }
    let model = without_values(generator.model);
    let bare = Generator::new(&model, &compiled.scheme.shared_items);
    let (bare_reader, bare_plan) = (
        TokenReader::new(&bare, compiled, reader.open_cells, scanner, reader.machine),
        Plan::new(&compiled.scheme, model.rules.len(), &[rule]),
    );
    // Inside `is_valid`, they hide the typed parser's functions of the same names.
    let functions = units::functions(&bare, compiled, &bare_reader, &bare_plan, &mut BTreeSet::new())?;
    let (is_valid, check) =
        (item("is_valid"), entries::attempt(&bare, &bare_reader, &bare_plan, rule, |_| quote!(true)));
    Ok(quote! {
        fn #is_valid<'input>(#input: #input_type) -> #support::bool { #functions #check false }
        if #is_valid(#input) { #attempt }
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
    model.items.values_mut().for_each(|item| item.binding = None);
    model
}
