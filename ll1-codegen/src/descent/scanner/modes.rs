//! What generated scans need in a grammar with modes or guards.

use crate::descent::names::number;
use ll1_core::compile::automaton::Automaton;
use ll1_core::compile::{Lexing, Spec};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// What stands between a generated scan and the parser.
pub enum Filter {
    None,
    Layout,
    /// With 1 for each byte that a guarded token can start with.
    Guards(Vec<u8>),
    Modes {
        set_count: usize,
    },
    /// Several of those, which only the run time's source of tokens combines.
    Several,
}

impl Filter {
    pub fn new(spec: &Spec, automaton: &Automaton) -> Self {
        let has_only_guards =
            |lexing: &Lexing| *lexing == Lexing { guard: lexing.guard, ..Lexing::default() };
        let set_count = automaton.set_count;
        let starts = automaton.starts.iter().skip(set_count).take(set_count * spec.guarded().len());
        let can_start = |byte: u8| {
            !byte.is_ascii() || starts.clone().any(|&it| automaton.step(it, byte.into()).is_some())
        };
        match (spec.is_stateful(), &spec.lexer.layout) {
            (false, None) => Self::None,
            (false, Some(_)) => Self::Layout,
            (true, None) if !spec.lexer.has_state && !spec.has_code_with_state() => Self::Modes { set_count },
            (true, None)
                if spec.mode_count() == 1 && spec.terminals.iter().all(|it| has_only_guards(&it.lexing)) =>
            {
                Self::Guards((0..=u8::MAX).map(|byte| u8::from(can_start(byte))).collect())
            }
            _ => Self::Several,
        }
    }
}

/// A table of the kinds that the parser takes as they are scanned.
pub(super) fn plain_kinds(spec: &Spec) -> TokenStream {
    let all = spec.terminals.iter().zip(spec.direct_terminals());
    let plain =
        Vec::from_iter(all.map(|(it, is_direct)| u8::from(is_direct && it.lexing.commands.is_empty())));
    let (count, plain) = (number(plain.len()), Literal::byte_string(&plain));
    quote!(static PLAIN_KINDS: [u8; #count] = *#plain;)
}

/// Looks a kind up there.
pub fn is_plain(kind: TokenStream) -> TokenStream {
    quote!(PLAIN_KINDS.get(#kind as usize) == Some(&1))
}

/// For each mode, a pattern and the start of `valid_set` there. The last pattern takes any mode.
pub fn in_each_mode(spec: &Spec, set_count: usize, valid_set: usize) -> Vec<(TokenStream, usize)> {
    let arm = |mode: usize| {
        let (pattern, start) = (number(mode), mode * set_count + valid_set);
        (if mode + 1 < spec.mode_count() { quote!(#pattern) } else { quote!(_) }, start)
    };
    (0..spec.mode_count()).map(arm).collect()
}
