//! Regular expressions, reduced to what a DFA can match.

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

    /// Whether it matches the empty text.
    pub(crate) fn matches_empty(&self) -> bool {
        match self {
            Self::Class(_) => false,
            Self::Sequence(parts) => parts.iter().all(Self::matches_empty),
            Self::Choice(parts) => parts.iter().any(Self::matches_empty),
            Self::Repeat { pattern, least, .. } => *least == 0 || pattern.matches_empty(),
        }
    }

    /// Whether it matches any text.
    pub(crate) fn matches_something(&self) -> bool {
        match self {
            Self::Class(ranges) => !ranges.is_empty(),
            Self::Sequence(parts) => parts.iter().all(Self::matches_something),
            Self::Choice(parts) => parts.iter().any(Self::matches_something),
            Self::Repeat { pattern, least, .. } => *least == 0 || pattern.matches_something(),
        }
    }

    /// How many parts it has with its counted repetitions written out.
    pub(crate) fn size(&self) -> usize {
        match self {
            Self::Class(_) => 1,
            Self::Sequence(parts) | Self::Choice(parts) => {
                parts.iter().map(Self::size).fold(1, usize::saturating_add)
            }
            Self::Repeat { pattern, least, most } => {
                pattern.size().saturating_mul(most.unwrap_or(*least).max(1) as usize).saturating_add(1)
            }
        }
    }
}
