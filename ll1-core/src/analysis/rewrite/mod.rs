//! Rewrites: each gives a new grammar for the same language.
//!
//! Terminals keep their ids. New rules are named after the rule that they come from, such as `E'`.

#[cfg(feature = "toolbox")]
mod cnf;
#[cfg(feature = "toolbox")]
mod epsilon;
mod hidden_recursion;
mod left_factor;
mod left_recursion;
#[cfg(feature = "toolbox")]
mod units;
mod useless;

#[cfg(feature = "toolbox")]
pub(crate) use cnf::binarize;
#[cfg(feature = "toolbox")]
pub use cnf::chomsky_normal_form;
#[cfg(feature = "toolbox")]
pub use epsilon::remove_epsilon;
pub use left_factor::left_factor;
pub use left_recursion::eliminate_left_recursion;
#[cfg(feature = "toolbox")]
pub use units::remove_units;
pub use useless::remove_useless;

pub(crate) use hidden_recursion::{RecursionObstacle, corner, recursion_obstacle};
pub(crate) use left_factor::{common_prefix, split_off_prefix};
pub(crate) use left_recursion::{Order, goals, left_corner_transform};
pub(crate) use useless::select;

use super::{Production, RuleId, Symbol};
use std::{error::Error, fmt};

/// The most that one rewrite may write, counting each symbol and each production as one.
pub const SIZE_LIMIT: usize = 1_000_000;

/// Why a rewrite gives no grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RewriteError {
    /// The result would have no sentences, and so no rules.
    EmptyLanguage,
    /// The result would be larger than [`SIZE_LIMIT`].
    TooLarge,
}

impl fmt::Display for RewriteError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::EmptyLanguage => write!(out, "the language is empty, so no rules are left"),
            Self::TooLarge => {
                write!(out, "the rewritten grammar would pass the size limit of {SIZE_LIMIT} symbols")
            }
        }
    }
}

impl Error for RewriteError {}

/// How much of [`SIZE_LIMIT`] a rewrite has used.
#[derive(Default)]
pub(crate) struct Budget {
    spent: usize,
}

impl Budget {
    /// Pays for one production with this body.
    pub(crate) fn spend(&mut self, body: &[Symbol]) -> Result<(), RewriteError> {
        self.spent += body.len() + 1;
        if self.spent > SIZE_LIMIT { Err(RewriteError::TooLarge) } else { Ok(()) }
    }
}

/// The rule that is the whole body, if one is.
fn unit(production: &Production) -> Option<RuleId> {
    match production.body[..] {
        [Symbol::Rule(rule)] => Some(rule),
        _ => None,
    }
}
