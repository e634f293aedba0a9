//! The compiled machine: the table's instructions as code, which builds trees and finds the way to an error.
//!
//! Unlike the typed parser, it keeps the frames and slots of the table-driven parser, so each can take over from the
//! other. Every rule and every stretch of a production is a small function, which keeps rustc's time linear. The code
//! holds none of the user's, so it lives in the hidden module, where plain names are safe.

mod flow;
mod statements;
mod stretch;

use super::Scanner;
use super::names::{number, support};
use super::scanner::inline;
use crate::model::Model;
use flow::{Flow, Target};
use ll1_core::compile::EncodedTable;
use ll1_runtime::__private::LexerTable;
use ll1_runtime::__private::format::{NONE, ParseTable, RawRule};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use statements::{Writer, function, has_token};
use std::collections::{BTreeMap, BTreeSet};

/// The most instructions of a table that is compiled. rustc checks about ten thousand in a second.
const MAX_INSTRUCTIONS: usize = 100_000;

/// The same where the machine comes on top of a typed parser.
const MAX_TYPED_INSTRUCTIONS: usize = 5_000;

/// With at most this many instructions, the optimiser may make one function of all.
const MAX_MERGED_INSTRUCTIONS: usize = 2_000;

/// If that function has at most this many, each place gets its own copy of all that it calls.
const MAX_INLINED_INSTRUCTIONS: usize = 400;

/// A grammar's compiled machine.
#[derive(Default)]
pub struct Machine {
    /// The contents of the hidden module. There are none if the table is interpreted.
    pub items: TokenStream,
}

impl Machine {
    /// There is no `scanner` with the user's own lexer.
    pub fn new(model: &Model, table: &EncodedTable, scanner: Option<&Scanner>) -> Self {
        let table = &table.table(LexerTable::EMPTY);
        let limit = if model.is_typed { MAX_TYPED_INSTRUCTIONS } else { MAX_INSTRUCTIONS };
        // Where tokens overlap, GLL chooses each, and takes far longer than the machine.
        if model.is_for_editor || model.spec.has_overlaps() || table.instruction_count() > limit {
            return Self::default();
        }
        let flow = Flow::new(table);
        let mut writer = Writer::new(table, &flow, scanner);
        let apart = (table.instruction_count() > MAX_MERGED_INSTRUCTIONS).then(|| quote!(#[inline(never)]));
        let is_small = flow.inlined_size <= MAX_INLINED_INSTRUCTIONS;
        let mut items = TokenStream::new();
        for &target in &flow.targets {
            let (name, body) = match target {
                Target::Rule(rule) => (function(target), rule_body(table, &flow, &mut writer, rule)),
                Target::Address(address) => (function(target), writer.stretch(address)),
            };
            let apart =
                if is_small { Some(inline(true)) } else { apart.clone().filter(|_| flow.is_entry(target)) };
            items.extend(
                quote!(#apart fn #name(m: &mut Registers<'_, '_>, o: &mut impl Sink) -> u32 { #body }),
            );
        }
        let arms = flow.entries().map(|address| {
            let (body, address) = (writer.entry(address), number(address));
            quote!(#address => { #body })
        });
        items.extend(quote! {
            pub fn run_machine(turn: Turn<'_, '_>, sink: &mut impl Sink) -> Option<()> {
                turn.take(sink, |m, o, mut address| {
                    while m.may_go_on() {
                        address = match address { #(#arms)* _ => break };
                    }
                    address
                })
            }
        });
        items.extend(helpers(model, scanner, &writer.valid_sets, is_small));
        Self { items }
    }

    /// An expression of type `Option<MachineCode<_>>`.
    pub fn code(&self) -> TokenStream {
        let support = support();
        if self.items.is_empty() {
            return quote!(#support::None);
        }
        quote!(#support::Some(|__turn, __sink| #support::run_machine(__turn, __sink)))
    }
}

/// The functions that the statements call, which decide what is inlined.
fn helpers(
    model: &Model,
    scanner: Option<&Scanner>,
    valid_sets: &BTreeSet<usize>,
    is_small: bool,
) -> TokenStream {
    let inline = if is_small { inline(true) } else { quote!(#[inline(never)]) };
    let both = quote!(m: &mut Registers<'_, '_>, o: &mut impl Sink);
    let advance =
        if model.spec.lexer.layout.is_some() { quote!(advance_in_line) } else { quote!(advance_scanning) };
    let scanning =
        scanner.into_iter().flat_map(|scanner| valid_sets.iter().map(|it| (it, &scanner.first_bytes[it])));
    let scanning = scanning.map(|(valid_set, items)| {
        let (name, marker) = (format_ident!("next_{valid_set}"), format_ident!("FirstBytes{valid_set}"));
        quote! {
            struct #marker;
            impl FirstBytes for #marker { #items }
            #inline fn #name(#both) { m.#advance::<#marker>(o); }
        }
    });
    quote! {
        #(#scanning)*
        #[inline] pub fn reserve(o: &mut impl Sink) { o.reserve(); }
        #[inline] pub fn leaf(#both, kind: u16, has_slot: bool) { o.leaf(Token { kind, ..m.token }, has_slot); }
        #inline pub fn first_leaf(#both, kind: u16) { o.first_leaf(Token { kind, ..m.token }); }
        #inline pub fn node_with_leaf(#both, kind: u16, rule: u16, alternative: u16) {
            o.node_with_leaf(rule, alternative, Token { kind, ..m.token });
        }
        #inline pub fn node(o: &mut impl Sink, rule: u16, alternative: u16) { o.node(rule, alternative, true); }
    }
}

/// Chooses a production. On a token that fits none, it takes the empty one, as the typed parser does.
fn rule_body(table: &ParseTable<'_>, flow: &Flow, writer: &mut Writer<'_>, rule: u16) -> TokenStream {
    let raw = table.rule(rule);
    let is_nullable = raw.has(RawRule::NULLABLE);
    let is_node = table.is_user_rule(rule) && has_token(table, rule);
    let productions = &flow.productions[usize::from(rule)];
    let default = match productions[..] {
        [only] => Some(only),
        _ => is_nullable.then_some(raw.exit_production),
    };
    let mut kinds = BTreeMap::<Option<u16>, Vec<_>>::new();
    for (terminal, production) in table.row(rule).filter(|&(_, it)| it.is_none() || it != default) {
        kinds.entry(production).or_default().push(number(terminal));
    }
    let undecided = kinds.remove(&None);
    let otherwise =
        default.map_or_else(|| quote!(m.fail()), |it| writer.production((rule, it), false, is_node));
    let arms = productions.iter().filter(|&&it| Some(it) != default).map(|&production| {
        let (own, raw) = (number(production), table.production(production));
        let patterns =
            if undecided.is_some() { std::slice::from_ref(&own) } else { &kinds[&Some(production)] };
        let (guard, body) = (
            (raw.guard != NONE).then(|| number(raw.guard)).into_iter(),
            writer.production((rule, production), true, is_node),
        );
        quote!(#(#patterns)|* #(if m.level <= #guard)* => { #body })
    });
    let arms: TokenStream = arms.collect();
    let test = match undecided {
        None if arms.is_empty() => return otherwise,
        None => quote!(m.token.kind),
        Some(undecided) => {
            let decided = kinds.iter().map(|(production, kinds)| quote!(#(#kinds)|* => #production,));
            quote!((match m.token.kind { #(#decided)* #(#undecided)|* => m.decide(#rule), _ => #NONE }))
        }
    };
    quote!(match #test { #arms _ => { #otherwise } })
}
