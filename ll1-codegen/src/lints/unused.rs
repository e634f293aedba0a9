//! Warnings about rules that nothing reaches and tokens that no rule uses.

use crate::report::{Diagnostic, Diagnostics};
use crate::resolve::{Definition, Resolved};
use ll1_core::compile::automaton::Lexeme;
use ll1_core::compile::{ItemKind, Notation};
use ll1_core::explain::Place;
use ll1_core::graph;
use ll1_core::{RuleId, TerminalId, TerminalSet};

pub fn warn(resolved: &Resolved<'_>, diagnostics: &mut Diagnostics) {
    let Resolved { model, places, allowed, .. } = resolved;
    let spec = &model.spec;
    let mut used = TerminalSet::new();
    for alternative in spec.rules.iter().flat_map(|rule| &rule.alternatives) {
        alternative.visit_items(&mut |item| match item.kind {
            ItemKind::Terminal(terminal) => _ = used.insert(terminal),
            ItemKind::Test(ref test) => test.terminals().into_iter().for_each(|it| used.insert_all(it)),
            _ => {}
        });
    }

    let is_root =
        |&rule: &usize| spec.rules[rule].is_entry || allowed.contains(&Definition::Rule(RuleId::new(rule)));
    let reached = graph::reachable(&spec.callees(), (0..spec.rules.len()).filter(is_root));
    let help = match spec.notation {
        Notation::Tokens => {
            "use it in a rule, make it an entry point with `pub`, or mark it `#[allow(unused)]`"
        }
        Notation::Textbook => "use it in a rule, or write `#![allow(unused)]` before the string",
    };
    for (index, rule) in
        spec.rules.iter().enumerate().filter(|&(index, rule)| !reached[index] && rule.instance.is_none())
    {
        let message = format!(
            "`{}` cannot be reached from the start rule `{}`\nhelp: {help}",
            rule.name, spec.rules[0].name
        );
        diagnostics.warnings.push((
            "unreachable_rule",
            Diagnostic::warning(places.of_part(Place::Rule(RuleId::new(index))), message),
        ));
    }

    for terminal in (1..spec.visible_terminal_count()).map(TerminalId::new) {
        if !used.contains(terminal) && !allowed.contains(&Definition::Terminal(terminal)) {
            let name = spec.print_terminal(terminal);
            let message =
                format!("no rule uses the token `{name}`\nhelp: remove it, or mark it `#[allow(unused)]`");
            diagnostics.warnings.push((
                "unused_token",
                Diagnostic::warning(places.of_lexeme(Lexeme::Terminal(terminal)), message),
            ));
        }
    }

    for name in &resolved.unused_templates {
        let message = format!("no rule uses `{name}`\nhelp: remove it, or mark it `#[allow(unused)]`");
        diagnostics.warning("unreachable_rule", name.span(), message);
    }

    for name in &resolved.unused_fragments {
        let message =
            format!("no pattern uses the fragment `{name}`\nhelp: remove it, or mark it `#[allow(unused)]`");
        diagnostics.warning("unused_fragment", name.span(), message);
    }
}
