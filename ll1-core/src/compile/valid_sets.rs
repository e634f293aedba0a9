//! Which contextual tokens compete where.
//!
//! A *valid-token set* is a set of contextual tokens. After a terminal in a production, the lexer runs in the valid-token set
//! of those that can follow that place. When a decision peeks, the valid-token set is those that it can accept.

use super::{ActionKind, Condition, Scheme, Spec, TerminalKind, Test};
use crate::analysis::ids::id;
use crate::lookahead::{Choices, Decision, LookaheadTable};
use crate::{Grammar, Production, ProductionId, RuleId, Sets, Symbol, TerminalId, TerminalSet};
use std::collections::HashMap;

id! {
    /// A set of contextual tokens. The first is the empty set.
    ValidSetId
}

/// The lexer's valid-token set at each place in a grammar.
#[derive(Clone, Debug, Default)]
pub struct ValidSets {
    contextual: TerminalSet,
    sets: Vec<TerminalSet>,
    ids: HashMap<TerminalSet, ValidSetId>,
    after: HashMap<(ProductionId, usize), ValidSetId>,
    at_entry: HashMap<RuleId, ValidSetId>,
}

const PLAIN: ValidSetId = ValidSetId::new(0);

impl ValidSets {
    /// Finds the valid-token sets of `scheme`, which is lowered from `spec`.
    pub fn new(spec: &Spec, scheme: &Scheme, sets: &Sets, table: &LookaheadTable) -> Self {
        let grammar = &scheme.grammar;
        let is_contextual = |&terminal: &TerminalId| spec.is_contextual(terminal);
        let mut valid_sets =
            Self { contextual: grammar.terminals().filter(is_contextual).collect(), ..Self::default() };
        valid_sets.add(&TerminalSet::new());
        if valid_sets.contextual.is_empty() {
            return valid_sets;
        }
        let decisions = grammar.rules().flat_map(|rule| table.row(rule).values());
        let tested = with_tested_tokens(spec, grammar);
        let (grammar, sets) = tested.as_ref().map_or((grammar, sets), |(grammar, sets)| (grammar, sets));
        if tested.is_some() && spec.has_overlaps() {
            valid_sets.contextual.insert(Self::gll_test(spec));
        }
        for &entry in grammar.entries() {
            let valid_set = valid_sets.add(sets.first(entry));
            valid_sets.at_entry.insert(entry, valid_set);
        }
        let reachable = grammar.reachable();
        for (id, production) in grammar.productions().filter(|(id, _)| reachable[id.rule.index()]) {
            for (position, symbol) in production.body.iter().enumerate() {
                let is_do = matches!(*symbol, Symbol::Action(id) if matches!(scheme.action(id).kind, ActionKind::Do(_)));
                if is_do || matches!(symbol, Symbol::Terminal(_)) {
                    let valid_set =
                        valid_sets.add(&sets.predict_set(id.rule, &production.body[position + 1..]));
                    valid_sets.after.insert((id, position), valid_set);
                }
            }
        }
        let mut pending: Vec<&Decision> = decisions.collect();
        while let Some(decision) = pending.pop() {
            if let Decision::Peek(choices) = decision {
                if decision.by_gap().is_none() {
                    valid_sets.add(&choices.keys().copied().collect());
                }
                pending.extend(choices.values());
            }
        }
        valid_sets
    }

    /// Stands in a valid-token set where a test that only GLL makes can come before the next token.
    pub fn gll_test(spec: &Spec) -> TerminalId {
        TerminalId::new(spec.terminals.len())
    }

    /// The contextual tokens of each valid-token set, by `ValidSetId`.
    pub fn sets(&self) -> &[TerminalSet] {
        &self.sets
    }

    /// The valid-token set for the first token of the input.
    pub fn at_entry(&self, entry: RuleId) -> ValidSetId {
        self.at_entry.get(&entry).copied().unwrap_or(PLAIN)
    }

    /// The valid-token set after the terminal or the `do` at this index of a body, where actions count too.
    pub fn after(&self, production: ProductionId, position: usize) -> ValidSetId {
        self.after.get(&(production, position)).copied().unwrap_or(PLAIN)
    }

    /// The valid-token set in which a `Decision::Peek` reads its token.
    pub fn peeking(&self, choices: &Choices) -> ValidSetId {
        self.ids[&self.contextual.intersection(&choices.keys().copied().collect())]
    }

    fn add(&mut self, candidates: &TerminalSet) -> ValidSetId {
        *self.ids.entry(self.contextual.intersection(candidates)).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            ValidSetId::new(self.sets.len() - 1)
        })
    }
}

/// The grammar with an optional token in place of each test that the lexer must try it for, and its sets.
///
/// Where tokens overlap, the lexer must tell if the `X` of `&X` or `!X` matches, and no test narrows. Elsewhere a
/// literal has to compete where `!` refuses it, or `!"let" NAME` would read `let` as a name.
fn with_tested_tokens(spec: &Spec, original: &Grammar) -> Option<(Grammar, Sets)> {
    let is_tried = |test: &Test, terminal: TerminalId| {
        let is_literal = spec.terminals[terminal.index()].kind == TerminalKind::Literal;
        spec.has_overlaps() || test.is_negated && is_literal && spec.is_contextual(terminal)
    };
    let mut grammar = (!original.tests().is_empty()).then(|| original.clone())?;
    if spec.has_overlaps() {
        grammar.tests.clear();
    }
    let (gll_test, mut options) = (grammar.add_terminal("&"), HashMap::new());
    for (&id, test) in original.tests() {
        let tried = test.terminals().into_iter().flat_map(TerminalSet::iter).filter(|&it| is_tried(test, it));
        let tried = tried.chain(matches!(test.condition, Condition::Matches(_)).then_some(gll_test));
        let symbols = Vec::from_iter(tried.map(Symbol::Terminal).chain([Symbol::Action(id)]));
        if symbols.len() > 1 {
            let option = grammar.add_primed_rule(original.start());
            *grammar.alternatives_mut(option) =
                symbols.into_iter().map(|it| Production::new(vec![it])).collect();
            options.insert(Symbol::Action(id), Symbol::Rule(option));
        }
    }
    for rule in original.rules() {
        for symbol in grammar.alternatives_mut(rule).iter_mut().flat_map(|it| &mut it.body) {
            *symbol = options.get(symbol).copied().unwrap_or(*symbol);
        }
    }
    let sets = (spec.has_overlaps() || !options.is_empty()).then(|| Sets::new(&grammar))?;
    Some((grammar, sets))
}
