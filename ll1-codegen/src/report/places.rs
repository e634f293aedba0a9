//! From the parts of a `Spec` back to the user's source.

use super::diagnostics::Anchor;
use super::excerpt::{Locate, excerpt};
use crate::model::Extent;
use crate::text::Text;
use ll1_core::compile::automaton::Lexeme;
use ll1_core::explain::Place;
use proc_macro2::Span;
use std::collections::HashMap;
use std::ops::Range;

/// A stretch of a grammar.
#[derive(Clone)]
pub enum Location {
    /// In the token notation.
    Tokens(Extent),
    /// Bytes of the textbook string's value.
    Text(Range<usize>),
}

/// Where everything that core can speak of stands.
pub struct Places<'a> {
    pub locate: Locate<'a>,
    pub textbook: Option<Text>,
    pub parts: HashMap<Place, Location>,
    pub lexemes: HashMap<Lexeme, Location>,
}

impl<'a> Places<'a> {
    pub fn new(locate: Locate<'a>, textbook: Option<Text>) -> Self {
        Self { locate, textbook, parts: HashMap::new(), lexemes: HashMap::new() }
    }

    pub fn of_part(&self, place: Place) -> Anchor {
        self.anchor(self.parts.get(&place))
    }

    pub fn of_lexeme(&self, lexeme: Lexeme) -> Anchor {
        self.anchor(self.lexemes.get(&lexeme))
    }

    pub fn anchor(&self, location: Option<&Location>) -> Anchor {
        match (location, &self.textbook) {
            (Some(Location::Tokens(extent)), _) => Anchor::from(*extent),
            (Some(Location::Text(place)), Some(text)) => {
                let start = (self.locate)(text.span);
                // Given the whole string, the compiler would print all of it under every message.
                Anchor { extent: start.span.into(), excerpt: Some(excerpt(text, place, &start)) }
            }
            _ => Extent::from(Span::call_site()).into(),
        }
    }
}
