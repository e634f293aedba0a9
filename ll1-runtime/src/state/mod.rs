//! The user's `state`.
//!
//! A `do` touches nothing but the state, so the state at a place follows from the *history* of those that have run.
//! Histories share their past, and a position holds one as a number: a reading or a repair that is given up leaves
//! no trace. A few copies of the state stand at some histories, and the rest is run again from those.

mod copies;
mod names;

pub use copies::{State, StateCode};
pub use names::Names;

use crate::Span;
use crate::format::Effect;
use crate::stacks::StackId;
use core::fmt;

/// Who will come back to a history after a speculative parser has run on from it.
#[derive(Clone, Copy)]
pub(crate) enum Holder {
    Recovery,
    Plan,
}

/// A [`State`] of any type.
pub(crate) trait UserState {
    /// Runs a `do`. `last` is the last token, and `next` the start of the next.
    fn after(&self, history: StackId, effect: Effect, last: Span, next: usize) -> StackId;

    /// Whether the `if` of the token of this kind holds.
    fn admits(&self, history: StackId, kind: u16, text: Span) -> bool;

    /// What the `until` of the token of this kind gives.
    fn length(&self, history: StackId, kind: u16, start: usize) -> Option<usize>;

    /// Keeps the state at `history` from being changed in place, instead of the one that `holder` held before.
    fn hold(&self, holder: Holder, history: StackId);
}

impl fmt::Debug for dyn UserState + '_ {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("State")
    }
}
