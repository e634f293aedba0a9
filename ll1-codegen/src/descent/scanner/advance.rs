//! The lexer that is fused with the typed parser.
//!
//! After each token, `advance` looks the next byte up in the table of codes. For most punctuation, strings and
//! numbers that is the whole decision: no token is built, and `end_n` scans the rest where the parser matches it.

use super::families::{First, exact_text};
use super::modes::{in_each_mode, is_plain};
use super::{Common, End, Writer, inline};
use crate::descent::names::number;
use ll1_core::TerminalId;
use ll1_core::compile::Spec;
use ll1_core::compile::automaton::StateId;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::BTreeMap;

/// The type that the typed parser reads its tokens from.
pub fn source_type(spec: &Spec) -> Ident {
    let modal = spec.is_stateful().then_some("Modal");
    format_ident!("{}Scanner", modal.or(spec.lexer.layout.as_ref().map(|_| "Indented")).unwrap_or_default())
}

impl Writer<'_> {
    /// Gives the end of each terminal.
    pub(super) fn fused_lexer(&mut self, peeks: bool, has_open_cells: bool) -> Vec<End> {
        let lazy = self.families.lazy_terminals();
        let terminals = (0..self.spec.terminals.len()).map(TerminalId::new);
        let (is_modal, direct) = (self.spec.is_stateful(), self.spec.direct_terminals());
        let end = |terminal: TerminalId| match is_modal && !direct[terminal.index()] {
            true => End::Scanned,
            false => self.end(terminal, lazy.get(&terminal)),
        };
        let ends: Vec<End> = terminals.map(end).collect();
        // The fallback sets of the lanes are the run time's.
        let lanes =
            if is_modal { self.spec.mode_count() * self.families.automaton.set_count } else { usize::MAX };
        for valid_set in self.distinct_valid_sets().into_iter().take(lanes) {
            self.advance(valid_set);
        }
        for valid_set in self.parsers_valid_sets().into_iter().filter(|_| is_modal) {
            self.advance_in_modes(valid_set);
        }
        if peeks {
            self.peeks();
        }
        if peeks || has_open_cells {
            self.end_of_any(&ends);
        }
        if has_open_cells {
            let source = source_type(self.spec);
            self.items.extend(quote! {
                pub fn end_of_next(scanner: &mut #source<'_>, at: NextToken) -> Option<usize> {
                    let bytes = scanner.lexer.bytes();
                    end_of_any(scanner, bytes, at)
                }
            });
        }
        ends
    }

    /// `targets` are the states after the first byte of a lazy terminal.
    fn end(&mut self, terminal: TerminalId, targets: Option<&BTreeMap<StateId, Vec<u8>>>) -> End {
        let (kind, scan) = (number(terminal.index()), format_ident!("scan_{}", terminal.index()));
        let text = exact_text(self.spec, terminal);
        let text = text.as_deref();
        let body = match (targets, text) {
            (None, Some(text)) | (_, Some(text @ [_])) => return End::Length(text.len()),
            (None, None) => return End::Scanned,
            (Some(_), Some(_)) => quote!(let _ = scanner; #scan(bytes, start)),
            (Some(targets), None) => {
                let has_it = |&valid_set: &usize| self.firsts(valid_set).contains(&First::Lazy(terminal));
                let valid_set = number(self.distinct_valid_sets().into_iter().find(has_it).unwrap_or(0));
                let guard = self.is_linear(targets.keys().copied(), quote!(start)).into_iter();
                quote! {
                    match #(if !#guard { None } else)* { #scan(bytes, start) } {
                        None => scanner.end_from_table(#kind, start, #valid_set),
                        end => end,
                    }
                }
            }
        };
        let (name, inline) =
            (format_ident!("end_{}", terminal.index()), inline(self.is_small || text.is_some()));
        self.items.extend(quote! {
            #inline
            pub fn #name(scanner: &mut Scanner<'_>, bytes: &[u8], start: usize) -> Option<usize> { #body }
        });
        End::Function(name)
    }

    /// The condition under which code may scan these families from `offset`. None if it always may.
    fn is_linear(
        &self,
        mut families: impl Iterator<Item = StateId>,
        offset: TokenStream,
    ) -> Option<TokenStream> {
        families
            .any(|state| self.families.family(state).can_backtrack_far)
            .then(|| quote!(scanner.is_linear_from(#offset)))
    }

    /// Calls the function for the valid-token set in the lane of the mode.
    fn advance_in_modes(&mut self, valid_set: usize) {
        let lanes = in_each_mode(self.spec, self.families.automaton.set_count, valid_set);
        let scans = lanes.into_iter().map(|(pattern, start)| {
            let scan = format_ident!("advance_{start}_in_lane");
            quote!(#pattern => #scan(scanner, bytes, offset),)
        });
        let (advance, valid_set) = (format_ident!("advance_{valid_set}"), number(valid_set));
        let (inline, is_plain) =
            (inline(self.is_small && self.spec.mode_count() <= 4), is_plain(quote!(found.kind)));
        self.items.extend(quote! {
            #inline
            pub fn #advance(scanner: &mut ModalScanner<'_>, bytes: &[u8], offset: usize) -> NextToken {
                let found = match scanner.mode() { #(#scans)* };
                if #is_plain { found } else { scanner.pass(found, offset, #valid_set) }
            }
        });
    }

    fn advance(&mut self, valid_set: usize) {
        let firsts = self.firsts(valid_set).to_vec();
        let common = self.common_family(valid_set).map(|Common { codes, scan }| {
            quote!(if let #codes = kind { let (lexer, start) = (&scanner.lexer, offset); let _ = lexer; #scan } else)
        });
        let start = &self.families.automaton.states[self.families.automaton.starts[valid_set].index()];
        let guard = self.is_linear(start.edges().map(|(_, state)| state), quote!(offset)).into_iter();

        let [codes, advance, slowly] =
            ["CODES", "advance", "advance_slowly"].map(|name| format_ident!("{name}_{valid_set}"));
        let advance = self.through_layout(advance);
        let (blank, valid_set) = (number(self.code(First::Blank)), number(valid_set));
        let look = quote!(kind = #codes[byte(bytes, offset)] as u16;);
        let skip_blanks = firsts.contains(&First::Blank).then(|| {
            let run = self.classes.run(|byte| firsts[usize::from(byte)] == First::Blank);
            quote!(if kind == #blank { offset += 1; #look if kind == #blank { offset = #run(bytes, offset + 1); #look } })
        });
        let known = quote!(if kind < #blank { return NextToken { offset, kind }; });
        let mutable = skip_blanks.as_ref().map(|_| quote!(mut));
        let (inline, quick_blanks) = (inline(true), self.is_small.then(|| quote!(#skip_blanks #known)));
        self.items.extend(quote! {
            #inline
            pub fn #advance(scanner: &mut Scanner<'_>, bytes: &[u8], mut offset: usize) -> NextToken {
                let mut #look
                #known
                #quick_blanks
                #slowly(scanner, bytes, offset, kind)
            }

            #[inline(never)]
            fn #slowly(scanner: &mut Scanner<'_>, bytes: &[u8], #mutable offset: usize, #mutable kind: u16) -> NextToken {
                #skip_blanks
                let found = #(if !#guard { #known (UNDECIDED, 0) } else)*
                    #common
                    { #known lexeme(&scanner.lexer, offset, #valid_set) };
                if found.0 >= UNDECIDED {
                    return scanner.next_token(if found.0 == SKIP { found.1 } else { offset }, #valid_set);
                }
                scanner.token_end = found.1;
                NextToken { offset, kind: found.0 }
            }
        });
    }

    /// Under `#![indentation]`, `advance` only passes the tokens of another function through the layout. Gives the
    /// name of the one that scans.
    fn through_layout(&mut self, advance: Ident) -> Ident {
        if self.spec.is_stateful() {
            return format_ident!("{advance}_in_lane");
        } else if self.spec.lexer.layout.is_none() {
            return advance;
        }
        let scan = format_ident!("{advance}_without_layout");
        self.items.extend(quote! {
            #[inline]
            pub fn #advance(scanner: &mut IndentedScanner<'_>, bytes: &[u8], offset: usize) -> NextToken {
                scanner.advance(offset, |scanner, offset| #scan(scanner, bytes, offset))
            }
        });
        scan
    }

    fn peeks(&mut self) {
        let source = source_type(self.spec);
        for valid_set in self.parsers_valid_sets() {
            let [peek, advance] = ["peek", "advance"].map(|name| format_ident!("{name}_{valid_set}"));
            let valid_set = number(valid_set);
            self.items.extend(quote! {
                pub fn #peek(scanner: &mut #source<'_>, bytes: &[u8], depth: usize, previous: Token) -> Option<Token> {
                    let end_of = |scanner: &mut Scanner<'_>, at| end_of_any(scanner, bytes, at);
                    scanner.peek((depth, #valid_set), previous, end_of, |scanner, end| #advance(scanner, bytes, end))
                }
            });
        }
    }

    fn end_of_any(&mut self, ends: &[End]) {
        let arms = ends.iter().enumerate().filter_map(|(kind, end)| {
            let end = match end {
                End::Scanned => return None,
                End::Length(length) => quote!(Some(at.offset + #length)),
                End::Function(function) => quote!(#function(scanner, bytes, at.offset)),
            };
            let kind = number(kind);
            Some(quote!(#kind => #end,))
        });
        self.items.extend(quote! {
            fn end_of_any(scanner: &mut Scanner<'_>, bytes: &[u8], at: NextToken) -> Option<usize> {
                match at.kind { #(#arms)* _ => Some(scanner.token_end) }
            }
        });
    }
}
