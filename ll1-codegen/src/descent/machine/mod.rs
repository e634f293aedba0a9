//! The compiled machine: the table's instructions as code, which builds trees and finds the way to an error.
//!
//! Unlike the typed parser, it keeps the frames and slots of the table-driven parser, so each can take over from the
//! other. Every rule and every stretch of a production is a small function, which keeps rustc's time linear. The code
//! holds none of the user's, so it lives in the hidden module, where plain names are safe.

mod chains;
mod flow;
mod statements;
mod stretch;

use super::Scanner;
use super::names::{number, speed_matters};
use super::scanner::{Filter, in_each_mode, inline, is_plain};
use crate::model::Model;
use chains::chains;
use flow::{Flow, Target};
use ll1_core::compile::{EncodedTable, TerminalKind};
use ll1_runtime::__private::LexerTable;
use ll1_runtime::__private::format::{NONE, ParseTable, RawRule};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use statements::{Writer, function};
use std::collections::{BTreeMap, BTreeSet};
use stretch::is_node;

/// The most instructions of a table that is compiled. rustc checks about ten thousand in a second.
const MAX_INSTRUCTIONS: usize = 100_000;

/// The same where the machine comes on top of a typed parser.
const MAX_TYPED_INSTRUCTIONS: usize = 5_000;

/// With at most this many instructions, the optimiser may make one function of all.
const MAX_MERGED_INSTRUCTIONS: usize = 2_000;

/// If that function has at most this many, each place gets its own copy of all that it calls.
const MAX_INLINED_INSTRUCTIONS: usize = 400;

/// The items for the hidden module. Its constants `TREES` and `RECOGNIZER` are `None` where the table is interpreted.
///
/// There is no `scanner` with the user's own lexer.
pub fn items(model: &Model, table: Option<&EncodedTable>, scanner: Option<&Scanner>) -> TokenStream {
    let constants = |value: TokenStream| {
        quote! {
            pub const TREES: Option<TreeCode> = #value;
            pub const RECOGNIZER: Option<MachineCode<()>> = #value;
        }
    };
    let interpreted = constants(quote!(None));
    let limit = if model.is_typed { MAX_TYPED_INSTRUCTIONS } else { MAX_INSTRUCTIONS };
    // Where tokens overlap, GLL chooses each, and takes far longer than the machine.
    let table = table.filter(|_| !model.is_for_editor && !model.spec.has_overlaps());
    let Some(table) =
        table.map(|it| it.table(LexerTable::EMPTY)).filter(|it| it.instruction_count() <= limit)
    else {
        return quote!(pub mod machine { use super::*; #interpreted });
    };
    let (functions, compiled) =
        (functions(model, &table, scanner), constants(quote!(Some(|turn, sink| run_machine(turn, sink)))));
    let module = quote!(pub mod machine { use super::*; #functions #compiled });
    if !model.is_typed {
        return module;
    }
    let is_worth_it = speed_matters();
    quote!(#[cfg(#is_worth_it)] #module #[cfg(not(#is_worth_it))] pub mod machine { use super::*; #interpreted })
}

fn functions(model: &Model, table: &ParseTable<'_>, scanner: Option<&Scanner>) -> TokenStream {
    let scanner = scanner.filter(|scanner| !matches!(scanner.filter, Filter::Several));
    let flow = Flow::new(table);
    let mut writer = Writer::new(table, &flow, scanner);
    let apart = (table.instruction_count() > MAX_MERGED_INSTRUCTIONS).then(|| quote!(#[inline(never)]));
    let is_small = flow.inlined_size <= MAX_INLINED_INSTRUCTIONS;
    let is_named = Vec::from_iter(model.spec.terminals.iter().map(|it| it.kind == TerminalKind::Token));
    let mut items = TokenStream::new();
    for &target in &flow.targets {
        let (name, body) = match target {
            Target::Rule(rule) => {
                let chains = if is_small { Vec::new() } else { chains(table, &flow, &is_named, rule) };
                let shortcuts = TokenStream::from_iter(chains.iter().map(|chain| writer.chain(chain)));
                let body = rule_body(table, &flow, &mut writer, rule);
                (function(target), quote!(#shortcuts #body))
            }
            Target::Address(address) => (function(target), writer.stretch(address)),
        };
        let always = inline(true);
        let (attribute, body) = match is_small {
            true if flow.is_shared(target) => (Some(&always), quote!(o.share(#always |o| { #body }))),
            true => (Some(&always), body),
            false => (apart.as_ref().filter(|_| flow.is_entry(target)), body),
        };
        items.extend(
            quote!(#attribute fn #name(m: &mut Registers<'_, '_>, o: &mut impl Sink) -> u32 { #body }),
        );
    }
    let arms = flow.entries().map(|address| {
        let (body, address) = (writer.entry(address), number(address));
        quote!(#address => { #body })
    });
    items.extend(quote! {
        fn run_machine(turn: Turn<'_, '_>, sink: &mut impl Sink) -> Option<()> {
            turn.take(sink, |m, o, mut address| {
                while m.may_go_on() {
                    address = match address { #(#arms)* _ => break };
                }
                address
            })
        }
    });
    items.extend(helpers(model, scanner, &writer.valid_sets, is_small));
    items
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
    let marker = |valid_set: usize| format_ident!("FirstBytes{valid_set}");
    let (mut scanning, mut scanned) = (Vec::new(), BTreeMap::new());
    for (scanner, &valid_set) in
        scanner.into_iter().flat_map(|scanner| valid_sets.iter().map(move |it| (scanner, it)))
    {
        let mut scan = |method: TokenStream, valid_set: usize, more: TokenStream| {
            scanned.insert(valid_set, &scanner.first_bytes[&valid_set]);
            let marker = marker(valid_set);
            quote!(m.#method::<#marker>(o, #more))
        };
        let body = match &scanner.filter {
            Filter::None | Filter::Several => scan(quote!(advance_scanning), valid_set, quote!()),
            Filter::Layout => scan(quote!(advance_in_line), valid_set, quote!()),
            Filter::Guards(starts) => {
                scan(quote!(advance_guarded), valid_set, Literal::byte_string(starts).to_token_stream())
            }
            &Filter::Modes { set_count } => {
                let lanes = in_each_mode(&model.spec, set_count, valid_set).into_iter();
                let (modes, scans): (Vec<_>, Vec<_>) = lanes
                    .map(|(mode, start)| (mode, scan(quote!(advance_scanning), start, quote!())))
                    .unzip();
                let is_plain = is_plain(quote!(m.token.kind));
                quote! {
                    m.keep_modes();
                    match m.mode { #(#modes => #scans,)* }
                    if !(#is_plain) { m.pass_in_mode(o) }
                }
            }
        };
        let name = format_ident!("next_{valid_set}");
        scanning.push(quote!(#inline fn #name(#both) { #body; }));
    }
    scanning.extend(scanned.into_iter().map(|(valid_set, items)| {
        let marker = marker(valid_set);
        quote!(struct #marker; impl FirstBytes for #marker { #items })
    }));
    quote! {
        #(#scanning)*
        #[inline] pub fn reserve(o: &mut impl Sink) { o.reserve::<1>(); }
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
    let is_node = is_node(table, rule);
    let productions = &flow.productions[usize::from(rule)];
    let default = match productions[..] {
        [only] => Some(only),
        _ => table.detour(rule).or(is_nullable.then_some(raw.exit_production)),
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
