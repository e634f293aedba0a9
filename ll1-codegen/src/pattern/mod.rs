//! From the text of a regular expression to a `Pattern`.

mod error;
mod expand;
mod syntax;

pub use error::PatternError;
pub use expand::Fragments;
pub use syntax::Options;

use expand::lower_class;
use ll1_core::compile::Pattern;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

/// Reads a pattern in the syntax of the `regex` crate, for text and with no fragments.
pub fn regex(text: &str) -> Result<Pattern, PatternError> {
    Fragments::new(Options::default(), []).pattern(text)
}

/// The pattern of a literal terminal. Under `#![ignore_case]` it follows Unicode's simple case folding,
/// except that an ASCII letter matches only ASCII: the Kelvin sign does not spell a keyword. In bytes,
/// only ASCII letters have a case.
pub fn literal(text: &str, ignore_case: bool, is_bytes: bool) -> Pattern {
    if !ignore_case {
        return Pattern::text(text);
    }
    let any_case = |character: char| {
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
        if character.is_ascii() || !is_bytes {
            class.case_fold_simple();
        }
        if character.is_ascii() {
            class.intersect(&ClassUnicode::new([ClassUnicodeRange::new('\0', '\x7F')]));
        }
        lower_class(&class)
    };
    Pattern::Sequence(text.chars().map(any_case).collect())
}
