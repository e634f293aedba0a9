//! Reads the macro's tokens into a `Syntax`, by hand, so that a mistake costs one rule at most.
//!
//! Types, actions and Rust patterns are never parsed: they pass through with their spans.

mod alternatives;
mod attributes;
mod conditions;
mod cursor;
mod declarations;
mod fragments;
mod lalrpop;
mod mistakes;
mod parameters;
pub mod peg;
mod syntax;
mod types;

pub use attributes::{Attributes, Indentation, Lookahead, Soft};
pub use conditions::decide_condition;
pub use mistakes::sketch;
pub use syntax::*;

use crate::model::Extent;
use crate::report::Diagnostics;
use crate::text::Text;
use attributes::Site;
use cursor::Cursor;
use proc_macro2::{Span, TokenStream};
use std::collections::BTreeSet;

/// How to get the text of something that the notation would read otherwise.
pub fn quote_it(text: &str) -> String {
    format!("help: to match it as text, quote it ({text:?}), or use the textbook string")
}

/// Reads a grammar in either notation. Whatever cannot be read is reported and left out.
pub fn read(tokens: TokenStream, diagnostics: &mut Diagnostics) -> Syntax {
    let mut cursor = Cursor::new(tokens, Span::call_site());
    let mut reader = Reader {
        is_bytes: false,
        diagnostics,
        redefined: declarations::redefined_keywords(&cursor),
        templates: parameters::template_names(&cursor),
        is_quiet: false,
        is_in_typed_rule: false,
    };
    let attributes = reader.take_attributes(&mut cursor, Site::Grammar);
    let mut syntax =
        Syntax { attributes: reader.check_attributes(attributes, Site::Grammar), ..Syntax::default() };
    reader.is_bytes = syntax.attributes.bytes;
    if cursor.past_attributes().is_string() {
        reader.textbook(&mut cursor, &mut syntax);
    }
    while !cursor.is_at_end() {
        reader.declaration(&mut cursor, &mut syntax);
    }
    syntax
}

struct Reader<'a> {
    diagnostics: &'a mut Diagnostics,
    /// The words that start declarations, but that this grammar uses as names.
    redefined: Vec<&'static str>,
    /// The names of the rules with parameters.
    templates: BTreeSet<String>,
    /// Set while reading on by guesswork, where a further error would be an echo.
    is_quiet: bool,
    /// Whether the grammar has `#![bytes]`.
    is_bytes: bool,
    is_in_typed_rule: bool,
}

impl Reader<'_> {
    fn error(&mut self, extent: impl Into<Extent>, message: impl Into<String>) {
        if !self.is_quiet {
            self.diagnostics.error(extent, message);
        }
    }

    fn expected(&mut self, cursor: &Cursor, wanted: &str) {
        self.error(cursor.span(), format!("expected {wanted}, found {}", cursor.describe()));
    }

    /// Takes a string. Only a grammar of bytes can have a byte string.
    fn take_string(&mut self, cursor: &mut Cursor) -> Option<Text> {
        let text = cursor.take_string()?;
        if text.is_byte_string() && !self.is_bytes {
            let message = "a byte string cannot stand in a grammar for text\n\
                help: leave out the `b`, or put `#![bytes]` at the very top to parse `&[u8]`";
            self.error(text.span, message);
        }
        Some(text)
    }

    fn take_pattern(&mut self, cursor: &mut Cursor) -> Option<Text> {
        self.take_string(cursor).map(Text::into_pattern)
    }

    /// Takes a literal, with its value in the characters that the lexer reads.
    fn take_literal(&mut self, cursor: &mut Cursor) -> Option<Text> {
        let mut text = self.take_string(cursor)?;
        if self.is_bytes {
            text.value = text.byte_characters();
        }
        Some(text)
    }

    /// Reads the string of the textbook notation, which must be all that is left.
    fn textbook(&mut self, cursor: &mut Cursor, syntax: &mut Syntax) {
        let attributes = self.take_attributes(cursor, Site::Textbook);
        syntax.attributes.is_damaged |= self.check_attributes(attributes, Site::Textbook).is_damaged;
        syntax.textbook = self.take_string(cursor);
        if !cursor.take(";") {
            cursor.take(",");
        }
        if !cursor.is_at_end() {
            let message = "nothing may follow the textbook string\n\
                help: grammar attributes go before it; for `token`, `skip`, types and actions, write the \
                rules without a string: `Sum -> NUM \"+\" NUM;`";
            let first = cursor.span();
            cursor.take_while(|_| true);
            self.error(cursor.since(first), message);
        }
    }
}
