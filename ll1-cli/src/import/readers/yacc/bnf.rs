//! The grammar as yacc sees it: plain productions, with an empty rule for each action inside an alternative.

use super::read::{Associativity, Marks};
use crate::import::expr::Expr;
use crate::import::model::{Rule, definitions, passable};
use ll1_core::{Grammar, Production, ProductionId, RuleId, Sets, Symbol, TerminalId, TerminalSet, ebnf};
use std::collections::{BTreeMap, BTreeSet};

/// A precedence. A higher one binds tighter.
pub type Level = (usize, Associativity);

pub struct Bnf {
    /// The written rules and their alternatives keep their indices. The first is the start.
    pub grammar: Grammar,
    pub sets: Sets,
    /// By `TerminalId`.
    pub tokens: Vec<Token>,
    /// By `RuleId` and alternative.
    standings: Vec<Vec<Standing>>,
    /// The start, and then the end of input. The rules of actions come after its rule.
    pub accept: ProductionId,
    /// The token with which yacc recovers, if a rule has it.
    pub error: TerminalSet,
    /// For each action, the rule that it stands in.
    owners: Vec<RuleId>,
}

pub struct Token {
    pub symbol: Expr,
    pub level: Option<Level>,
}

/// How a production fares in conflicts.
#[derive(Clone, Copy, Default)]
pub struct Standing {
    /// Its place in the file.
    pub rank: usize,
    pub level: Option<Level>,
    /// Whether it derives no sentence. yacc drops those first.
    pub is_useless: bool,
}

impl Bnf {
    /// `marks` has those of each rule's alternatives.
    pub fn new(rules: &[Rule], marks: &BTreeMap<String, Vec<Marks>>, levels: &BTreeMap<Expr, Level>) -> Self {
        let mut grammar = Grammar::new(&rules[0].name);
        rules[1..].iter().for_each(|rule| _ = grammar.add_rule(&rule.name));
        let mut symbols = BTreeMap::from([(Expr::End, Symbol::Terminal(TerminalId::END))]);
        symbols.extend(
            rules.iter().map(|it| Expr::Name(it.name.clone())).zip(grammar.rules().map(Symbol::Rule)),
        );
        let head = grammar.add_rule("$accept");
        let whole = vec![Symbol::Rule(grammar.start()), Symbol::Terminal(TerminalId::END)];
        let accept = grammar.add_production(head, Production::new(whole));
        let mut standings = vec![Vec::new(); rules.len()];
        standings.push(vec![Standing::default()]);

        let token = |symbol: &Expr| Token { symbol: symbol.clone(), level: levels.get(symbol).copied() };
        let (mut tokens, mut owners) = (vec![token(&Expr::End)], Vec::new());
        let is_token = |symbol: &Expr| !matches!(symbol, Expr::Name(name) if marks.contains_key(name));
        let productive = passable(definitions(rules), &is_token);
        let ends = |symbol: &Expr| is_token(symbol) || productive.contains(symbol.names()[0]);
        for (head, rule) in grammar.rules().zip(rules) {
            for (written, Marks { rank, precedence, actions }) in rule.bodies().zip(&marks[&rule.name]) {
                let (mut body, mut actions) = (Vec::new(), actions.iter().peekable());
                for (position, item) in written.items().iter().map(Some).chain([None]).enumerate() {
                    while actions.next_if(|&&at| at == position).is_some() {
                        let action = grammar.add_rule("$@");
                        grammar.add_production(action, Production::default());
                        standings.push(vec![Standing { rank: *rank, ..Standing::default() }]);
                        body.push(Symbol::Rule(action));
                        owners.push(head);
                    }
                    body.extend(item.map(|item| {
                        *symbols.entry(item.clone()).or_insert_with(|| {
                            tokens.push(token(item));
                            Symbol::Terminal(grammar.add_terminal(""))
                        })
                    }));
                }
                grammar.add_production(head, Production::new(body));
                let decisive =
                    precedence.as_ref().or_else(|| written.items().iter().rfind(|it| is_token(it)));
                let level = decisive.and_then(|it| levels.get(it)).copied();
                standings[head.index()].push(Standing {
                    rank: *rank,
                    level,
                    is_useless: !written.can_pass(&ends),
                });
            }
        }
        let error = grammar.terminals().filter(|it| tokens[it.index()].symbol.is_name("error")).collect();
        Self { sets: Sets::new(&grammar), grammar, tokens, standings, accept, error, owners }
    }

    pub fn body(&self, production: ProductionId) -> &[Symbol] {
        &self.grammar.production(production).body
    }

    pub fn standing(&self, production: ProductionId) -> Standing {
        self.standings[production.rule.index()][production.alternative]
    }

    /// Those that are of use.
    pub fn productions(&self, rule: RuleId) -> impl Iterator<Item = ProductionId> {
        let all = (0..self.standings[rule.index()].len())
            .map(move |alternative| ProductionId { rule, alternative });
        all.filter(|&it| !self.standing(it).is_useless)
    }

    pub fn is_action(&self, rule: RuleId) -> bool {
        rule > self.accept.rule
    }

    /// The written rule that a rule is, or is an action of.
    pub fn owner(&self, rule: RuleId) -> RuleId {
        rule.index().checked_sub(self.accept.rule.index() + 1).map_or(rule, |action| self.owners[action])
    }

    pub fn is_error(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Terminal(it) if self.error.contains(it))
    }

    /// The productions by which a rule derives itself, or starts with itself behind something empty, and the empty ones
    /// that they use. Those have to be rewritten, which a test in them would prevent.
    pub fn tangled(&self) -> BTreeSet<ProductionId> {
        let Self { grammar, sets, .. } = self;
        let mut open = Vec::new();
        for cycle in sets.left_recursive_rules(grammar) {
            if !ebnf::needs_normalising(grammar, sets, &cycle) {
                continue;
            }
            let is_member =
                |it: &Symbol| matches!(it, Symbol::Rule(rule) if cycle.binary_search(rule).is_ok());
            open.extend(cycle.iter().flat_map(|&rule| self.productions(rule)).filter(|&production| {
                let body = self.body(production);
                let leading =
                    body.split_inclusive(|&it| !sets.nullable_word(&[it])).next().unwrap_or_default();
                leading
                    .iter()
                    .rposition(is_member)
                    .is_some_and(|last| last > 0 || sets.nullable_word(&body[1..]))
            }));
        }
        let (mut tangled, mut seen) = (BTreeSet::new(), BTreeSet::new());
        while let Some(production) = open.pop() {
            tangled.insert(production);
            let rules = grammar.production(production).rules().filter(|&rule| seen.insert(rule));
            open.extend(
                rules.flat_map(|rule| self.productions(rule)).filter(|&it| sets.nullable_word(self.body(it))),
            );
        }
        tangled
    }
}
