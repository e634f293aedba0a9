//! `parse_recovering`: the table-driven parser recovers, and asks this code for each value.
//!
//! Its values wait on one stack, so they share an enum with a variant for each type. That costs time,
//! which is why `parse` is compiled apart and knows nothing of `error` alternatives, unless only the table-driven
//! parser can read its tokens.

use super::actions::{Actions, Expression};
use super::generator::{ActionSite, Generator};
use super::names::{Names, item, item_span, local, number, table};
use super::values::TypeId;
use super::{Entry, state};
use crate::resolve::EntryKind;
use ll1_core::compile::{ActionKind, Compiled, Scheme};
use ll1_core::{RuleId, TerminalId};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// rustc's time grows with the square of a closure's size. So a large grammar's actions are spread over closures
/// with this many each.
const ACTIONS_PER_CLOSURE: usize = 100;

struct Writer<'a> {
    generator: &'a Generator<'a>,
    actions: Actions<'a>,
    /// The types that have a variant.
    types: BTreeSet<TypeId>,
}

/// The statements of the function.
pub fn body(
    generator: &Generator,
    compiled: &Compiled,
    &Entry { rule: entry, kind, .. }: &Entry,
    used: &mut HashSet<ActionSite>,
) -> TokenStream {
    let Names { support, input, span, .. } = &generator.names;
    let mut writer =
        Writer { generator, actions: Actions::new(generator), types: BTreeSet::from([TypeId::UNIT]) };
    let [request, id, index, slots, value, errors, tokens, collected, payloads] =
        ["request", "id", "index", "slots", "value", "errors", "tokens", "collected", "payloads"].map(local);
    let terminals = writer.terminal_arms();
    let actions = writer.action_arms(&compiled.scheme, used);
    let broken: TokenStream =
        (0..generator.model.rules.len()).filter_map(|rule| writer.error_arm(RuleId::new(rule))).collect();
    let (result, nothing) = (writer.variant(generator.values.rule(entry)), writer.variant(TypeId::UNIT));

    let recovers = kind == EntryKind::Recovering;
    let (kind, table, entry, max_depth) =
        (item("kind"), table(), number(entry.index()), generator.max_depth());
    let (setup, source, attach) = match generator.signature.token_type {
        Some(_) => (
            quote! {
                let mut #collected = #support::collect(#input, #tokens, #kind);
                let mut #payloads = #collected.take_values();
            },
            quote!(#collected.source()),
            quote!(let #errors = #collected.attach_all(#errors);),
        ),
        None => (quote!(), quote!(#support::Source::new(#input)), quote!()),
    };
    let (own_errors, source) = (local("own_errors"), state::attach(generator.model, source, input));
    let (open, restore) = match super::error_conversion(generator.model, support) {
        Some(convert) => (
            quote!(let mut #own_errors = <#support::OwnErrors<_> as ::core::default::Default>::default();),
            quote!(let #errors = #own_errors.restore_all(#errors, #convert);),
        ),
        None => Default::default(),
    };
    used.extend(writer.actions.sites());
    let variants: Vec<Ident> = writer.types.iter().map(|&of| variant_name(of)).collect();
    // Every use of the enum waits for each type that rustc does not know yet, at a cost that is quadratic.
    let types = writer.types.iter().map(|&of| generator.type_tokens(of).unwrap_or_else(|| quote!(_)));
    let (values, declarations) = (item("Value"), &writer.actions.declarations);
    let mut value_type = quote!(#values<#(#types),*>);
    let mut built = quote!(match #request {
        #support::Build::Token { kind: #id, span: #span, index: #index } => match #id { #terminals _ => #nothing(()) },
        #support::Build::Action { id: #id, inputs: mut #slots, span: #span } => match #id { #actions _ => #nothing(()) },
        #support::Build::Broken { rule: #id, span: #span } => match #id { #broken _ => #nothing(()) },
    });
    if writer.is_measured() {
        let (levels, depth) = (levels(generator, &compiled.scheme), local("depth"));
        value_type = quote!(#support::Measured<#value_type>);
        built = quote!({
            let (#span, #depth) = #support::measure(&#request, &[#(#levels),*], #max_depth)?;
            #support::Measured { value: #built, span: #span, depth: #depth }
        });
    }
    let result = writer.pattern(quote!(#result(#value)));
    let outcome =
        if recovers { quote!((#value, #errors)) } else { quote!(#support::first_error_or(#value, #errors)) };
    quote! {
        enum #values<#(#variants),*> { #(#variants(#variants)),* }
        #declarations
        #setup
        #open
        let (#value, #errors) = #table.build_values::<#value_type>((#entry, #recovers), #source, #max_depth, &mut |#request| #support::Ok(#built));
        #attach
        #restore
        let #value = if let #support::Some(#result) = #value { #support::Some(#value) } else { #support::None };
        #outcome
    }
}

/// The ids of the actions that add a level to a value, in order.
fn levels(generator: &Generator, scheme: &Scheme) -> Vec<Literal> {
    let levels = &generator.model.depths.levels;
    let adds_level = |kind| matches!(kind, ActionKind::Alternative { id, .. } if levels.contains(&id));
    (0..scheme.actions.len()).filter(|&id| adds_level(scheme.actions[id].kind)).map(number).collect()
}

fn variant_name(of: TypeId) -> Ident {
    format_ident!("__Type{}", of.0)
}

impl Writer<'_> {
    /// Whether each value comes with its span and its depth.
    fn is_measured(&self) -> bool {
        let model = self.generator.model;
        !model.span_bindings.is_empty() || !model.depths.levels.is_empty()
    }

    /// The pattern for what recovery holds, given that for the enum.
    fn pattern(&self, value: TokenStream) -> TokenStream {
        let support = &self.generator.names.support;
        if self.is_measured() { quote!(#support::Measured { value: #value, .. }) } else { value }
    }

    fn variant(&mut self, of: TypeId) -> TokenStream {
        self.types.insert(of);
        let (values, variant) = (item("Value"), variant_name(of));
        quote!(#values::#variant)
    }

    fn terminal_arms(&mut self) -> TokenStream {
        let Generator { names: Names { support, input, span, .. }, model, values, .. } = self.generator;
        let mut kinds = BTreeMap::<TypeId, Vec<_>>::new();
        for index in 1..model.terminals.len() {
            kinds.entry(values.matched(TerminalId::new(index))).or_default().push(number(index));
        }
        let (payloads, index) = (local("payloads"), local("index"));
        let arm = |(of, kinds): (TypeId, Vec<_>)| {
            let value = match of {
                TypeId::TEXT => quote!(#support::text(#input, #span.start, #span.end)),
                TypeId::TOKEN => quote!(#support::payload(&mut #payloads, #index)?),
                _ => quote!(()),
            };
            let variant = self.variant(of);
            quote!(#(#kinds)|* => #variant(#value),)
        };
        kinds.into_iter().map(arm).collect()
    }

    fn action_arms(&mut self, scheme: &Scheme, used: &mut HashSet<ActionSite>) -> TokenStream {
        let Generator { names: Names { support, .. }, values, .. } = self.generator;
        let actions: Vec<_> =
            scheme.actions_in_use().into_iter().map(|id| (id.index(), scheme.action(id).kind)).collect();
        let is_large = actions.len() > 2 * ACTIONS_PER_CLOSURE;
        // Those with inferred types share their phantoms, and must stay together.
        let (apart, together): (Vec<_>, Vec<_>) = actions.into_iter().partition(|&(_, action)| {
            let is_written = |of: &TypeId| self.generator.type_tokens(*of).is_some();
            is_large
                && values
                    .action_signature(action)
                    .is_some_and(|it| it.slots.iter().chain([&it.result]).all(is_written))
        });
        let mut arms: TokenStream =
            together.iter().filter_map(|&(id, action)| self.action_arm(id, action)).collect();
        for chunk in apart.chunks(ACTIONS_PER_CLOSURE) {
            let outer = std::mem::replace(&mut self.actions, Actions::new(self.generator));
            let inner: TokenStream =
                chunk.iter().filter_map(|&(id, action)| self.action_arm(id, action)).collect();
            let own = std::mem::replace(&mut self.actions, outer);
            used.extend(own.sites());
            let (ids, declarations) = (chunk.iter().map(|&(id, _)| number(id)), own.declarations);
            let [id, error] = ["id", "error"].map(local);
            arms.extend(quote! {
                #(#ids)|* => (|| -> #support::Result<_, #support::ActionError> {
                    #declarations
                    #support::Ok(match #id { #inner _ => #support::mismatch() })
                })().map_err(|#error| #error.0)?,
            });
        }
        arms
    }

    fn action_arm(&mut self, id: usize, action: ActionKind) -> Option<TokenStream> {
        let signature = self.generator.values.action_signature(action)?;
        let (support, slots) = (&self.generator.names.support, local("slots"));
        let (mut statements, mut inputs, mut next) = (TokenStream::new(), Vec::new(), 0);
        for slot in self.generator.spanned_slots(action) {
            let name = item_span(slot);
            statements.extend(quote!(let #name = #slots.as_slice()[#slot].span;));
        }
        for &slot in &signature.used {
            let of = signature.slots[slot];
            let name = (of != TypeId::UNIT).then(|| local(format_args!("input_{slot}")));
            if let Some(name) = &name {
                let (variant, skipped) = (self.variant(of), slot - std::mem::replace(&mut next, slot + 1));
                let pattern = self.pattern(quote!(#variant(#name)));
                statements.extend(quote! {
                    let #support::Some(#pattern) = ::core::iter::Iterator::nth(&mut #slots, #skipped) else {
                        #support::mismatch()
                    };
                });
            }
            inputs.push(name);
        }
        let expression = self.actions.apply(action, &signature, &inputs);
        Some(self.arm(id, statements, expression, signature.result))
    }

    fn error_arm(&mut self, rule: RuleId) -> Option<TokenStream> {
        let site = ActionSite::Error(rule);
        let expression = self.generator.code.contains_key(&site).then(|| self.actions.call(site, &[]))?;
        Some(self.arm(rule.index(), TokenStream::new(), expression, self.generator.values.rule(rule)))
    }

    fn arm(
        &mut self,
        id: usize,
        statements: TokenStream,
        expression: Expression,
        result: TypeId,
    ) -> TokenStream {
        let (id, variant, tokens, error) =
            (number(id), self.variant(result), expression.tokens, local("error"));
        let own_errors = local("own_errors");
        let cause = match self.generator.model.error_type {
            Some(_) => quote!(#own_errors.keep(#error)),
            None => quote!(#error.0),
        };
        let unwrap = expression.can_fail.then(|| quote!(.map_err(|#error| #cause)?));
        quote!(#id => { #statements #variant(#tokens #unwrap) })
    }
}
