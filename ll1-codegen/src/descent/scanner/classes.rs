//! The sets of bytes and of characters that a scanner tests for, each written once.

use crate::descent::names::number;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use std::collections::HashMap;
use std::hash::Hash;

/// A set of characters with more ranges than this becomes a trie.
const MAX_MATCHED_RANGES: usize = 10;

/// A trie takes some kilobytes. Where a lexer needs more of them than this, it asks its table.
const MAX_TRIES: usize = 24;

/// Inclusive ranges of characters' codes, in order.
pub type CodeRanges = Vec<(u32, u32)>;

#[derive(Default)]
pub struct Classes {
    /// By their ranges, and whether those are negated.
    bytes: HashMap<(Vec<(u8, u8)>, bool), Ident>,
    tries: HashMap<CodeRanges, Ident>,
    wide_runs: HashMap<(Ident, CodeRanges), Ident>,
    pub items: TokenStream,
}

impl Classes {
    /// The `fn(bytes, offset) -> usize` that scans a run of these bytes.
    pub fn run(&mut self, is_member: impl Fn(u8) -> bool) -> TokenStream {
        let class = self.byte_class(is_member);
        quote!(run::<#class>)
    }

    /// The same for a run of some ASCII bytes and of the other characters in `wide`, unless there are too many tries.
    ///
    /// Most scripts fill whole blocks of UTF-8: every character that starts with 0xD0 is a letter. A vector takes
    /// such first bytes, and all later bytes, as it takes ASCII. Only the other characters are decoded.
    pub fn wide_run(&mut self, ascii: &[u8], wide: &CodeRanges) -> Option<Ident> {
        let class = self.byte_class(|byte| match byte {
            ..0x80 => ascii.contains(&byte),
            0x80..0xC0 => true,
            _ => codes_after(byte).is_some_and(|(from, to)| wide.iter().any(|it| it.0 <= from && to <= it.1)),
        });
        let key = (class.clone(), wide.clone());
        if !self.wide_runs.contains_key(&key) {
            let (name, pattern) = (format_ident!("wide_run_{}", self.wide_runs.len()), self.pattern(wide)?);
            self.items.extend(quote! {
                #[inline(never)]
                fn #name(bytes: &[u8], offset: usize) -> usize {
                    wide_run::<#class>(bytes, offset, |code| ::core::matches!(code, #pattern))
                }
            });
            self.wide_runs.insert(key.clone(), name);
        }
        self.wide_runs.get(&key).cloned()
    }

    /// A pattern for the local `code` of a character, unless there are too many tries.
    pub fn pattern(&mut self, ranges: &CodeRanges) -> Option<TokenStream> {
        if ranges.len() <= MAX_MATCHED_RANGES {
            return Some(range_pattern(ranges));
        }
        if !self.tries.contains_key(ranges) && self.tries.len() < MAX_TRIES {
            let (name, value) = (format_ident!("CHARACTERS_{}", self.tries.len()), trie(ranges));
            self.items.extend(quote!(static #name: CharSet = #value;));
            self.tries.insert(ranges.clone(), name);
        }
        self.tries.get(ranges).map(|name| quote!(_ if #name.contains(code)))
    }

    fn byte_class(&mut self, is_member: impl Fn(u8) -> bool) -> Ident {
        // Listing what the class lacks keeps the ranges within ASCII.
        let negated = (0x80..=0xFF).all(&is_member);
        let ranges = byte_ranges((0..=0xFF).filter(|&byte| is_member(byte) != negated));
        let name = format_ident!("Class{}", self.bytes.len());
        let define = |(ranges, _): &(Vec<(u8, u8)>, bool)| {
            let ranges = ranges.iter().map(|(first, last)| quote!((#first, #last)));
            self.items.extend(quote! {
                struct #name;
                impl Class for #name {
                    const RANGES: &'static [(u8, u8)] = &[#(#ranges),*];
                    const NEGATED: bool = #negated;
                }
            });
            name
        };
        self.bytes.entry((ranges, negated)).or_insert_with_key(define).clone()
    }
}

/// The pattern for ascending bytes.
pub fn byte_pattern(bytes: &[u8]) -> TokenStream {
    range_pattern(&byte_ranges(bytes.iter().copied()))
}

fn range_pattern<T: Copy + PartialEq + TryInto<usize>>(ranges: &[(T, T)]) -> TokenStream {
    let parts = ranges.iter().map(|&(first, last)| {
        let (from, to) = (number(first), number(last));
        if first == last { quote!(#from) } else { quote!(#from..=#to) }
    });
    quote!(#(#parts)|*)
}

/// Ascending bytes as inclusive ranges.
fn byte_ranges(bytes: impl Iterator<Item = u8>) -> Vec<(u8, u8)> {
    let mut ranges: Vec<(u8, u8)> = Vec::new();
    for byte in bytes {
        match ranges.last_mut() {
            Some((_, last)) if *last + 1 == byte => *last = byte,
            _ => ranges.push((byte, byte)),
        }
    }
    ranges
}

/// The first and last code whose UTF-8 starts with this byte.
fn codes_after(lead: u8) -> Option<(u32, u32)> {
    let (bits, shift, least) = match lead {
        0xC2..=0xDF => (lead & 0x1F, 6, 0x80),
        0xE0..=0xEF => (lead & 0x0F, 12, 0x800),
        0xF0..=0xF4 => (lead & 0x07, 18, 0x1_0000),
        _ => return None,
    };
    let first = u32::from(bits) << shift;
    Some((first.max(least), (first + (1 << shift) - 1).min(char::MAX.into())))
}

/// An expression of type `CharSet`.
fn trie(ranges: &CodeRanges) -> TokenStream {
    let mut words = vec![0_u64; (char::MAX as usize >> 6) + 1];
    for &(first, last) in ranges {
        for word in first >> 6..=last >> 6 {
            let (low, high) = (first.max(word << 6) & 63, last.min(word << 6 | 63) & 63);
            words[word as usize] |= u64::MAX << low & u64::MAX >> (63 - high);
        }
    }
    let (leaves, indices) = deduplicate(words.iter().copied());
    let (blocks, top) = deduplicate(indices.chunks(64));
    let bytes = |bytes: &mut dyn Iterator<Item = u8>| Literal::byte_string(&bytes.collect::<Vec<_>>());
    let [top, blocks] =
        [top, blocks.concat()].map(|it| bytes(&mut it.into_iter().flat_map(u16::to_le_bytes)));
    let (two_bytes, leaves) = (&words[..32], bytes(&mut leaves.into_iter().flat_map(u64::to_le_bytes)));
    quote!(CharSet { two_bytes: [#(#two_bytes),*], top: #top, blocks: #blocks, leaves: #leaves })
}

/// The distinct values, and the index of each value among those.
fn deduplicate<T: Copy + Eq + Hash>(values: impl Iterator<Item = T>) -> (Vec<T>, Vec<u16>) {
    let (mut distinct, mut known) = (Vec::new(), HashMap::new());
    let index = |value| {
        *known.entry(value).or_insert_with(|| {
            distinct.push(value);
            distinct.len() as u16 - 1
        })
    };
    let indices = values.map(index).collect();
    (distinct, indices)
}
