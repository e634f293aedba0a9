//! Brings operators that hide in other rules into the rule of their operands, where they can take marks.

use super::operators::guess;
use super::words::{self, calls};
use crate::RuleId;
use crate::compile::{Alternative, ItemKind, Spec};

/// Through how many rules in a row an operator is looked for: two in `E -> Binary`, `Binary -> Add`.
const MAX_DEPTH: usize = 3;

/// How many alternatives are looked into for one rule.
const MAX_STEPS: usize = 200;

/// The alternatives of `rule`, with one for each operator. Those that stay keep their ids.
pub(super) fn with_operators(spec: &Spec, rule: RuleId) -> Vec<Alternative> {
    let (mut all, mut steps) = (Vec::new(), 0);
    for written in &spec.rules[rule.index()].alternatives {
        all.extend(spell_out(spec, rule, written, 0, &mut steps).unwrap_or_else(|| vec![written.clone()]));
    }
    all
}

/// None if no operator hides in the alternative.
fn spell_out(
    spec: &Spec,
    rule: RuleId,
    written: &Alternative,
    depth: usize,
    steps: &mut usize,
) -> Option<Vec<Alternative>> {
    // `E -> Add`, or `E -> E Sign E`.
    let (before, folded, after) = match written.items.as_slice() {
        [only] => (None, only, None),
        [left, sign, right] if calls(Some(left), rule) && calls(Some(right), rule) => {
            (Some(left), sign, Some(right))
        }
        _ => return None,
    };
    let inner = match &folded.kind {
        ItemKind::Rule(inner) if *inner != rule => &spec.rules[inner.index()].alternatives,
        ItemKind::Group(inner) => inner,
        _ => return None,
    };
    *steps += inner.len();
    let is_marked = |one: &Alternative| one.operator.is_some();
    if depth == MAX_DEPTH || *steps > MAX_STEPS || is_marked(written) || inner.iter().any(is_marked) {
        return None;
    }
    let (mut all, mut is_worth_it) = (Vec::new(), false);
    for one in inner {
        let word: Vec<_> = before.into_iter().chain(&one.items).chain(after).cloned().collect();
        let one = Alternative { preferred: one.preferred, ..words::alternative(words::blank(&word)) };
        let deeper = spell_out(spec, rule, &one, depth + 1, steps);
        let mark = guess(spec, rule, &one);
        is_worth_it |= match before {
            _ if deeper.is_some() => true,
            // Signs of one precedence can stay together.
            Some(_) => all.first().is_some_and(|first| guess(spec, rule, first) != mark),
            None => mark.is_some(),
        };
        all.extend(deeper.unwrap_or_else(|| vec![one]));
    }
    is_worth_it.then_some(all)
}
