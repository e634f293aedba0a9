//! The grammar model: plain BNF.

use super::token_test::Test;
use super::{ActionId, ProductionId, RuleId, TerminalId};
use std::collections::BTreeMap;

/// One place in the body of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// Matches one token.
    Terminal(TerminalId),
    /// Matches whatever the rule derives.
    Rule(RuleId),
    /// Matches nothing. The analyses look through it.
    Action(ActionId),
}

/// One alternative of a rule.
#[derive(Clone, Debug, Default)]
pub struct Production {
    /// Its symbols, in order; none for ε.
    pub body: Vec<Symbol>,
    /// Whether it is marked `#[prefer]`, and so wins its conflicts.
    pub preferred: bool,
    /// The productions as written that a rewrite made this one from, so that errors can name those.
    pub(crate) origins: Vec<ProductionId>,
}

impl Production {
    /// A production with this body and no attribute.
    pub fn new(body: Vec<Symbol>) -> Self {
        Self { body, ..Self::default() }
    }

    /// This production, with the body of `inner` in place of the rule at `position`.
    pub(crate) fn substitute(&self, position: usize, inner: &Self) -> Self {
        let body = [&self.body[..position], &inner.body, &self.body[position + 1..]].concat();
        let earlier = self.origins.iter().filter(|origin| !inner.origins.contains(origin));
        let origins = earlier.chain(&inner.origins).copied().collect();
        Self { preferred: self.preferred, origins, ..Self::new(body) }
    }

    /// The body without its actions.
    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = Symbol> + Clone + '_ {
        self.body.iter().copied().filter(|symbol| !matches!(symbol, Symbol::Action(_)))
    }

    /// The rules in the body, once for each time they stand there.
    pub fn rules(&self) -> impl DoubleEndedIterator<Item = RuleId> + Clone + '_ {
        self.body.iter().filter_map(|symbol| match symbol {
            Symbol::Rule(rule) => Some(*rule),
            _ => None,
        })
    }
}

#[derive(Clone, Debug)]
struct Rule {
    name: String,
    productions: Vec<Production>,
}

/// A context-free grammar. Its first rule is the start.
///
/// Methods that take an id panic if it comes from another grammar and is out of range.
#[derive(Clone, Debug)]
pub struct Grammar {
    terminals: Vec<String>,
    rules: Vec<Rule>,
    entries: Vec<RuleId>,
    terminals_by_name: BTreeMap<String, TerminalId>,
    rules_by_name: BTreeMap<String, RuleId>,
    /// The actions that test the next token. Only the token notation has any.
    pub(crate) tests: BTreeMap<ActionId, Test>,
}

impl Grammar {
    /// A grammar with a start rule of this name, and no productions yet.
    pub fn new(start: &str) -> Self {
        let mut grammar = Self {
            terminals: vec!["$".to_owned()],
            rules: Vec::new(),
            entries: vec![RuleId::new(0)],
            terminals_by_name: BTreeMap::new(),
            rules_by_name: BTreeMap::new(),
            tests: BTreeMap::new(),
        };
        grammar.add_rule(start);
        grammar
    }

    /// Adds a terminal. If the name is taken, [`terminal`](Self::terminal) keeps finding the older one.
    pub fn add_terminal(&mut self, name: &str) -> TerminalId {
        let id = TerminalId::new(self.terminals.len());
        self.terminals.push(name.to_owned());
        self.terminals_by_name.entry(name.to_owned()).or_insert(id);
        id
    }

    /// Adds a rule with no productions. If the name is taken, [`rule`](Self::rule) keeps finding the older one.
    pub fn add_rule(&mut self, name: &str) -> RuleId {
        let id = RuleId::new(self.rules.len());
        self.rules.push(Rule { name: name.to_owned(), productions: Vec::new() });
        self.rules_by_name.entry(name.to_owned()).or_insert(id);
        id
    }

    /// Adds a rule named after `base`, with as many primes as make the name new.
    pub(crate) fn add_primed_rule(&mut self, base: RuleId) -> RuleId {
        let name = self.rule_name(base).to_owned();
        self.add_rule_named_after(&name)
    }

    /// Adds a rule with this name and as many primes as make it new.
    pub(crate) fn add_rule_named_after(&mut self, name: &str) -> RuleId {
        // More primes than this cannot be told apart at a glance, so later names are numbered.
        const MAX_PRIMES: usize = 3;
        let stem = name.trim_end_matches('\'');
        let is_free = |name: &String| self.rule(name).is_none() && self.terminal(name).is_none();
        let primed = (1..=MAX_PRIMES).map(|primes| format!("{stem}{}", "'".repeat(primes)));
        let numbered = (self.rules.len()..).map(|number| format!("{stem}_{number}"));
        let name = primed.chain(numbered).find(is_free).expect("the numbers never run out");
        self.add_rule(&name)
    }

    /// Adds an alternative to `rule`.
    pub fn add_production(&mut self, rule: RuleId, production: Production) -> ProductionId {
        let productions = self.alternatives_mut(rule);
        productions.push(production);
        ProductionId { rule, alternative: productions.len() - 1 }
    }

    /// Lets parsing start at `rule` too, so that the end of input follows it.
    pub fn add_entry(&mut self, rule: RuleId) {
        if !self.entries.contains(&rule) {
            self.entries.push(rule);
        }
    }

    #[doc(hidden)]
    pub fn tests(&self) -> &BTreeMap<ActionId, Test> {
        &self.tests
    }

    /// The test that a symbol is.
    pub(crate) fn test(&self, symbol: Symbol) -> Option<&Test> {
        let Symbol::Action(id) = symbol else { return None };
        self.tests.get(&id)
    }

    /// The start rule.
    pub fn start(&self) -> RuleId {
        self.entries[0]
    }

    /// The start rule, then every further entry point.
    pub fn entries(&self) -> &[RuleId] {
        &self.entries
    }

    /// Every terminal, [`TerminalId::END`] first.
    pub fn terminals(
        &self,
    ) -> impl DoubleEndedIterator<Item = TerminalId> + ExactSizeIterator + Clone + use<> {
        (0..self.terminals.len()).map(TerminalId::new)
    }

    /// Every rule, in the order of definition.
    pub fn rules(&self) -> impl DoubleEndedIterator<Item = RuleId> + ExactSizeIterator + Clone + use<> {
        (0..self.rules.len()).map(RuleId::new)
    }

    /// The terminal of this name. The end of input has no name to look up.
    pub fn terminal(&self, name: &str) -> Option<TerminalId> {
        self.terminals_by_name.get(name).copied()
    }

    /// The rule of this name.
    pub fn rule(&self, name: &str) -> Option<RuleId> {
        self.rules_by_name.get(name).copied()
    }

    /// The name of a terminal; `$` for the end of input.
    pub fn terminal_name(&self, terminal: TerminalId) -> &str {
        &self.terminals[terminal.index()]
    }

    /// The name of a rule.
    pub fn rule_name(&self, rule: RuleId) -> &str {
        &self.rules[rule.index()].name
    }

    /// The productions of one rule.
    pub fn alternatives(&self, rule: RuleId) -> &[Production] {
        &self.rules[rule.index()].productions
    }

    /// The productions of one rule, to change.
    pub fn alternatives_mut(&mut self, rule: RuleId) -> &mut Vec<Production> {
        &mut self.rules[rule.index()].productions
    }

    /// The production with this id.
    pub fn production(&self, id: ProductionId) -> &Production {
        &self.alternatives(id.rule)[id.alternative]
    }

    /// Every production, rule by rule.
    pub fn productions(&self) -> impl Iterator<Item = (ProductionId, &Production)> {
        self.rules().flat_map(|rule| {
            let numbered = self.alternatives(rule).iter().enumerate();
            numbered.map(move |(alternative, production)| (ProductionId { rule, alternative }, production))
        })
    }
}

/// Grammars are equal if they have the same rules and productions in the same order, going by names.
///
/// What the textbook notation cannot show does not count: ids, actions, further entry points, and
/// terminals that nothing uses.
impl PartialEq for Grammar {
    fn eq(&self, other: &Self) -> bool {
        self.rules.len() == other.rules.len()
            && self.rules().all(|rule| self.rule_name(rule) == other.rule_name(rule))
            && self
                .productions()
                .map(|entry| self.by_names(entry))
                .eq(other.productions().map(|entry| other.by_names(entry)))
    }
}

impl Eq for Grammar {}

impl Grammar {
    /// A production in a form that does not depend on the numbering of terminals.
    fn by_names(
        &self,
        (id, production): (ProductionId, &Production),
    ) -> (RuleId, bool, Vec<(Option<Symbol>, &str)>) {
        let named = |symbol| match symbol {
            Symbol::Terminal(terminal) => (None, self.terminal_name(terminal)),
            _ => (Some(symbol), ""),
        };
        (id.rule, production.preferred, production.symbols().map(named).collect())
    }
}
