//! Places in productions, and what the rest of a production asks of the input.

use super::log::Log;
use crate::format::{NONE, Op, ParseTable, RawRule};

/// The rest of a production, and the weakest operator that it may take.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Point {
    pub address: u32,
    pub level: u16,
}

impl Point {
    /// Any rest that has only actions. Readings run none, so all of those are equal.
    pub const IDLE: Self = Self { address: u32::MAX, level: 0 };
    /// What is left when the stack is empty.
    pub const END: Self = Self { address: u32::MAX - 1, level: 0 };

    #[inline]
    pub fn new(table: &ParseTable<'_>, mut address: u32, level: u16) -> Self {
        let point = Self { address, level };
        loop {
            match table.op(address) {
                Op::Act(_) => address += 1,
                Op::Return { .. } => return Self::IDLE,
                _ => return point,
            }
        }
    }

    /// Whether a reading can leave it out, whatever comes next.
    pub fn is_optional(self, table: &ParseTable<'_>) -> bool {
        if self == Self::IDLE {
            return true;
        }
        let mut address = self.address;
        loop {
            match table.op(address) {
                Op::Act(_) => {}
                Op::Call(call) if table.rule(call.rule).has(RawRule::OPTIONAL) => {}
                op => return matches!(op, Op::Return { .. }),
            }
            address += 1;
        }
    }
}

/// The operators that a reading has ruled out for the current token, by their levels.
///
/// In `a * b + c`, the operand `b` may decline an operator so that what follows the whole expression can
/// have it. An outer operand must then not take one that binds tighter, or precedence would be lost.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Excluded {
    /// This level and all above it.
    pub from: u16,
    /// The non-associative operators of this level.
    pub non_associative: u16,
}

impl Excluded {
    pub const NOTHING: Self = Self { from: NONE, non_associative: NONE };
}

/// How the readings that take a token in some symbols fare in a tie with the one that leaves those symbols empty.
///
/// The two kinds are kept apart, so that the order of two callers never depends on what the callee goes on to do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Greed {
    /// They win, or the symbols cannot be empty.
    Greedy,
    Lazy,
}

impl Greed {
    pub const BOTH: [Self; 2] = [Self::Greedy, Self::Lazy];

    /// What stands for the decisions of those readings in a comparison.
    pub fn log(self) -> Log {
        match self {
            Self::Greedy => Log::WINNING,
            Self::Lazy => Log::LOSING,
        }
    }
}
