//! Operator rules: their shapes, and their lowering to precedence climbing as `scheme` shows it.

use super::{Draft, Lowering};
use crate::compile::{
    ActionKind, Alternative, AlternativeId, Fixity, Item, ItemKind, RoleKind, RuleSpec, Source,
};
use crate::{RuleId, Sets, Symbol};
use std::collections::{BTreeSet, HashMap};

/// How many different precedences one rule may have.
pub const MAX_PRECEDENCES: usize = 1000;

/// An operator alternative, taken apart.
struct Shape<'spec> {
    fixity: Fixity,
    precedence: u32,
    /// What stands between, before or after the operands.
    symbols: &'spec [Item],
    /// The operand on the right, unless the operator is postfix.
    right: Option<&'spec Item>,
}

/// Nothing unless the alternative is an operator with its operands where its fixity says.
fn shape(rule: RuleId, alternative: &Alternative) -> Option<Shape<'_>> {
    let operator = alternative.operator?;
    let is_operand = |item: &Item| matches!(item.kind, ItemKind::Rule(used) if used == rule);
    let (symbols, right) = match (operator.fixity, alternative.items.as_slice()) {
        (Fixity::Prefix, [symbols @ .., right]) if is_operand(right) => (symbols, Some(right)),
        (Fixity::Postfix, [left, symbols @ ..]) if is_operand(left) => (symbols, None),
        (Fixity::Prefix | Fixity::Postfix, _) => return None,
        (_, [left, symbols @ .., right]) if is_operand(left) && is_operand(right) => (symbols, Some(right)),
        _ => return None,
    };
    let is_infix_in_truth = match operator.fixity {
        Fixity::Prefix => symbols.first().is_some_and(is_operand),
        Fixity::Postfix => symbols.last().is_some_and(is_operand),
        _ => false,
    };
    (!is_infix_in_truth).then_some(Shape {
        fixity: operator.fixity,
        precedence: operator.precedence,
        symbols,
        right,
    })
}

/// The different precedences of a rule, weakest first.
fn precedences(rule: &RuleSpec) -> Vec<u32> {
    let operators = rule.alternatives.iter().filter_map(|alternative| alternative.operator);
    operators.map(|operator| operator.precedence).collect::<BTreeSet<_>>().into_iter().collect()
}

impl Lowering<'_> {
    pub(super) fn operator_rule(&mut self, rule: RuleId) {
        let written = &self.spec.rules[rule.index()];
        let precedences = precedences(written);
        let operand = self.helper(RoleKind::Operand, 0);
        let tail = self.helper(RoleKind::Tail, 1);
        let mut operation = Draft::new(Source::Operation);
        operation.push(Symbol::Rule(operand), None);
        operation.push(Symbol::Rule(tail), None);
        self.add(rule, operation);
        for alternative in &written.alternatives {
            let Some(Shape { fixity, precedence, symbols, right }) = shape(rule, alternative) else {
                let atom = self.alternative(alternative, Some(rule));
                self.add(operand, atom);
                continue;
            };
            let weaker = precedences.partition_point(|&other| other < precedence);
            let level = weaker.min(MAX_PRECEDENCES) as u16 + 1;
            let mut draft = Draft::of(alternative);
            if fixity != Fixity::Prefix {
                self.act(&mut draft, ActionKind::MinPrecedence(level));
            }
            self.items(&mut draft, symbols);
            if let Some(right) = right {
                let chains_rightward = matches!(fixity, Fixity::Right | Fixity::Prefix);
                let level = if chains_rightward { level } else { level + 1 };
                self.act(&mut draft, ActionKind::Level { rule, level });
                draft.push(Symbol::Rule(operand), Some(right.id));
            }
            self.finish(&mut draft, alternative, Some(rule));
            if fixity == Fixity::NonAssociative {
                self.act(&mut draft, ActionKind::CheckNonAssoc { tail, level });
            }
            if fixity == Fixity::Prefix {
                self.add(operand, draft);
            } else {
                draft.push(Symbol::Rule(tail), None);
                self.add(tail, draft);
            }
        }
        self.add(tail, Draft::new(Source::NoOperator));
    }
}

/// What can be wrong with operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OperatorFault {
    /// The rule itself must stand at both ends of an infix operator, only last in a prefix one, and only
    /// first in a postfix one.
    WrongShape,
    /// Beside one operand, all of the operator can be empty, so its rule derives itself.
    NoSymbol,
    /// An earlier infix operator of the same precedence chains in another way.
    MixedAssociativity {
        /// That one.
        other: AlternativeId,
    },
    /// Every alternative is an operator.
    NoOperand,
    /// The rule has more than [`MAX_PRECEDENCES`].
    TooManyPrecedences,
}

/// What is wrong with the operators of a rule, each with the alternative at fault.
pub(crate) fn faults(rule: RuleId, written: &RuleSpec, sets: &Sets) -> Vec<(AlternativeId, OperatorFault)> {
    let mut faults = Vec::new();
    let mut first_infix = HashMap::new();
    let operators = || written.alternatives.iter().filter(|alternative| alternative.operator.is_some());
    let Some(first) = operators().next() else { return faults };
    for alternative in operators() {
        let Some(shape) = shape(rule, alternative) else {
            faults.push((alternative.id, OperatorFault::WrongShape));
            continue;
        };
        // In `E -> #[left(1)] E E`, the first token of the right operand shows that there is one.
        let is_infix = !matches!(shape.fixity, Fixity::Prefix | Fixity::Postfix);
        if (!is_infix || sets.nullable(rule)) && shape.symbols.iter().all(|item| item.can_be_empty(sets)) {
            faults.push((alternative.id, OperatorFault::NoSymbol));
        }
        if is_infix {
            let (other, fixity) =
                *first_infix.entry(shape.precedence).or_insert((alternative.id, shape.fixity));
            if fixity != shape.fixity {
                faults.push((alternative.id, OperatorFault::MixedAssociativity { other }));
            }
        }
    }
    if operators().count() == written.alternatives.len() {
        faults.push((first.id, OperatorFault::NoOperand));
    }
    if precedences(written).len() > MAX_PRECEDENCES {
        faults.push((first.id, OperatorFault::TooManyPrecedences));
    }
    faults
}
