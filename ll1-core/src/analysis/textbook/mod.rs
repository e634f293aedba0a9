//! The textbook notation: plain BNF as a book prints it.
//!
//! Reading has three stages: `scan` cuts the text into tokens, `statements` groups them into rules, and
//! `resolve` decides what each word means. `print` asks the same code what needs quotes, so the two agree.

mod error;
mod print;
mod quotes;
mod resolve;
mod scan;
mod statements;
mod words;

pub use error::{NotationError, NotationErrorKind, NotationErrors};
pub(crate) use print::{spell_rule_name, spell_terminal_name};

use crate::{Grammar, ProductionId, Span, Symbol};
use std::str::FromStr;

/// A grammar, and where its parts stand in the text that it was read from.
#[derive(Clone, Debug)]
pub struct Located {
    /// Rules are numbered in the order of their first heads, terminals in the order of first use.
    pub grammar: Grammar,
    /// By `RuleId`: its first head.
    pub heads: Vec<Span>,
    /// By `TerminalId`: its first use. The end of input has an empty span.
    pub terminals: Vec<Span>,
    /// By `RuleId`, then by alternative.
    pub productions: Vec<Vec<LocatedProduction>>,
}

/// Where a production stands.
#[derive(Clone, Debug)]
pub struct LocatedProduction {
    /// Its body, without `#[prefer]`. If nothing is written, the arrow or bar before it.
    pub span: Span,
    /// Its `#[prefer]`.
    pub prefer: Option<Span>,
    /// One for each symbol of the body.
    pub symbols: Vec<Span>,
}

impl Located {
    /// Where this production stands.
    pub fn production(&self, id: ProductionId) -> &LocatedProduction {
        &self.productions[id.rule.index()][id.alternative]
    }

    /// The unquoted terminal that is this whole production, if other books write the empty alternative so.
    pub fn doubtful_empty<'a>(&self, text: &'a str, id: ProductionId) -> Option<&'a str> {
        let word = &text[self.production(id).span.range()];
        let is_terminal = matches!(self.grammar.production(id).body[..], [Symbol::Terminal(_)]);
        (is_terminal && (words::names_empty(word) || word == "Λ")).then_some(word)
    }
}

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
    Err(error::locate(text, mistakes))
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
