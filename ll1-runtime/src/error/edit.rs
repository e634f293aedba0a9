//! Repairs as changes to the text.

use crate::Span;
use crate::gap::Gap;
use crate::message::Message;
use alloc::string::String;

/// A change to the input: `text` takes the place of `span`. [`Error::edits`](crate::Error::edits) gives them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Edit {
    /// What is taken out. It is empty for an insertion.
    pub span: Span,
    /// What is put in. In a grammar with `#![bytes]`, each character stands for the byte of its number.
    pub text: String,
}

impl Edit {
    /// Puts `words` in the place of `span`, each after its gap. `has_blanks` tells whether the lexer skips those.
    pub(crate) fn new(input: &[u8], mut span: Span, words: &[(&str, Gap)], has_blanks: bool) -> Self {
        let (mut text, mut left) = (String::new(), input.get(span.start.wrapping_sub(1)).copied());
        let is_apart = |left: Option<u8>, right: Option<&u8>| {
            has_blanks && left.zip(right).is_some_and(|(left, &right)| wants_blank(left, right))
        };
        for &(word, gap) in words {
            match gap {
                Gap::LineBreak if left.is_some() => text.add("\n"),
                Gap::Space if is_apart(left, word.as_bytes().first()) => text.add(" "),
                _ => {}
            }
            text.add(word);
            left = word.bytes().last().or(left);
        }
        // The blanks after a word that is taken out would add to those before it, which may be the indentation.
        if words.is_empty() && has_blanks && left.is_none_or(|left| left.is_ascii_whitespace()) {
            while let Some(b' ' | b'\t') = input.get(span.end) {
                span.end += 1;
            }
        }
        let right = input.get(span.end);
        if is_apart(left, right) && (!words.is_empty() || could_join(left, right.copied())) {
            text.add(" ");
        }
        Self { span, text }
    }
}

/// Whether people write a blank between tokens that end and start so.
fn wants_blank(left: u8, right: u8) -> bool {
    match (left, right) {
        _ if left.is_ascii_whitespace() || right.is_ascii_whitespace() => false,
        (b'(' | b'[', _) | (_, b')' | b']' | b',' | b';' | b':') => false,
        (_, b'(' | b'[' | b'.') => !(left.is_ascii_alphabetic() || matches!(left, b')' | b']')),
        (b'.', _) => !right.is_ascii_alphabetic(),
        _ => true,
    }
}

/// Whether two tokens might be read as one, once nothing stands between them.
fn could_join(left: Option<u8>, right: Option<u8>) -> bool {
    let is_sticky = |byte: Option<u8>| byte.is_some_and(|byte| !b"()[]{},;".contains(&byte));
    is_sticky(left) && is_sticky(right)
}
