//! Decides what each word means, once every head is known.

use super::scan::{Kind, Token, means_empty, straighten};
use super::statements::Statement;
use super::words::{is_lower_case_letter, is_row_of_letters, letters, split_at_capitals};
use super::{Located, LocatedProduction};
use crate::light::{Gather, Map};
use crate::{Grammar, Production, RuleId, Span, Symbol};
use std::prelude::rust_2024::*;

struct Resolver<'text> {
    text: &'text str,
    located: Located,
    /// The rules whose head is written without brackets. As in BNF, `<if> ::= if …` holds a terminal.
    bare_rules: Map<&'text str, RuleId>,
    one_letter_style: bool,
}

/// Builds the grammar from one or more statements that have no mistakes.
pub(super) fn resolve(text: &str, statements: &[Statement<'_>]) -> Located {
    let mut grammar = Grammar::new(statements[0].name);
    let mut heads = vec![statements[0].head.span];
    let mut bare_rules = Map::new();
    let mut rules = Vec::new();
    for statement in statements {
        let rule = grammar.rule(statement.name).unwrap_or_else(|| {
            heads.push(statement.head.span);
            grammar.add_rule(statement.name)
        });
        if let Kind::Word(_) = statement.head.kind {
            bare_rules.insert(statement.name, rule);
        }
        rules.push(rule);
    }
    let productions = vec![Vec::new(); heads.len()];
    let located = Located { grammar, heads, terminals: vec![Span::default()], productions };
    let mut resolver = Resolver { text, located, bare_rules, one_letter_style: false };

    let alternatives = statements.iter().flat_map(|statement| &statement.alternatives);
    resolver.one_letter_style = alternatives.flat_map(|alternative| alternative.symbols).any(|token| {
        let Kind::Word(word) = &token.kind else { return false };
        resolver.split(word).is_some_and(|pieces| pieces.into_iter().any(is_lower_case_letter))
    });

    for (statement, rule) in statements.iter().zip(rules) {
        for alternative in &statement.alternatives {
            let (body, symbols) =
                alternative.symbols.iter().flat_map(|token| resolver.symbols(token)).unzip();
            let (span, prefer) = (alternative.span, alternative.prefer);
            let production = Production { preferred: prefer.is_some(), ..Production::new(body) };
            resolver.located.grammar.add_production(rule, production);
            resolver.located.productions[rule.index()].push(LocatedProduction { span, prefer, symbols });
        }
    }
    resolver.located
}

impl Resolver<'_> {
    fn symbols(&mut self, token: &Token) -> Vec<(Symbol, Span)> {
        let Span { start, end } = token.span;
        match &token.kind {
            Kind::Word(_) => self.word(token.span),
            Kind::Bracketed(name) | Kind::BracketedQuote(name) => match self.located.grammar.rule(name) {
                Some(rule) => vec![(Symbol::Rule(rule), token.span)],
                None if matches!(token.kind, Kind::Bracketed(_)) => {
                    vec![self.terminal(&self.text[start..end], token.span)]
                }
                None => [("<", start..start + 1), (name, start + 1..end - 1), (">", end - 1..end)]
                    .into_iter()
                    .filter(|(name, _)| !name.is_empty())
                    .map(|(name, range)| self.terminal(name, range.into()))
                    .gather(),
            },
            Kind::Quoted(name) => vec![self.terminal(name, token.span)],
            Kind::Punctuation => vec![self.terminal(&self.text[start..end], token.span)],
            _ => Vec::new(),
        }
    }

    fn word(&mut self, span: Span) -> Vec<(Symbol, Span)> {
        let word = &self.text[span.range()];
        let mut symbols = Vec::new();
        let mut start = span.start;
        for run in self.split(word).unwrap_or_else(|| vec![word]) {
            let is_row = self.one_letter_style && self.rule(run).is_none() && is_row_of_letters(run);
            for piece in if is_row { letters(run).gather() } else { vec![run] } {
                let span = Span::new(start, start + piece.len());
                start = span.end;
                match self.rule(piece) {
                    Some(rule) => symbols.push((Symbol::Rule(rule), span)),
                    // Inside a word, as in `λx`, a lambda is a letter like any other.
                    None if means_empty(piece) && piece != "λ" => {}
                    None => symbols.push(self.terminal(&straighten(piece), span)),
                }
            }
        }
        symbols
    }

    fn split<'word>(&self, word: &'word str) -> Option<Vec<&'word str>> {
        if self.rule(word).is_some() {
            None
        } else {
            split_at_capitals(word, |name| self.rule(name).is_some())
        }
    }

    fn rule(&self, word: &str) -> Option<RuleId> {
        self.bare_rules.get(straighten(word).as_str()).copied()
    }

    fn terminal(&mut self, name: &str, span: Span) -> (Symbol, Span) {
        let terminal = self.located.grammar.terminal(name).unwrap_or_else(|| {
            self.located.terminals.push(span);
            self.located.grammar.add_terminal(name)
        });
        (Symbol::Terminal(terminal), span)
    }
}
