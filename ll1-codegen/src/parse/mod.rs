//! Reads the macro's tokens into a `Syntax`, by hand, so that a mistake costs one rule at most.
//!
//! Types, actions and Rust patterns are never parsed: they pass through with their spans.

mod alternatives;
mod attributes;
mod bounds;
mod conditions;
mod cursor;
mod declarations;
mod fragments;
mod labels;
mod lalrpop;
mod merge;
mod mistakes;
mod modes;
mod parameters;
pub mod peg;
mod reader;
mod syntax;
mod types;
mod units;
mod uses;

pub use conditions::decide_condition;
pub use mistakes::{quote_it, sketch};
pub use syntax::*;
pub use uses::{Part, Use};

use crate::report::Diagnostics;
use attributes::Site;
use cursor::Cursor;
use proc_macro2::TokenStream;
use reader::GrammarReader;
use units::Unit;

/// Reads a linked grammar in either notation. Whatever cannot be read is reported and left out.
pub fn read(tokens: TokenStream, diagnostics: &mut Diagnostics) -> Syntax {
    let mut units = units::units(tokens);
    let mut reader = GrammarReader {
        is_bytes: false,
        diagnostics,
        redefined: units.iter().flat_map(|unit| declarations::redefined_keywords(&unit.cursor)).collect(),
        templates: units.iter().flat_map(|unit| parameters::template_names(&unit.cursor)).collect(),
        is_quiet: false,
        unit: 0,
        is_in_part: false,
        takes_names: false,
        gives_number: false,
        mode: None,
        has_state: units.iter().any(|unit| modes::declares_state(&unit.cursor)),
    };
    let mut syntax = Syntax { attributes: reader.grammar_attributes(&mut units), ..Syntax::default() };
    reader.is_bytes = syntax.attributes.bytes;
    reader.takes_names = syntax.attributes.views || syntax.attributes.ast.is_some();
    for (index, Unit { name, cursor, .. }) in units.iter_mut().enumerate() {
        (reader.unit, reader.is_in_part) = (index, name.is_some());
        if name.is_none() && cursor.past_attributes().is_string() {
            reader.textbook(cursor, &mut syntax);
        }
        while !cursor.is_at_end() {
            reader.declaration(cursor, &mut syntax);
        }
    }
    merge::merge(&mut syntax, &units, diagnostics);
    syntax
}

impl GrammarReader<'_> {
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
