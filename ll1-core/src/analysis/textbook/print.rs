//! Prints grammars in the textbook notation, with quotes only where reading them back needs that.

use super::quotes::quote;
use super::scan::{Kind, scan};
use super::statements::{ELEMENT_OF, NO_PRODUCTIONS};
use super::words::split_at_capitals;
use crate::{Grammar, Production, ProductionId, RuleId, Symbol, TerminalId};
use std::fmt;

impl Grammar {
    /// A symbol as the textbook notation writes it. An action is written as nothing.
    pub fn spell(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Terminal(terminal) => self.spell_terminal(terminal),
            Symbol::Rule(rule) => self.spell_rule(rule),
            Symbol::Action(_) => self
                .test(symbol)
                .map(|test| test.print(|it| Some(self.spell_terminal(it))))
                .unwrap_or_default(),
        }
    }

    /// A row of symbols with spaces between them, or `ε`.
    pub fn spell_word(&self, word: &[Symbol]) -> String {
        let mut spelt: Vec<String> = word.iter().map(|&symbol| self.spell(symbol)).collect();
        spelt.retain(|symbol| !symbol.is_empty());
        match &spelt[..] {
            [] => "ε".to_owned(),
            [only] if only == NO_PRODUCTIONS || only == ELEMENT_OF => quote(only),
            _ => spelt.join(" "),
        }
    }

    /// A production with its head.
    ///
    /// ```
    /// let grammar: ll1_core::Grammar = "L -> x ';' L | ε".parse()?;
    /// let spelt: Vec<_> = grammar.productions().map(|(id, _)| grammar.spell_production(id)).collect();
    /// assert_eq!(spelt, ["L -> x ';' L", "L -> ε"]);
    /// # Ok::<(), ll1_core::NotationErrors>(())
    /// ```
    pub fn spell_production(&self, id: ProductionId) -> String {
        format!("{} -> {}", self.spell_rule(id.rule), self.spell_word(&self.production(id).body))
    }

    pub(crate) fn spell_rule(&self, rule: RuleId) -> String {
        spell_rule_name(self.rule_name(rule))
    }

    pub(crate) fn spell_terminal(&self, terminal: TerminalId) -> String {
        spell_terminal_name(self.terminal_name(terminal), |name| self.rule(name).is_some())
    }

    fn spell_alternative(&self, production: &Production) -> String {
        let attribute = if production.preferred { "#[prefer] " } else { "" };
        format!("{attribute}{}", self.spell_word(&production.body))
    }
}

pub(crate) fn spell_rule_name(name: &str) -> String {
    if matches!(sole_token(name), Some(Kind::Word(word)) if word == name) {
        return name.to_owned();
    }
    let bracketed = format!("<{name}>");
    match sole_token(&bracketed) {
        Some(Kind::Bracketed(read)) if read == name => bracketed,
        _ => format!("<{}>", quote(name)),
    }
}

pub(crate) fn spell_terminal_name(name: &str, is_rule: impl Fn(&str) -> bool + Copy) -> String {
    // No printed word splits, so the text is never in one-letter style, and `ab` can stay bare.
    let reads_back = match sole_token(name) {
        Some(Kind::Word(word)) => {
            word == name && !is_rule(name) && split_at_capitals(name, is_rule).is_none()
        }
        Some(Kind::Bracketed(inside)) => !is_rule(&inside),
        Some(Kind::Punctuation) => true,
        _ => false,
    };
    if reads_back { name.to_owned() } else { quote(name) }
}

/// The kind of token that `text` is, if it is exactly one.
fn sole_token(text: &str) -> Option<Kind> {
    let token = scan(text, &mut Vec::new()).into_iter().next()?;
    (token.span.len() == text.len()).then_some(token.kind)
}

/// Prints the textbook notation, one rule a line.
///
/// Reading that gives an equal grammar, unless a terminal has an empty name, or two terminals or two rules
/// share one. Actions and further entry points have no notation, and are left out.
impl fmt::Display for Grammar {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for rule in self.rules() {
            let bodies: Vec<String> =
                self.alternatives(rule).iter().map(|body| self.spell_alternative(body)).collect();
            let bodies = if bodies.is_empty() { NO_PRODUCTIONS.to_owned() } else { bodies.join(" | ") };
            writeln!(out, "{} -> {bodies}", self.spell_rule(rule))?;
        }
        Ok(())
    }
}
