//! Takes keywords out of the DFA and puts them into a perfect hash table.
//!
//! If a token such as NAME matches every spelling of a literal, then the longest match is as long
//! without the literal, and only its kind can differ. That token is the literal's *host*.

use ll1_core::compile::automaton::{self, Automaton, Lexeme, StateId};
use ll1_core::compile::{Lexing, Pattern, Spec, TerminalKind};
use ll1_core::{TerminalId, TerminalSet};
use ll1_runtime::__private::Keyword;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// A slot has one byte for an index. Any further keywords stay in the DFA.
const MAX_KEYWORDS: usize = 256;

/// How many multipliers are tried before the table doubles.
const ATTEMPTS: usize = 400;

#[derive(Default)]
pub struct Keywords {
    pub by_host: BTreeMap<TerminalId, Vec<Keyword>>,
    ignore_case: bool,
}

/// The keywords, and the lexer without them. None if there are none.
pub fn extract(spec: &Spec, valid_sets: &[TerminalSet]) -> Option<(Keywords, Automaton)> {
    // Under these attributes a word is a keyword in some valid-token sets only.
    if spec.lexer.contextual
        || spec.is_scannerless()
        || spec.mode_count() > 1
        || spec.terminals.iter().all(|terminal| terminal.kind != TerminalKind::Token)
    {
        return None;
    }
    let mut candidates: Vec<_> =
        (0..spec.terminals.len()).filter_map(|index| candidate(spec, index)).collect();
    // One table folds case or does not, so it takes the spelling of the first.
    let ignore_case = candidates.first()?.ignores_case;
    let mut keys = HashSet::new();
    candidates.retain(|each| {
        let key = each.keyword.words[0].wrapping_add(each.keyword.length.into());
        each.ignores_case == ignore_case && keys.len() < MAX_KEYWORDS && keys.insert(key)
    });
    let ids = |candidates: &[Candidate]| candidates.iter().map(|each| each.terminal).collect();
    let mut reduced = automaton::build_without(spec, valid_sets, &ids(&candidates));
    let (mut keywords, count) = (Keywords { by_host: BTreeMap::new(), ignore_case }, candidates.len());
    candidates.retain(|each| {
        let host = host(spec, &reduced, each);
        host.inspect(|&host| keywords.by_host.entry(host).or_default().push(each.keyword)).is_some()
    });
    if (1..count).contains(&candidates.len()) {
        reduced = automaton::build_without(spec, valid_sets, &ids(&candidates));
    }
    (!candidates.is_empty()).then_some((keywords, reduced))
}

struct Candidate<'spec> {
    terminal: TerminalId,
    text: &'spec str,
    ignores_case: bool,
    keyword: Keyword,
}

fn candidate(spec: &Spec, index: usize) -> Option<Candidate<'_>> {
    let terminal = &spec.terminals[index];
    let text = terminal.name.as_str();
    let ignores_case = *terminal.pattern.as_ref()? != Pattern::text(text);
    let bytes = spec.bytes_of(text);
    // Only ASCII is folded.
    let is_short_word = (text.is_ascii() || !ignores_case)
        && bytes.len() <= Keyword::MAX_LENGTH
        && text.contains(char::is_alphabetic);
    if terminal.kind != TerminalKind::Literal
        || terminal.contextual
        || terminal.not_before.is_some()
        || terminal.has_until
        || terminal.lexing != Lexing::default()
        || !is_short_word
    {
        return None;
    }
    let mut words = [0; 2];
    for (place, byte) in bytes.iter().copied().enumerate() {
        let byte = if ignores_case { byte.to_ascii_lowercase() } else { byte };
        words[place / 8] |= u64::from(byte) << (place % 8 * 8);
    }
    let keyword = Keyword { words, length: bytes.len() as u8, kind: index as u16 };
    Some(Candidate { terminal: TerminalId::new(index), text, ignores_case, keyword })
}

/// The ordinary token that every spelling of the candidate is, in every valid-token set.
fn host(spec: &Spec, reduced: &Automaton, candidate: &Candidate) -> Option<TerminalId> {
    let mut states: BTreeSet<StateId> = reduced.starts[..reduced.set_count].iter().copied().collect();
    for character in candidate.text.chars() {
        let cases = [character.to_ascii_lowercase(), character.to_ascii_uppercase()];
        let spellings = if candidate.ignores_case { cases } else { [character; 2] };
        let steps = states.iter().flat_map(|&state| spellings.map(|spelling| reduced.step(state, spelling)));
        states = steps.collect::<Option<_>>()?;
    }
    let mut lexemes = states.iter().map(|state| reduced.states[state.index()].accepts);
    let Some(Lexeme::Terminal(host)) = lexemes.next()? else { return None };
    let token = &spec.terminals[host.index()];
    let is_ordinary = token.kind == TerminalKind::Token && !token.contextual && !token.has_until;
    let place = |terminal| spec.lexer.places.get(&Lexeme::Terminal(terminal));
    if spec.lexer.first_wins && (token.preferred || place(host) < place(candidate.terminal)) {
        return None;
    }
    (is_ordinary && lexemes.all(|lexeme| lexeme == Some(Lexeme::Terminal(host)))).then_some(host)
}

impl Keywords {
    /// The table for one host.
    pub fn table(&self, keywords: &[Keyword]) -> TokenStream {
        let (multiplier, slots) = perfect_hash(keywords);
        let entries = keywords.iter().map(|Keyword { words: [first, second], length, kind }| {
            quote!(Keyword { words: [#first, #second], length: #length, kind: #kind })
        });
        let (slots, ignore_case) = (Literal::byte_string(&slots), self.ignore_case);
        let fields = quote!(multiplier: #multiplier, ignore_case: #ignore_case, slots: #slots, keywords: &[#(#entries),*]);
        quote!(Keywords { #fields })
    }
}

/// A multiplier that gives each keyword a slot of its own, and the slots. The search ends, as the keys
/// differ and the chance of a collision halves with each doubling.
fn perfect_hash(keywords: &[Keyword]) -> (u64, Vec<u8>) {
    let mut bits = (2 * keywords.len()).next_power_of_two().trailing_zeros();
    let mut multiplier = 0x9E37_79B9_7F4A_7C15_u64;
    loop {
        // For each slot: the last attempt that took it, and the keyword's index and tag.
        let mut slots = vec![(0, [0; 2]); 1 << bits];
        for attempt in 1..=ATTEMPTS {
            multiplier =
                multiplier.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(0x1405_7B7E_F767_814E) | 1;
            let is_perfect = keywords.iter().enumerate().all(|(index, keyword)| {
                let (slot, tag) = Keyword::hash(keyword.words[0], keyword.length.into(), multiplier, bits);
                std::mem::replace(&mut slots[slot], (attempt, [index as u8, tag])).0 != attempt
            });
            if is_perfect {
                return (multiplier, slots.iter().flat_map(|&(_, slot)| slot).collect());
            }
        }
        bits += 1;
    }
}
