//! Nullable, FIRST and FOLLOW.
//!
//! Each set is some terminals of its own plus some other sets. Solving those inclusions one strongly
//! connected component at a time takes one union for each edge, whatever the order of the rules.

use super::gap_sets::GapSets;
use super::token_test::{Gap, stand_in};
use super::{ActionId, Grammar, RuleId, Symbol, TerminalId, TerminalSet, graph};

/// The nullable rules and the FIRST and FOLLOW sets of a grammar.
#[derive(Clone, Debug)]
pub struct Sets {
    nullable: Vec<bool>,
    first: Vec<TerminalSet>,
    /// The rules' sets, then the terminals'.
    follow: Vec<TerminalSet>,
    /// By gap, if the grammar has tests. The rules' FIRST and FOLLOW are then the unions of these.
    by_gap: Vec<GapSets>,
    /// By rule, if the grammar has tests: whether it can stand before the first token.
    may_start_input: Vec<bool>,
    /// By rule and by action, as far as they go: whether tests can keep it from being empty.
    tested_rules: Vec<bool>,
    tested_actions: Vec<bool>,
}

impl Sets {
    /// Computes them all.
    pub fn new(grammar: &Grammar) -> Self {
        let nullable = grammar.nullable();
        let first = first_sets(grammar, &nullable);
        let follow = follow_sets(grammar, &nullable, &first);
        let mut sets = Self::without_tests(nullable, first, follow);
        if !grammar.tests().is_empty() {
            sets.narrow(grammar);
        }
        sets
    }

    /// Takes out what the tests refuse.
    fn narrow(&mut self, grammar: &Grammar) {
        let corners = self.left_corners(grammar);
        self.by_gap = Gap::ALL.map(|gap| GapSets::new(grammar, &corners, gap)).into();
        self.may_start_input =
            graph::reachable(&corners, grammar.entries().iter().map(|entry| entry.index()));
        let is_tested = |symbol| self.by_gap.iter().any(|sets| sets.is_tested(symbol));
        let actions = 0..grammar.tests().keys().last().map_or(0, |last| last.index() + 1);
        self.tested_rules = grammar.rules().map(Symbol::Rule).map(is_tested).collect();
        self.tested_actions = actions.map(ActionId::new).map(Symbol::Action).map(is_tested).collect();
        for rule in 0..self.first.len() {
            self.first[rule] = self.by_gap.iter().flat_map(|sets| sets.first[rule].iter()).collect();
            self.follow[rule] = self.by_gap.iter().flat_map(|sets| sets.follow[rule].iter()).collect();
        }
    }

    /// Only the nullable rules, for a grammar whose sets might not fit in memory.
    pub(crate) fn blank(grammar: &Grammar) -> Self {
        let first = vec![TerminalSet::new(); grammar.rules().len()];
        let follow = vec![TerminalSet::new(); first.len() + grammar.terminals().len()];
        Self::without_tests(grammar.nullable(), first, follow)
    }

    fn without_tests(nullable: Vec<bool>, first: Vec<TerminalSet>, follow: Vec<TerminalSet>) -> Self {
        let (by_gap, may_start_input, tested_rules, tested_actions) = Default::default();
        Self { nullable, first, follow, by_gap, may_start_input, tested_rules, tested_actions }
    }

    /// Whether the rule derives the empty sentence.
    pub fn nullable(&self, rule: RuleId) -> bool {
        self.nullable[rule.index()]
    }

    /// Whether the word, a sequence of symbols, derives the empty sentence.
    pub fn nullable_word(&self, word: &[Symbol]) -> bool {
        word.iter().all(|&symbol| is_nullable(symbol, &self.nullable))
    }

    /// The terminals that the rule can start with.
    pub fn first(&self, rule: RuleId) -> &TerminalSet {
        &self.first[rule.index()]
    }

    /// The terminals that the word can start with.
    pub fn first_of_word(&self, word: &[Symbol]) -> TerminalSet {
        let (mut set, leading) = (TerminalSet::new(), leading(word, &self.nullable));
        let is_tested = |&symbol: &Symbol| match symbol {
            Symbol::Rule(rule) => self.tested_rules.get(rule.index()),
            Symbol::Action(action) => self.tested_actions.get(action.index()),
            Symbol::Terminal(_) => None,
        } == Some(&true);
        // The last of them hides nothing.
        match leading.iter().rev().skip(1).any(is_tested) {
            true => self.by_gap.iter().for_each(|sets| set.insert_all(&sets.start(word).0)),
            false => leading.iter().for_each(|&symbol| add_first(&mut set, symbol, &self.first)),
        }
        set
    }

    /// The terminals that can come right after the rule, in a derivation from an entry point.
    pub fn follow(&self, rule: RuleId) -> &TerminalSet {
        &self.follow[rule.index()]
    }

    /// The terminals that can come right after this one.
    pub fn follow_of_terminal(&self, terminal: TerminalId) -> &TerminalSet {
        &self.follow[self.first.len() + terminal.index()]
    }

    /// The terminals that can come next when `word` remains of a production of `head`.
    pub fn predict_set(&self, head: RuleId, word: &[Symbol]) -> TerminalSet {
        let mut set = self.first_of_word(word);
        if self.nullable_word(word) {
            if self.by_gap.is_empty() {
                set.insert_all(self.follow(head));
            }
            self.by_gap.iter().for_each(|sets| set.insert_all(&sets.predict_set(head, word)));
        }
        set
    }

    /// The gaps that the grammar can tell apart.
    pub(crate) fn gaps(&self) -> &'static [Gap] {
        if self.by_gap.is_empty() { &[Gap::Space] } else { &Gap::ALL }
    }

    /// The sets for each of `Gap::ALL`. There are none in a grammar without tests.
    pub(crate) fn by_gap(&self) -> &[GapSets] {
        &self.by_gap
    }

    /// The gap whose decision `rule` takes when `terminal` comes after `gap`.
    pub(crate) fn stand_in(&self, gap: Gap, rule: RuleId, terminal: TerminalId) -> Gap {
        stand_in(gap, terminal, self.may_start_input.get(rule.index()) == Some(&true))
    }

    /// The terminals on which a production of `head` with this body may be taken after a gap.
    pub(crate) fn predict_set_after(&self, gap: Gap, head: RuleId, body: &[Symbol]) -> TerminalSet {
        if self.by_gap.is_empty() {
            return self.predict_set(head, body);
        }
        let after =
            |terminal| self.by_gap[self.stand_in(gap, head, terminal) as usize].predict_set(head, body);
        let end = TerminalSet::from_iter([TerminalId::END]);
        // Every other terminal has the same stand-in.
        let mut set = after(TerminalId::new(1)).without(&end);
        set.insert_all(&after(TerminalId::END).intersection(&end));
        set
    }

    /// Another name for [`predict_set`](Self::predict_set).
    pub fn predictors(&self, head: RuleId, word: &[Symbol]) -> TerminalSet {
        self.predict_set(head, word)
    }

    /// The symbols that the word can start with: up to the first that cannot be empty.
    pub(crate) fn leading<'word>(&self, word: &'word [Symbol]) -> &'word [Symbol] {
        leading(word, &self.nullable)
    }

    /// By rule index: the indices of the rules that one of its productions can start with.
    pub(crate) fn left_corners(&self, grammar: &Grammar) -> Vec<Vec<usize>> {
        let mut successors = vec![Vec::new(); grammar.rules().len()];
        for (id, production) in grammar.productions() {
            for symbol in self.leading(&production.body) {
                if let Symbol::Rule(rule) = symbol {
                    successors[id.rule.index()].push(rule.index());
                }
            }
        }
        successors
    }

    /// The groups of rules that can start with each other, or with themselves.
    pub fn left_recursive_rules(&self, grammar: &Grammar) -> Vec<Vec<RuleId>> {
        let successors = self.left_corners(grammar);
        let mut cycles = graph::components(&successors);
        cycles.retain(|component| graph::is_cycle(&successors, component));
        for cycle in &mut cycles {
            cycle.sort();
        }
        cycles.sort();
        cycles.into_iter().map(|cycle| cycle.into_iter().map(RuleId::new).collect()).collect()
    }
}

fn is_nullable(symbol: Symbol, nullable: &[bool]) -> bool {
    match symbol {
        Symbol::Terminal(_) => false,
        Symbol::Rule(rule) => nullable[rule.index()],
        Symbol::Action(_) => true,
    }
}

fn leading<'word>(word: &'word [Symbol], nullable: &[bool]) -> &'word [Symbol] {
    let last = word.iter().position(|&symbol| !is_nullable(symbol, nullable));
    last.map_or(word, |index| &word[..=index])
}

fn add_first(set: &mut TerminalSet, symbol: Symbol, first: &[TerminalSet]) {
    match symbol {
        Symbol::Terminal(terminal) => _ = set.insert(terminal),
        Symbol::Rule(rule) => set.insert_all(&first[rule.index()]),
        Symbol::Action(_) => {}
    }
}

fn first_sets(grammar: &Grammar, nullable: &[bool]) -> Vec<TerminalSet> {
    let mut sets = vec![TerminalSet::new(); nullable.len()];
    let mut includes = vec![Vec::new(); nullable.len()];
    for (id, production) in grammar.productions() {
        for &symbol in leading(&production.body, nullable) {
            match symbol {
                Symbol::Terminal(terminal) => _ = sets[id.rule.index()].insert(terminal),
                Symbol::Rule(rule) => includes[id.rule.index()].push(rule.index()),
                Symbol::Action(_) => {}
            }
        }
    }
    solve(sets, &includes)
}

fn follow_sets(grammar: &Grammar, nullable: &[bool], first: &[TerminalSet]) -> Vec<TerminalSet> {
    let count = nullable.len() + grammar.terminals().len();
    let mut sets = vec![TerminalSet::new(); count];
    let mut includes = vec![Vec::new(); count];
    for entry in grammar.entries() {
        sets[entry.index()].insert(TerminalId::END);
    }
    // A rule that nothing reaches must not cause conflicts in those that are in use.
    let reachable = grammar.reachable();
    for (id, production) in grammar.productions().filter(|(id, _)| reachable[id.rule.index()]) {
        let (mut after, mut at_end) = (TerminalSet::new(), true);
        for &symbol in production.body.iter().rev() {
            let index = match symbol {
                Symbol::Rule(rule) => rule.index(),
                Symbol::Terminal(terminal) => nullable.len() + terminal.index(),
                Symbol::Action(_) => continue,
            };
            sets[index].insert_all(&after);
            if at_end {
                includes[index].push(id.rule.index());
            }
            if !is_nullable(symbol, nullable) {
                (after, at_end) = (TerminalSet::new(), false);
            }
            add_first(&mut after, symbol, first);
        }
    }
    solve(sets, &includes)
}

/// Grows each set until it holds every set that it includes.
pub(crate) fn solve(mut sets: Vec<TerminalSet>, includes: &[Vec<usize>]) -> Vec<TerminalSet> {
    for component in graph::components(includes) {
        let mut union = TerminalSet::new();
        for &member in &component {
            union.insert_all(&sets[member]);
            for &other in &includes[member] {
                union.insert_all(&sets[other]);
            }
        }
        for &member in &component {
            sets[member].clone_from(&union);
        }
    }
    sets
}
