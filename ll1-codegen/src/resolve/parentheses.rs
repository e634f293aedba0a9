//! `F -> ( E )` copied from a book, where the parentheses were meant as text.

use super::Definition;
use super::rules::Resolver;
use crate::parse::{Item, ItemKind, Symbol};
use ll1_core::RuleId;
use ll1_core::graph;

const HELP: &str =
    "help: to match a parenthesis as text, quote it (\"(\" … \")\"), or use the textbook string";

impl Resolver<'_, '_> {
    /// Parentheses that change nothing are an error where they leave a rule left-recursive, which is
    /// then not reported as such. Around a single rule they get a warning.
    pub(super) fn check_parentheses(&mut self) {
        let mut left_corners = vec![Vec::new(); self.resolved.model.rules.len()];
        let mut suspects = Vec::new();
        for rule in &self.syntax.rules {
            let Some(head) = self.rule_named(&rule.name) else { continue };
            for alternative in &rule.alternatives {
                for (position, item) in alternative.items.iter().enumerate() {
                    let inside = needlessly_grouped(item);
                    let Some(first) = self.rule_of(inside.map_or(item, |items| &items[0])) else { continue };
                    if position == 0 {
                        left_corners[head.index()].push(first.index());
                    }
                    suspects.extend(
                        inside.map(|inside| (rule, head, first, position, item.extent, inside.len())),
                    );
                }
            }
        }
        if suspects.is_empty() {
            return;
        }
        let mut component_of = vec![0; left_corners.len()];
        for (index, component) in graph::components(&left_corners).into_iter().enumerate() {
            for rule in component {
                component_of[rule] = index;
            }
        }
        for (rule, head, first, position, extent, length) in suspects {
            let recurses = position == 0 && component_of[head.index()] == component_of[first.index()];
            let is_rewritten = self.resolved.model.spec.rules[head.index()].rewrite;
            if recurses && (length == 1 || !is_rewritten) {
                let message = format!(
                    "bare parentheses only group and match nothing, which makes `{}` left-recursive\n{HELP}",
                    rule.name
                );
                self.diagnostics.error(extent, message);
                self.resolved.damaged.insert(head);
            } else if length == 1 && !rule.marks.allow_unused && !self.syntax.marks.allow_unused {
                let message =
                    format!("bare parentheses only group and match nothing\n{HELP}\nhelp: or remove them");
                self.diagnostics.warning("needless_parentheses", extent, message);
            }
        }
    }

    fn rule_of(&self, item: &Item) -> Option<RuleId> {
        match &item.kind {
            ItemKind::Symbol(Symbol::Name(name)) => self.rule_named(name),
            _ => None,
        }
    }

    pub(super) fn rule_named(&self, name: &proc_macro2::Ident) -> Option<RuleId> {
        match self.names.get(&crate::parse::unraw(name))? {
            Definition::Rule(rule) => Some(*rule),
            Definition::Terminal(_) => None,
        }
    }
}

/// The items of a group that has no choice, no action, no operator and no binding.
fn needlessly_grouped(item: &Item) -> Option<&[Item]> {
    let ItemKind::Group(alternatives) = &item.kind else { return None };
    let [only] = alternatives.as_slice() else { return None };
    let is_plain = item.binding.is_none() && only.action.is_none() && only.is_sound();
    (is_plain && !only.items.is_empty()).then_some(&only.items)
}
