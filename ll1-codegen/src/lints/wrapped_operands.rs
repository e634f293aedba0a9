//! `#[left(1)] Spanned<Expr> "+" Spanned<Expr>`, where an operand is wrapped in order to get its span.

use crate::parse::{Item, ItemKind, Syntax, unraw};
use crate::report::Diagnostics;
use ll1_core::RuleId;
use ll1_core::compile::{Fixity, Spec};
use std::collections::BTreeSet;

/// Gives the rules that have such an operator. They would also be reported for its shape, and as left-recursive.
pub fn check(syntax: &Syntax, spec: &Spec, diagnostics: &mut Diagnostics) -> BTreeSet<RuleId> {
    let mut damaged = BTreeSet::new();
    for rule in &syntax.rules {
        let is_wrapped = |item: &&Item| {
            matches!(&item.kind, ItemKind::Instance { arguments, .. }
                if matches!(arguments.as_slice(), [only] if only.name() == Some(&rule.name)))
        };
        for alternative in &rule.alternatives {
            let Some(operator) = alternative.attributes.operator else { continue };
            let first = alternative.items.first().filter(|_| operator.fixity != Fixity::Prefix);
            let last = alternative.items.last().filter(|_| operator.fixity != Fixity::Postfix);
            let Some(operand) = first.into_iter().chain(last).find(is_wrapped) else { continue };
            let message = format!(
                "an operand of `{}` must be `{name}` itself, not a rule around it\n\
                 help: for its span, write `at @ operand:{name}`",
                operator.print(),
                name = rule.name
            );
            diagnostics.error(operand.extent, message);
            damaged.extend(spec.rules.iter().position(|it| it.name == unraw(&rule.name)).map(RuleId::new));
        }
    }
    damaged
}
