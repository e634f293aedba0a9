//! Books leave spaces out. This puts them back into a word that has no rule.

use super::scan::{is_accent, is_prime, straighten};
use crate::light::Collection;
use std::prelude::rust_2024::*;

/// Each character of `word`, with the primes and accents that follow it.
pub(super) fn letters(word: &str) -> impl Iterator<Item = &str> {
    let mut rest = word;
    std::iter::from_fn(move || {
        let after = rest.strip_prefix(|_| true)?.trim_start_matches(|next| is_prime(next) || is_accent(next));
        let letter = &rest[..rest.len() - after.len()];
        rest = after;
        Some(letter)
    })
}

/// If `word` has capitals and each is a rule: those, and the runs between them.
pub(super) fn split_at_capitals(word: &str, is_rule: impl Fn(&str) -> bool) -> Option<Vec<&str>> {
    let mut pieces = Vec::new();
    let (mut run, mut offset) = (0, 0);
    for letter in letters(word) {
        if letter.starts_with(char::is_uppercase) {
            if !is_rule(&straighten(letter)) {
                return None;
            }
            pieces.put_all([&word[run..offset], letter]);
            run = offset + letter.len();
        }
        offset += letter.len();
    }
    pieces.push(&word[run..]);
    pieces.retain(|piece| !piece.is_empty());
    (run > 0).then_some(pieces)
}

/// Whether a split that leaves this piece puts the grammar in one-letter style.
pub(super) fn is_lower_case_letter(piece: &str) -> bool {
    piece.starts_with(char::is_lowercase) && letters(piece).count() == 1
}

/// Whether, in one-letter style, this is a row of letters. `NUM` and `end_if` are not.
pub(super) fn is_row_of_letters(piece: &str) -> bool {
    !piece.contains(|character: char| character.is_uppercase() || character == '_')
}
