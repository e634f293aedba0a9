//! yacc settles shift/reduce conflicts by precedence. The two kinds that grammars use it for are carried over:
//! operators, and an optional tail such as `else`.

use super::read::{Associativity, Overrides};
use crate::import::expr::{Count, Expr, Repetition};
use crate::import::model::{Grammar, Rule};
use crate::source::Place;
use ll1_core::compile::{Fixity, Operator};
use ll1_core::graph;
use std::collections::{BTreeMap, BTreeSet};

/// Counted from 1, for the weakest.
type Level = (u32, Associativity);

/// By whether the token is a literal, and its text.
pub struct Levels(BTreeMap<(bool, String), Level>);

fn key(symbol: &Expr) -> Option<(bool, String)> {
    match symbol {
        Expr::Name(name) => Some((false, name.clone())),
        Expr::Literal(text) => Some((true, text.clone())),
        _ => None,
    }
}

impl Levels {
    pub fn new(declarations: impl Iterator<Item = (Associativity, Vec<Expr>)>) -> Self {
        let mut levels = BTreeMap::new();
        for (level, (associativity, symbols)) in (1..).zip(declarations) {
            levels.extend(symbols.iter().filter_map(key).map(|key| (key, (level, associativity))));
        }
        Self(levels)
    }

    fn of(&self, symbol: &Expr) -> Option<Level> {
        self.0.get(&key(symbol)?).copied()
    }

    /// That of an alternative: its `%prec`, or else its last token's.
    fn of_alternative(
        &self,
        body: &Expr,
        written: Option<&(Expr, Place)>,
        rules: &BTreeMap<String, usize>,
    ) -> Option<Level> {
        let is_token = |item: &&Expr| !matches!(item, Expr::Name(name) if rules.contains_key(name));
        self.of(written.map(|(symbol, _)| symbol).or_else(|| body.items().iter().rfind(is_token))?)
    }
}

pub fn apply(grammar: &mut Grammar, levels: &Levels, overrides: &[Overrides]) {
    let indices = grammar.rule_indices();
    let rule_of = |item: Option<&Expr>| {
        if let Some(Expr::Name(name)) = item { indices.get(name).copied() } else { None }
    };
    let last_rules = |rule: &Rule| rule.bodies().filter_map(|body| rule_of(body.items().last())).collect();
    let mut cycle_of = vec![0; grammar.rules.len()];
    for (cycle, members) in
        graph::components(&grammar.rules.iter().map(last_rules).collect::<Vec<_>>()).iter().enumerate()
    {
        members.iter().for_each(|&rule| cycle_of[rule] = cycle);
    }
    let mut warnings = Vec::new();
    for (index, (rule, overrides)) in grammar.rules.iter_mut().zip(overrides).enumerate() {
        let own: Vec<_> = rule
            .bodies()
            .zip(overrides)
            .map(|(body, it)| levels.of_alternative(body, it.as_ref(), &indices))
            .collect();
        let ends_in_itself =
            |body: &Expr| rule_of(body.items().last()).is_some_and(|last| cycle_of[last] == cycle_of[index]);
        let joined = join_tails(rule, &own, levels, &ends_in_itself);
        if declare_operators(rule, &own, overrides, levels) {
            let message = format!(
                "an operator of `{}` has no precedence, so it groups to the right, as in yacc",
                rule.name
            );
            warnings.push((rule.place.clone(), message));
        }
        for (index, (alternative, written)) in rule.alternatives.iter().zip(overrides).enumerate() {
            if let Some((_, place)) =
                written.as_ref().filter(|_| alternative.operator.is_none() && !joined.contains(&index))
            {
                let message = "left out: `%prec` on an alternative that is no operator; of two readings, the first written wins";
                warnings.push((place.clone(), message.to_owned()));
            }
        }
    }
    for (place, message) in warnings {
        grammar.warn(&place, message);
    }
}

/// Writes `IF c s | IF c s ELSE s` as `IF c s (ELSE s)?`, which goes on where yacc would shift. Gives the
/// alternatives that took part.
fn join_tails(
    rule: &mut Rule,
    own: &[Option<Level>],
    levels: &Levels,
    ends_in_itself: &dyn Fn(&Expr) -> bool,
) -> BTreeSet<usize> {
    let mut joined = BTreeSet::new();
    let keys: Vec<Vec<_>> = rule.bodies().map(|body| body.items().iter().map(key).collect()).collect();
    let sorted: BTreeSet<(&[_], usize)> = keys.iter().map(Vec::as_slice).zip(0..).collect();
    for &(start, short) in &sorted {
        let body = &rule.alternatives[short].body;
        if joined.contains(&short)
            || start.len() < 2
            || !ends_in_itself(body)
            || body.items()[0].is_name(&rule.name)
        {
            continue;
        }
        let longer = sorted.range((start, usize::MAX)..).take_while(|(other, _)| other.starts_with(start));
        let longer: BTreeSet<usize> =
            longer.map(|&(_, index)| index).filter(|index| !joined.contains(index)).collect();
        let mut tails = Vec::new();
        for &index in &longer {
            let alternative = &mut rule.alternatives[index];
            tails.push(Expr::sequence(
                std::mem::replace(&mut alternative.body, Expr::NEVER).into_items().split_off(start.len()),
            ));
        }
        let Some(first) = tails.first() else { continue };
        let is_lazy =
            own[short].zip(levels.of(&first.items()[0])).is_some_and(|((level, how), (next, _))| {
                level > next || level == next && how == Associativity::Left
            });
        let body = &mut rule.alternatives[short].body;
        *body = Expr::sequence([
            body.clone(),
            Expr::choice(tails).repeat(Repetition { count: Count::Optional, is_lazy }),
        ]);
        joined.extend(longer.into_iter().chain([short]));
    }
    joined
}

/// Tells whether an infix operator had no precedence.
fn declare_operators(rule: &mut Rule, own: &[Option<Level>], overrides: &Overrides, levels: &Levels) -> bool {
    let ends = |body: &Expr| match body.items() {
        [first, .., last] => (first.is_name(&rule.name), last.is_name(&rule.name)),
        _ => (false, false),
    };
    let ends: Vec<(bool, bool)> = rule.bodies().map(ends).collect();
    // `list: list item` has no conflict: that takes an operand on the left and one on the right.
    if !ends.iter().any(|ends| ends.0) || !ends.iter().any(|ends| ends.1) {
        return false;
    }
    let mut is_guessed = false;
    for (index, alternative) in rule.alternatives.iter_mut().enumerate() {
        let next = alternative.body.items().get(1).and_then(|item| levels.of(item));
        // Levels are doubled, to leave room for a prefix operator that does not take its own level's operators.
        // Where nothing is declared yacc shifts: every operator goes into a right operand.
        let (fixity, precedence) = match ends[index] {
            (true, true) => match if overrides[index].is_some() { own[index] } else { next.or(own[index]) } {
                Some((level, Associativity::Left)) => (Fixity::Left, 2 * level),
                Some((level, Associativity::None)) => (Fixity::NonAssociative, 2 * level),
                Some((level, _)) => (Fixity::Right, 2 * level),
                None => {
                    is_guessed = true;
                    (Fixity::Right, 0)
                }
            },
            (true, false) => (Fixity::Postfix, next.map_or(u32::MAX, |(level, _)| 2 * level)),
            (false, true) => {
                let place = |(level, how)| {
                    2 * level + u32::from(matches!(how, Associativity::Left | Associativity::None))
                };
                (Fixity::Prefix, own[index].map_or(0, place))
            }
            (false, false) => continue,
        };
        alternative.operator = Some(Operator { fixity, precedence });
    }
    let used: BTreeSet<u32> =
        rule.alternatives.iter().filter_map(|it| Some(it.operator?.precedence)).collect();
    let ranks: BTreeMap<u32, u32> = used.into_iter().zip(1..).collect();
    for operator in rule.alternatives.iter_mut().filter_map(|it| it.operator.as_mut()) {
        operator.precedence = ranks[&operator.precedence];
    }
    is_guessed
}
