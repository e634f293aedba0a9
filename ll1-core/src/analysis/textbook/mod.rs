//! The textbook notation: plain BNF as a book prints it.
//!
//! Reading has three stages: `scan` cuts the text into tokens, `statements` groups them into rules, and
//! `resolve` decides what each *word*, a run of text with no blanks, means.
//! `print` asks the same code what needs quotes, so the two agree.

mod chars;
mod doubts;
mod error;
mod foreign;
mod located;
mod print;
mod quotes;
mod resolve;
mod scan;
mod statements;
mod words;

pub use doubts::Doubt;
pub use error::{NotationError, NotationErrorKind, NotationErrors};
pub use foreign::{OtherFormat, other_format};
pub use located::{Located, LocatedProduction};
pub(crate) use print::{spell_rule_name, spell_terminal_name};

use crate::{Grammar, Span};
use std::str::FromStr;

/// Reads the textbook notation, or gives every mistake in the order of the text.
pub fn read_textbook(text: &str) -> Result<Located, Vec<NotationError>> {
    let mut mistakes = Vec::new();
    let tokens = scan::scan(text, &mut mistakes);
    let statements = statements::statements(text, &tokens, &mut mistakes);
    if !statements.is_empty() {
        let located = resolve::resolve(text, &statements, &mut mistakes);
        if mistakes.is_empty() {
            return Ok(located);
        }
    } else if mistakes.is_empty() {
        mistakes.push((Span::default(), NotationErrorKind::NoRules));
    }
    foreign::name_causes(text, &mut mistakes, !statements.is_empty());
    Err(error::locate(text, mistakes))
}

/// The text with `ε` for each alternative that is only `mark`, unquoted. Nothing if there is none.
pub fn replace_empty_mark(text: &str, mark: &str) -> Option<String> {
    let mut ignored = Vec::new();
    let tokens = scan::scan(text, &mut ignored);
    let statements = statements::statements(text, &tokens, &mut ignored);
    let (mut replaced, mut copied) = (String::new(), 0);
    for alternative in statements.iter().flat_map(|statement| &statement.alternatives) {
        if !alternative.symbols.is_empty() && text[alternative.span.range()] == *mark {
            replaced.extend([&text[copied..alternative.span.start], "ε"]);
            copied = alternative.span.end;
        }
    }
    (copied > 0).then(|| replaced + &text[copied..])
}

/// Reads the textbook notation.
///
/// ```
/// use ll1_core::Grammar;
///
/// let grammar: Grammar = "S → aSb | λ".parse()?;
/// assert_eq!(grammar.to_string(), "S -> a S b | ε\n");
/// # Ok::<(), ll1_core::NotationErrors>(())
/// ```
impl FromStr for Grammar {
    type Err = NotationErrors;

    fn from_str(text: &str) -> Result<Self, NotationErrors> {
        read_textbook(text).map(|located| located.grammar).map_err(NotationErrors)
    }
}
