//! `do { … }`.

use super::resolver::Resolver;
use crate::parse::{Alternative, ItemKind};
use crate::rust::hygiene;
use ll1_core::compile::{Capture, Condition, Effect, MAX_TABLE_INDEX, Test};
use proc_macro2::Group;

fn reads_text(block: &Group) -> bool {
    !hygiene::mentions(block.stream(), "text").is_empty()
}

impl Resolver<'_, '_> {
    /// Equal blocks are one, so that alternatives can share it, and readings that have run either can join.
    pub(super) fn effect(&mut self, block: &Group) -> Test {
        let (effects, words) = (&mut self.resolved.model.effects, block.to_string());
        let id = *self.effects.entry(words).or_insert_with(|| {
            effects.push(block.clone());
            effects.len() - 1
        });
        if self.syntax.state.is_none() && id == 0 && !self.syntax.skipped_words.contains("state") {
            let message = "`do` changes the state, and the grammar declares none\n\
                help: declare it: `state name: Type;`; for code that builds a value, write an action: `=> { … }`";
            self.diagnostics.error(block.span(), message);
        } else if id == MAX_TABLE_INDEX {
            self.diagnostics
                .error(block.span(), format!("a grammar can have at most {MAX_TABLE_INDEX} different `do`s"));
        }
        let capture = if reads_text(block) { Capture::Token } else { Capture::Nothing };
        Test { condition: Condition::Do(Effect { id: id as u16, capture }), is_negated: false }
    }

    /// Refuses a `text` that has no item.
    pub(super) fn check_effects(&mut self, written: &Alternative) {
        let mut symbols = 0;
        for item in &written.items {
            let ItemKind::Do(block) = &item.kind else {
                symbols += usize::from(!self.is_test(item));
                continue;
            };
            let follows_operand =
                written.attributes.operator.is_some_and(|it| it.fixity != ll1_core::compile::Fixity::Prefix);
            let message = match symbols {
                _ if !reads_text(block) => continue,
                0 => {
                    "the `text` of a `do` is that of the item before it, and this one has none\nhelp: put the `do` after the item"
                }
                1 if follows_operand => {
                    "a `do` cannot see the `text` of an operator's left operand, which began before the operator was known"
                }
                _ => continue,
            };
            self.diagnostics.error(block.span(), message);
        }
    }
}
