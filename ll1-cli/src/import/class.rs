//! A set of characters, kept as it was written.

use regex_syntax::hir::{self, ClassUnicode, ClassUnicodeRange, HirKind};

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Class {
    pub ranges: Vec<(char, char)>,
    /// Unicode properties in the syntax of the `regex` crate, such as `\p{L}`.
    pub properties: Vec<String>,
    pub is_negated: bool,
}

impl Class {
    pub fn any() -> Self {
        Self { is_negated: true, ..Self::default() }
    }

    pub fn range(first: u32, last: u32) -> Self {
        let mut class = Self::default();
        class.add(first, last);
        class
    }

    /// Leaves out the surrogates, which no text holds.
    pub fn add(&mut self, first: u32, last: u32) {
        let first = char::from_u32(first).or((first < 0xE000).then_some('\u{e000}'));
        let last = char::from_u32(last).unwrap_or(if last < 0xE000 { '\u{d7ff}' } else { char::MAX });
        self.ranges.extend(first.filter(|&first| first <= last).map(|first| (first, last)));
    }

    pub fn is_empty(&self) -> bool {
        self.properties.is_empty() && self.to_set().ranges().is_empty()
    }

    /// Its characters, without those of its properties.
    pub fn to_set(&self) -> ClassUnicode {
        let mut set =
            ClassUnicode::new(self.ranges.iter().map(|&(first, last)| ClassUnicodeRange::new(first, last)));
        if self.is_negated {
            set.negate();
        }
        set
    }

    /// All its characters.
    pub fn with_properties(&self) -> ClassUnicode {
        let mut set = Self { is_negated: false, ..self.clone() }.to_set();
        for property in self.properties.iter().filter_map(|it| regex_syntax::parse(it).ok()) {
            match property.kind() {
                HirKind::Class(hir::Class::Unicode(members)) => set.union(members),
                HirKind::Literal(only) => {
                    String::from_utf8_lossy(&only.0).chars().for_each(|it| set.union(&set_of(it)))
                }
                _ => {}
            }
        }
        if self.is_negated {
            set.negate();
        }
        set
    }

    pub fn from_set(set: &ClassUnicode) -> Self {
        let mut set = set.clone();
        let is_negated = set.ranges().last().is_some_and(|range| range.end() == char::MAX);
        if is_negated {
            set.negate();
        }
        let ranges = set.iter().map(|range| (range.start(), range.end())).collect();
        Self { ranges, properties: Vec::new(), is_negated }
    }
}

pub fn set_of(character: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(character, character)])
}

/// Only an ASCII letter has two.
pub fn both_cases(character: char) -> Class {
    let mut ranges =
        [character.to_ascii_uppercase(), character.to_ascii_lowercase()].map(|it| (it, it)).to_vec();
    ranges.dedup();
    Class { ranges, ..Class::default() }
}

pub fn overlap(one: &ClassUnicode, other: &ClassUnicode) -> bool {
    let mut both = one.clone();
    both.intersect(other);
    !both.ranges().is_empty()
}

pub fn only_character(text: &str) -> Option<char> {
    let mut characters = text.chars();
    characters.next().filter(|_| characters.next().is_none())
}
