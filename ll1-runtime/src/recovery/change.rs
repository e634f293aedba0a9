//! What one round of recovery does to the tokens.

use crate::Token;
use crate::error::Edit;
use crate::gap::Gap;
use crate::source::LayoutState;
use alloc::vec::Vec;

/// The tokens that one round has skipped and assumed. They all stand at one place.
#[derive(Default)]
pub(super) struct Change {
    /// The error that the round has listed.
    pub error: Option<usize>,
    /// The token at fault.
    pub found: Token,
    /// The lexer's valid-token set at the place.
    pub valid_set: u16,
    pub layout: LayoutState,
    /// The first and the last.
    pub removed: Option<(Token, Token)>,
    pub inserted: Vec<(u16, Gap)>,
    /// Where `inserted` is written if nothing is removed.
    pub offset: usize,
    /// Whether a line ends there.
    pub ends_line: bool,
    /// Whether the error has its summary.
    pub is_explained: bool,
    /// For the lines that the layout takes to be in another block than their indentation says.
    pub indentations: Vec<Edit>,
}
