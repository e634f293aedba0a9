//! The two forms that have bounds: `'a'..='z'`, and the count in `X{1,4}`.

use super::cursor::Cursor;
use super::{GrammarReader, ItemKind, peg};
use crate::text::character;
use ll1_core::compile::Count;
use proc_macro2::{Delimiter, TokenTree};

/// The greatest bound of a count. The parser has a step for each element that is counted.
const MAX_COUNT: usize = 1000;

pub(super) fn is_at_range(cursor: &Cursor) -> bool {
    take_character(&mut cursor.clone()).is_some() && cursor.ahead(1).is("..")
}

/// Takes `'a'` or `b'a'`, and tells whether it is the second.
fn take_character(cursor: &mut Cursor) -> Option<(char, bool)> {
    let Some(TokenTree::Literal(literal)) = cursor.peek() else { return None };
    character(literal).inspect(|_| _ = cursor.advance())
}

fn take_number(cursor: &mut Cursor) -> Option<usize> {
    cursor.peek()?.to_string().parse().ok().inspect(|_| _ = cursor.advance())
}

impl GrammarReader<'_> {
    pub(super) fn range(&mut self, cursor: &mut Cursor) -> Option<ItemKind> {
        let start = cursor.span();
        let first = take_character(cursor)?;
        let is_inclusive = cursor.take("..") && cursor.take("=");
        let mistake = match take_character(cursor).map(|last| [first, last]) {
            Some(ends) if is_inclusive && ends.iter().any(|&(_, is_byte)| is_byte && !self.is_bytes) => {
                "a byte cannot stand in a grammar for text\nhelp: leave out the `b`, or put `#![bytes]` at the very top"
            }
            Some(ends) if self.is_bytes && ends.iter().any(|&(end, is_byte)| !is_byte && !end.is_ascii()) => {
                "under `#![bytes]`, a range is one of bytes\nhelp: write it like `b'\\x80'..=b'\\xFF'`"
            }
            Some([(first, _), (last, _)]) if is_inclusive && first <= last => {
                return Some(ItemKind::Range(first, last));
            }
            Some(_) if is_inclusive => "this range is empty\nhelp: write the lesser character first",
            _ => "a range has both its ends, with `..=` between them\nhelp: write it like `'a'..='z'`",
        };
        self.error(cursor.since(start), mistake);
        None
    }

    /// Takes a count, if one comes next. After a mistake in it, it gives that of `+`.
    pub(super) fn count(&mut self, cursor: &mut Cursor) -> Option<Count> {
        let braces = cursor.clone().take_group(Delimiter::Brace).filter(peg::is_count)?;
        cursor.advance();
        let mut inside = Cursor::inside(&braces);
        let least = take_number(&mut inside);
        let most = if inside.take(",") { take_number(&mut inside) } else { least };
        let mistake = match (least, most) {
            (None, _) => "a count starts with its least number\nhelp: write it like `{0,4}`".to_owned(),
            (_, Some(0)) => {
                "this count allows no element\nhelp: remove it, and the symbol before it".to_owned()
            }
            (Some(least), Some(most)) if least > most => {
                format!("this count allows nothing\nhelp: write `{{{most},{least}}}`")
            }
            (Some(least), _) if most.unwrap_or(least) <= MAX_COUNT => return Some(Count { least, most }),
            _ => format!(
                "a count may be at most {MAX_COUNT}\nhelp: write `*` or `+`, and check the length in an action"
            ),
        };
        self.error(braces.span(), mistake);
        Some(Count { least: 1, most: None })
    }
}
