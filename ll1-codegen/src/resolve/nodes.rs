//! `#[node(Rule)]`.

use super::Definition;
use super::resolver::Resolver;
use crate::parse::{self, unraw};
use ll1_core::RuleId;

impl Resolver<'_, '_> {
    /// The rule whose nodes this one makes.
    pub(super) fn node(&mut self, rule: &parse::Rule) -> Option<RuleId> {
        let name = rule.attributes.node.as_ref()?;
        let other = self.syntax.rules.iter().find(|other| unraw(&other.name) == unraw(name));
        let has_own_nodes = other.is_some_and(|it| !it.attributes.hidden && it.attributes.node.is_none());
        let is_error =
            |it: &parse::Alternative| matches!(&it.items[..], [only] if self.is_word(only, &["error"]));
        let recovering = other.into_iter().chain([rule]).find(|it| it.alternatives.iter().any(is_error));
        let message = match self.names.get(&unraw(name)) {
            _ if self.syntax.attributes.views => {
                format!(
                    "`#[node]` cannot be used with `#![views]`: the view of `{name}` knows only its own alternatives"
                )
            }
            _ if rule.attributes.hidden => {
                "a `#[hidden]` rule makes no node\nhelp: remove one of the two".to_owned()
            }
            Some(Definition::Rule(_)) if !has_own_nodes => {
                format!("`{name}` has no nodes of its own, since it is `#[hidden]` or has `#[node]` itself")
            }
            Some(&Definition::Rule(id)) => match recovering {
                Some(parse::Rule { name, .. }) => format!(
                    "`#[node]` cannot be used with the `error` alternative of `{name}`: recovery knows a rule by its node\n\
                     help: move `error` to a rule around it"
                ),
                None => return Some(id),
            },
            _ => format!("`{name}` is no rule, or has parameters"),
        };
        self.diagnostics.error(name.span(), message);
        None
    }
}
