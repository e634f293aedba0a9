//! How near a piece of the input is to a literal.

use crate::Token;
use crate::format::Names;

/// Longer texts are not compared.
const MAX_LENGTH: usize = 31;

/// The fewest bytes to insert, delete, replace or swap with the next. Case counts as one, however many letters have it.
/// None if the two have nothing in common.
pub(crate) fn distance(text: &[u8], literal: &[u8]) -> Option<u8> {
    let longest = text.len().max(literal.len());
    if longest > MAX_LENGTH {
        return None;
    }
    let same = |row: usize, column: usize| text[row - 1].eq_ignore_ascii_case(&literal[column - 1]);
    let mut rows = [[0_u8; MAX_LENGTH + 1]; 3];
    for row in 0..=text.len() {
        rows = [rows[1], rows[2], [row as u8; MAX_LENGTH + 1]];
        for column in 1..=literal.len() {
            let mut least = rows[2][column - 1] + 1;
            if row > 0 {
                least =
                    least.min(rows[1][column] + 1).min(rows[1][column - 1] + u8::from(!same(row, column)));
            }
            if row > 1 && column > 1 && same(row, column - 1) && same(row - 1, column) {
                least = least.min(rows[0][column - 2] + 1);
            }
            rows[2][column] = least;
        }
    }
    let distance = rows[2][literal.len()];
    (usize::from(distance) < longest).then_some(distance.max(1))
}

/// A token that may be a keyword with a slip.
pub(crate) struct Word<'a>(&'a [u8]);

impl<'a> Word<'a> {
    pub fn new(names: &Names<'_>, input: &'a [u8], token: Token) -> Option<Self> {
        let text @ [first, _, ..] = input.get(token.start..token.end)? else { return None };
        (!names.is_literal(token.kind) && (first.is_ascii_alphabetic() || !first.is_ascii()))
            .then_some(Self(text))
    }

    /// The distance, if it looks like a slip for `keyword`.
    pub fn slip_for(&self, keyword: &[u8]) -> Option<u8> {
        let (text, most) = (self.0, (keyword.len().max(self.0.len()) / 3).max(1));
        let is_far = match (text, keyword) {
            (_, [] | [_]) => true,
            // Short names are a letter away from some keyword by chance, as `id` is from `if`.
            ([a, b], [c, d]) => (a, b) != (d, c) && !text.eq_ignore_ascii_case(keyword),
            _ => text.len().abs_diff(keyword.len()) > most,
        };
        // Each letter that only one of them has takes an edit.
        let has_more =
            |one: &[u8], other: &[u8]| (letters(one) & !letters(other)).count_ones() as usize > most;
        if is_far || has_more(text, keyword) || has_more(keyword, text) {
            return None;
        }
        distance(text, keyword).filter(|&distance| usize::from(distance) <= most)
    }
}

/// A bit for each letter in `text`, whatever its case. Other bytes share those bits.
fn letters(text: &[u8]) -> u32 {
    text.iter().fold(0, |bits, byte| bits | 1 << (byte % 32))
}
