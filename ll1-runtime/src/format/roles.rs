//! What the spelling of a literal tells of its part in a language. Only messages and repairs go by it.

use super::Names;

const OPENERS: &[u8] = b"([{";
const CLOSERS: &[u8] = b")]}";

/// The kind of bracket that `text` opens, as `(` and `${` do.
pub(crate) fn opened_bracket(text: &[u8]) -> Option<usize> {
    bracket(text, OPENERS).filter(|_| bracket(text, CLOSERS).is_none())
}

#[inline(never)]
fn bracket(text: &[u8], brackets: &[u8]) -> Option<usize> {
    text.iter().find_map(|byte| brackets.iter().position(|bracket| bracket == byte))
}

impl<'a> Names<'a> {
    /// The text of a literal, and nothing for a token of any other kind.
    #[inline(never)]
    pub fn literal(&self, kind: u16) -> &'a [u8] {
        if self.is_literal(kind) { self.terminal(kind).as_bytes() } else { &[] }
    }

    pub fn opened_bracket(&self, kind: u16) -> Option<usize> {
        opened_bracket(self.literal(kind))
    }

    pub fn closed_bracket(&self, kind: u16) -> Option<usize> {
        let text = self.literal(kind);
        bracket(text, CLOSERS).filter(|_| bracket(text, OPENERS).is_none())
    }

    /// Whether it is a keyword.
    pub fn is_word(&self, kind: u16) -> bool {
        self.literal(kind).first().is_some_and(|first| first.is_ascii_alphabetic() || !first.is_ascii())
    }

    /// Whether it is a sign that neither parts nor ends anything. The brackets of a call and of an index count.
    pub fn is_operator(&self, kind: u16) -> bool {
        let text = self.literal(kind);
        !matches!(text, [] | b"," | b";" | b":" | b"{")
            && text.iter().all(u8::is_ascii_punctuation)
            && self.closed_bracket(kind).is_none()
    }
}
