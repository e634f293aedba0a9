//! Builds the shortest sentence that passes through a given place in the grammar.

use super::index::GrammarIndex;
use super::{Occurrence, Sentence};
use crate::{ProductionId, RuleId, Symbol, TerminalId};

/// How many tokens an example may have. The shortest sentence of a grammar can be exponentially long.
pub const MAX_EXAMPLE_LENGTH: usize = 200;

impl GrammarIndex<'_> {
    /// Appends the shortest sentence of a word, unless the row would grow too long for an example.
    pub fn extend(&self, row: &mut Vec<TerminalId>, word: &[Symbol]) -> Option<()> {
        if row.len().saturating_add(self.length(word)) > MAX_EXAMPLE_LENGTH {
            return None;
        }
        row.extend(self.shortest.sentence_of_word(word).ok()?);
        Some(())
    }

    /// The shortest sentence of a word that an entry point derives.
    pub fn sentence(&self, entry: RuleId, word: &[Symbol]) -> Option<Sentence> {
        let mut tokens = Vec::new();
        self.extend(&mut tokens, word)?;
        Some(Sentence::new(entry, tokens))
    }

    /// The shortest sentence whose derivation takes this production.
    pub fn sentence_through(&self, production: ProductionId) -> Option<Sentence> {
        let mut path = Vec::new();
        let entry = self.climb_to_entry(&mut path, production.rule)?;
        let mut tokens = self.prefix(&path)?;
        self.extend(&mut tokens, self.body(production))?;
        self.finish(&mut tokens, &path)?;
        Some(Sentence::new(entry, tokens))
    }

    /// Extends a path of uses, innermost first, from `rule` up to an entry point by the shortest way.
    pub fn climb_to_entry(&self, path: &mut Vec<Occurrence>, mut rule: RuleId) -> Option<RuleId> {
        while let Some(occurrence) = self.shortest_use(rule)? {
            path.push(occurrence);
            rule = occurrence.production.rule;
        }
        Some(rule)
    }

    /// The shortest input that leads down a path of uses, given innermost first.
    pub fn prefix(&self, path: &[Occurrence]) -> Option<Vec<TerminalId>> {
        let mut prefix = Vec::new();
        path.iter().rev().try_for_each(|&occurrence| self.extend(&mut prefix, self.before(occurrence)))?;
        Some(prefix)
    }

    /// Appends the shortest input that finishes each production on a path of uses.
    pub fn finish(&self, row: &mut Vec<TerminalId>, path: &[Occurrence]) -> Option<()> {
        path.iter().try_for_each(|&occurrence| self.extend(row, self.after(occurrence)))
    }
}
