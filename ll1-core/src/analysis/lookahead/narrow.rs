//! Narrows down the rivals of an open cell by the next few tokens, so that the parser seldom has to split.
//!
//! This only saves time, so it stops without complaint when it has spent its steps.

use super::explorer::{Explorer, Path};
use super::{Choices, Decision, LookaheadError};
use crate::{Grammar, RuleId, Sets, TerminalId, TerminalSet};

/// The steps for one grammar.
const MAX_STEPS: usize = 1_000_000;

/// The most tokens that are looked at, counting the cell's own.
const MAX_DEPTH: usize = 3;

/// A further token is looked at only if at most this many terminals leave several rivals.
const MAX_UNDECIDED: usize = 3;

pub(crate) struct Narrower<'a> {
    explorer: Explorer<'a>,
    steps: usize,
}

impl<'a> Narrower<'a> {
    pub fn new(grammar: &Grammar, sets: &'a Sets) -> Self {
        Self { explorer: Explorer::new(grammar, sets), steps: 0 }
    }

    /// For each terminal that can come after `terminal`, what is left of `rivals`, in their order. Unlike in
    /// a `LookaheadTable`, a `Conflict` may stand at any depth. None if looking would rule nothing out.
    pub fn narrow(&mut self, rule: RuleId, terminal: TerminalId, rivals: &[usize]) -> Option<Choices> {
        self.steps += self.explorer.take_work();
        if terminal == TerminalId::END || self.steps > MAX_STEPS {
            return None;
        }
        let start =
            |&alternative: &usize| Ok((alternative, self.explorer.before_alternative(rule, alternative)?));
        let mut rivals = rivals.iter().map(start).collect::<Result<Vec<_>, LookaheadError>>().ok()?;
        self.after(rivals.iter_mut().collect(), terminal, MAX_DEPTH - 1).ok()?
    }

    fn after(
        &mut self,
        mut rivals: Vec<&mut (usize, Path)>,
        terminal: TerminalId,
        depth: usize,
    ) -> Result<Option<Choices>, LookaheadError> {
        let mut sets = Vec::new();
        let mut allowed = TerminalSet::new();
        for (_, path) in &mut rivals {
            self.explorer.advance(path, terminal)?;
            sets.push(path[path.len() - 1].next.clone());
            allowed.insert_all(&sets[sets.len() - 1]);
        }
        self.explorer.spend(allowed.len())?;
        let fitting = |next| sets.iter().filter(|set| set.contains(next)).count();
        let goes_deeper =
            depth > 1 && allowed.iter().filter(|&next| fitting(next) > 1).count() <= MAX_UNDECIDED;
        let mut choices = Choices::new();
        for next in allowed.iter() {
            let fit = rivals.iter_mut().zip(&sets).filter(|(_, set)| set.contains(next));
            let fit: Vec<&mut (usize, Path)> = fit.map(|(rival, _)| &mut **rival).collect();
            let left: Vec<usize> = fit.iter().map(|(alternative, _)| *alternative).collect();
            let decision = match left[..] {
                [only] => Decision::Predict(only),
                _ if goes_deeper && next != TerminalId::END => {
                    self.after(fit, next, depth - 1)?.map_or(Decision::Conflict(left), Decision::Peek)
                }
                _ => Decision::Conflict(left),
            };
            choices.insert(next, decision);
        }
        for (_, path) in &mut rivals {
            path.pop();
        }
        let is_useless =
            |decision: &Decision| matches!(decision, Decision::Conflict(left) if left.len() == sets.len());
        // Where most tokens leave every rival, the look costs more than it saves.
        Ok((2 * choices.values().filter(|it| is_useless(it)).count() <= choices.len()).then_some(choices))
    }
}
