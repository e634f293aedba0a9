//! How much an import may read and write.

use super::expr::{Count, Expr};
use crate::diagnostic::Diagnostic;
use crate::source::Place;

/// The bytes of one file.
pub const MAX_FILE_SIZE: usize = 4 << 20;
/// The notation allows 32, and normalising may add a group or two.
pub const MAX_NESTING: usize = 30;
/// Rules, tokens and fragments.
pub const MAX_DECLARATIONS: usize = 20_000;
/// ANTLR's files, through `import` and `tokenVocab`.
pub const MAX_FILES: usize = 64;
pub const MAX_WARNINGS: usize = 10_000;
/// Symbols that an import writes beyond those that it read.
pub const MAX_GROWTH: usize = 1_000_000;

/// What is left of `MAX_GROWTH`.
pub struct Budget(Option<usize>);

impl Budget {
    pub fn new() -> Self {
        Self(Some(MAX_GROWTH))
    }

    /// Tells whether there was that much left. Once there was not, `check` fails.
    pub fn spend(&mut self, symbols: usize) -> bool {
        self.0 = self.0.and_then(|left| left.checked_sub(symbols));
        self.0.is_some()
    }

    /// Writes out `element{least,most}`.
    pub fn repeat(
        &mut self,
        element: &Expr,
        least: usize,
        most: Option<usize>,
        place: &Place,
    ) -> Result<Expr, Diagnostic> {
        self.spend(element.size().saturating_mul(most.unwrap_or(least)));
        self.check(place)?;
        let copies = |count: Count, times| std::iter::repeat_n(element.clone().repeat(count.greedy()), times);
        Ok(match most {
            None if least == 1 => element.clone().repeat(Count::Plus.greedy()),
            None => Expr::sequence(std::iter::repeat_n(element.clone(), least).chain(copies(Count::Star, 1))),
            Some(most) => Expr::sequence(
                std::iter::repeat_n(element.clone(), least).chain(copies(Count::Optional, most - least)),
            ),
        })
    }

    pub fn check(&self, place: &Place) -> Result<(), Diagnostic> {
        self.0.map(drop).ok_or_else(|| too_much_growth(place))
    }
}

pub fn too_much_growth(place: &Place) -> Diagnostic {
    let message = format!("written out, the grammar would grow past the limit of {MAX_GROWTH} symbols");
    Diagnostic::error(place.clone(), message)
}

pub fn check_declarations(count: usize, place: &Place) -> Result<(), Diagnostic> {
    if count <= MAX_DECLARATIONS {
        return Ok(());
    }
    let message = format!("the grammar passes the limit of {MAX_DECLARATIONS} rules and tokens");
    Err(Diagnostic::error(place.clone(), message))
}
