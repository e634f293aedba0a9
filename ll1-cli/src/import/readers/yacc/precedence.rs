//! yacc settles shift/reduce conflicts by precedence. The two kinds that grammars use it for are carried over:
//! operators, and an optional tail such as `else`.

use super::conflicts::{self, Action, Production};
use super::read::{Associativity, Overrides};
use crate::import::expr::{Count, Expr, Repetition};
use crate::import::model::{Grammar, Rule};
use crate::source::Place;
use ll1_core::compile::{Fixity, Operator};
use ll1_core::graph;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

/// Counted from 1, for the weakest.
type Level = (u32, Associativity);

/// The levels of the tokens with which a symbol can start.
type FirstLevel<'a> = dyn Fn(&Expr) -> BTreeSet<Option<Level>> + 'a;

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

pub fn apply(grammar: &mut Grammar, levels: &Levels, overrides: &[Overrides], start: usize) {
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
    let starts = first_levels(grammar, levels, &indices);
    let first_level = |item: &Expr| {
        rule_of(Some(item)).map_or_else(|| BTreeSet::from([levels.of(item)]), |rule| starts[rule].clone())
    };
    let (mut warnings, mut productions, mut production_levels) = (Vec::new(), Vec::new(), Vec::new());
    for (index, (rule, overrides)) in grammar.rules.iter_mut().zip(overrides).enumerate() {
        let own: Vec<_> = rule
            .bodies()
            .zip(overrides)
            .map(|(body, it)| levels.of_alternative(body, it.as_ref(), &indices))
            .collect();
        let ends_in_itself =
            |body: &Expr| rule_of(body.items().last()).is_some_and(|last| cycle_of[last] == cycle_of[index]);
        let written = Vec::from_iter(rule.bodies().map(|body| body.items().to_vec()));
        let tails = join_tails(rule, &own, levels, &ends_in_itself);
        if declare_operators(rule, &own, overrides, &first_level) {
            let message = format!(
                "an operator of `{}` has no precedence, so it groups to the right, as in yacc",
                rule.name
            );
            warnings.push((rule.place.clone(), message));
        }
        for (position, (items, alternative)) in written.into_iter().zip(&rule.alternatives).enumerate() {
            if items != [Expr::NEVER] {
                productions.push(Production {
                    rule: index,
                    items,
                    operator: alternative.operator,
                    tail: tails.get(&position).copied(),
                });
                production_levels.push(own[position]);
            }
        }
        put_shifts_first(rule, &own, &first_level);
    }
    for (place, message) in warnings {
        grammar.warn(&place, message);
    }
    conflicts::warn(grammar, start, &productions, &|production, token| match (
        production_levels[production],
        levels.of(token),
    ) {
        (own @ Some((_, Associativity::None)), next) if own == next => Action::Error,
        (own, next) if reduces(own, next) => Action::Reduce,
        _ => Action::Shift,
    });
}

/// For each rule, the levels of the tokens that its alternatives start with.
fn first_levels(
    grammar: &Grammar,
    levels: &Levels,
    rules: &BTreeMap<String, usize>,
) -> Vec<BTreeSet<Option<Level>>> {
    let (mut sets, mut graph) =
        (vec![BTreeSet::new(); grammar.rules.len()], vec![Vec::new(); grammar.rules.len()]);
    for (index, rule) in grammar.rules.iter().enumerate() {
        for first in rule.bodies().filter_map(|body| body.items().first()).filter(|it| **it != Expr::NEVER) {
            match first {
                Expr::Name(name) if rules.contains_key(name) => graph[index].push(rules[name]),
                _ => _ = sets[index].insert(levels.of(first)),
            }
        }
    }
    for members in graph::components(&graph) {
        let sources = members.iter().flat_map(|&rule| graph[rule].iter().copied().chain([rule]));
        let all: BTreeSet<_> = sources.flat_map(|rule| sets[rule].clone()).collect();
        members.iter().for_each(|&rule| sets[rule] = all.clone());
    }
    sets
}

/// Whether yacc ends an alternative of this level before a token of that one.
fn reduces(own: Option<Level>, next: Option<Level>) -> bool {
    own.zip(next)
        .is_some_and(|((level, how), (next, _))| level > next || level == next && how == Associativity::Left)
}

/// A tie goes to the first alternative. So one that another goes on from, as all do from the empty one, moves behind that.
fn put_shifts_first(rule: &mut Rule, own: &[Option<Level>], first_level: &FirstLevel<'_>) {
    let sorted: BTreeSet<(&[Expr], usize)> = rule.bodies().map(Expr::items).zip(0..).collect();
    let mut places = vec![(0, Reverse(0)); own.len()];
    for &(start, short) in &sorted {
        let longer = sorted.range((start, usize::MAX)..).take_while(|(other, _)| other.starts_with(start));
        let shifts = |items: &[Expr]| {
            items[start.len()] != Expr::NEVER
                && !first_level(&items[start.len()]).iter().any(|&next| reduces(own[short], next))
        };
        let last = longer.filter(|(items, _)| shifts(items)).map(|&(_, index)| index).fold(short, usize::max);
        // An operator's place has no bearing on where an operand ends.
        places[short] =
            (if rule.alternatives[short].operator.is_some() { short } else { last }, Reverse(start.len()));
    }
    let mut placed = Vec::from_iter(places.into_iter().zip(rule.alternatives.drain(..)));
    placed.sort_by_key(|(place, _)| *place);
    rule.alternatives.extend(placed.into_iter().map(|(_, alternative)| alternative));
}

/// Writes `IF c s | IF c s ELSE s` as `IF c s (ELSE s)?`, which goes on where yacc would shift. Gives the
/// alternatives that got a tail, and whether it is lazy.
fn join_tails(
    rule: &mut Rule,
    own: &[Option<Level>],
    levels: &Levels,
    ends_in_itself: &dyn Fn(&Expr) -> bool,
) -> BTreeMap<usize, bool> {
    let (mut joined, mut extended) = (BTreeSet::new(), BTreeMap::new());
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
        let is_lazy = reduces(own[short], levels.of(&first.items()[0]));
        let body = &mut rule.alternatives[short].body;
        *body = Expr::sequence([
            body.clone(),
            Expr::choice(tails).repeat(Repetition { count: Count::Optional, is_lazy }),
        ]);
        joined.extend(longer.into_iter().chain([short]));
        extended.insert(short, is_lazy);
    }
    extended
}

/// Tells whether an infix operator had no precedence.
fn declare_operators(
    rule: &mut Rule,
    own: &[Option<Level>],
    overrides: &Overrides,
    first_level: &FirstLevel<'_>,
) -> bool {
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
        let starts =
            alternative.body.items().get(1).filter(|_| ends[index].0).map(first_level).unwrap_or_default();
        let next = starts.iter().flatten().next().copied();
        let token = next.filter(|_| own[index].is_some() || starts.len() == 1);
        is_guessed |= ends[index].0 && own[index].is_none() && starts.iter().flatten().count() > 1;
        // Levels are doubled, to leave room for a prefix operator that does not take its own level's operators.
        // Where nothing is declared yacc shifts: every operator goes into a right operand.
        let (fixity, precedence) = match ends[index] {
            (true, true) => {
                match if overrides[index].is_some() { own[index] } else { token.or(own[index]) } {
                    // yacc compares the level of an alternative with that of the next token, which `%prec` does not change.
                    Some((level, _)) if next.is_some_and(|(next, _)| next < level) => {
                        (Fixity::Left, 2 * level)
                    }
                    Some((level, Associativity::Left)) => (Fixity::Left, 2 * level),
                    Some((level, Associativity::None)) => (Fixity::NonAssociative, 2 * level),
                    Some((level, _)) => (Fixity::Right, 2 * level),
                    None => {
                        is_guessed = true;
                        (Fixity::Right, 0)
                    }
                }
            }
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
