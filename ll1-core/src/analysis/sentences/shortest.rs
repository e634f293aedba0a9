//! The shortest sentence of each rule, by Knuth's extension of Dijkstra's algorithm to grammars.

use super::error::{LENGTH_LIMIT, SentenceError};
use crate::{Grammar, ProductionId, RuleId, Symbol, TerminalId, TerminalSet};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

/// For each rule of a grammar, how to derive a shortest sentence.
///
/// ```
/// use ll1_core::{Grammar, sentences::Shortest};
///
/// let grammar: Grammar = "S -> ( S + S ) | [ A ]; A -> A x | y".parse()?;
/// let shortest = Shortest::new(&grammar);
/// assert_eq!(shortest.length(grammar.start()), Some(3));
/// assert_eq!(grammar.spell_sentence(&shortest.sentence(grammar.start())?), "[ y ]");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Shortest<'grammar> {
    grammar: &'grammar Grammar,
    avoided: TerminalSet,
    /// By rule: the length, and the production to begin with.
    best: Vec<Option<(usize, ProductionId)>>,
}

impl<'grammar> Shortest<'grammar> {
    /// Finds them all, in time near-linear in the grammar.
    pub fn new(grammar: &'grammar Grammar) -> Self {
        Self::avoiding(grammar, TerminalSet::new())
    }

    /// The same among the sentences that have none of these terminals.
    pub(crate) fn avoiding(grammar: &'grammar Grammar, avoided: TerminalSet) -> Self {
        let mut shortest = Self { grammar, avoided, best: vec![None; grammar.rules().len()] };
        // A production is a candidate once every rule in it is settled.
        let mut waiting = Vec::new();
        let mut waiters = vec![Vec::new(); grammar.rules().len()];
        let mut candidates = BinaryHeap::new();
        for (id, production) in grammar.productions() {
            for rule in production.rules() {
                waiters[rule.index()].push(waiting.len());
            }
            waiting.push((id, production.rules().count()));
            if let Some(candidate) = shortest.candidate(id) {
                candidates.push(candidate);
            }
        }
        while let Some(Reverse((length, id))) = candidates.pop() {
            if shortest.best[id.rule.index()].is_some() {
                continue;
            }
            shortest.best[id.rule.index()] = Some((length, id));
            for &waiter in &waiters[id.rule.index()] {
                let (production, count) = &mut waiting[waiter];
                *count -= 1;
                if *count == 0
                    && let Some(candidate) = shortest.candidate(*production)
                {
                    candidates.push(candidate);
                }
            }
        }
        shortest
    }

    /// How many tokens it has, or `None` if the rule derives nothing. It stops growing at `usize::MAX`.
    pub fn length(&self, rule: RuleId) -> Option<usize> {
        self.best[rule.index()].map(|(length, _)| length)
    }

    /// The same for a row of symbols.
    pub fn length_of_word(&self, word: &[Symbol]) -> Option<usize> {
        word.iter().try_fold(0, |sum: usize, symbol| match *symbol {
            Symbol::Terminal(terminal) if self.avoided.contains(terminal) => None,
            Symbol::Terminal(_) => Some(sum.saturating_add(1)),
            Symbol::Rule(rule) => Some(sum.saturating_add(self.length(rule)?)),
            Symbol::Action(_) => Some(sum),
        })
    }

    /// The production that the derivation begins with. Taking these again and again always ends.
    pub fn production(&self, rule: RuleId) -> Option<ProductionId> {
        self.best[rule.index()].map(|(_, production)| production)
    }

    /// A shortest sentence of the rule.
    ///
    /// # Errors
    /// If it has none, or none within [`LENGTH_LIMIT`].
    pub fn sentence(&self, rule: RuleId) -> Result<Vec<TerminalId>, SentenceError> {
        self.sentence_of_word(&[Symbol::Rule(rule)])
    }

    /// A shortest sentence of a row of symbols.
    ///
    /// # Errors
    /// If it has none, or none within [`LENGTH_LIMIT`].
    pub fn sentence_of_word(&self, word: &[Symbol]) -> Result<Vec<TerminalId>, SentenceError> {
        if self.length_of_word(word).ok_or(SentenceError::Unproductive)? > LENGTH_LIMIT {
            return Err(SentenceError::LongerThan(LENGTH_LIMIT));
        }
        let mut sentence = Vec::new();
        // A rule is expanded once and then copied, because its tree can be far larger than its sentence.
        let mut starts = HashMap::new();
        let mut pending: Vec<Symbol> = word.iter().rev().copied().collect();
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Terminal(terminal) => sentence.push(terminal),
                Symbol::Rule(rule) => {
                    let (length, production) = self.best[rule.index()].ok_or(SentenceError::Unproductive)?;
                    if let Some(&start) = starts.get(&rule) {
                        sentence.extend_from_within(start..start + length);
                    } else {
                        starts.insert(rule, sentence.len());
                        pending.extend(self.grammar.production(production).symbols().rev());
                    }
                }
                Symbol::Action(_) => {}
            }
        }
        Ok(sentence)
    }

    fn candidate(&self, id: ProductionId) -> Option<Reverse<(usize, ProductionId)>> {
        Some(Reverse((self.length_of_word(&self.grammar.production(id).body)?, id)))
    }
}
