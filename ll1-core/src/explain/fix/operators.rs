//! Gives operators a precedence: by marks in tokens, by a rule for each level in the textbook notation.

use super::edit::Edit;
use super::inline::with_operators;
use super::words::{self, Word, followed_by, looping};
use crate::RuleId;
use crate::compile::{Alternative, Fixity, ItemKind, Notation, Operator, Spec};
use crate::explain::Remedy;
use std::collections::BTreeSet;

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
        if let Some(Operator { fixity, .. }) = missing_mark(spec, rule, alternative) {
            has_left_operand |= fixity != Fixity::Prefix;
            has_right_operand |= fixity != Fixity::Postfix;
        }
    }
    if is_marked { has_left_operand || has_right_operand } else { has_left_operand && has_right_operand }
}

/// Whether an operator with no mark ends with an operand, which every other operator can then go on with.
pub(in crate::explain) fn has_loose_operand(spec: &Spec, rule: RuleId) -> bool {
    let is_loose = |one| missing_mark(spec, rule, one).is_some_and(|mark| mark.fixity != Fixity::Postfix);
    with_operators(spec, rule).iter().any(is_loose)
}

/// Operators that stand elsewhere are only brought in: marking them is the next edit.
pub(super) fn add_precedence(spec: &Spec, rule: RuleId) -> Option<Edit> {
    let alternatives = lacks_precedence(spec, rule).then(|| with_operators(spec, rule))?;
    if alternatives != spec.rules[rule.index()].alternatives {
        let mut edit = Edit::new(spec, Remedy::InlineOperators);
        *edit.alternatives(rule) = alternatives;
        return Some(edit);
    }
    Some(match spec.notation {
        Notation::Tokens => mark(spec, rule),
        Notation::Textbook => layer(spec, rule),
    })
}

fn missing_mark(spec: &Spec, rule: RuleId, alternative: &Alternative) -> Option<Operator> {
    guess(spec, rule, alternative).filter(|_| alternative.operator.is_none())
}

/// The mark that an alternative would usually get, if it has the shape of an operator.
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
    let (fixity, precedence) = match (words::calls(items.first(), rule), words::calls(items.last(), rule)) {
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

/// Fits each new mark in where it usually stands among the others, which keep their order.
fn mark(spec: &Spec, rule: RuleId) -> Edit {
    let mut edit = Edit::new(spec, Remedy::MarkOperators);
    let alternatives = edit.alternatives(rule);
    let usual: Vec<Option<Operator>> = alternatives.iter().map(|one| guess(spec, rule, one)).collect();
    let levels: BTreeSet<u32> =
        alternatives.iter().filter_map(|one| Some(missing_mark(spec, rule, one)?.precedence)).collect();
    for level in levels {
        let (mut peer, mut above_weaker, mut lowest) = (None, None, None);
        for (one, usual) in alternatives.iter().zip(&usual) {
            let (Some(mark), Some(usual)) = (one.operator, usual) else { continue };
            lowest = Some(mark.precedence.min(lowest.unwrap_or(u32::MAX)));
            if usual.precedence == level {
                peer = Some(mark);
            } else if usual.precedence < level {
                above_weaker = above_weaker.max(Some(mark.precedence.saturating_add(1)));
            }
        }
        let precedence = above_weaker.unwrap_or(lowest.map_or(1, |lowest| lowest.saturating_sub(1)));
        let is_taken =
            alternatives.iter().any(|one| one.operator.is_some_and(|mark| mark.precedence == precedence));
        for (one, usual) in alternatives.iter_mut().zip(&usual) {
            match (&mut one.operator, *usual) {
                (Some(mark), _) if peer.is_none() && is_taken && mark.precedence >= precedence => {
                    mark.precedence = mark.precedence.saturating_add(1);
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
    let mut edit = Edit::new(spec, Remedy::LayerOperators);
    let written = &spec.rules[rule.index()];
    let (mut infixes, mut prefixes, mut postfixes, mut atoms) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for alternative in &written.alternatives {
        let word = words::blank(&alternative.items);
        match guess(spec, rule, alternative) {
            None => atoms.push(word),
            Some(Operator { fixity: Fixity::Prefix, .. }) => prefixes.push(word[..word.len() - 1].to_vec()),
            Some(Operator { fixity: Fixity::Postfix, .. }) => postfixes.push(word[1..].to_vec()),
            Some(operator) => infixes.push((operator.precedence, word[1..word.len() - 1].to_vec())),
        }
    }
    infixes.sort_by_key(|(precedence, _)| *precedence);
    let mut level = rule;
    for peers in infixes.chunk_by(|one, other| one.0 == other.0) {
        let rest = edit.add_rest(level);
        let operand = edit.add_rule(Vec::new(), written.name.trim_end_matches('\''));
        let signs: Vec<Word> = peers.iter().map(|(_, sign)| sign.clone()).collect();
        edit.set(level, vec![vec![words::call(operand), words::call(rest)]]);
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
