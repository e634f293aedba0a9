//! From the parts of a `Spec` back to the user's source.

use super::Diagnostic;
use super::excerpt::{Locate, excerpt};
use crate::model::Extent;
use crate::text::Text;
use ll1_core::compile::automaton::Lexeme;
use ll1_core::explain::Place;
use proc_macro2::Span;
use std::collections::BTreeMap;
use std::ops::Range;

/// A stretch of a grammar.
#[derive(Clone)]
pub enum Location {
    Tokens(Extent),
    /// Bytes of the textbook string's value.
    Text(Range<usize>),
}

/// Where everything that core can speak of stands.
pub struct Places<'a> {
    pub locate: Locate<'a>,
    pub textbook: Option<Text>,
    pub parts: BTreeMap<Place, Location>,
    pub lexemes: BTreeMap<Lexeme, Location>,
}

impl<'a> Places<'a> {
    pub fn new(locate: Locate<'a>, textbook: Option<Text>) -> Self {
        Self { locate, textbook, parts: BTreeMap::new(), lexemes: BTreeMap::new() }
    }

    pub fn at_part(&self, place: Place, message: &str) -> Diagnostic {
        self.at(self.parts.get(&place), message)
    }

    pub fn at_lexeme(&self, lexeme: Lexeme, message: &str) -> Diagnostic {
        self.at(self.lexemes.get(&lexeme), message)
    }

    pub fn at(&self, location: Option<&Location>, message: &str) -> Diagnostic {
        let (extent, message) = match (location, &self.textbook) {
            (Some(Location::Tokens(extent)), _) => (*extent, message.to_owned()),
            (Some(Location::Text(place)), Some(text)) => {
                let start = (self.locate)(text.span);
                let excerpt = excerpt(text, place, &start);
                let message = match message.split_once('\n') {
                    Some((summary, details)) => format!("{summary}\n{excerpt}\n{details}"),
                    None => format!("{message}\n{excerpt}"),
                };
                // Given the whole string, the compiler would print all of it under every message.
                (start.span.into(), message)
            }
            _ => (Span::call_site().into(), message.to_owned()),
        };
        Diagnostic { extent, message }
    }
}
