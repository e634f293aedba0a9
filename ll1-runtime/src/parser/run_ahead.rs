//! Runs at full speed until something goes wrong, and then goes back to a checkpoint a little before that.
//!
//! Diagnosis and repair need a parser that has not yet seen the bad token. A speculative parser could find that token
//! first, but then all input would be read twice.

use super::compiled::MachineCode;
use super::machine::Guessing;
use super::sink::Rewind;
use super::{Cursor, Machine, Outcome, Parser, Patch, Runner};

/// So many tokens between two checkpoints make those cheap. It is far more than a lookahead DFA reads and a repair
/// looks back.
pub(crate) const CHECKPOINT_DISTANCE: usize = 1024;

struct Checkpoint<M> {
    machine: Machine,
    cursor: Cursor,
    mark: M,
}

impl Parser<'_> {
    /// Tells whether the parser has accepted. If not, it stands where no decision has seen the next error.
    /// Checkpoints are at least `distance` tokens apart.
    pub fn run_ahead<O: Rewind>(
        &mut self,
        output: &mut O,
        code: Option<MachineCode<O>>,
        distance: usize,
    ) -> bool {
        // With a deep stack and many errors, a checkpoint after each would take quadratic time.
        if !self.can_match(self.checkpoint_size) {
            return false;
        }
        let (mut safe, mut latest) = (self.checkpoint(output), None);
        if self.machine.dfa_horizon == usize::MAX && !self.has_failed_after_guess {
            self.machine.guessing = Guessing::Allowed;
        }
        loop {
            let limit = self.cursor.count.max(self.planned_until) + distance.max(self.checkpoint_size);
            let outcome = match code {
                Some(code) => self.run_compiled(code, output, limit),
                None => self.run_until(Runner::Real(output), limit, &Patch::NONE).map(|stop| stop.outcome),
            };
            match outcome {
                None => {}
                // The limit lies among the tokens that GLL has chosen.
                Some(Outcome::Open) if !self.tokens.planned.is_empty() => {}
                Some(Outcome::Accepted) => return true,
                Some(_) => break,
            }
            // Only now is it certain that no decision before the latest checkpoint has seen a bad token.
            safe = latest.unwrap_or(safe);
            let has_plan = !self.machine.planned.is_empty() || !self.tokens.planned.is_empty();
            latest = (!has_plan && self.machine.guessing != Guessing::Done).then(|| self.checkpoint(output));
        }
        let has_guessed = self.machine.guessing == Guessing::Done;
        self.machine = Machine { lowest: 0, guessing: Guessing::Forbidden, ..safe.machine };
        self.cursor = safe.cursor;
        self.planned_until = 0;
        output.rewind(safe.mark);
        // The fault may be the guess's. The second run makes none, so there is no third.
        self.has_failed_after_guess |= has_guessed;
        has_guessed && self.run_ahead(output, code, distance)
    }

    fn checkpoint<O: Rewind>(&mut self, output: &O) -> Checkpoint<O::Mark> {
        let (mark, size) = output.mark();
        self.checkpoint_size = size + self.machine.frames.len();
        Checkpoint { machine: self.machine.clone(), cursor: self.cursor, mark }
    }

    /// Whether this many further tokens fit.
    fn can_match(&mut self, count: usize) -> bool {
        let mut scout = self.speculate();
        scout.machine.dfa_horizon = self.machine.dfa_horizon;
        self.run_until(Runner::Sole(&mut scout), self.cursor.count + count, &Patch::NONE).is_none()
    }
}
