//! The limit on recovery's work, which keeps its time linear.
//!
//! Work is what the token stream counts: tokens, with long ones counting as several. The parser, the survey and the
//! search for the next error each read the input a fixed number of times. All other reading is charged to the budget.

use super::driver::Driver;

/// Trials may do this much work, and `WORK_PER_BYTE` more for each byte that the parser has passed.
/// Once that is spent, errors get cheaper treatment.
pub(super) const FREE_WORK: u64 = 1 << 20;
const WORK_PER_BYTE: u64 = 2;

/// For each unit of the whole budget, searches may pass this many frames that their cache cannot remember.
const FRAMES_PER_UNIT: u64 = 16;

/// For each byte that the parser has passed, surveys may copy this many frames, and `FREE_WORK` more.
const COPIES_PER_BYTE: u64 = 16;

impl Driver<'_, '_> {
    pub(super) fn spent(&self) -> u64 {
        self.parser.tokens.work - self.uncharged
    }

    /// How much more work trials may do.
    pub(super) fn budget_left(&self) -> u64 {
        (FREE_WORK + WORK_PER_BYTE * self.parser.cursor.position.offset as u64).saturating_sub(self.spent())
    }

    /// Whether so little is spent that even a far longer trial would have changed no later decision.
    pub(super) fn has_spent_little(&self) -> bool {
        self.spent() < FREE_WORK / 8
    }

    /// Runs one of the passes that read each token once.
    pub(super) fn uncharged<R>(&mut self, pass: impl FnOnce(&mut Self) -> R) -> R {
        let before = self.parser.tokens.work;
        let result = pass(self);
        self.uncharged += self.parser.tokens.work - before;
        result
    }

    /// Whether the stack may be copied once more. With a deep stack and many errors, that would take quadratic time.
    pub(super) fn may_copy_stack(&mut self) -> bool {
        let copied = self.copied + self.parser.machine.frames.len() as u64;
        let is_allowed = copied <= FREE_WORK + COPIES_PER_BYTE * self.parser.cursor.position.offset as u64;
        self.copied = if is_allowed { copied } else { self.copied };
        is_allowed
    }

    /// Only decisions that look ahead, over a very deep stack, can cost this much.
    pub(super) fn has_searched_too_long(&self) -> bool {
        let limit = FRAMES_PER_UNIT * (FREE_WORK + self.locator.input.len() as u64);
        self.parser.search_cache.forgotten > limit
    }
}
