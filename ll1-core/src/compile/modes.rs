//! Which contextual tokens compete where.
//!
//! A *mode* is a set of contextual tokens. After a terminal in a production, the lexer runs in the mode
//! of those that can follow that place. When a decision peeks, the mode is those that it can accept.

use super::Spec;
use crate::analysis::ids::id;
use crate::lookahead::{Choices, Decision, LookaheadTable};
use crate::{Grammar, ProductionId, RuleId, Sets, Symbol, TerminalId, TerminalSet};
use std::collections::BTreeMap;

id! {
    /// A set of contextual tokens. The first is the empty set.
    ModeId
}

/// The lexer's mode at each place in a grammar.
#[derive(Clone, Debug, Default)]
pub struct Modes {
    contextual: TerminalSet,
    sets: Vec<TerminalSet>,
    ids: BTreeMap<TerminalSet, ModeId>,
    after: BTreeMap<(ProductionId, usize), ModeId>,
    at_entry: BTreeMap<RuleId, ModeId>,
}

const PLAIN: ModeId = ModeId::new(0);

impl Modes {
    /// Finds the modes of `grammar`, which is lowered from `spec`.
    pub fn new(spec: &Spec, grammar: &Grammar, sets: &Sets, table: &LookaheadTable) -> Self {
        let is_contextual = |&terminal: &TerminalId| spec.is_contextual(terminal);
        let mut modes =
            Self { contextual: grammar.terminals().filter(is_contextual).collect(), ..Self::default() };
        modes.add(&TerminalSet::new());
        if modes.contextual.is_empty() {
            return modes;
        }
        for &entry in grammar.entries() {
            let mode = modes.add(sets.first(entry));
            modes.at_entry.insert(entry, mode);
        }
        let reachable = grammar.reachable();
        for (id, production) in grammar.productions().filter(|(id, _)| reachable[id.rule.index()]) {
            for (position, symbol) in production.body.iter().enumerate() {
                if let Symbol::Terminal(_) = symbol {
                    let mode = modes.add(&sets.predict_set(id.rule, &production.body[position + 1..]));
                    modes.after.insert((id, position), mode);
                }
            }
        }
        let mut pending: Vec<&Decision> = grammar.rules().flat_map(|rule| table.row(rule).values()).collect();
        while let Some(decision) = pending.pop() {
            if let Decision::Peek(choices) = decision {
                modes.add(&choices.keys().copied().collect());
                pending.extend(choices.values());
            }
        }
        modes
    }

    /// The contextual tokens of each mode, by `ModeId`.
    pub fn sets(&self) -> &[TerminalSet] {
        &self.sets
    }

    /// The mode for the first token of the input.
    pub fn at_entry(&self, entry: RuleId) -> ModeId {
        self.at_entry.get(&entry).copied().unwrap_or(PLAIN)
    }

    /// The mode after the terminal at this index of a body, where actions count too.
    pub fn after(&self, production: ProductionId, position: usize) -> ModeId {
        self.after.get(&(production, position)).copied().unwrap_or(PLAIN)
    }

    /// The mode in which a `Decision::Peek` reads its token.
    pub fn peeking(&self, choices: &Choices) -> ModeId {
        self.ids[&self.contextual.intersection(&choices.keys().copied().collect())]
    }

    fn add(&mut self, candidates: &TerminalSet) -> ModeId {
        *self.ids.entry(self.contextual.intersection(candidates)).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            ModeId::new(self.sets.len() - 1)
        })
    }
}
