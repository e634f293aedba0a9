//! What is parsed: text, or bytes.

use crate::Span;
use alloc::borrow::ToOwned;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

/// What a grammar parses: `str`, or `[u8]` with `#![bytes]`.
///
/// Name it in bounds, to write code for the trees of both. It is sealed.
pub trait Input: sealed::Sealed + AsRef<[u8]> + ToOwned + 'static {
    #[doc(hidden)]
    const IS_TEXT: bool;

    #[doc(hidden)]
    fn raw(&self) -> RawInput<'_>;

    /// The inverse of `raw`.
    #[doc(hidden)]
    fn from_raw(raw: RawInput<'_>) -> &Self;

    /// The part in `range`, or an empty one if the input cannot be sliced there.
    #[doc(hidden)]
    fn part(&self, range: Range<usize>) -> &Self;

    #[doc(hidden)]
    fn splice(owned: &mut Self::Owned, range: Range<usize>, with: &Self);
}

/// An edit: the bytes from `start` to `old_end` have become those from `start` to `new_end`.
#[derive(Clone, Copy)]
pub(crate) struct Change {
    pub start: usize,
    pub old_end: usize,
    pub new_end: usize,
}

impl Change {
    /// One edit that does what this one and then `next` do.
    pub fn then(self, next: Self) -> Self {
        let end = self.new_end.max(next.old_end);
        Self {
            start: self.start.min(next.start),
            old_end: end - self.new_end + self.old_end,
            new_end: next.moved(end),
        }
    }

    /// What has become of an offset that is not before `old_end`.
    pub fn moved(self, offset: usize) -> usize {
        if offset == usize::MAX { offset } else { offset - self.old_end + self.new_end }
    }
}

/// Marks a way as seldom taken, so that it costs a branch which the processor foresees and no conditional move.
#[cold]
#[inline]
pub(crate) fn rarely<T>(value: T) -> T {
    value
}

mod sealed {
    pub trait Sealed {}

    impl Sealed for str {}
    impl Sealed for [u8] {}
}

impl Input for str {
    const IS_TEXT: bool = true;

    #[inline]
    fn raw(&self) -> RawInput<'_> {
        RawInput::Text(self)
    }

    #[inline]
    fn from_raw(raw: RawInput<'_>) -> &Self {
        match raw {
            RawInput::Text(text) => text,
            RawInput::Bytes(_) => unreachable!("a grammar for text is given only text"),
        }
    }

    #[inline]
    fn part(&self, range: Range<usize>) -> &Self {
        self.get(range).unwrap_or_else(|| rarely(Default::default()))
    }

    fn splice(owned: &mut String, range: Range<usize>, with: &Self) {
        owned.replace_range(range, with);
    }
}

impl Input for [u8] {
    const IS_TEXT: bool = false;

    #[inline]
    fn raw(&self) -> RawInput<'_> {
        RawInput::Bytes(self)
    }

    #[inline]
    fn from_raw(raw: RawInput<'_>) -> &Self {
        raw.as_bytes()
    }

    #[inline]
    fn part(&self, range: Range<usize>) -> &Self {
        self.get(range).unwrap_or_else(|| rarely(Default::default()))
    }

    fn splice(owned: &mut Vec<u8>, range: Range<usize>, with: &Self) {
        owned.splice(range, with.iter().copied());
    }
}

/// Either kind of [`Input`], so that the run time is compiled once.
///
/// In bytes, each byte counts as one character, from U+0000 to U+00FF.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RawInput<'a> {
    /// UTF-8.
    Text(&'a str),
    /// Anything.
    Bytes(&'a [u8]),
}

impl<'a, I: Input + ?Sized> From<&'a I> for RawInput<'a> {
    #[inline]
    fn from(input: &'a I) -> Self {
        input.raw()
    }
}

impl<'a> From<&'a String> for RawInput<'a> {
    fn from(text: &'a String) -> Self {
        Self::Text(text)
    }
}

impl<'a> RawInput<'a> {
    /// Its bytes.
    #[inline(always)]
    pub fn as_bytes(self) -> &'a [u8] {
        match self {
            Self::Text(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
        }
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        self.as_bytes().len()
    }

    /// The length of the byte order mark that it starts with, if any. Only text has one.
    #[inline]
    pub(crate) fn bom_length(self) -> usize {
        match self {
            Self::Text(text) if text.starts_with('\u{FEFF}') => '\u{FEFF}'.len_utf8(),
            _ => 0,
        }
    }

    /// Whether a character starts at `offset`, or the input ends there.
    #[inline]
    pub(crate) fn is_boundary(self, offset: usize) -> bool {
        match self {
            Self::Text(text) => text.is_char_boundary(offset),
            Self::Bytes(bytes) => offset <= bytes.len(),
        }
    }

    /// The character that starts at `offset`, and its length.
    #[inline]
    pub(crate) fn character_at(self, offset: usize) -> Option<(char, usize)> {
        match self {
            Self::Text(text) => text.get(offset..)?.chars().next().map(|first| (first, first.len_utf8())),
            Self::Bytes(bytes) => bytes.get(offset).map(|&byte| (char::from(byte), 1)),
        }
    }

    /// Its characters, in order.
    pub(crate) fn characters(self) -> impl Iterator<Item = char> {
        let mut offset = 0;
        core::iter::from_fn(move || {
            let (character, length) = self.character_at(offset)?;
            offset += length;
            Some(character)
        })
    }

    /// The nearest span that it can be sliced with. A user's lexer may give any.
    #[inline(never)]
    pub(crate) fn clamp(self, span: Span) -> Span {
        let boundary =
            |offset: usize| (0..=offset.min(self.len())).rev().find(|&at| self.is_boundary(at)).unwrap_or(0);
        Span::new(boundary(span.start), boundary(span.end.max(span.start)))
    }

    /// The span to report for a range of a user's lexer. With an empty input, the tokens were made from something
    /// that the parser never sees, and any range is kept.
    pub(crate) fn reported(self, span: Span) -> Span {
        if self.len() == 0 { Span::new(span.start, span.end.max(span.start)) } else { self.clamp(span) }
    }

    /// The part at the nearest span that it can be sliced with.
    #[inline(never)]
    pub(crate) fn slice(self, span: impl Into<Span>) -> Self {
        let range = self.clamp(span.into()).range();
        match self {
            Self::Text(text) => Self::Text(text.part(range)),
            Self::Bytes(bytes) => Self::Bytes(bytes.part(range)),
        }
    }
}
