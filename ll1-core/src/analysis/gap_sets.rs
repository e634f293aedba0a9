//! FIRST and FOLLOW in a grammar with tests.
//!
//! All the tests between two tokens see the same gap, so each gap has sets of its own. After a given gap a test is
//! just a set of terminals, and a word is empty only before the terminals that pass all its tests.

use super::token_test::Gap;
use super::{ActionId, Grammar, RuleId, Symbol, TerminalId, TerminalSet, graph};
use std::borrow::Cow;
use std::collections::HashMap;

/// The sets of a grammar for the tokens that come after one gap. Its vectors are by rule.
#[derive(Clone, Debug)]
pub(crate) struct GapSets {
    all: TerminalSet,
    /// The terminals that pass each test.
    passing: HashMap<ActionId, TerminalSet>,
    pub first: Vec<TerminalSet>,
    /// The terminals before which the rule can be empty.
    empty: Vec<TerminalSet>,
    pub follow: Vec<TerminalSet>,
}

impl GapSets {
    /// `left_corners` are those of the grammar without its tests.
    pub fn new(grammar: &Grammar, left_corners: &[Vec<usize>], gap: Gap) -> Self {
        let passing = grammar.tests().iter().map(|(&id, test)| {
            (id, grammar.terminals().filter(|&terminal| test.passes(terminal, gap)).collect())
        });
        let blank = vec![TerminalSet::new(); left_corners.len()];
        let (all, passing) = (grammar.terminals().collect(), passing.collect());
        let mut sets = Self { all, passing, first: blank.clone(), empty: blank.clone(), follow: blank };
        iterate(left_corners, |rule| {
            let mut has_grown = false;
            for production in grammar.alternatives(RuleId::new(rule)) {
                let (first, empty) = sets.start(&production.body);
                has_grown |= grow(&mut sets.first[rule], &first) | grow(&mut sets.empty[rule], &empty);
            }
            has_grown
        });
        sets.find_follow(grammar);
        sets
    }

    /// The terminals that a word can start with, and those before which it can be empty.
    pub fn start(&self, word: &[Symbol]) -> (TerminalSet, TerminalSet) {
        // Most words meet no test, and then nothing is copied or intersected.
        let (mut first, mut empty) = (TerminalSet::new(), Cow::Borrowed(&self.all));
        for &symbol in word {
            match (symbol, &empty) {
                (Symbol::Action(id), _) if !self.passing.contains_key(&id) => continue,
                (Symbol::Terminal(terminal), _) if empty.contains(terminal) => _ = first.insert(terminal),
                (Symbol::Rule(rule), Cow::Borrowed(_)) => first.insert_all(&self.first[rule.index()]),
                (Symbol::Rule(rule), _) => first.insert_all(&self.first[rule.index()].intersection(&empty)),
                _ => {}
            }
            match self.empty_before(symbol) {
                before if before.is_empty() => return (first, TerminalSet::new()),
                before if *before == self.all => {}
                before => empty = Cow::Owned(empty.intersection(before)),
            }
        }
        (first, empty.into_owned())
    }

    /// Whether a symbol is empty before some terminals only.
    pub fn is_tested(&self, symbol: Symbol) -> bool {
        *self.empty_before(symbol) != self.all
    }

    /// The terminals before which a symbol can be empty.
    pub fn empty_before(&self, symbol: Symbol) -> &TerminalSet {
        static NONE: TerminalSet = TerminalSet::new();
        match symbol {
            Symbol::Terminal(_) => &NONE,
            Symbol::Rule(rule) => &self.empty[rule.index()],
            Symbol::Action(id) => self.passing.get(&id).unwrap_or(&self.all),
        }
    }

    /// The terminals that can come next when `word` remains of a production of `head`.
    pub fn predict_set(&self, head: RuleId, word: &[Symbol]) -> TerminalSet {
        let (mut set, empty) = self.start(word);
        set.insert_all(&empty.intersection(&self.follow[head.index()]));
        set
    }

    fn find_follow(&mut self, grammar: &Grammar) {
        for entry in grammar.entries() {
            self.follow[entry.index()].insert(TerminalId::END);
        }
        // By rule: the rules that it can end, and before which terminals.
        let (mut heads, mut filters) =
            (vec![Vec::new(); self.first.len()], vec![Vec::new(); self.first.len()]);
        let reachable = grammar.reachable();
        for (id, production) in grammar.productions().filter(|(id, _)| reachable[id.rule.index()]) {
            for (position, symbol) in production.body.iter().enumerate() {
                let Symbol::Rule(rule) = symbol else { continue };
                let (first, empty) = self.start(&production.body[position + 1..]);
                self.follow[rule.index()].insert_all(&first);
                if !empty.is_empty() {
                    heads[rule.index()].push(id.rule.index());
                    filters[rule.index()].push(empty);
                }
            }
        }
        iterate(&heads, |rule| {
            heads[rule].iter().zip(&filters[rule]).fold(false, |has_grown, (&head, filter)| {
                let inherited = self.follow[head].intersection(filter);
                grow(&mut self.follow[rule], &inherited) | has_grown
            })
        });
    }
}

/// Tells whether `set` has grown.
fn grow(set: &mut TerminalSet, more: &TerminalSet) -> bool {
    let before = set.len();
    set.insert_all(more);
    set.len() > before
}

/// Updates each node after those that it depends on, and again whenever one of those has changed.
fn iterate(dependencies: &[Vec<usize>], mut update: impl FnMut(usize) -> bool) {
    let dependents = graph::reversed(dependencies);
    let mut pending = std::collections::VecDeque::from(graph::components(dependencies).concat());
    let mut is_pending = vec![true; dependencies.len()];
    while let Some(node) = pending.pop_front() {
        is_pending[node] = false;
        if update(node) {
            let stale = dependents[node].iter().filter(|&&it| !std::mem::replace(&mut is_pending[it], true));
            pending.extend(stale);
        }
    }
}
