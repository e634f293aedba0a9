//! What a cell of the table holds.

use crate::TerminalId;
use crate::analysis::token_test::Gap;
use std::collections::BTreeMap;

/// What the parser does on a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Decision {
    /// Take this alternative, counted from 0.
    Predict(usize),
    /// Look at the terminal after it. The keys are all that any remaining alternative allows there.
    Peek(Choices),
    /// These alternatives still conflict at the greatest depth allowed. It never stands inside a `Peek`:
    /// the first string that fits several alternatives makes the whole cell a conflict between those.
    Conflict(Vec<usize>),
}

/// The decision for each terminal that is not an error.
pub type Choices = BTreeMap<TerminalId, Decision>;

/// A decision by the gap before the terminal is a `Peek` whose keys are these, which no terminal has. Such a `Peek`
/// reads no token, and at the first token it may hold a `Conflict`.
fn key(gap: Gap) -> TerminalId {
    TerminalId::new(u32::MAX as usize - gap as usize)
}

impl Decision {
    /// Decides by the gap before the terminal.
    pub(crate) fn of_gaps(decisions: impl IntoIterator<Item = (Gap, Self)>) -> Self {
        Self::Peek(decisions.into_iter().map(|(gap, decision)| (key(gap), decision)).collect())
    }

    /// The same, but only if the gaps disagree. After any other gap, a test fails later. None if there is no decision.
    pub(crate) fn merging(mut decisions: Vec<(Gap, Self)>) -> Option<Self> {
        match decisions.windows(2).all(|pair| pair[0].1 == pair[1].1) {
            true => decisions.pop().map(|(_, decision)| decision),
            false => Some(Self::of_gaps(decisions)),
        }
    }

    /// The decision after each of `Gap::ALL`, if it goes by the gap.
    #[doc(hidden)]
    pub fn by_gap(&self) -> Option<[Option<&Self>; 4]> {
        let Self::Peek(choices) = self else { return None };
        Some(Gap::ALL.map(|gap| choices.get(&key(gap)))).filter(|all| all.iter().any(Option::is_some))
    }
}
