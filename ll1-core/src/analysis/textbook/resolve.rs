//! Decides what each word means, once every head is known.

use super::chars::{means_empty, straighten};
use super::error::{Mistakes, NotationErrorKind};
use super::located::{Located, LocatedProduction};
use super::scan::{Kind, Token};
use super::statements::Statement;
use super::words::{
    is_lower_case_letter, is_row_of_digits, is_row_of_letters, letters, names_empty, split_at_capitals,
};
use crate::{Grammar, Production, RuleId, Span, Symbol};
use std::collections::HashMap;

struct Resolver<'text> {
    text: &'text str,
    located: Located,
    /// The rules whose head is written without brackets. As in BNF, `<if> ::= if …` holds a terminal.
    bare_rules: HashMap<&'text str, RuleId>,
    one_letter_style: bool,
    one_digit_style: bool,
}

/// Builds the grammar from one or more statements. It is of no use if there are mistakes.
pub(super) fn resolve(text: &str, statements: &[Statement<'_>], mistakes: &mut Mistakes) -> Located {
    let mut grammar = Grammar::new(statements[0].name);
    let mut heads = vec![statements[0].head.span];
    let mut bare_rules = HashMap::new();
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
    let mut resolver =
        Resolver { text, located, bare_rules, one_letter_style: false, one_digit_style: false };

    let alternatives = statements.iter().flat_map(|statement| &statement.alternatives);
    for token in alternatives.flat_map(|alternative| alternative.symbols) {
        let Kind::Word(word) = &token.kind else { continue };
        for piece in resolver.split(word).unwrap_or_default() {
            resolver.one_letter_style |= is_lower_case_letter(piece);
            resolver.one_digit_style |= piece.len() == 1 && is_row_of_digits(piece);
        }
    }

    for (statement, rule) in statements.iter().zip(rules) {
        for alternative in &statement.alternatives {
            let (body, symbols): (Vec<_>, Vec<_>) =
                alternative.symbols.iter().flat_map(|token| resolver.symbols(token)).unzip();
            let (span, prefer) = (alternative.span, alternative.prefer);
            if body.len() > 1 && names_empty(&text[span.range()]) {
                mistakes.push((span, NotationErrorKind::UnclearEmpty(text[span.range()].to_owned())));
            }
            resolver.check_backticks(&symbols, mistakes);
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
                    .collect(),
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
            let is_row = (self.one_letter_style && is_row_of_letters(run)
                || self.one_digit_style && is_row_of_digits(run))
                && self.rule(run).is_none();
            for piece in if is_row { letters(run).collect() } else { vec![run] } {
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

    /// A backtick is a common terminal, so it is only taken for a prime where that would name a rule.
    fn check_backticks(&self, symbols: &[Span], mistakes: &mut Mistakes) {
        for &Span { start, end } in symbols {
            if self.text[end..].starts_with('`')
                && self.rule(&format!("{}'", &self.text[start..end])).is_some()
            {
                mistakes.push((
                    Span::new(end, end + 1),
                    NotationErrorKind::LookAlike { found: '`', meant: '\'' },
                ));
            }
        }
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
