//! Recognises alternatives that have the shape of an operator, also where they stand in other rules.

use crate::RuleId;
use crate::compile::{Alternative, Fixity, ItemKind, Operator, Spec};
use crate::ebnf::items::{self, calls};

/// Through how many rules in a row an operator is looked for: two in `E -> Binary`, `Binary -> Add`.
const MAX_DEPTH: usize = 3;

/// How many alternatives are looked into for one rule.
const MAX_STEPS: usize = 200;

/// The infix operators of most languages, weakest first. Any other goes with `..`.
const USUAL: [(Fixity, &[&str]); 13] = [
    (Fixity::Left, &[",", ";"]),
    (Fixity::Right, &["=", ":=", "+=", "-=", "*=", "/="]),
    (Fixity::Right, &["?", "->", "=>"]),
    (Fixity::Left, &["||", "or"]),
    (Fixity::Left, &["&&", "and"]),
    (Fixity::Left, &["==", "!=", "~=", "<>", "<", "<=", ">", ">="]),
    (Fixity::Left, &[".."]),
    (Fixity::Left, &["|"]),
    (Fixity::Left, &["&"]),
    (Fixity::Left, &["<<", ">>"]),
    (Fixity::Left, &["+", "-", "plus", "minus"]),
    (Fixity::Left, &["*", "/", "%", "//", "times", "star", "slash", "div", "mod"]),
    (Fixity::Right, &["^", "**"]),
];

/// Whether the rule has operators, perhaps in rules of their own, whose grouping nothing settles.
pub(super) fn lacks_precedence(spec: &Spec, rule: RuleId) -> bool {
    let (mut is_marked, mut has_left_operand, mut has_right_operand) = (false, false, false);
    for alternative in &with_operators(spec, rule) {
        is_marked |= alternative.operator.is_some();
        if let Some(Operator { fixity, .. }) = missing_operator_attribute(spec, rule, alternative) {
            has_left_operand |= fixity != Fixity::Prefix;
            has_right_operand |= fixity != Fixity::Postfix;
        }
    }
    if is_marked { has_left_operand || has_right_operand } else { has_left_operand && has_right_operand }
}

/// Whether an operator with no attribute ends with an operand, which every other operator can then go on with.
pub(super) fn has_loose_operand(spec: &Spec, rule: RuleId) -> bool {
    let is_loose = |one| {
        missing_operator_attribute(spec, rule, one)
            .is_some_and(|attribute| attribute.fixity != Fixity::Postfix)
    };
    with_operators(spec, rule).iter().any(is_loose)
}

pub(super) fn missing_operator_attribute(
    spec: &Spec,
    rule: RuleId,
    alternative: &Alternative,
) -> Option<Operator> {
    guess(spec, rule, alternative).filter(|_| alternative.operator.is_none())
}

/// The attribute that an alternative would usually get, if it has the shape of an operator.
pub(super) fn guess(spec: &Spec, rule: RuleId, alternative: &Alternative) -> Option<Operator> {
    let items = &alternative.items;
    let mut sign = None;
    alternative.visit_items(&mut |item| {
        if let ItemKind::Terminal(terminal) = item.kind {
            sign.get_or_insert_with(|| spec.terminals[terminal.index()].name.to_lowercase());
        }
    });
    let sign = sign.unwrap_or_default();
    // Infix levels are odd, so that a prefix operator fits between products and powers.
    let power = 2 * USUAL.len() as u32 - 1;
    let (fixity, precedence) = match (items::calls(items.first(), rule), items::calls(items.last(), rule)) {
        (true, true) if items.len() > 2 => {
            let level = |sign: &str| USUAL.iter().position(|(_, signs)| signs.contains(&sign));
            let level = level(&sign).or(level(".."))?;
            (USUAL[level].0, 2 * level as u32 + 1)
        }
        (true, false) => (Fixity::Postfix, power + 1),
        // A long one, such as `let x = … in E`, takes all that it can.
        (false, true) => (Fixity::Prefix, if items.len() > 2 { 0 } else { power - 1 }),
        _ => return None,
    };
    Some(Operator { fixity, precedence })
}

/// The alternatives of `rule`, with one for each operator. Those that stay keep their ids.
pub(super) fn with_operators(spec: &Spec, rule: RuleId) -> Vec<Alternative> {
    let (mut all, mut steps) = (Vec::new(), 0);
    for written in &spec.rules[rule.index()].alternatives {
        all.extend(
            inline_operators(spec, rule, written, 0, &mut steps).unwrap_or_else(|| vec![written.clone()]),
        );
    }
    all
}

/// None if no operator hides in the alternative.
fn inline_operators(
    spec: &Spec,
    rule: RuleId,
    written: &Alternative,
    depth: usize,
    steps: &mut usize,
) -> Option<Vec<Alternative>> {
    // `E -> Add`, or `E -> E Sign E`.
    let (before, hiding, after) = match written.items.as_slice() {
        [only] => (None, only, None),
        [left, sign, right] if calls(Some(left), rule) && calls(Some(right), rule) => {
            (Some(left), sign, Some(right))
        }
        _ => return None,
    };
    let inner = match &hiding.kind {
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
        let one = Alternative { preferred: one.preferred, ..items::alternative(items::blank(&word)) };
        let deeper = inline_operators(spec, rule, &one, depth + 1, steps);
        let attribute = guess(spec, rule, &one);
        is_worth_it |= match before {
            _ if deeper.is_some() => true,
            // Signs of one precedence can stay together.
            Some(_) => all.first().is_some_and(|first| guess(spec, rule, first) != attribute),
            None => attribute.is_some(),
        };
        all.extend(deeper.unwrap_or_else(|| vec![one]));
    }
    is_worth_it.then_some(all)
}
