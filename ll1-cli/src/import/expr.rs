//! The right-hand side of a rule or of a pattern, in any format.

use super::class::{Class, both_cases, only_character, set_of};
use regex_syntax::hir::ClassUnicode;

/// Build these through the constructors, which keep them flat and drop what can never match.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Expr {
    /// A rule, a token or a fragment.
    Name(String),
    Literal(String),
    /// Its ASCII letters match in either case. It stands only in patterns, once the grammar is read.
    Caseless(String),
    Class(Class),
    /// The end of the input.
    End,
    /// With no parts, the empty text.
    Sequence(Vec<Expr>),
    /// With no parts, nothing at all.
    Choice(Vec<Expr>),
    Repeat(Box<Expr>, Repetition),
    /// `X{least,most}`. It is made last, for printing.
    Counted(Box<Expr>, usize, Option<usize>),
    /// `&X` with true, and `!X` with false.
    Test(Box<Expr>, bool),
    /// ANTLR's `label=X`.
    Labelled(String, Box<Expr>),
    /// Any token but these: ANTLR's `~X` and `.` in a parser rule. Gone before the grammar is normalised.
    Not(Vec<Expr>),
    /// EBNF's `A - B`. Gone before the grammar is normalised.
    Except(Box<[Expr; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Repetition {
    pub count: Count,
    pub is_lazy: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Count {
    Optional,
    Star,
    Plus,
}

impl Count {
    pub fn from_sign(sign: char) -> Option<Self> {
        match sign {
            '?' => Some(Self::Optional),
            '*' => Some(Self::Star),
            '+' => Some(Self::Plus),
            _ => None,
        }
    }

    pub fn greedy(self) -> Repetition {
        Repetition { count: self, is_lazy: false }
    }
}

impl Repetition {
    pub fn sign(self) -> &'static str {
        let signs = match self.count {
            Count::Optional => "??",
            Count::Star => "*?",
            Count::Plus => "+?",
        };
        if self.is_lazy { signs } else { &signs[..1] }
    }
}

impl Expr {
    pub const EMPTY: Self = Self::Sequence(Vec::new());
    pub const NEVER: Self = Self::Choice(Vec::new());

    pub fn literal(text: String) -> Self {
        if text.is_empty() { Self::EMPTY } else { Self::Literal(text) }
    }

    pub fn caseless(text: String) -> Self {
        if text.contains(|it: char| it.is_ascii_alphabetic()) {
            Self::Caseless(text)
        } else {
            Self::literal(text)
        }
    }

    pub fn from_set(set: &ClassUnicode) -> Self {
        match set.ranges() {
            [only] if only.start() == only.end() => Self::Literal(only.start().into()),
            _ => Self::class(Class::from_set(set)),
        }
    }

    /// Nothing unless it is a character, a class or a choice of such.
    pub fn as_set(&self) -> Option<ClassUnicode> {
        match self {
            Self::Literal(text) => only_character(text).map(set_of),
            Self::Caseless(text) => only_character(text).map(|it| both_cases(it).to_set()),
            Self::Class(class) => Some(class.with_properties()),
            Self::Choice(parts) if !parts.is_empty() => {
                let sets: Vec<ClassUnicode> = parts.iter().map(Self::as_set).collect::<Option<_>>()?;
                Some(ClassUnicode::new(sets.iter().flat_map(|set| set.iter().copied())))
            }
            _ => None,
        }
    }

    pub fn class(class: Class) -> Self {
        if class.is_empty() { Self::NEVER } else { Self::Class(class) }
    }

    pub fn sequence(parts: impl IntoIterator<Item = Self>) -> Self {
        let flat: Vec<Self> = parts.into_iter().flat_map(Self::into_items).collect();
        if flat.contains(&Self::NEVER) { Self::NEVER } else { only_or(flat, Self::Sequence) }
    }

    pub fn choice(parts: impl IntoIterator<Item = Self>) -> Self {
        only_or(parts.into_iter().flat_map(Self::into_alternatives).collect(), Self::Choice)
    }

    pub fn repeat(self, repetition: Repetition) -> Self {
        match self {
            _ if self == Self::EMPTY => self,
            _ if self == Self::NEVER && repetition.count == Count::Plus => self,
            _ if self == Self::NEVER => Self::EMPTY,
            Self::Repeat(body, inner) if !inner.is_lazy && !repetition.is_lazy => {
                let count = if inner.count == repetition.count { inner.count } else { Count::Star };
                Self::Repeat(body, count.greedy())
            }
            _ => Self::Repeat(Box::new(self), repetition),
        }
    }

    pub fn labelled(self, label: String) -> Self {
        match self {
            Self::Labelled(..) | Self::End => self,
            _ if self == Self::EMPTY || self == Self::NEVER => self,
            _ => Self::Labelled(label, Box::new(self)),
        }
    }

    pub fn unlabelled(&self) -> &Self {
        if let Self::Labelled(_, inner) = self { inner } else { self }
    }

    pub fn is_name(&self, name: &str) -> bool {
        matches!(self.unlabelled(), Self::Name(own) if own == name)
    }

    /// The parts of a sequence; anything else is its own only part.
    pub fn items(&self) -> &[Self] {
        if let Self::Sequence(items) = self { items } else { std::slice::from_ref(self) }
    }

    pub fn into_items(self) -> Vec<Self> {
        if let Self::Sequence(items) = self { items } else { vec![self] }
    }

    /// The parts of a choice; anything else is its own only part.
    pub fn alternatives(&self) -> &[Self] {
        if let Self::Choice(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    pub fn into_alternatives(self) -> Vec<Self> {
        if let Self::Choice(parts) = self { parts } else { vec![self] }
    }

    pub fn children(&self) -> &[Self] {
        match self {
            Self::Sequence(parts) | Self::Choice(parts) | Self::Not(parts) => parts,
            Self::Repeat(inner, _)
            | Self::Labelled(_, inner)
            | Self::Counted(inner, ..)
            | Self::Test(inner, _) => std::slice::from_ref(inner),
            Self::Except(pair) => &pair[..],
            Self::Name(_) | Self::Literal(_) | Self::Caseless(_) | Self::Class(_) | Self::End => &[],
        }
    }

    /// Calls `visit` on this and on all inside it, from left to right.
    pub fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        for child in self.children() {
            child.visit(visit);
        }
    }

    pub fn contains(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.children().iter().any(|child| child.contains(test))
    }

    pub fn names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        self.visit(&mut |part| {
            if let Self::Name(name) = part {
                names.push(name.as_str());
            }
        });
        names
    }

    pub fn size(&self) -> usize {
        1 + self.children().iter().map(Self::size).sum::<usize>()
    }

    pub fn depth(&self) -> usize {
        1 + self.children().iter().map(Self::depth).max().unwrap_or(0)
    }

    /// Whether it is a sequence or a loop, so that a skip could come inside it.
    pub fn joins_items(&self) -> bool {
        self.items().len() > 1 || matches!(self, Self::Repeat(_, it) if it.count != Count::Optional)
    }

    /// Rebuilds this from the leaves up, passing each part through `change`.
    pub fn map(self, change: &mut impl FnMut(Self) -> Self) -> Self {
        let mut all = |parts: Vec<Self>| parts.into_iter().map(|part| part.map(change)).collect::<Vec<_>>();
        let rebuilt = match self {
            Self::Sequence(parts) => Self::sequence(all(parts)),
            Self::Choice(parts) => Self::choice(all(parts)),
            Self::Not(parts) => Self::Not(all(parts)),
            Self::Repeat(inner, repetition) => inner.map(change).repeat(repetition),
            Self::Labelled(label, inner) => inner.map(change).labelled(label),
            Self::Test(inner, holds) => Self::Test(Box::new(inner.map(change)), holds),
            Self::Except(pair) => Self::Except(Box::new(pair.map(|part| part.map(change)))),
            leaf => leaf,
        };
        change(rebuilt)
    }

    pub fn replace(&mut self, change: &mut impl FnMut(Self) -> Self) {
        *self = std::mem::replace(self, Self::EMPTY).map(change);
    }

    /// Whether some way through this meets only leaves that pass the test.
    pub fn can_pass(&self, leaf: &dyn Fn(&Self) -> bool) -> bool {
        match self {
            Self::Sequence(parts) => parts.iter().all(|part| part.can_pass(leaf)),
            Self::Choice(parts) => parts.iter().any(|part| part.can_pass(leaf)),
            Self::Repeat(inner, repetition) => repetition.count != Count::Plus || inner.can_pass(leaf),
            Self::Counted(inner, least, _) => *least == 0 || inner.can_pass(leaf),
            Self::Labelled(_, inner) => inner.can_pass(leaf),
            _ => leaf(self),
        }
    }
}

/// `{3}`, `{1,4}` or `{2,}`.
pub fn count_sign(least: usize, most: Option<usize>) -> String {
    match most {
        Some(most) if most == least => format!("{{{least}}}"),
        Some(most) => format!("{{{least},{most}}}"),
        None => format!("{{{least},}}"),
    }
}

fn only_or(parts: Vec<Expr>, several: fn(Vec<Expr>) -> Expr) -> Expr {
    <[Expr; 1]>::try_from(parts).map_or_else(several, |[only]| only)
}
