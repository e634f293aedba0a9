//! What is wrong with a grammar's tokens, in the user's words.
//!
//! A lexer that cannot be built gets `errors`. One that misreads some sentences gets `warnings`, in four steps:
//! `overlaps` reads from the DFA which lexemes could take text from which, `search` looks for a sentence in which
//! one does, `trial` runs the real parser on it, and `fixes` compiles changed grammars until one reads it right.

mod contexts;
mod copies;
mod derivation;
mod errors;
mod fixes;
mod loss;
mod names;
mod overlaps;
mod overrun;
mod regex;
mod search;
mod sharing;
mod skips;
mod spelling;
mod ties;
mod trial;
mod warnings;

pub use derivation::MAX_LEXICAL_STEPS;
pub use errors::{brief, errors};
pub use search::MAX_LOSSES;
pub use trial::Subject;

use crate::compile::Lexeme;
use crate::diagnostic::Diagnostic;

/// A warning for each kind of sentence that the lexer misreads.
pub fn warnings(subject: &Subject<'_>) -> Vec<Diagnostic<Lexeme>> {
    if subject.spec.lexer.allows_all || subject.spec.is_scannerless() {
        return Vec::new();
    }
    let mut losses = search::losses(subject);
    fixes::add_fixes(subject, &mut losses);
    losses.iter().map(|loss| warnings::warning(subject.spec, loss)).collect()
}
