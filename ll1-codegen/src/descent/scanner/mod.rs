//! The lexer as code, for the typed parser.
//!
//! After each token, `advance` looks the next byte up in a table of kinds. For most punctuation, strings
//! and numbers that is the whole decision, and no token is built. The code holds none of the user's, so
//! it lives in the hidden module, where plain names are safe.

mod families;
mod keywords;
mod states;

use super::names::{local, number};
use families::{Families, First};
use keywords::Keywords;
use ll1_core::TerminalId;
use ll1_core::compile::automaton::{Automaton, Lexeme, StateId};
use ll1_core::compile::{ModeId, Pattern, Spec};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use states::{Classes, Endings};
use std::collections::{BTreeMap, BTreeSet};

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
    /// By `TerminalId`.
    pub ends: Vec<End>,
    /// By `ModeId`: the first mode that lexes the same.
    modes: Vec<usize>,
    pub items: TokenStream,
}

impl Scanner {
    /// `sites` counts the terminals in all productions.
    pub fn new(
        spec: &Spec,
        modes: &[ll1_core::TerminalSet],
        full: &Automaton,
        sites: usize,
        peeks: bool,
    ) -> Self {
        let (keywords, reduced) = keywords::extract(spec, modes).unzip();
        let (keywords, automaton) = (keywords.unwrap_or_default(), reduced.as_ref().unwrap_or(full));
        let families = Families::new(spec, automaton, &keywords);
        let is_small = sites <= MAX_INLINED_SITES;
        let mut writer = Writer {
            spec,
            families,
            keywords,
            is_small,
            classes: Classes::default(),
            items: TokenStream::new(),
        };
        let ends: Vec<End> =
            (0..spec.terminals.len()).map(|index| writer.end(TerminalId::new(index))).collect();
        let first_alike = |start| full.starts.iter().position(|other| other == start).unwrap_or(0);
        let modes: Vec<usize> = full.starts.iter().map(first_alike).collect();
        for mode in modes.iter().copied().collect::<BTreeSet<_>>() {
            writer.mode(mode, peeks);
        }
        writer.families();
        if peeks {
            writer.end_of_any(&ends);
        }
        let classes = writer.classes.items();
        writer.items.extend(classes);
        Self { ends, modes, items: writer.items }
    }

    /// `fn(&mut Scanner, bytes, offset) -> NextToken`: skips from `offset` to the next token.
    pub fn advance(&self, mode: ModeId) -> Ident {
        format_ident!("advance_{}", self.modes[mode.index()])
    }

    /// `fn(&mut Scanner, bytes, depth, Token) -> Option<Token>`: the token after another.
    pub fn peek(&self, mode: ModeId) -> Ident {
        format_ident!("peek_{}", self.modes[mode.index()])
    }
}

struct Writer<'a> {
    spec: &'a Spec,
    families: Families<'a>,
    keywords: Keywords,
    is_small: bool,
    classes: Classes,
    items: TokenStream,
}

/// In a debug build, inlining only makes stack frames large and compiling slow.
fn inline(always: bool) -> TokenStream {
    if always { quote!(#[cfg_attr(not(debug_assertions), inline(always))]) } else { quote!(#[inline]) }
}

impl Writer<'_> {
    fn end(&mut self, terminal: TerminalId) -> End {
        let mut firsts = BTreeMap::<u8, StateId>::new();
        let mut mode = 0;
        for (index, &start) in self.families.automaton.starts.iter().enumerate() {
            for byte in (0..0x80)
                .filter(|&byte| self.families.firsts[&start][usize::from(byte)] == First::Lazy(terminal))
            {
                firsts.extend(self.families.step(start, byte).map(|state| (byte, state)));
                mode = index;
            }
        }
        let spec = &self.spec.terminals[terminal.index()];
        let is_exact = !spec.has_until && spec.pattern == Some(Pattern::text(&spec.name));
        let body = match (firsts.is_empty(), is_exact) {
            (true, false) if !self.keywords.contains(terminal) => return End::Scanned,
            (true, _) => return End::Length(spec.name.len()),
            (false, true) if spec.name.len() == 1 => return End::Length(1),
            (false, true) => {
                let (text, length) = (Literal::byte_string(spec.name.as_bytes()), number(spec.name.len()));
                quote!(is_at(bytes, start, #text).then_some(start + #length))
            }
            (false, false) => {
                let (kind, mode, end) = (number(terminal.index()), number(mode), local("end"));
                let fallback = quote!(scanner.end_from_table(#kind, start, #mode));
                self.scan(firsts, &Endings { accept: &|_| Some(quote!(Some(#end))), fallback })
            }
        };
        let (name, inline) = (format_ident!("end_{}", terminal.index()), inline(self.is_small || is_exact));
        self.items.extend(quote! {
            #inline
            pub fn #name(scanner: &mut Scanner<'_>, bytes: &[u8], start: usize) -> Option<usize> { #body }
        });
        End::Function(name)
    }

    fn scan(&mut self, firsts: BTreeMap<u8, StateId>, endings: &Endings) -> TokenStream {
        let mut by_state = BTreeMap::<StateId, Vec<u8>>::new();
        for (byte, state) in firsts {
            by_state.entry(state).or_default().push(byte);
        }
        let can_backtrack_far = by_state.keys().any(|&state| self.families.family(state).can_backtrack_far);
        let fallback = &endings.fallback;
        let guard =
            can_backtrack_far.then(|| quote!(if scanner.has_failed_beyond(start) { return #fallback; }));
        let scan = states::scan(&self.families, &by_state, endings, &mut self.classes);
        quote!(#guard #scan)
    }

    /// A function for each family that must be scanned to learn its kind.
    fn families(&mut self) {
        let family = |first: &First| if let First::Family(state) = first { Some(*state) } else { None };
        let states: BTreeSet<StateId> = self.families.firsts.values().flatten().filter_map(family).collect();
        let (spec, end) = (self.spec, local("end"));
        let hosts: BTreeSet<TerminalId> = self.keywords.by_host.keys().copied().collect();
        let accept = |lexeme| match lexeme {
            Lexeme::Skip(skip) => (!spec.skips[skip].has_until).then(|| quote!((SKIP, #end))),
            Lexeme::Terminal(terminal) if spec.terminals[terminal.index()].has_until => None,
            Lexeme::Terminal(terminal) => {
                let (kind, table) =
                    (number(terminal.index()), format_ident!("KEYWORDS_{}", terminal.index()));
                Some(match hosts.contains(&terminal) {
                    true => quote!((#table.kind(bytes, start, #end, #kind), #end)),
                    false => quote!((#kind, #end)),
                })
            }
        };
        let inline = inline(self.families.firsts.len() == 1);
        for state in states {
            let body = self
                .scan([(0, state)].into(), &Endings { accept: &accept, fallback: quote!((UNDECIDED, 0)) });
            let name = format_ident!("family_{}", state.index());
            self.items.extend(quote! {
                #inline
                fn #name(scanner: &Scanner<'_>, bytes: &[u8], start: usize) -> (u16, usize) { #body }
            });
        }
        for (host, keywords) in &self.keywords.by_host {
            let (name, (its_type, value)) =
                (format_ident!("KEYWORDS_{}", host.index()), self.keywords.table(keywords));
            self.items.extend(quote!(const #name: #its_type = #value;));
        }
    }

    /// The table of kinds for one mode, and its functions. Codes above the terminals' mean "not yet known".
    fn mode(&mut self, mode: usize, peeks: bool) {
        let firsts = &self.families.firsts[&self.families.automaton.starts[mode]];
        let blank = self.spec.terminals.len();
        let mut families: Vec<StateId> = Vec::new();
        let mut code = |first: &First| match *first {
            First::Lazy(terminal) => terminal.index(),
            First::Blank => blank,
            First::Table => blank + 1,
            First::Family(state) => {
                if !families.contains(&state) {
                    families.push(state);
                }
                blank + 2 + families.iter().take_while(|&&other| other != state).count()
            }
        };
        let mut codes: Vec<usize> = firsts.iter().map(&mut code).collect();
        codes.resize(0xFF, blank + 1);
        codes.push(TerminalId::END.index());
        // The family with the most first bytes is usually that of names, and deserves a test of its own.
        let width = |index: &usize| codes.iter().filter(|&&code| code == blank + 2 + index).count();
        let widest = (0..families.len()).max_by_key(width).filter(|index| width(index) > 10);
        let call = |index: usize| {
            let function = format_ident!("family_{}", families[index].index());
            (number(blank + 2 + index), quote!(#function(scanner, bytes, offset)))
        };
        let (common_code, common): (Vec<_>, Vec<_>) = widest.map(call).into_iter().unzip();
        let (other_codes, others): (Vec<_>, Vec<_>) =
            (0..families.len()).filter(|&index| Some(index) != widest).map(call).unzip();

        let [kinds, advance, advance_slowly, peek] =
            ["KINDS", "advance", "advance_slowly", "peek"].map(|name| format_ident!("{name}_{mode}"));
        let (codes, blank, mode) = (codes.into_iter().map(number), number(blank), number(mode));
        let look = quote!(kind = #kinds[byte(bytes, offset) as usize];);
        let skip_blanks = firsts.contains(&First::Blank).then(|| {
            let run = self.classes.run(|byte| firsts[usize::from(byte)] == First::Blank, false);
            quote!(if kind == #blank { offset += 1; #look if kind == #blank { offset = #run(bytes, offset + 1); #look } })
        });
        let known = quote!(if kind < #blank { return NextToken { offset, kind }; });
        let (inline, quick_blanks) = (inline(true), self.is_small.then(|| quote!(#skip_blanks #known)));
        self.items.extend(quote! {
            static #kinds: [u16; 256] = [#(#codes),*];

            #inline
            pub fn #advance(scanner: &mut Scanner<'_>, bytes: &[u8], mut offset: usize) -> NextToken {
                let mut #look
                #known
                #quick_blanks
                #advance_slowly(scanner, bytes, offset, kind)
            }

            #[inline(never)]
            fn #advance_slowly(scanner: &mut Scanner<'_>, bytes: &[u8], mut offset: usize, mut kind: u16) -> NextToken {
                loop {
                    #skip_blanks
                    let mut lexeme = #(if kind == #common_code { #common } else)* {
                        #known
                        match kind { #(#other_codes => #others,)* _ => (UNDECIDED, 0) }
                    };
                    if lexeme.0 == UNDECIDED {
                        lexeme = scanner.lexeme_from_table(offset, #mode);
                    }
                    if lexeme.0 != SKIP {
                        scanner.token_end = lexeme.1;
                        return NextToken { offset, kind: lexeme.0 };
                    }
                    offset = lexeme.1;
                    #look
                }
            }
        });
        if peeks {
            self.items.extend(quote! {
                pub fn #peek(scanner: &mut Scanner<'_>, bytes: &[u8], depth: usize, previous: Token) -> Option<Token> {
                    let end_of = |scanner: &mut Scanner<'_>, at| end_of_any(scanner, bytes, at);
                    scanner.peek((depth, #mode), previous, end_of, |scanner, end| #advance(scanner, bytes, end))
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
