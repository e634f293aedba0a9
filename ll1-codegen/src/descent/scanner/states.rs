//! States of the DFA as code.
//!
//! The code reads ASCII, and runs of any other text that a state treats alike. Whatever else it meets,
//! and wherever a token would have to fall back, it gives up and lets the table start the lexeme again.

use super::families::Families;
use crate::descent::blocks::{Node, Target, successors, write_blocks};
use crate::descent::names::{local, number};
use crate::descent::structure::Structure;
use ll1_core::compile::automaton::{Lexeme, StateId};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::BTreeMap;

/// With more ranges than this, a table of bytes beats comparing a vector with each.
const MAX_VECTOR_RANGES: usize = 4;

/// How the code for some states ends.
pub struct Endings<'a> {
    /// The value for a lexeme that runs from `start` to `end`, unless the table must be asked.
    pub accept: &'a dyn Fn(Lexeme) -> Option<TokenStream>,
    pub fallback: TokenStream,
}

/// The classes of bytes that runs are scanned for: their ranges, and whether those are negated.
#[derive(Default)]
pub struct Classes(BTreeMap<(Ranges, bool), Ident>);

/// Inclusive ranges of bytes.
type Ranges = Vec<(u8, u8)>;

impl Classes {
    /// The function that scans a run of these ASCII bytes and, if `is_wide`, of all others.
    pub fn run(&mut self, is_member: impl Fn(u8) -> bool, is_wide: bool) -> TokenStream {
        let ranges = ranges((0..0x80).filter(|&byte| is_member(byte) != is_wide));
        let function = if ranges.len() <= MAX_VECTOR_RANGES { quote!(long_run) } else { quote!(short_run) };
        let count = self.0.len();
        let class = self.0.entry((ranges, is_wide)).or_insert_with(|| format_ident!("Class{count}"));
        quote!(#function::<#class>)
    }

    pub fn items(&self) -> TokenStream {
        let item = |((ranges, negated), name): (&(Ranges, bool), &Ident)| {
            let ranges = ranges.iter().map(|(first, last)| quote!((#first, #last)));
            quote! {
                struct #name;
                impl Class for #name {
                    const RANGES: &'static [(u8, u8)] = &[#(#ranges),*];
                    const NEGATED: bool = #negated;
                }
            }
        };
        self.0.iter().map(item).collect()
    }
}

/// The statements that scan `bytes` from `start`, whose byte leads to the state that `firsts` gives.
pub fn scan(
    families: &Families,
    firsts: &BTreeMap<StateId, Vec<u8>>,
    endings: &Endings,
    classes: &mut Classes,
) -> TokenStream {
    let end = local("end");
    let mut states: Vec<StateId> = Vec::new();
    let node_of = |states: &mut Vec<StateId>, state| {
        let known = states.iter().position(|&other| other == state);
        let index = known.unwrap_or_else(|| {
            states.push(state);
            states.len() - 1
        });
        Target::Node(index + 1, Vec::new())
    };
    let leave = |value: &TokenStream| Target::Leave(quote!(return #value));
    let switch = |statements, mut arms: Vec<(TokenStream, Target)>| {
        if let Some((pattern, _)) = arms.last_mut() {
            *pattern = quote!(_);
        }
        Node {
            statements,
            test: (arms.len() > 1).then(|| quote!(byte(bytes, #end))),
            arms,
            ..Node::default()
        }
    };

    let arms = firsts.iter().map(|(&state, bytes)| (pattern(bytes), node_of(&mut states, state))).collect();
    let mut nodes = vec![switch(TokenStream::new(), arms)];
    while let Some(&state) = states.get(nodes.len() - 1) {
        let mut targets = BTreeMap::<StateId, Vec<u8>>::new();
        for byte in 0..0x80 {
            families
                .step(state, byte)
                .into_iter()
                .for_each(|next| targets.entry(next).or_default().push(byte));
        }
        let wide: Vec<_> = families.wide_steps(state).into_iter().collect();
        let is_wide_run = wide == [Some(state)];
        let own = targets.remove(&state).unwrap_or_default();
        let mut statements = quote!(#end += 1;);
        if is_wide_run || !own.is_empty() {
            let run = classes.run(|byte| own.contains(&byte), is_wide_run);
            statements.extend(quote!(#end = #run(bytes, #end);));
        }
        let mut arms: Vec<_> =
            targets.iter().map(|(&next, bytes)| (pattern(bytes), node_of(&mut states, next))).collect();
        let accepted = families.automaton.states[state.index()].accepts.and_then(endings.accept);
        if accepted.is_some() && !is_wide_run && wide != [None] {
            arms.push((quote!(0x80..=0xFE), leave(&endings.fallback)));
        }
        arms.push((TokenStream::new(), leave(accepted.as_ref().unwrap_or(&endings.fallback))));
        nodes.push(switch(statements, arms));
    }
    let body = write_blocks(&nodes, &Structure::new(&successors(&nodes)));
    quote!(let mut #end = start; #body)
}

fn pattern(bytes: &[u8]) -> TokenStream {
    let parts = ranges(bytes.iter().copied()).into_iter().map(|(first, last)| {
        let (from, to) = (number(first), number(last));
        if first == last { quote!(#from) } else { quote!(#from..=#to) }
    });
    quote!(#(#parts)|*)
}

/// Ascending bytes as inclusive ranges.
fn ranges(bytes: impl Iterator<Item = u8>) -> Ranges {
    let mut ranges = Ranges::new();
    for byte in bytes {
        match ranges.last_mut() {
            Some((_, last)) if *last + 1 == byte => *last = byte,
            _ => ranges.push((byte, byte)),
        }
    }
    ranges
}
