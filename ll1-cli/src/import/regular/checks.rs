//! Conditions on the text ahead, which a search carries along until the text settles them.

use super::dfa::Dfa;
use std::collections::BTreeSet;

/// Each holds if it accepts all the rest of the input.
#[derive(Default)]
pub struct Checks(Vec<Dfa>);

/// Checks, each with its state.
pub type Pending = BTreeSet<(usize, usize)>;

impl Checks {
    pub fn add(&mut self, check: Dfa) -> usize {
        self.0.push(check);
        self.0.len() - 1
    }

    /// Adds a check unless it is settled, and tells whether it can still hold.
    pub fn hold(&self, pending: &mut Pending, check: usize, state: usize) -> bool {
        self.0[check].verdicts[state].unwrap_or_else(|| {
            pending.insert((check, state));
            true
        })
    }

    pub fn advance(&self, pending: &Pending, symbol: usize) -> Option<Pending> {
        let mut after = Pending::new();
        let mut checks = pending.iter();
        checks
            .all(|&(check, state)| self.hold(&mut after, check, self.0[check].next[state][symbol]))
            .then_some(after)
    }

    pub fn hold_at_end(&self, pending: &Pending) -> bool {
        pending.iter().all(|&(check, state)| self.0[check].accepts[state])
    }
}
