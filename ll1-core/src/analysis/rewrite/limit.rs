//! How much a rewrite may write, and why it fails.

use crate::Symbol;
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
