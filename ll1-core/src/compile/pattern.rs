//! Regular expressions, reduced to what a DFA can match.

use std::prelude::rust_2024::*;

/// A regular expression over characters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// One character out of these inclusive ranges, which are sorted and do not overlap.
    Class(Vec<(char, char)>),
    /// Each part in turn. With no parts, the empty text.
    Sequence(Vec<Pattern>),
    /// Any one of the parts.
    Choice(Vec<Pattern>),
    /// A pattern several times over.
    Repeat {
        /// What is repeated.
        pattern: Box<Pattern>,
        /// The least count.
        least: u32,
        /// The greatest count, if there is one.
        most: Option<u32>,
    },
}

impl Pattern {
    /// Exactly this text.
    pub fn text(text: &str) -> Self {
        Self::Sequence(text.chars().map(|character| Self::Class(vec![(character, character)])).collect())
    }
}
