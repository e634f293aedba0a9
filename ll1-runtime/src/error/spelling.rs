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

/// The distance, if `token` is a word that looks like a slip for the keyword `terminal`.
pub(crate) fn typo(names: &Names<'_>, input: &[u8], token: Token, terminal: u16) -> Option<u8> {
    if !names.is_literal(terminal) || names.is_literal(token.kind) {
        return None;
    }
    let (text, keyword) = (input.get(token.start..token.end)?, names.terminal(terminal).as_bytes());
    // Short names are a letter away from some keyword by chance, as `id` is from `if`.
    let most = match (text, keyword) {
        ([] | [_], _) | (_, [] | [_]) => return None,
        ([a, b], [c, d]) if (a, b) != (d, c) && !text.eq_ignore_ascii_case(keyword) => return None,
        _ if !names.is_word(terminal) || !text[0].is_ascii_alphabetic() && text[0].is_ascii() => return None,
        _ => (keyword.len().max(text.len()) / 3).max(1),
    };
    let is_near = |&distance: &u8| usize::from(distance) <= most;
    // Each letter that the keyword lacks takes an edit.
    let foreign = || text.iter().filter(|it| !keyword.iter().any(|other| other.eq_ignore_ascii_case(it)));
    (text.len().abs_diff(keyword.len()) <= most && foreign().nth(most).is_none())
        .then(|| distance(text, keyword).filter(is_near))?
}
