//! The statements for the instructions of a production. `m` is the run time's `Registers`, and `o` its `Sink`.

use super::chains::{Chain, Link, Operand};
use super::flow::{Flow, Target};
use super::stretch::{Slots, beyond_empty, has_token, is_general, is_node, stretch};
use crate::descent::Scanner;
use crate::descent::names::number;
use ll1_runtime::__private::format::{Call, NONE, Op, ParseTable, RawAction};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use std::collections::BTreeSet;

pub fn function(target: Target) -> Ident {
    match target {
        Target::Rule(rule) => format_ident!("rule_{rule}"),
        Target::Address(address) => format_ident!("stretch_{address}"),
    }
}

pub struct Writer<'a> {
    table: &'a ParseTable<'a>,
    flow: &'a Flow,
    /// None with the user's own lexer.
    scanner: Option<&'a Scanner>,
    has_levels: bool,
    /// Those that the code scans in.
    pub valid_sets: BTreeSet<usize>,
}

impl<'a> Writer<'a> {
    pub fn new(table: &'a ParseTable<'a>, flow: &'a Flow, scanner: Option<&'a Scanner>) -> Self {
        let has_levels = (0..table.production_count()).any(|it| table.production(it).guard != NONE);
        Self { table, flow, scanner, has_levels, valid_sets: BTreeSet::new() }
    }

    /// The first stretch of a production of `rule`. If `is_chosen`, a decision has tested the next token. If
    /// `is_node`, the production makes a node that is certain to have a leaf.
    pub fn production(
        &mut self,
        (rule, production): (u16, u16),
        is_chosen: bool,
        is_node: bool,
    ) -> TokenStream {
        let raw = self.table.production(production);
        let (function, steps) = (Target::Rule(rule), stretch(self.table, raw.address));
        let (Op::Match { terminal, valid_set }, true) = (steps[0].1, is_node) else {
            let operator = (raw.guard != NONE).then(|| quote!(o.reserve_for_operator();));
            let (begin, rest) =
                (is_node.then(|| quote!(reserve(o);)), self.steps(function, &steps, is_chosen));
            return quote!(#operator #begin #rest);
        };
        let (check, advance) = (self.check(terminal, is_chosen), self.advance(valid_set));
        let action = if let Op::Act(id) = steps[1].1 { Some(self.table.action(id)) } else { None };
        let (first, length) = match action {
            Some(RawAction { inputs: 1, delay: 0, rule, detail }) if rule != NONE => {
                (quote!(node_with_leaf(m, o, #terminal, #rule, #detail);), 2)
            }
            _ => (quote!(first_leaf(m, o, #terminal);), 1),
        };
        let rest = self.steps(function, &steps[length..], false);
        quote!(#check #first #advance #rest)
    }

    /// A statement that takes all links of `chain` if the next token leads there.
    pub fn chain(&mut self, Chain { terminal, links, operand }: &Chain) -> TokenStream {
        let (mut level, mut frames) = (if self.has_levels { quote!(m.level) } else { quote!(0) }, Vec::new());
        for &Link { address, call, .. } in links {
            let back = number(address + 1);
            frames.extend((!call.has(Call::IS_LAST)).then(|| quote!((#back, #level))));
            if self.has_levels && call.level != NONE {
                level = number(call.level).into_token_stream();
            }
        }
        let (callee, calls) =
            (Target::Rule(links[links.len() - 1].call.rule), quote!(m.push_all([#(#frames),*], #level);));
        let Some(Operand { address, continuations, nodes }) = operand else {
            let count = number(links.iter().filter(|link| is_node(self.table, link.rule)).count());
            let callee = jump(callee);
            return quote!(if m.token.kind == #terminal { o.reserve::<#count>(); #calls return #callee; });
        };
        let steps = stretch(self.table, *address);
        let Op::Match { valid_set, .. } = steps[0].1 else { unreachable!("an operand is a terminal") };
        let (check, advance) = (self.check(*terminal, true), self.advance(valid_set));
        let (count, rest) = (number(nodes.len()), self.steps(callee, &steps[1..], false));
        let nodes = nodes.iter().map(|(rule, alternative)| quote!((#rule, #alternative)));
        let ending = quote!(o.nodes([#(#nodes),*]); return m.pop(););
        let kinds = Vec::from_iter(continuations.iter().copied().map(number));
        let going_on = (!kinds.is_empty())
            .then(|| quote!(if let #(#kinds)|* = m.token.kind { #calls return { #rest }; }));
        quote! {
            if m.token.kind == #terminal {
                #check o.reserve::<#count>(); leaf(m, o, #terminal, true); #advance #going_on #ending
            }
        }
    }

    /// The body of the function for an address.
    pub fn stretch(&mut self, address: u32) -> TokenStream {
        self.steps(Target::Address(address), &stretch(self.table, address), false)
    }

    /// An expression that goes on at an entry.
    pub fn entry(&self, address: u32) -> TokenStream {
        match self.table.op(address) {
            Op::Call(call) if self.flow.waiting_calls.contains(&address) => self.call(address, call),
            _ => jump(Target::Address(address)),
        }
    }

    fn steps(&mut self, function: Target, steps: &[(u32, Op)], mut is_chosen: bool) -> TokenStream {
        let (slots, mut statements) = (Slots::new(self.table, steps), TokenStream::new());
        for (index, &(address, op)) in steps.iter().enumerate() {
            let has_slot = !slots.needless.contains(&index);
            let empty_slot = has_slot.then(|| quote!(o.empty_slot();));
            let next = self.flow.direct.get(&(function, address));
            statements.extend(match op {
                Op::Match { terminal, valid_set } => {
                    let check = self.check(terminal, std::mem::take(&mut is_chosen));
                    let advance = (terminal != 0).then(|| self.advance(valid_set));
                    advance.map_or_else(
                        || quote!(#check #empty_slot),
                        |it| quote!(#check leaf(m, o, #terminal, #has_slot); #it),
                    )
                }
                Op::Act(id) if is_general(self.table, id) => quote!(o.action(#id);),
                Op::Act(id) => {
                    let RawAction { inputs, rule, detail, .. } = self.table.action(id);
                    let first = empty_slot.filter(|_| inputs == 0);
                    let merged = slots.merged.get(&index).map(|&count| quote!(o.merge(#count);));
                    let node = (rule != NONE).then(|| match has_token(self.table, rule) {
                        true => quote!(node(o, #rule, #detail);),
                        false => quote!(o.node(#rule, #detail, false);),
                    });
                    quote!(#first #merged #node)
                }
                Op::CheckNonAssoc { tail, level } => {
                    quote!(m.check_non_associative(#address, #tail, #level);)
                }
                Op::Do { .. } => {
                    is_chosen = false;
                    quote!(m.run_effect(#address, o);)
                }
                Op::Test(test) if test.is_of_gap() => quote!(m.test(#address);),
                Op::Test(test) => {
                    let kinds = (0..self.table.terminal_count()).filter(|&it| self.table.is_tested(test, it));
                    let (kinds, holds) = (kinds.map(number), !test.is_negated);
                    quote!(if (false #(|| m.token.kind == #kinds)*) != #holds { m.fail(); })
                }
                Op::Call(call) => {
                    is_chosen = false;
                    let exit = if next.is_some() { self.call(address, call) } else { quote!(#address) };
                    let kinds = beyond_empty(self.table, call.rule).map(number);
                    if index + 1 == steps.len() {
                        exit
                    } else {
                        let owed = slots.owed(index).map(|_| quote!(o.empty_slot();));
                        quote!(if let #(#kinds)|* = m.token.kind { #(#owed)* return { #exit }; })
                    }
                }
                Op::Return { .. } => match next {
                    Some(&next @ Target::Address(address)) => {
                        let next = jump(next);
                        quote!(match m.pop() { #address => #next, other => other })
                    }
                    _ => quote!(m.pop()),
                },
            });
        }
        statements
    }

    fn call(&self, address: u32, call: Call) -> TokenStream {
        let back = (!call.has(Call::IS_LAST)).then(|| number(address + 1)).into_iter();
        let level = (self.has_levels && call.level != NONE).then(|| number(call.level)).into_iter();
        let callee = jump(Target::Rule(call.rule));
        let own = if self.has_levels { quote!(m.level) } else { quote!(0) };
        quote!(#(m.push(#back, #own);)* #(m.level = #level;)* #callee)
    }

    /// Makes sure that the next token is this terminal, and that its end is known.
    fn check(&self, terminal: u16, is_certain: bool) -> Option<TokenStream> {
        let kind = number(terminal);
        match self.scanner.and_then(|scanner| scanner.lazy_scans.get(&terminal.into())) {
            Some(scan) => Some(quote!(m.expect_whole(#kind, #scan);)),
            None => (!is_certain).then(|| quote!(m.expect(#kind);)),
        }
    }

    fn advance(&mut self, valid_set: u16) -> TokenStream {
        let Some(scanner) = self.scanner else { return quote!(m.advance(o, #valid_set);) };
        let valid_set = scanner.valid_sets[usize::from(valid_set)];
        self.valid_sets.insert(valid_set);
        let advance = format_ident!("next_{valid_set}");
        quote!(#advance(m, o);)
    }
}

fn jump(target: Target) -> TokenStream {
    let function = function(target);
    quote!(#function(m, o))
}
