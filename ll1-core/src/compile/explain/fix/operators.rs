//! Gives operators a precedence: by marks in tokens, by a rule for each level in the textbook notation.

use super::edit::Edit;
use super::words::{self, Word, followed_by, looping};
use crate::RuleId;
use crate::compile::explain::Remedy;
use crate::compile::{Alternative, Fixity, ItemKind, Notation, Operator, Spec};
use crate::light::{Gather, Set, Sort};
use std::prelude::rust_2024::*;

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

/// Whether the rule has operators whose grouping nothing settles.
pub(in crate::compile::explain) fn lacks_precedence(spec: &Spec, rule: RuleId) -> bool {
    let alternatives = &spec.rules[rule.index()].alternatives;
    let fixities = || alternatives.iter().filter_map(|one| Some((one, guess(spec, rule, one)?.fixity)));
    let has_right_operand = fixities().any(|(_, fixity)| fixity != Fixity::Postfix);
    let is_marked = alternatives.iter().any(|one| one.operator.is_some());
    (has_right_operand || is_marked)
        && fixities().any(|(one, fixity)| one.operator.is_none() && fixity != Fixity::Prefix)
}

pub(super) fn add_precedence(spec: &Spec, rule: RuleId) -> Option<Edit> {
    lacks_precedence(spec, rule).then(|| match spec.notation {
        Notation::Tokens => mark(spec, rule),
        Notation::Textbook => layer(spec, rule),
    })
}

/// The mark that an alternative would usually get, if it has the shape of an operator.
fn guess(spec: &Spec, rule: RuleId, alternative: &Alternative) -> Option<Operator> {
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

fn mark(spec: &Spec, rule: RuleId) -> Edit {
    let mut edit = Edit::new(spec, Remedy::MarkOperators);
    let alternatives = edit.alternatives(rule);
    let highest = alternatives.iter().filter_map(|one| Some(one.operator?.precedence)).max().unwrap_or(0);
    let guess = |one: &Alternative| guess(spec, rule, one).filter(|_| one.operator.is_none());
    let levels: Set<u32> = alternatives.iter().filter_map(|one| Some(guess(one)?.precedence)).gather();
    for alternative in alternatives {
        if let Some(Operator { fixity, precedence }) = guess(alternative) {
            let precedence =
                highest.saturating_add(levels.iter().filter(|&&level| level <= precedence).count() as u32);
            (alternative.operator, alternative.preferred) = (Some(Operator { fixity, precedence }), false);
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
    infixes.order_by_key(|(precedence, _)| *precedence);
    let mut level = rule;
    for peers in infixes.chunk_by(|one, other| one.0 == other.0) {
        let rest = edit.add_rest(level);
        let operand = edit.add_rule(Vec::new(), written.name.trim_end_matches('\''));
        let signs: Vec<Word> = peers.iter().map(|(_, sign)| sign.clone()).gather();
        edit.set(level, vec![vec![words::call(operand), words::call(rest)]]);
        edit.set(rest, looping(followed_by(signs, operand), rest));
        level = operand;
    }
    if !postfixes.is_empty() {
        let rest = edit.add_rest(level);
        edit.set(rest, looping(postfixes, rest));
        atoms = followed_by(atoms, rest);
    }
    edit.set(level, followed_by(prefixes, level).into_iter().chain(atoms).gather());
    edit
}
