//! The parser's way to `split`, which runs the open cells of `#[lookahead(any)]`.

use super::{Cursor, Fork, Listener, Outcome, Parser, Patch, Reader};
use crate::{RawTable, Token};

/// Readings may take this many steps for each token, on average.
pub(crate) const STEPS_PER_TOKEN: usize = 4096;

/// The code that follows several readings. Only a table with open cells names it, so other programs do not link it.
#[derive(Clone, Copy, Debug)]
pub struct Engine {
    pub(super) advance: fn(&mut Parser<'_>, &mut Fork, &Patch, &mut dyn Listener) -> (Token, Outcome),
    pub(super) plan: fn(&mut Parser<'_>, &Patch) -> Result<(), Outcome>,
    pub(super) read: fn(&RawTable<'_>, &mut Reader<'_>, &Fork, &Patch) -> (Token, Cursor),
}
