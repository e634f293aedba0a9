//! The functions of a parser whose rules are spread over parts: one that makes each part, and one that runs them.
//!
//! A part is a closure because a function could not hand out its stacks: the types of some are only inferred.

use super::Generator;
use super::body::{Body, stack_name};
use super::names::{Names, item, local, number};
use super::plan::{Plan, UnitKind};
use super::reader::TokenReader;
use super::values::TypeId;
use ll1_core::RuleId;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::BTreeSet;

pub struct Parts<'a> {
    pub generator: &'a Generator<'a>,
    pub plan: &'a Plan,
}

/// The local through which parts pass values of this type.
pub fn mailbox(of: TypeId) -> Ident {
    local(format_args!("mailbox_{}", of.0))
}

impl Parts<'_> {
    /// An expression for the `Address` of a rule that its part can be entered for.
    pub fn address(&self, rule: RuleId) -> TokenStream {
        let unit = self.plan.rule(rule).unit;
        let part = number(self.units().take_while(|&other| other != unit).count());
        let (support, entry) = (&self.generator.names.support, number(self.plan.entry_index(rule)));
        quote!(#support::Address { part: #part, entry: #entry })
    }

    /// A call from a public function. It gives an `Option`.
    pub fn call(&self, rule: RuleId) -> TokenStream {
        let Generator { names, signature, values, .. } = self.generator;
        let Names { cursor, input, at, .. } = names;
        let (function, generics, address) = (item("run_parts"), signature.turbofish(), self.address(rule));
        let (context, results) = (signature.context_argument(names), local("values"));
        let index = number(self.results().range(..values.rule(rule)).count());
        quote! {
            #function #generics(#cursor, #input, #at, #address, #context)
                .and_then(|(#results, #at)| #results.#index.map(|#results| (#results, #at)))
        }
    }

    /// The function that makes the part for a unit.
    pub fn constructor(&self, reader: &TokenReader, unit: usize, body: Body) -> TokenStream {
        let Generator { names, signature, .. } = self.generator;
        let Names { support, cursor, input, at, .. } = names;
        let Body { declarations, stacks, statements } = body;
        let [shared, guard, entry, level] = ["shared", "guard", "entry", "level"].map(local);
        let lifetime = super::names::label("run");
        let mailboxes = self.mailboxes(unit).into_iter().map(|of| {
            let (name, of) = (mailbox(of), self.generator.type_tokens(of));
            quote!(#name: &#lifetime #support::Mailbox<#of>)
        });
        let stacks = stacks.into_iter().map(|of| {
            let (stack, annotation) = (stack_name(of), self.generator.type_tokens(of).into_iter());
            quote!(let mut #stack = #support::Stack #(::<#annotation>)* ::on_heap();)
        });
        let (name, generics) = (item(format_args!("part_{unit}")), signature.inner_generics_with(&lifetime));
        let (source, input_type, predicates) =
            (reader.source_type(), &self.generator.names.input_type, &signature.predicates);
        let context_type = signature.context.as_ref().map(|(_, inner)| inner);
        let context = signature.context_parameter(names).into_iter();
        quote! {
            #[doc(hidden)]
            fn #name #generics(
                #shared: &#lifetime #support::RefCell<(&mut #support::Cursor<#source>, #input_type, #context_type)>,
                #(#mailboxes,)*
            ) -> #support::Part<#lifetime> #predicates {
                #(#stacks)*
                #support::part(move |#entry, #level, mut #at| {
                    let #guard = &mut *#shared.borrow_mut();
                    let (#cursor, #input) = (&mut *#guard.0, #guard.1);
                    #(let #context = #guard.2;)*
                    #declarations
                    #statements
                })
            }
        }
    }

    /// The function that makes all parts and runs them. It gives an `Option` for each type in `results`.
    pub fn runner(&self, reader: &TokenReader) -> TokenStream {
        if self.units().next().is_none() {
            return TokenStream::new();
        }
        let Generator { names, signature, .. } = self.generator;
        let Names { support, cursor, input, at, .. } = names;
        let [shared, parts, address] = ["shared", "parts", "address"].map(local);
        let mailboxes: BTreeSet<TypeId> = self.units().flat_map(|unit| self.mailboxes(unit)).collect();
        let mailboxes = mailboxes.into_iter().map(|of| {
            let (name, of) = (mailbox(of), self.generator.type_tokens(of));
            quote!(let #name = #support::Mailbox::<#of>::empty();)
        });
        let turbofish = signature.turbofish();
        let constructions = self.units().map(|unit| {
            let (name, mailboxes) =
                (item(format_args!("part_{unit}")), self.mailboxes(unit).into_iter().map(mailbox));
            quote!(#parts.push(#name #turbofish(&#shared, #(&#mailboxes),*));)
        });
        let (results, result_types): (Vec<_>, Vec<_>) =
            self.results().into_iter().map(|of| (mailbox(of), self.generator.type_tokens(of))).unzip();
        let (name, generics, predicates) =
            (item("run_parts"), signature.inner_generics(), &signature.predicates);
        let (source, input_type) = (reader.source_type(), &self.generator.names.input_type);
        let (parameter, argument) = (signature.context_parameter(names), signature.context_argument(names));
        quote! {
            #[doc(hidden)]
            fn #name #generics(
                #cursor: &mut #support::Cursor<#source>,
                #input: #input_type,
                #at: #support::NextToken,
                #address: #support::Address,
                #parameter
            ) -> #support::Option<((#(#support::Option<#result_types>,)*), #support::NextToken)> #predicates {
                let #shared = #support::RefCell::new((#cursor, #input, #argument));
                #(#mailboxes)*
                let mut #parts = #support::Vec::new();
                #(#constructions)*
                let #at = #support::trampoline(&mut #parts, #address, #at)?;
                #support::Some(((#(#results.take(),)*), #at))
            }
        }
    }

    fn units(&self) -> impl Iterator<Item = usize> {
        (0..self.plan.units.len()).filter(|&unit| self.plan.units[unit].kind == UnitKind::Part)
    }

    /// The types of the values that enter or leave a part.
    fn mailboxes(&self, unit: usize) -> BTreeSet<TypeId> {
        let unit = &self.plan.units[unit];
        unit.entries
            .iter()
            .chain(&unit.remote_callees)
            .map(|&rule| self.generator.values.rule(rule))
            .collect()
    }

    /// The types of the rules in parts that the user can call.
    fn results(&self) -> BTreeSet<TypeId> {
        let rules = self.plan.entries.iter().filter(|&&rule| self.plan.is_in_part(rule));
        rules.map(|&rule| self.generator.values.rule(rule)).collect()
    }
}
