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
mod modes;
mod states;

pub use advance::source_type;
pub use modes::{Filter, in_each_mode, is_plain};

use super::names::{number, support};
use classes::{Classes, byte_pattern};
use families::{Families, First};
use keywords::Keywords;
use ll1_core::compile::automaton::{Automaton, StateId};
use ll1_core::compile::{Compiled, Spec, ValidSetId};
use ll1_core::{Symbol, TerminalId};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// A parser that matches terminals in at most this many places gets a copy of the lexer's hot path in
/// each, so that every place has branches of its own for the processor to learn.
const MAX_INLINED_SITES: usize = 32;

/// A family that starts with more bytes than this is usually that of names.
const MIN_COMMON_BYTES: usize = 10;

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
    pub valid_sets: Vec<usize>,
    /// For the compiled machine, by terminal: the function that scans it once its first byte has told it.
    pub lazy_scans: BTreeMap<usize, Ident>,
    /// For each of those valid-token sets: the items that implement `FirstBytes`.
    pub first_bytes: HashMap<usize, TokenStream>,
    /// What the compiled machine adds to its scan.
    pub filter: Filter,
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
        // With lanes, a start must tell its valid-token set, which may lex otherwise in another lane.
        let alike = |(own, start)| {
            full.starts.iter().position(|other| other == start).filter(|_| !spec.is_stateful()).unwrap_or(own)
        };
        let valid_sets: Vec<usize> = full.set_starts().iter().enumerate().map(alike).collect();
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
        let mut lazy_scans = writer.lexeme(needs_table);
        // The layout makes some of its tokens out of no text.
        lazy_scans.retain(|&terminal, _| !spec.is_layout(TerminalId::new(terminal)));
        lazy_scans.retain(|&terminal, _| spec.terminals[terminal].lexing.guard.is_none());
        let filter = Filter::new(spec, full);
        if let Filter::Modes { .. } = filter {
            let direct = spec.direct_terminals();
            lazy_scans.retain(|&terminal, _| direct[terminal]);
            writer.items.extend(modes::plain_kinds(spec));
        }
        let first_bytes =
            writer.distinct_valid_sets().into_iter().map(|it| (it, writer.first_bytes(it))).collect();
        let ends = if is_typed { writer.fused_lexer(peeks, !compiled.open.is_empty()) } else { Vec::new() };
        writer.items.extend(writer.classes.items);
        Self { ends, needs_table, items: writer.items, valid_sets, lazy_scans, first_bytes, filter }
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

/// How most names are scanned.
struct Common {
    /// A pattern for the codes of their first bytes.
    codes: TokenStream,
    /// Statements that give what `lexeme` does, from `lexer`, `bytes` and `start`.
    scan: TokenStream,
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
pub fn inline(always: bool) -> TokenStream {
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

    /// Those of them that the parser names. The other lanes are the run time's to choose.
    fn parsers_valid_sets(&self) -> BTreeSet<usize> {
        let count = if self.spec.is_stateful() { self.families.automaton.set_count } else { usize::MAX };
        self.valid_sets.iter().copied().take(count).collect()
    }

    /// By byte.
    fn firsts(&self, valid_set: usize) -> &[First] {
        &self.families.firsts[&self.families.automaton.starts[valid_set]]
    }

    fn first_bytes(&mut self, valid_set: usize) -> TokenStream {
        let (codes, blank) = (format_ident!("CODES_{valid_set}"), number(self.code(First::Blank)));
        let blanks = match &Vec::from_iter(self.blank_targets(valid_set))[..] {
            [(state, bytes)]
                if self.families.byte_targets(*state).get(state) == Some(bytes)
                    && self.families.wide_targets(*state).is_empty() =>
            {
                Some(self.classes.run(|byte| bytes.contains(&byte)))
            }
            _ => None,
        };
        let common = self
            .common_family(valid_set)
            .map(|Common { codes, scan }| quote!(if let #codes = code { #scan } else));
        let (joins_blanks, inline, valid_set) = (blanks.is_some(), inline(true), number(valid_set));
        let blanks = blanks
            .map_or_else(|| quote!(::core::cmp::min(offset, bytes.len())), |run| quote!(#run(bytes, offset)));
        quote! {
            const VALID_SET: u16 = #valid_set;
            const BLANK: u16 = #blank;
            const JOINS_BLANKS: bool = #joins_blanks;
            #inline fn code(bytes: &[u8], offset: usize) -> u16 { #codes[byte(bytes, offset)] as u16 }
            #inline fn blanks(bytes: &[u8], offset: usize) -> usize { #blanks }
            #inline fn scan(lexer: &Lexer<'_>, bytes: &[u8], start: usize, code: u16) -> (u16, usize) {
                let _ = (bytes, code);
                #common { lexeme(lexer, start, #valid_set) }
            }
        }
    }

    /// The family that gets a test of its own, if any. That predicts better than a jump through a table.
    fn common_family(&self, valid_set: usize) -> Option<Common> {
        let width = |first: &First| self.firsts(valid_set).iter().filter(|&other| other == first).count();
        let families =
            self.scanned.iter().copied().filter(|it| matches!(it, First::Family(_)) && width(it) > 0);
        let common = families.clone().max_by_key(width).filter(|first| width(first) > MIN_COMMON_BYTES)?;
        let (mut codes, mut exceptions) = (Vec::new(), [false; 256]);
        for first in families {
            if let (First::Family(state), First::Family(model)) = (first, common)
                && let Some(bytes) = self.families.exceptions(state, model)
            {
                codes.push(number(self.code(first)));
                bytes.into_iter().for_each(|byte| exceptions[usize::from(byte)] = true);
            }
        }
        let exceptions = Vec::from_iter((0..=u8::MAX).filter(|&byte| exceptions[usize::from(byte)]));
        let (function, valid_set) = (self.family_name(common), number(valid_set));
        let mut scan = quote!(#function(bytes, start));
        if !exceptions.is_empty() {
            let pattern = byte_pattern(&exceptions);
            scan = quote! {
                let found = #scan;
                if let #pattern = byte(bytes, found.1) { lexeme(lexer, start, #valid_set) } else { found }
            };
        }
        Some(Common { codes: quote!(#(#codes)|*), scan })
    }

    /// The states that a blank leads to from the start, with those bytes.
    fn blank_targets(&self, valid_set: usize) -> BTreeMap<StateId, Vec<u8>> {
        let mut targets = self.families.byte_targets(self.families.automaton.starts[valid_set]);
        targets.retain(|_, bytes| self.firsts(valid_set)[usize::from(bytes[0])] == First::Blank);
        targets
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
