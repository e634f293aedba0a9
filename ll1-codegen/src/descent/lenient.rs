//! The copy of the typed parser that goes on after an action has failed, for input with no syntax error.
//!
//! It does what `runtime recovery/values.rs` would. An action that fails gives no value, nor does any that would take
//! that slot, up to a rule with an `error` alternative.

use super::actions::{Actions, Expression};
use super::generator::{ActionSite, Generator};
use super::names::{Names, local};
use ll1_core::compile::ActionKind;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// An `Option` of what `expression` gives, if all `variables` hold a value. Each comes with whether that is used.
pub fn value(
    actions: &mut Actions<'_>,
    action: ActionKind,
    variables: &[(bool, Ident)],
    expression: Expression,
) -> TokenStream {
    let generator = actions.generator;
    let support = &generator.names.support;
    let mut value = noted(generator, expression);
    if !variables.is_empty() {
        let names = variables.iter().map(|(_, name)| name);
        let patterns =
            variables.iter().map(|(is_used, name)| if *is_used { quote!(#name) } else { quote!(_) });
        value = quote!(if let (#(#support::Some(#patterns),)*) = (#(#names,)*) { #value } else { #support::None });
    }
    let Some(fallback) = ActionSite::of(action).and_then(|site| generator.fallback(site)) else {
        return value;
    };
    let (broken, name) = (noted(generator, actions.call(fallback, &[])), local("value"));
    quote!({ let #name = #value; if #support::Option::is_some(&#name) { #name } else { #broken } })
}

fn noted(generator: &Generator, Expression { tokens, can_fail }: Expression) -> TokenStream {
    let Names { support, cursor, span, .. } = &generator.names;
    if can_fail { quote!(#cursor.failures.note(#tokens, #span)) } else { quote!(#support::Some(#tokens)) }
}

/// An expression for the list of errors, which it takes from the cursor in `state`.
pub fn errors(generator: &Generator, state: &Ident) -> TokenStream {
    let Names { support, input, .. } = &generator.names;
    let [error, errors, own] = ["error", "errors", "own_errors"].map(local);
    let Some(convert) = super::errors::error_conversion(generator.model, support) else {
        return quote!(#state.failures.into_errors(#input, |#error| #error.0));
    };
    quote!({
        let mut #own = <#support::OwnErrors<_> as ::core::default::Default>::default();
        let #errors = #state.failures.into_errors(#input, |#error| #own.keep(#error));
        #own.restore_all(#errors, #convert)
    })
}
