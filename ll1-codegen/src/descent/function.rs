//! The function for a unit that is no part, and calls of it.

use super::Generator;
use super::body::{Body, stack_name};
use super::names::{Names, item, local, number};
use super::parts::Parts;
use super::plan::{Plan, Unit};
use super::reader::TokenReader;
use ll1_core::RuleId;
use proc_macro2::TokenStream;
use quote::quote;

/// More stacks than this are kept in memory. The optimiser would spill their fields, and copy them on most jumps.
const MAX_STACKS_IN_REGISTERS: usize = 6;

/// A call of the function for `rule`, at the level `level` if it takes one. It gives an `Option`.
pub fn call(generator: &Generator, plan: &Plan, rule: RuleId, level: TokenStream) -> TokenStream {
    if plan.is_in_part(rule) {
        return Parts { generator, plan }.call(rule);
    }
    let Generator { names, signature, .. } = generator;
    let Names { cursor, input, at, .. } = names;
    let unit = plan.rule(rule).unit;
    let entries = &plan.units[unit].entries;
    let (function, generics) = (item(format_args!("rules_{unit}")), signature.turbofish());
    let entry = (entries.len() > 1).then(|| number(plan.entry_index(rule)));
    let level = takes_level(plan, &plan.units[unit]).then_some(level).into_iter();
    let (entries, context) = (entry.iter(), signature.context_argument(names));
    let call = quote!(#function #generics(#cursor, #input, #at, #(#entries,)* #(#level,)* #context));
    let Some(entry) = entry else { return call };
    let values = local("values");
    quote!(#call.and_then(|(#values, #at)| #values.#entry.map(|#values| (#values, #at))))
}

fn takes_level(plan: &Plan, unit: &Unit) -> bool {
    unit.entries.iter().any(|&entry| plan.rule(entry).takes_level)
}

/// A function with several entries returns a tuple with an `Option` for each.
pub fn definition(
    generator: &Generator,
    reader: &TokenReader,
    plan: &Plan,
    index: usize,
    body: Body,
) -> TokenStream {
    let (unit, Body { declarations, stacks, statements }) = (&plan.units[index], body);
    let Generator { names, signature, .. } = generator;
    let Names { support, cursor, input, input_type, at, .. } = names;
    let are_many = stacks.len() > MAX_STACKS_IN_REGISTERS;
    let stacks = stacks.iter().map(|&of| {
        let (buffer, stack) = (local(format_args!("buffer_{}", of.0)), stack_name(of));
        let annotation = generator.type_tokens(of).into_iter();
        let pin = are_many.then(|| quote!(::core::hint::black_box(&mut #stack);));
        quote!(let mut #buffer = #support::Buffer::new(); let mut #stack = #support::Stack #(::<#annotation>)* ::new(&mut #buffer); #pin)
    });
    let results: Vec<_> =
        unit.entries.iter().map(|&entry| generator.type_tokens(generator.result(entry))).collect();
    let result = if let [only] = results.as_slice() {
        quote!(#only)
    } else {
        quote!((#(#support::Option<#results>),*))
    };
    let entry = (unit.entries.len() > 1).then(|| local("entry")).into_iter();
    let level = takes_level(plan, unit).then(|| local("level")).into_iter();
    let (name, generics, predicates) =
        (item(format_args!("rules_{index}")), signature.inner_generics(), &signature.predicates);
    let (source, context) = (reader.source_type(), signature.context_parameter(names));
    // With the parentheses, rustc's message on a type that lacks its lifetime counts these parameters, and does
    // not name them.
    quote! {
        #[doc(hidden)]
        fn #name #generics(
            (#cursor): &mut #support::Cursor<#source>,
            (#input): #input_type,
            mut #at: #support::NextToken,
            #(#entry: #support::usize,)*
            #(#level: #support::u32,)*
            #context
        ) -> #support::Option<(#result, #support::NextToken)> #predicates {
            #declarations
            #(#stacks)*
            #statements
        }
    }
}
