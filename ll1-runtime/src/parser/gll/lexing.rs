//! All readings share one lexer, in which the contextual tokens of any of them compete.

use super::graph::Reading;
use crate::Token;
use crate::format::ParseTable;
use crate::parser::open_cells::GllInput;
use crate::parser::token_stream::{Cursor, TokenStream};
use alloc::vec::Vec;

/// The token at `cursor`, and the cursor after it. `first` is the valid-token set of one of the readings.
pub(super) fn read(
    input: &mut GllInput<'_, '_>,
    cursor: Cursor,
    first: u16,
    readings: &[Reading],
) -> (Token, Cursor) {
    let GllInput { table, tokens, patch } = input;
    let mut best = tokens.read_settled(cursor, first, patch);
    let (mut best_valid_set, mut tried) = (first, Vec::new());
    for &Reading { valid_set, .. } in readings {
        if valid_set != first && !tried.contains(&valid_set) {
            tried.push(valid_set);
            let other = tokens.read_settled(cursor, valid_set, patch);
            if other.0 != best.0
                && merit(table, tokens, other.0, valid_set) > merit(table, tokens, best.0, best_valid_set)
            {
                (best, best_valid_set) = (other, valid_set);
            } else if other.0 == best.0 && tokens.lexer.is_fallback(best.0, best_valid_set) {
                best_valid_set = valid_set;
            }
        }
    }
    best
}

/// Ranks the tokens that different valid-token sets find at one place, as one lexer for them all would.
fn merit(
    table: &ParseTable<'_>,
    tokens: &mut TokenStream<'_>,
    token: Token,
    valid_set: u16,
) -> impl Ord + use<> {
    use core::cmp::Reverse;
    let Token { kind, start, end } = token;
    let rank = (kind < table.terminal_count()).then(|| table.names.lexical_rank(kind));
    let competes = kind != crate::INVALID && !tokens.lexer.is_fallback(token, valid_set);
    // The one that starts later has skipped the other.
    (Reverse(start), competes, end, rank, Reverse(kind))
}
