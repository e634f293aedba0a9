//! Rules that repeat what can be empty, start with themselves behind something empty, or derive themselves.

use super::convert::Converter;
use crate::diagnostic::Diagnostic;
use crate::import::expr::Expr;
use crate::import::limits::{MAX_GROWTH, too_much_growth};
use crate::import::model::{Alternative, Grammar, Rule};
use ll1_core::RuleId;
use ll1_core::compile::{self, AlternativeId};
use ll1_core::ebnf::Normaliser;

pub fn normalise(grammar: &mut Grammar) -> Result<(), Diagnostic> {
    let (mut converter, before) = convert(grammar);
    let mut normaliser = Normaliser::new(before.clone(), MAX_GROWTH);
    (0..before.len()).for_each(|index| normaliser.normalise(RuleId::new(index)));
    let after = normaliser.finish().map_err(|_| too_much_growth(&grammar.rules[0].place))?;
    let mut names = grammar.taken_names();
    for source in after.sources {
        let Rule { name, place, .. } = &grammar.rules[source.index()];
        let mut variant = Rule::new(names.fresh(&format!("{name}_nonempty")), place.clone(), Expr::NEVER);
        variant.comments.before.push(format!("`{name}`, where it is not empty."));
        converter.names.push(variant.name.clone());
        grammar.rules.push(variant);
    }
    for (index, alternatives) in after.rules.iter().enumerate() {
        if before.get(index) != Some(alternatives) {
            replace_alternatives(&mut grammar.rules[index], alternatives, &converter);
        }
    }
    for rule in after.unit_cycles {
        let Rule { name, place, .. } = grammar.rules[rule.index()].clone();
        let consequence = "so it is rewritten: it takes the same inputs, with other trees";
        grammar.warn(&place, format!("`{name}` derives itself alone, {consequence}"));
    }
    Ok(())
}

/// The id of an alternative is its index in its rule.
fn convert(grammar: &Grammar) -> (Converter, Vec<Vec<compile::Alternative>>) {
    let mut converter = Converter::new(grammar.rules.iter().map(|rule| rule.name.clone()).collect());
    let mut alternative = |(index, one): (usize, &Alternative)| compile::Alternative {
        id: AlternativeId::new(index),
        items: converter.sequence(&one.body),
        preferred: one.is_preferred,
        operator: one.operator,
        has_action: false,
    };
    let rules =
        grammar.rules.iter().map(|it| it.alternatives.iter().enumerate().map(&mut alternative).collect());
    let rules = rules.collect();
    (converter, rules)
}

/// An old alternative's comments go to the first new one that comes from it, or else to the rule.
fn replace_alternatives(rule: &mut Rule, alternatives: &[compile::Alternative], converter: &Converter) {
    let mut comments: Vec<_> = rule.alternatives.drain(..).map(|old| old.comments).collect();
    rule.alternatives.extend(alternatives.iter().map(|one| Alternative {
        body: converter.expr(&one.items),
        operator: one.operator,
        is_preferred: one.preferred,
        comments: comments.get_mut(one.id.index()).map(std::mem::take).unwrap_or_default(),
    }));
    rule.comments.after.extend(comments.concat());
}
