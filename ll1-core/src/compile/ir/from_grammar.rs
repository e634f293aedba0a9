//! Plain BNF as a `Spec`, for the textbook notation.

use super::{
    Alternative, AlternativeId, Item, ItemId, ItemKind, Notation, RuleSpec, SkipSpec, Spec, TerminalSpec,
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
        Self {
            notation: Notation::Textbook,
            terminals: terminals.collect(),
            skips,
            lexer: super::LexerSpec::default(),
            is_general: false,
            value_forms: Default::default(),
            rules,
        }
    }
}
