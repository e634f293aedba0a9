//! Settles a conflicting cell by looking at more tokens.

use super::explorer::{Explorer, Path};
use super::{Choices, Decision, LookaheadError, PEEK_LIMIT};
use crate::{Grammar, RuleId, Sets, TerminalId, TerminalSet};

pub(super) struct Deepener<'a> {
    explorer: Explorer<'a>,
    /// The entries of all the `Decision::Peek`s so far.
    entries: usize,
}

/// An alternative that fits the tokens so far.
struct Rival {
    alternative: usize,
    path: Path,
}

impl<'a> Deepener<'a> {
    pub fn new(grammar: &Grammar, sets: &'a Sets) -> Self {
        Self { explorer: Explorer::new(grammar, sets), entries: 0 }
    }

    /// Decides every conflicting cell of a row anew, with up to `depth` tokens.
    pub fn deepen_row(
        &mut self,
        rule: RuleId,
        row: &mut Choices,
        depth: usize,
    ) -> Result<(), LookaheadError> {
        for (&terminal, decision) in row {
            let Decision::Conflict(alternatives) = decision else { continue };
            let mut rivals = Vec::new();
            for &alternative in alternatives.iter() {
                rivals
                    .push(Rival { alternative, path: self.explorer.before_alternative(rule, alternative)? });
            }
            let before = self.entries;
            *decision = self.decide(rivals.iter_mut().collect(), terminal, depth)?;
            if let Decision::Conflict(_) = decision {
                self.entries = before;
            }
        }
        Ok(())
    }

    /// The decision on `terminal`, which each of `rivals` allows. It recurses once for each token.
    fn decide(
        &mut self,
        mut rivals: Vec<&mut Rival>,
        terminal: TerminalId,
        depth: usize,
    ) -> Result<Decision, LookaheadError> {
        if let [only] = &rivals[..] {
            return Ok(Decision::Predict(only.alternative));
        }
        if depth == 1 || terminal == TerminalId::END {
            return Ok(Decision::Conflict(rivals.iter().map(|rival| rival.alternative).collect()));
        }
        let mut allowed = TerminalSet::new();
        for rival in &mut rivals {
            self.explorer.advance(&mut rival.path, terminal)?;
            allowed.insert_all(rival.next());
        }
        let mut choices = Choices::new();
        for next in allowed.iter() {
            self.explorer.spend(rivals.len())?;
            let remaining = rivals.iter_mut().filter(|rival| rival.next().contains(next));
            match self.decide(remaining.map(|rival| &mut **rival).collect(), next, depth - 1)? {
                // One string that fits two rivals spoils the cell, so the others need not be tried.
                conflict @ Decision::Conflict(_) => return Ok(conflict),
                decision => choices.insert(next, decision),
            };
        }
        self.entries += choices.len();
        if self.entries > PEEK_LIMIT {
            return Err(LookaheadError::TooLarge);
        }
        for rival in &mut rivals {
            rival.path.pop();
        }
        Ok(Decision::Peek(choices))
    }
}

impl Rival {
    fn next(&self) -> &TerminalSet {
        &self.path[self.path.len() - 1].next
    }
}
