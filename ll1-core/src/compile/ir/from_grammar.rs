//! Plain BNF as a `Spec`, for the textbook notation.

use super::{
    Alternative, AlternativeId, Item, ItemId, ItemKind, Notation, Pattern, RuleSpec, SkipSpec, Spec,
    TerminalKind, TerminalSpec,
};
use crate::{Grammar, Symbol, TerminalId};

impl Spec {
    /// Each terminal matches its own name, and white space is skipped. Terminals and rules keep their ids;
    /// alternatives and items are numbered in the order of [`Grammar::productions`].
    pub fn from_grammar(grammar: &Grammar) -> Self {
        let terminals = grammar.terminals().map(|terminal| match terminal {
            TerminalId::END => TerminalSpec::end(),
            _ => TerminalSpec::literal(grammar.terminal_name(terminal)),
        });
        let mut rules: Vec<RuleSpec> =
            grammar.rules().map(|rule| RuleSpec::new(grammar.rule_name(rule))).collect();
        for entry in grammar.entries() {
            rules[entry.index()].is_entry = true;
        }
        let mut item_ids = (0..).map(ItemId::new);
        for (index, (id, production)) in grammar.productions().enumerate() {
            let kinds = production.body.iter().filter_map(|symbol| match *symbol {
                Symbol::Terminal(terminal) => Some(ItemKind::Terminal(terminal)),
                Symbol::Rule(rule) => Some(ItemKind::Rule(rule)),
                Symbol::Action(_) => None,
            });
            rules[id.rule.index()].alternatives.push(Alternative {
                id: AlternativeId::new(index),
                items: kinds.zip(&mut item_ids).map(|(kind, id)| Item { id, kind }).collect(),
                preferred: production.preferred,
                operator: None,
                has_action: false,
            });
        }
        let skips = vec![SkipSpec::white_space()];
        Self { notation: Notation::Textbook, terminals: terminals.collect(), skips, rules }
    }
}

impl TerminalSpec {
    /// The end of input.
    pub fn end() -> Self {
        Self { kind: TerminalKind::End, pattern: None, ..Self::literal("$") }
    }

    /// A terminal with no marks that matches exactly this text.
    pub fn literal(text: &str) -> Self {
        Self {
            name: text.to_owned(),
            label: None,
            kind: TerminalKind::Literal,
            pattern: Some(Pattern::text(text)),
            contextual: false,
            preferred: false,
            has_until: false,
            has_action: false,
        }
    }
}

impl SkipSpec {
    /// What a grammar with no `skip` skips: runs of the characters that [`char::is_whitespace`] accepts.
    pub fn white_space() -> Self {
        let class = Pattern::Class(vec![
            ('\t', '\r'),
            (' ', ' '),
            ('\u{85}', '\u{85}'),
            ('\u{a0}', '\u{a0}'),
            ('\u{1680}', '\u{1680}'),
            ('\u{2000}', '\u{200a}'),
            ('\u{2028}', '\u{2029}'),
            ('\u{202f}', '\u{202f}'),
            ('\u{205f}', '\u{205f}'),
            ('\u{3000}', '\u{3000}'),
        ]);
        let pattern = Pattern::Repeat { pattern: Box::new(class), least: 1, most: None };
        Self { pattern, has_until: false, is_default: true }
    }
}

impl RuleSpec {
    /// A rule with no marks and no alternatives yet.
    pub fn new(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            label: None,
            is_entry: false,
            is_public: false,
            has_type: false,
            rewrite: false,
            lookahead: 1,
            error_alternative: None,
            alternatives: Vec::new(),
        }
    }
}
