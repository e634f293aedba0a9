//! The state that the readers of all parts of a grammar share.

use super::cursor::Cursor;
use crate::model::Extent;
use crate::report::Diagnostics;
use crate::text::Text;
use std::collections::HashSet;

pub(super) struct GrammarReader<'a> {
    pub diagnostics: &'a mut Diagnostics,
    /// The words that start declarations, but that this grammar uses as names.
    pub redefined: Vec<&'static str>,
    /// The names of the rules with parameters.
    pub templates: HashSet<String>,
    /// Set while reading on by guesswork, where a further error would be an echo.
    pub is_quiet: bool,
    /// Whether the grammar has `#![bytes]`.
    pub is_bytes: bool,
    /// The index of the part in hand, or of the grammar itself.
    pub unit: usize,
    pub is_in_part: bool,
    /// Whether the grammar has `#![ast]` or `#![views]`. Only then, and in a part, does `=> Name` name an alternative.
    pub takes_names: bool,
    /// Whether it declares a `state`.
    pub has_state: bool,
    /// Whether the rule in hand has the type of a whole number.
    pub gives_number: bool,
    /// The name of the `mode` block in hand.
    pub mode: Option<proc_macro2::Ident>,
}

impl GrammarReader<'_> {
    pub(super) fn error(&mut self, extent: impl Into<Extent>, message: impl Into<String>) {
        if !self.is_quiet {
            self.diagnostics.error(extent, message);
        }
    }

    pub(super) fn expected(&mut self, cursor: &Cursor, wanted: &str) {
        self.error(cursor.span(), format!("expected {wanted}, found {}", cursor.describe()));
    }

    /// Takes a string. Only a grammar of bytes can have a byte string.
    pub(super) fn take_string(&mut self, cursor: &mut Cursor) -> Option<Text> {
        let text = cursor.take_string()?;
        if text.is_byte_string() && !self.is_bytes {
            let message = "a byte string cannot stand in a grammar for text\n\
                help: leave out the `b`, or put `#![bytes]` at the very top to parse `&[u8]`";
            self.error(text.span, message);
        }
        Some(text)
    }

    pub(super) fn take_pattern(&mut self, cursor: &mut Cursor) -> Option<Text> {
        self.take_string(cursor).map(Text::into_pattern)
    }

    /// Takes a literal, with its value in the characters that the lexer reads.
    pub(super) fn take_literal(&mut self, cursor: &mut Cursor) -> Option<Text> {
        let mut text = self.take_string(cursor)?;
        if self.is_bytes {
            text.value = text.byte_characters();
        }
        Some(text)
    }
}
