//! Patterns: regular expressions, and those that refer to themselves.

use crate::graph;

/// A set of characters, as inclusive ranges that are sorted and do not overlap.
pub type Ranges = Vec<(char, char)>;

/// A pattern over characters. Its reader bounds how deep it nests, so code may recurse on it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// One character out of these.
    Class(Ranges),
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
        /// Whether it prefers to stop, as `*?` does.
        lazy: bool,
    },
    /// `\z`: the empty text at the end of the input.
    EndOfInput,
    /// `^`: the empty text at the start of a line. Only the start of a whole pattern can have it.
    LineStart,
    /// The first of these fragments, which may [`Call`](Self::Call) each other. It is never a part of a pattern.
    Recursive(Vec<Pattern>),
    /// The fragment at this index of the `Recursive` around it.
    Call(usize),
}

impl Pattern {
    /// Exactly this text.
    pub fn text(text: &str) -> Self {
        Self::Sequence(text.chars().map(|character| Self::Class(vec![(character, character)])).collect())
    }

    /// The patterns directly inside it.
    pub(crate) fn parts(&self) -> &[Self] {
        match self {
            Self::Class(_) | Self::EndOfInput | Self::LineStart | Self::Call(_) => &[],
            Self::Sequence(parts) | Self::Choice(parts) | Self::Recursive(parts) => parts,
            Self::Repeat { pattern, .. } => std::slice::from_ref(pattern),
        }
    }

    /// Whether there is a bound on the length of its texts.
    pub(crate) fn is_bounded(&self) -> bool {
        !matches!(self, Self::Repeat { most: None, .. } | Self::Recursive(_))
            && self.parts().iter().all(Self::is_bounded)
    }

    /// If it matches one text, perhaps in any case: the spellings of each of its characters.
    pub(crate) fn spellings(&self) -> Option<Vec<Vec<char>>> {
        /// As in `Σ`, `σ` and `ς`.
        const MAX_SPELLINGS: usize = 3;
        match self {
            Self::Class(ranges) => {
                let all: Vec<char> =
                    ranges.iter().flat_map(|&(first, last)| first..=last).take(MAX_SPELLINGS + 1).collect();
                let is_one_letter = all.iter().all(|each| each.to_uppercase().eq(all[0].to_uppercase()));
                (is_one_letter && (1..=MAX_SPELLINGS).contains(&all.len())).then(|| vec![all])
            }
            Self::Sequence(parts) => {
                Some(parts.iter().map(Self::spellings).collect::<Option<Vec<_>>>()?.concat())
            }
            _ => None,
        }
    }

    /// Whether it has a lazy repetition. It then gives its first match, as the `regex` crate does, and not its longest.
    pub(crate) fn is_lazy(&self) -> bool {
        matches!(self, Self::Repeat { lazy: true, .. }) || self.parts().iter().any(Self::is_lazy)
    }

    /// Whether it starts with `^`. None if one stands anywhere else, or in only some of its alternatives.
    pub fn is_anchored(&self) -> Option<bool> {
        let parts = self.parts().iter().map(Self::is_anchored).collect::<Option<Vec<bool>>>()?;
        match self {
            Self::LineStart => Some(true),
            _ if !parts.contains(&true) => Some(false),
            Self::Choice(_) => (!parts.contains(&false)).then_some(true),
            Self::Sequence(_) | Self::Recursive(_) => (!parts[1..].contains(&true)).then_some(true),
            _ => None,
        }
    }

    /// Whether it is `^` and then one text.
    pub(crate) fn is_anchored_text(&self) -> bool {
        matches!(self.parts(), [Self::LineStart, rest @ ..] if rest.iter().all(|part| part.spellings().is_some()))
    }

    /// Whether a DFA can match it.
    pub(crate) fn is_regular(&self) -> bool {
        !matches!(self, Self::EndOfInput | Self::LineStart | Self::Recursive(_))
            && self.parts().iter().all(Self::is_regular)
    }

    /// Whether it matches the empty text.
    pub(crate) fn matches_empty(&self) -> bool {
        self.can_match(&|_| false, &[])
    }

    /// Whether it matches any text, if `\z` is taken to hold everywhere.
    pub(crate) fn matches_something(&self) -> bool {
        self.can_match(&|ranges| !ranges.is_empty(), &[])
    }

    /// Whether it has a match if `class` tells which classes have one, and `calls` which fragments.
    fn can_match(&self, class: &dyn Fn(&Ranges) -> bool, calls: &[bool]) -> bool {
        match self {
            Self::Class(ranges) => class(ranges),
            Self::Sequence(parts) => parts.iter().all(|part| part.can_match(class, calls)),
            Self::Choice(parts) => parts.iter().any(|part| part.can_match(class, calls)),
            Self::Repeat { pattern, least, .. } => *least == 0 || pattern.can_match(class, calls),
            Self::EndOfInput | Self::LineStart => true,
            Self::Recursive(fragments) => Self::which_can_match(fragments, class)[0],
            Self::Call(fragment) => calls[*fragment],
        }
    }

    /// The least fixed point of `can_match`.
    fn which_can_match(fragments: &[Self], class: &dyn Fn(&Ranges) -> bool) -> Vec<bool> {
        let mut known = vec![false; fragments.len()];
        loop {
            let next: Vec<bool> = fragments.iter().map(|each| each.can_match(class, &known)).collect();
            if next == known {
                return known;
            }
            known = next;
        }
    }

    /// Whether a fragment in it can come back to itself without reading a character.
    pub(crate) fn is_left_recursive(&self) -> bool {
        let Self::Recursive(fragments) = self else { return false };
        let nullable = Self::which_can_match(fragments, &|_| false);
        let calls: Vec<_> = fragments.iter().map(|fragment| fragment.leading_calls(&nullable)).collect();
        graph::components(&calls).iter().any(|component| graph::is_cycle(&calls, component))
    }

    fn leading_calls(&self, nullable: &[bool]) -> Vec<usize> {
        let leading = match self {
            Self::Call(fragment) => return vec![*fragment],
            Self::Sequence(parts) => {
                parts.split_inclusive(|part| !part.can_match(&|_| false, nullable)).next().unwrap_or_default()
            }
            _ => self.parts(),
        };
        leading.iter().flat_map(|part| part.leading_calls(nullable)).collect()
    }

    /// How many parts it has with its counted repetitions written out, and its calls to this `depth`.
    pub(crate) fn size(&self, depth: usize) -> usize {
        let Self::Recursive(fragments) = self else { return self.size_with(&|_| 1) };
        let mut sizes = vec![1; fragments.len()];
        for _ in 0..=depth {
            sizes = fragments.iter().map(|fragment| fragment.size_with(&|called| sizes[called])).collect();
        }
        sizes[0].saturating_add(self.size_with(&|_| 1))
    }

    fn size_with(&self, call: &dyn Fn(usize) -> usize) -> usize {
        match self {
            Self::Call(fragment) => call(*fragment),
            Self::Repeat { pattern, least, most, .. } => {
                let count = most.unwrap_or(*least).max(1) as usize;
                pattern.size_with(call).saturating_mul(count).saturating_add(1)
            }
            _ => self.parts().iter().map(|part| part.size_with(call)).fold(1, usize::saturating_add),
        }
    }
}
