//! The right-hand side of a rule or of a pattern, in any format.

use super::class::Class;

/// Build these through the constructors, which keep them flat and drop what can never match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// A rule, a token or a fragment.
    Name(String),
    Literal(String),
    Class(Class),
    /// The end of the input.
    End,
    /// With no parts, the empty text.
    Sequence(Vec<Expr>),
    /// With no parts, nothing at all.
    Choice(Vec<Expr>),
    Repeat(Box<Expr>, Repetition),
    /// ANTLR's `label=X`.
    Labelled(String, Box<Expr>),
    /// Any token but these: ANTLR's `~X` and `.` in a parser rule. Gone before the grammar is normalised.
    Not(Vec<Expr>),
    /// EBNF's `A - B`. Gone before the grammar is normalised.
    Except(Box<[Expr; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repetition {
    pub count: Count,
    pub is_lazy: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
            Self::Repeat(inner, _) | Self::Labelled(_, inner) => std::slice::from_ref(inner),
            Self::Except(pair) => &pair[..],
            Self::Name(_) | Self::Literal(_) | Self::Class(_) | Self::End => &[],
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

    /// Rebuilds this from the leaves up, passing each part through `change`.
    pub fn map(self, change: &mut impl FnMut(Self) -> Self) -> Self {
        let mut all = |parts: Vec<Self>| parts.into_iter().map(|part| part.map(change)).collect::<Vec<_>>();
        let rebuilt = match self {
            Self::Sequence(parts) => Self::sequence(all(parts)),
            Self::Choice(parts) => Self::choice(all(parts)),
            Self::Not(parts) => Self::Not(all(parts)),
            Self::Repeat(inner, repetition) => inner.map(change).repeat(repetition),
            Self::Labelled(label, inner) => inner.map(change).labelled(label),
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
            Self::Labelled(_, inner) => inner.can_pass(leaf),
            _ => leaf(self),
        }
    }
}

fn only_or(parts: Vec<Expr>, several: fn(Vec<Expr>) -> Expr) -> Expr {
    <[Expr; 1]>::try_from(parts).map_or_else(several, |[only]| only)
}
