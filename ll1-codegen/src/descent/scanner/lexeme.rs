//! The functions that scan one lexeme, and `lexeme`, which chooses among them.

use super::families::{First, exact_text};
use super::states::{self, Endings, Start};
use super::{Writer, inline};
use crate::descent::names::number;
use ll1_core::TerminalId;
use ll1_core::compile::automaton::{Lexeme, StateId};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use std::collections::{BTreeMap, BTreeSet};

/// An arm of `lexeme` as a function of its own, so that the short arms need not save registers for it.
fn outlined(body: TokenStream) -> TokenStream {
    quote!({
        #[inline(never)]
        fn arm(bytes: &[u8], start: usize) -> (u16, usize) { #body }
        arm(bytes, start)
    })
}

impl Writer<'_> {
    /// `lexeme(lexer, start, valid_set)` gives the kind and the end of a lexeme, or `UNDECIDED`. This gives the
    /// functions that it has written for lazy terminals.
    pub(super) fn lexeme(&mut self, needs_table: bool) -> BTreeMap<usize, Ident> {
        let (mut arms, mut scans) = (TokenStream::new(), BTreeMap::new());
        for (terminal, targets) in self.families.lazy_terminals() {
            let kind = number(terminal.index());
            if let Some(scan) = self.lazy_terminal(terminal, targets) {
                let value = quote!(decided(#kind, #scan(bytes, start)));
                let value = if exact_text(self.spec, terminal).is_some() { value } else { outlined(value) };
                arms.extend(quote!(#kind => #value,));
                scans.insert(terminal.index(), scan);
            }
        }
        for first in self.scanned.clone() {
            let (code, function) = (number(self.code(first)), self.family(first));
            let value = outlined(quote!(#function(bytes, start)));
            arms.extend(quote!(#code => #value,));
        }
        let (blank, blanks) = (number(self.code(First::Blank)), self.blanks());
        let codes = if self.distinct_valid_sets().len() > 1 {
            quote!(CODES[valid_set as usize])
        } else {
            quote!(CODES_0)
        };
        let otherwise =
            if needs_table { quote!(walk_table(lexer, start, valid_set)) } else { quote!((UNDECIDED, 0)) };
        self.items.extend(quote! {
            #[inline(never)]
            pub fn lexeme(lexer: &Lexer<'_>, start: usize, valid_set: u16) -> (u16, usize) {
                let (bytes, _) = (lexer.bytes(), valid_set);
                match #codes[byte(bytes, start)] as u16 {
                    0 => (0, bytes.len()),
                    #arms
                    #blanks
                    kind if kind < #blank => (kind, start + 1),
                    _ => #otherwise,
                }
            }
        });
        for (host, keywords) in &self.keywords.by_host {
            let (name, value) = (format_ident!("KEYWORDS_{}", host.index()), self.keywords.table(keywords));
            self.items.extend(quote!(const #name: Keywords = #value;));
        }
        scans
    }

    /// Writes `scan_n(bytes, start) -> Option<usize>`, unless the terminal is a single byte.
    fn lazy_terminal(&mut self, terminal: TerminalId, targets: BTreeMap<StateId, Vec<u8>>) -> Option<Ident> {
        let text = exact_text(self.spec, terminal);
        let text = text.as_deref();
        let body = match text {
            Some([_]) => return None,
            Some(text) => {
                let (length, text) = (number(text.len()), Literal::byte_string(text));
                quote!(is_at(bytes, start, #text).then_some(start + #length))
            }
            None => self.scan(&Start::Bytes(targets), &|_| Some(quote!(Some(end))), quote!(None)),
        };
        let (name, inline) =
            (format_ident!("scan_{}", terminal.index()), inline(self.is_small || text.is_some()));
        self.items.extend(quote!(#inline fn #name(bytes: &[u8], start: usize) -> Option<usize> { #body }));
        Some(name)
    }

    /// The name of the function that `family` writes.
    pub(super) fn family_name(&self, first: First) -> Ident {
        format_ident!("family_{}", self.code(first))
    }

    /// Writes the function for first bytes that do not tell the kind. It gives what `lexeme` does.
    fn family(&mut self, first: First) -> Ident {
        let start = match first {
            First::Family(state) => Start::Bytes([(state, Vec::new())].into()),
            First::Wide(state) => Start::Wide(state),
            _ => unreachable!("no other first byte has a function"),
        };
        let (spec, hosts) = (self.spec, self.keywords.by_host.keys().copied().collect::<BTreeSet<_>>());
        let accept = |lexeme| match lexeme {
            Lexeme::Skip(skip) => (!spec.skips[skip].has_until).then(|| quote!((SKIP, end))),
            Lexeme::Terminal(terminal) if spec.terminals[terminal.index()].has_until => None,
            Lexeme::Terminal(terminal) => {
                let (kind, table) =
                    (number(terminal.index()), format_ident!("KEYWORDS_{}", terminal.index()));
                Some(match hosts.contains(&terminal) {
                    true => quote!((#table.kind(bytes, start, end, #kind), end)),
                    false => quote!((#kind, end)),
                })
            }
        };
        let body = self.scan(&start, &accept, quote!((UNDECIDED, 0)));
        let (name, inline) = (self.family_name(first), inline(self.distinct_valid_sets().len() == 1));
        self.items.extend(quote!(#inline fn #name(bytes: &[u8], start: usize) -> (u16, usize) { #body }));
        name
    }

    /// The arms for blanks. A parser may skip them all at once, but a tree has a node for each lexeme.
    fn blanks(&mut self) -> TokenStream {
        let mut valid_sets = BTreeMap::<_, Vec<_>>::new();
        for (valid_set, &alike) in self.valid_sets.iter().enumerate() {
            let targets = self.blank_targets(alike);
            if !targets.is_empty() {
                valid_sets.entry(targets).or_default().push(number(valid_set));
            }
        }
        let (blank, count) = (number(self.code(First::Blank)), valid_sets.len());
        let arm = |(index, (targets, valid_sets)): (usize, (_, Vec<_>))| {
            let guard = (index + 1 < count).then(|| quote!(if ::core::matches!(valid_set, #(#valid_sets)|*)));
            let body =
                self.scan(&Start::Bytes(targets), &|_| Some(quote!((SKIP, end))), quote!((UNDECIDED, 0)));
            let value = outlined(body);
            quote!(#blank #guard => #value,)
        };
        valid_sets.into_iter().enumerate().map(arm).collect()
    }

    fn scan(
        &mut self,
        start: &Start,
        accept: &dyn Fn(Lexeme) -> Option<TokenStream>,
        fallback: TokenStream,
    ) -> TokenStream {
        states::scan(&self.families, start, &Endings { accept, fallback }, &mut self.classes)
    }
}
