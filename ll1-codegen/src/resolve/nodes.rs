//! `#[node(Rule)]`.

use super::Definition;
use super::resolver::Resolver;
use crate::parse::{self, unraw};
use ll1_core::RuleId;

impl Resolver<'_, '_> {
    /// The rule whose nodes this one makes.
    pub(super) fn node(&mut self, rule: &parse::Rule) -> Option<RuleId> {
        let name = rule.attributes.node.as_ref()?;
        let has_own_nodes = |other: &parse::Rule| {
            unraw(&other.name) == unraw(name) && !other.attributes.hidden && other.attributes.node.is_none()
        };
        let message = match self.names.get(&unraw(name)) {
            _ if self.syntax.attributes.views => {
                format!(
                    "`#[node]` cannot be used with `#![views]`: the view of `{name}` knows only its own alternatives"
                )
            }
            _ if rule.attributes.hidden => {
                "a `#[hidden]` rule makes no node\nhelp: remove one of the two".to_owned()
            }
            Some(&Definition::Rule(id)) if self.syntax.rules.iter().any(has_own_nodes) => return Some(id),
            Some(Definition::Rule(_)) => format!("`{name}` has no nodes of its own"),
            _ => format!("`{name}` is no rule, or has parameters"),
        };
        self.diagnostics.error(name.span(), message);
        None
    }
}
