//! Gives operators a precedence: by attributes in tokens, by a rule for each level in the textbook notation.

use super::edit::Edit;
use crate::RuleId;
use crate::compile::{Fixity, Notation, Operator, Spec};
use crate::ebnf::items::{self, Sequence, followed_by, looping};
use crate::explain::EditKind;
use crate::explain::operators::{guess, lacks_precedence, missing_operator_attribute, with_operators};
use std::collections::BTreeSet;

/// Operators that stand elsewhere are only brought in: their attributes are the next edit.
pub(super) fn add_precedence(spec: &Spec, rule: RuleId) -> Option<Edit> {
    let alternatives = lacks_precedence(spec, rule).then(|| with_operators(spec, rule))?;
    if alternatives != spec.rules[rule.index()].alternatives {
        let mut edit = Edit::new(spec, EditKind::InlineOperators);
        *edit.alternatives(rule) = alternatives;
        return Some(edit);
    }
    Some(match spec.notation {
        Notation::Tokens => add_attributes(spec, rule),
        Notation::Textbook => layer(spec, rule),
    })
}

/// Fits each new operator in where it usually stands among the others, which keep their order.
fn add_attributes(spec: &Spec, rule: RuleId) -> Edit {
    let mut edit = Edit::new(spec, EditKind::MarkOperators);
    let alternatives = edit.alternatives(rule);
    let usual: Vec<Option<Operator>> = alternatives.iter().map(|one| guess(spec, rule, one)).collect();
    let levels: BTreeSet<u32> = alternatives
        .iter()
        .filter_map(|one| Some(missing_operator_attribute(spec, rule, one)?.precedence))
        .collect();
    for level in levels {
        let (mut peer, mut above_weaker, mut lowest) = (None, None, None);
        for (one, usual) in alternatives.iter().zip(&usual) {
            let (Some(operator), Some(usual)) = (one.operator, usual) else { continue };
            lowest = Some(operator.precedence.min(lowest.unwrap_or(u32::MAX)));
            // Sharing a non-associative level would forbid chains that parse now.
            if usual.precedence == level && operator.fixity != Fixity::NonAssociative {
                peer = Some(operator);
            } else if usual.precedence < level {
                above_weaker = above_weaker.max(Some(operator.precedence.saturating_add(1)));
            }
        }
        let precedence = above_weaker.unwrap_or(lowest.map_or(1, |lowest| lowest.saturating_sub(1)));
        let is_taken = alternatives
            .iter()
            .any(|one| one.operator.is_some_and(|operator| operator.precedence == precedence));
        for (one, usual) in alternatives.iter_mut().zip(&usual) {
            match (&mut one.operator, *usual) {
                (Some(operator), _) if peer.is_none() && is_taken && operator.precedence >= precedence => {
                    operator.precedence = operator.precedence.saturating_add(1);
                }
                (None, Some(usual)) if usual.precedence == level => {
                    (one.operator, one.preferred) = (peer.or(Some(Operator { precedence, ..usual })), false);
                }
                _ => {}
            }
        }
    }
    edit
}

fn layer(spec: &Spec, rule: RuleId) -> Edit {
    let mut edit = Edit::new(spec, EditKind::LayerOperators);
    let written = &spec.rules[rule.index()];
    let (mut infixes, mut prefixes, mut postfixes, mut atoms) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for alternative in &written.alternatives {
        let sequence = items::blank(&alternative.items);
        match guess(spec, rule, alternative) {
            None => atoms.push(sequence),
            Some(Operator { fixity: Fixity::Prefix, .. }) => {
                prefixes.push(sequence[..sequence.len() - 1].to_vec())
            }
            Some(Operator { fixity: Fixity::Postfix, .. }) => postfixes.push(sequence[1..].to_vec()),
            Some(operator) => infixes.push((operator.precedence, sequence[1..sequence.len() - 1].to_vec())),
        }
    }
    infixes.sort_by_key(|(precedence, _)| *precedence);
    let mut level = rule;
    for peers in infixes.chunk_by(|one, other| one.0 == other.0) {
        let rest = edit.add_rest(level);
        let operand = edit.add_rule(Vec::new(), written.name.trim_end_matches('\''));
        let signs: Vec<Sequence> = peers.iter().map(|(_, sign)| sign.clone()).collect();
        edit.set(level, vec![vec![items::call(operand), items::call(rest)]]);
        edit.set(rest, looping(followed_by(signs, operand), rest));
        level = operand;
    }
    if !postfixes.is_empty() {
        let rest = edit.add_rest(level);
        edit.set(rest, looping(postfixes, rest));
        atoms = followed_by(atoms, rest);
    }
    edit.set(level, followed_by(prefixes, level).into_iter().chain(atoms).collect());
    edit
}
