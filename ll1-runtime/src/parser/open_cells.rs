//! What the parser asks of GLL, which runs the open cells of `#[lookahead(any)]`.

use super::machine::{Frame, Listener, Machine, Outcome};
use super::speculative::SpeculativeParser;
use super::token_stream::{Cursor, Patch, TokenStream};
use crate::Token;
use crate::format::ParseTable;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// Readings may take this many steps for each token, on average.
pub(crate) const STEPS_PER_TOKEN: usize = 4096;

/// Makes GLL's state for one parser.
#[derive(Clone, Copy, Debug)]
pub struct NewGll(pub(super) fn() -> Box<dyn Gll>);

/// What GLL reads.
pub(crate) struct GllInput<'p, 'a> {
    pub table: &'p ParseTable<'a>,
    pub tokens: &'p mut TokenStream<'a>,
    pub patch: &'p Patch,
}

/// The state that a parser shares with all its speculative parsers.
pub(crate) trait Gll: Send + Sync {
    /// The next token of a speculative parser that is in GLL, and the cursor after it.
    fn read(&self, input: &mut GllInput<'_, '_>, speculative: &SpeculativeParser) -> (Token, Cursor);

    /// Gives the next token to a speculative parser that is in GLL or at an open cell. `frames` are the real parser's.
    fn advance(
        &mut self,
        input: &mut GllInput<'_, '_>,
        frames: &mut [Frame],
        speculative: &mut SpeculativeParser,
        listener: &mut dyn Listener,
    ) -> (Token, Outcome);

    /// Tells `machine`, which stands at an open cell, its decisions until the readings join. Fails with `Open` if they
    /// have not joined when `horizon` tokens are matched.
    fn plan(
        &mut self,
        input: &mut GllInput<'_, '_>,
        machine: &mut Machine,
        cursor: Cursor,
        horizon: usize,
    ) -> Result<(), Outcome>;

    /// The addresses of at most `count` frames of the stack whose productions `cost` least, the innermost first.
    fn addresses(
        &self,
        speculative: &SpeculativeParser,
        count: usize,
        cost: &dyn Fn(u32) -> usize,
    ) -> Vec<u32>;

    /// Gives `visit` the address of the top frame of each reading, and of those under each for which it says so.
    fn visit_frames(&self, speculative: &SpeculativeParser, visit: &mut dyn FnMut(u32) -> bool);

    /// A hash of the stacks of all readings, if they stand at one place.
    fn fingerprint(&mut self, speculative: &SpeculativeParser) -> Option<u64>;

    /// Makes the next plan independent of the earlier ones.
    fn forget_plans(&mut self);

    /// Frees the graph for reuse. No speculative parser that is in GLL may be used afterwards.
    fn clear(&mut self);
}
