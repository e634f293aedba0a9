//! `GLUED`, `LINE_BREAK`, `&X` and `!X`.

use super::Definition;
use super::resolver::Resolver;
use crate::parse::{Alternative, Confidence, Item, ItemKind, sketch};
use ll1_core::TerminalSet;
use ll1_core::compile::{Condition, Test};

impl Resolver<'_, '_> {
    /// The test that an item is, if it is one.
    pub(super) fn test(&mut self, written: &Item, confidence: Confidence) -> Option<Test> {
        if let ItemKind::Do(block) = &written.kind {
            return Some(self.effect(block));
        }
        let ItemKind::Test { is_negated, subject } = &written.kind else {
            return Some(Test { condition: self.gap_condition(written)?, is_negated: false });
        };
        let condition = self.gap_condition(subject).unwrap_or_else(|| {
            let mut terminals = TerminalSet::new();
            self.add_tested(subject, confidence, &mut terminals);
            Condition::Next(terminals)
        });
        Some(Test { condition, is_negated: *is_negated })
    }

    pub(super) fn is_test(&self, item: &Item) -> bool {
        matches!(item.kind, ItemKind::Test { .. } | ItemKind::Do(_)) || self.gap_condition(item).is_some()
    }

    fn gap_condition(&self, item: &Item) -> Option<Condition> {
        let words = [("GLUED", Condition::Glued), ("LINE_BREAK", Condition::LineBreak)];
        words.into_iter().find(|(word, _)| self.is_word(item, &[word])).map(|(_, condition)| condition)
    }

    /// Adds the terminals in the `X` of `&X` or `!X`.
    fn add_tested(&mut self, subject: &Item, confidence: Confidence, terminals: &mut TerminalSet) {
        let (extent, mistake) = match &subject.kind {
            _ if self.is_test(subject) => {
                (subject.extent, "a test cannot hold another\nhelp: write one after the other".to_owned())
            }
            ItemKind::Symbol(_) | ItemKind::Range(..) | ItemKind::Instance { .. } => {
                match self.symbol(subject, confidence, None) {
                    Definition::Terminal(terminal) => {
                        return terminals.insert_all(&TerminalSet::from_iter([terminal]));
                    }
                    Definition::Rule(_) => {
                        let message = format!(
                            "`{}` is a rule, but `&` and `!` test one token\n\
                         help: name the tokens that it starts with: `(\"a\" | B)`",
                            sketch(subject)
                        );
                        (subject.extent, message)
                    }
                }
            }
            ItemKind::Group(alternatives) if alternatives.iter().all(is_one_item) => {
                return alternatives
                    .iter()
                    .for_each(|it| self.add_tested(&it.items[0], confidence, terminals));
            }
            _ => {
                let message = "`&` and `!` test one token: a literal, a token, `EOF`, or a choice of those\n\
                    help: to let a decision see more tokens, mark its rule `#[lookahead(k)]`";
                (subject.extent, message.to_owned())
            }
        };
        self.diagnostics.error(extent, mistake);
        self.resolved.is_damaged = true;
    }
}

fn is_one_item(Alternative { items, action, attributes, .. }: &Alternative) -> bool {
    matches!(&items[..], [only] if only.binding.is_none()) && action.is_none() && attributes.prefer.is_none()
}
