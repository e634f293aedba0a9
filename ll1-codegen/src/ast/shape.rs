//! Where the symbols of each field lie in the value that the typed parser gives for an item.
//!
//! A group's value depends on its structure alone, not on the names of the fields, so equal groups can still be
//! factored out. The action of the whole alternative then sorts the symbols into their fields.

use proc_macro2::Ident;

#[derive(Clone, PartialEq)]
pub enum Shape {
    /// One symbol of this field.
    Field(Ident),
    Optional(Box<Shape>),
    List(Box<Shape>),
    /// A list of elements, and one of the separators between them.
    Separated(Box<[Shape; 2]>),
    /// A tuple. If it is empty, the value is ignored, whatever it is.
    Sequence(Vec<Shape>),
    /// A balanced tree of `Ok` and `Err`, with an alternative at each leaf.
    Choice(Vec<Shape>),
}

/// How many symbols a field holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Count {
    One,
    Optional,
    Many,
}

/// The fewest and the most symbols of a field in a value, with 2 for any repetition.
type Bounds = (usize, usize);

impl Shape {
    pub const NOTHING: Self = Self::Sequence(Vec::new());

    /// One shape as it is, none or several as a tuple.
    pub fn sequence(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { Self::Sequence(parts) }
    }

    pub fn count(&self, field: &Ident) -> Count {
        match self.bounds(field) {
            (_, 2..) => Count::Many,
            (0, _) => Count::Optional,
            _ => Count::One,
        }
    }

    pub fn bounds(&self, field: &Ident) -> Bounds {
        let repeated = |parts: &[Self]| (0, 2 * usize::from(parts.iter().any(|it| it.bounds(field).1 > 0)));
        let each = |parts: &[Self], join: fn(Bounds, Bounds) -> Bounds| {
            parts.iter().map(|part| part.bounds(field)).reduce(join).unwrap_or_default()
        };
        match self {
            Self::Field(own) => (usize::from(own == field), usize::from(own == field)),
            Self::Optional(inner) => (0, inner.bounds(field).1),
            Self::List(element) => repeated(std::slice::from_ref(element)),
            Self::Separated(parts) => repeated(&**parts),
            Self::Sequence(parts) => each(parts, |a, b| (a.0 + b.0, a.1 + b.1)),
            Self::Choice(parts) => each(parts, |a, b| (a.0.min(b.0), a.1.max(b.1))),
        }
    }
}
