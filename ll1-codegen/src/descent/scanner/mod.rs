//! The lexer as code.
//!
//! A table for each valid-token set turns a lexeme's first byte into a *code*: the kind of the token, if that byte tells it, or
//! else which function must scan on. `lexeme` writes the lexer that the table-driven parser calls, and `advance` the
//! one that is fused with the typed parser. The code holds none of the user's, so it lives in the hidden module,
//! where plain names are safe.

mod advance;
mod classes;
mod families;
mod keywords;
mod lexeme;
mod states;

pub use advance::source_type;

use super::names::{number, support};
use classes::Classes;
use families::{Families, First};
use keywords::Keywords;
use ll1_core::compile::automaton::Automaton;
use ll1_core::compile::{Compiled, Spec, ValidSetId};
use ll1_core::{Symbol, TerminalId};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use std::collections::BTreeSet;

/// A parser that matches terminals in at most this many places gets a copy of the lexer's hot path in
/// each, so that every place has branches of its own for the processor to learn.
const MAX_INLINED_SITES: usize = 32;

/// How to find where a terminal ends, once it is known to come next.
pub enum End {
    /// After this many bytes.
    Length(usize),
    /// `Scanner::token_end` has it.
    Scanned,
    /// This function gives it, unless the token is broken.
    Function(Ident),
}

pub struct Scanner {
    /// By `TerminalId`. Empty if there is no typed parser.
    pub ends: Vec<End>,
    /// By `ValidSetId`: the first valid-token set that lexes the same.
    valid_sets: Vec<usize>,
    /// Whether some lexemes are too intricate for code, so that the table must be quick too.
    pub needs_table: bool,
    /// The contents of the hidden module.
    pub items: TokenStream,
}

impl Scanner {
    pub fn new(spec: &Spec, compiled: &Compiled, full: &Automaton, is_typed: bool) -> Self {
        let grammar = &compiled.scheme.grammar;
        let symbols = grammar.productions().flat_map(|(_, production)| &production.body);
        let sites = symbols.filter(|symbol| matches!(symbol, Symbol::Terminal(_))).count();
        let peeks = grammar.rules().any(|rule| compiled.table.depth(rule) > Some(1));

        let (keywords, reduced) = keywords::extract(spec, compiled.valid_sets.sets()).unzip();
        let (keywords, automaton) = (keywords.unwrap_or_default(), reduced.as_ref().unwrap_or(full));
        let families = Families::new(spec, automaton, &keywords);
        let firsts = || families.firsts.values().flatten().copied();
        let needs_table = firsts().any(|first| first == First::Table);
        let scanned: BTreeSet<First> =
            firsts().filter(|it| matches!(it, First::Family(_) | First::Wide(_))).collect();
        let first_alike = |start| full.starts.iter().position(|other| other == start).unwrap_or(0);
        let valid_sets: Vec<usize> = full.set_starts().iter().map(first_alike).collect();
        let mut writer = Writer {
            spec,
            families,
            keywords,
            valid_sets: &valid_sets,
            scanned: scanned.into_iter().collect(),
            is_small: sites <= MAX_INLINED_SITES,
            classes: Classes::default(),
            items: TokenStream::new(),
        };
        writer.code_tables();
        writer.lexeme(needs_table);
        let ends = if is_typed { writer.fused_lexer(peeks, !compiled.open.is_empty()) } else { Vec::new() };
        writer.items.extend(writer.classes.items);
        Self { ends, needs_table, items: writer.items, valid_sets }
    }

    /// The path of the function for `LexerTable::scan`.
    pub fn lexeme(&self) -> TokenStream {
        let support = support();
        quote!(#support::lexeme)
    }

    /// `fn(&mut Scanner, bytes, offset) -> NextToken`: skips from `offset` to the next token.
    pub fn advance(&self, valid_set: ValidSetId) -> Ident {
        format_ident!("advance_{}", self.valid_sets[valid_set.index()])
    }

    /// `fn(&mut Scanner, bytes, depth, Token) -> Option<Token>`: the token after another.
    pub fn peek(&self, valid_set: ValidSetId) -> Ident {
        format_ident!("peek_{}", self.valid_sets[valid_set.index()])
    }
}

struct Writer<'a> {
    spec: &'a Spec,
    families: Families<'a>,
    keywords: Keywords,
    valid_sets: &'a [usize],
    /// The first bytes that have a function to learn their lexeme's kind, in the order of their codes.
    scanned: Vec<First>,
    is_small: bool,
    classes: Classes,
    items: TokenStream,
}

/// In a debug build, inlining only makes stack frames large and compiling slow.
fn inline(always: bool) -> TokenStream {
    if always { quote!(#[cfg_attr(not(debug_assertions), inline(always))]) } else { quote!(#[inline]) }
}

impl Writer<'_> {
    /// The terminals' kinds come first, so one comparison tells whether a code is a kind.
    fn code(&self, first: First) -> usize {
        let kinds = self.spec.terminals.len();
        match first {
            First::Lazy(terminal) => terminal.index(),
            First::Blank => kinds,
            First::Table | First::Invalid => kinds + 1,
            First::Family(_) | First::Wide(_) => kinds + 2 + self.scanned.partition_point(|&it| it < first),
        }
    }

    /// One of each set of valid-token sets that lex the same.
    fn distinct_valid_sets(&self) -> BTreeSet<usize> {
        self.valid_sets.iter().copied().collect()
    }

    /// By byte.
    fn firsts(&self, valid_set: usize) -> &[First] {
        &self.families.firsts[&self.families.automaton.starts[valid_set]]
    }

    /// `CODES_n` for each distinct valid-token set, and `CODES` with a reference for every valid-token set.
    fn code_tables(&mut self) {
        let fits_bytes = self.code(First::Table) + self.scanned.len() <= u8::MAX.into();
        let cell = if fits_bytes { quote!(u8) } else { quote!(u16) };
        for valid_set in self.distinct_valid_sets() {
            let codes =
                self.firsts(valid_set).iter().map(|&first| self.code(first)).chain([TerminalId::END.index()]);
            let value = if fits_bytes {
                // One literal compiles much faster than 257.
                let bytes = Literal::byte_string(&codes.map(|code| code as u8).collect::<Vec<_>>());
                quote!(*#bytes)
            } else {
                let codes = codes.map(number);
                quote!([#(#codes),*])
            };
            let name = format_ident!("CODES_{valid_set}");
            self.items.extend(quote!(static #name: [#cell; 257] = #value;));
        }
        let (count, names) = (
            number(self.valid_sets.len()),
            self.valid_sets.iter().map(|valid_set| format_ident!("CODES_{valid_set}")),
        );
        if self.distinct_valid_sets().len() > 1 {
            self.items.extend(quote!(static CODES: [&[#cell; 257]; #count] = [#(&#names),*];));
        }
    }
}
