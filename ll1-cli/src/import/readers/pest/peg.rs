//! What a rule means depends on its caller: atomicity reaches into the rules that an atomic one uses.

use super::read::Modifier;
use crate::import::expr::{Count, Expr};
use crate::import::limits::Budget;
use crate::import::model::{Rule, definitions, passable};
use std::collections::{BTreeMap, BTreeSet};

/// The rules that pest tries between the items of others, in that order.
pub const IMPLICIT: [&str; 2] = ["WHITESPACE", "COMMENT"];
/// For a rule that is written out.
const MAX_SIZE: usize = 5_000;
const MAX_DEPTH: usize = 80;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Atomicity {
    /// With gaps between items.
    NonAtomic,
    Compound,
    /// With no pairs either.
    Atomic,
}

/// A rule as some callers get it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variant {
    pub rule: usize,
    pub is_silent: bool,
    pub inside: Atomicity,
}

/// An expression with its rules and gaps written out.
#[derive(Clone)]
pub struct Regular {
    pub expr: Expr,
    pub has_pairs: bool,
    pub has_gaps: bool,
}

pub struct Peg<'a> {
    pub rules: &'a [Rule],
    modifiers: &'a BTreeMap<String, Modifier>,
    indices: BTreeMap<&'a str, usize>,
    nullable: BTreeSet<String>,
    /// For each rule, whether gaps make a difference to it.
    has_gaps: Vec<bool>,
    /// A choice of the implicit rules that the grammar has.
    pub implicit: Expr,
    written_out: BTreeMap<Variant, Option<Regular>>,
    budget: Budget,
}

impl<'a> Peg<'a> {
    pub fn new(rules: &'a [Rule], modifiers: &'a BTreeMap<String, Modifier>) -> Self {
        let indices: BTreeMap<_, _> =
            rules.iter().enumerate().map(|(index, rule)| (&*rule.name, index)).collect();
        let implicit = IMPLICIT.into_iter().filter(|name| indices.contains_key(name));
        let implicit = Expr::choice(implicit.map(|name| Expr::Name(name.to_owned())));
        let mut callers = vec![Vec::new(); rules.len()];
        for (index, rule) in rules.iter().enumerate() {
            let may_skip =
                |name: &&str| !matches!(modifiers[*name], Modifier::Atomic | Modifier::CompoundAtomic);
            rule.names().filter(may_skip).for_each(|name| callers[indices[name]].push(index));
        }
        let joins = |part: &Expr| part.joins_items() || matches!(part, Expr::Test(..));
        let joining = (0..rules.len())
            .filter(|&rule| implicit != Expr::NEVER && rules[rule].bodies().any(|it| it.contains(&joins)));
        let has_gaps = ll1_core::graph::reachable(&callers, joining);
        let nullable = passable(definitions(rules), &|leaf| matches!(leaf, Expr::End | Expr::Test(..)));
        Self {
            rules,
            modifiers,
            indices,
            nullable,
            has_gaps,
            implicit,
            written_out: BTreeMap::new(),
            budget: Budget::new(),
        }
    }

    pub fn body(&self, rule: usize) -> &'a Expr {
        &self.rules[rule].alternatives[0].body
    }

    pub fn gap(&self) -> Expr {
        self.implicit.clone().repeat(Count::Star.greedy())
    }

    pub fn variant(&self, name: &str, caller: Atomicity) -> Variant {
        let (rule, modifier) = (self.indices[name], self.modifiers[name]);
        let inside = match modifier {
            Modifier::CompoundAtomic => Atomicity::Compound,
            Modifier::Atomic => Atomicity::Atomic,
            _ if IMPLICIT.contains(&name) => Atomicity::Atomic,
            Modifier::NonAtomic => Atomicity::NonAtomic,
            Modifier::None | Modifier::Silent => caller,
        };
        let is_silent = match modifier {
            Modifier::Silent => true,
            Modifier::None | Modifier::Atomic => caller == Atomicity::Atomic,
            Modifier::CompoundAtomic | Modifier::NonAtomic => false,
        };
        Variant {
            rule,
            is_silent,
            inside: if self.has_gaps[rule] { inside } else { inside.max(Atomicity::Compound) },
        }
    }

    pub fn is_atomic(&self, rule: usize) -> bool {
        matches!(self.modifiers[&self.rules[rule].name], Modifier::Atomic | Modifier::CompoundAtomic)
    }

    pub fn is_nullable(&self, expr: &Expr) -> bool {
        expr.can_pass(&|leaf| match leaf {
            Expr::Name(name) => self.nullable.contains(name),
            _ => matches!(leaf, Expr::End | Expr::Test(..)),
        })
    }

    /// The terminals with which it can start.
    pub fn first_terminals(&self, expr: &'a Expr) -> Vec<&'a Expr> {
        let (mut open, mut seen, mut terminals) = (vec![expr], BTreeSet::new(), Vec::new());
        while let Some(expr) = open.pop() {
            match expr {
                Expr::Name(name) => open.extend(seen.insert(name).then(|| self.body(self.indices[&**name]))),
                Expr::Sequence(items) => {
                    open.extend(items.split_inclusive(|it| !self.is_nullable(it)).take(1).flatten())
                }
                Expr::Choice(_) | Expr::Repeat(..) => open.extend(expr.children()),
                Expr::Test(..) | Expr::End => {}
                _ => terminals.push(expr),
            }
        }
        terminals
    }

    /// Writing out the gaps of a loop doubles its body, so nested loops can make a rule too large.
    pub fn oversized_rule(&self) -> Option<&'a Rule> {
        fn size(expr: &Expr) -> usize {
            let inner = expr.children().iter().map(size).fold(1, usize::saturating_add);
            inner.saturating_mul(if matches!(expr, Expr::Repeat(_, it) if it.count != Count::Optional) {
                2
            } else {
                1
            })
        }
        let mut budget = Budget::new();
        self.rules.iter().find(|rule| !budget.spend(rule.bodies().map(size).sum()))
    }

    /// Nothing if it is recursive, or too large.
    pub fn regular(&mut self, expr: &Expr, atomicity: Atomicity) -> Option<Regular> {
        self.write_out(expr, atomicity, 0)
    }

    /// A regular expression that matches just where this does. What cannot fail at its end may be recursive.
    pub fn condition(&mut self, expr: &Expr, atomicity: Atomicity) -> Option<Expr> {
        self.shorten(expr, atomicity, 0, &mut { MAX_SIZE })
    }

    fn shorten(&mut self, expr: &Expr, atomicity: Atomicity, depth: usize, room: &mut usize) -> Option<Expr> {
        *room = room.checked_sub(1).filter(|_| depth < MAX_DEPTH)?;
        match expr {
            Expr::Repeat(body, it) if it.count == Count::Plus => {
                self.shorten(body, atomicity, depth + 1, room)
            }
            Expr::Repeat(..) => Some(Expr::EMPTY),
            Expr::Name(name) => {
                let variant = self.variant(name, atomicity);
                self.shorten(self.body(variant.rule), variant.inside, depth + 1, room)
            }
            Expr::Choice(parts) => {
                let parts = parts.iter().map(|it| self.shorten(it, atomicity, depth + 1, room));
                let parts: Vec<Expr> = parts.collect::<Option<_>>()?;
                Some(if parts.contains(&Expr::EMPTY) { Expr::EMPTY } else { Expr::choice(parts) })
            }
            Expr::Sequence(items) => {
                for (index, item) in items.iter().enumerate().rev() {
                    let last = self.shorten(item, atomicity, depth + 1, room)?;
                    if last != Expr::EMPTY {
                        // The empty item gets the gap before the last.
                        let before = Expr::Sequence([&items[..index], &[Expr::EMPTY]].concat());
                        let before = self.regular(&before, atomicity)?.expr;
                        *room = room.checked_sub(before.size())?;
                        return Some(Expr::sequence([before, last]));
                    }
                }
                Some(Expr::EMPTY)
            }
            _ => self.regular(expr, atomicity).map(|it| it.expr),
        }
    }

    fn write_out(&mut self, expr: &Expr, atomicity: Atomicity, calls: usize) -> Option<Regular> {
        let (mut is_regular, mut has_pairs, mut has_gaps, mut size) = (calls < MAX_DEPTH, false, false, 0);
        let gap = if atomicity == Atomicity::NonAtomic { Expr::Name(GAP.to_owned()) } else { Expr::EMPTY };
        let expr = with_gaps(expr, &gap).map(&mut |part| {
            let (Expr::Name(name), true) = (&part, is_regular) else { return part };
            let inner = if name == GAP {
                self.write_out(&self.gap(), Atomicity::Compound, calls + 1)
                    .map(|it| Regular { has_gaps: true, ..it })
            } else {
                self.called(self.variant(name, atomicity), calls + 1)
            };
            size += inner.as_ref().map_or(MAX_SIZE, |it| it.expr.size());
            let Some(inner) = inner.filter(|_| size < MAX_SIZE) else {
                is_regular = false;
                return part;
            };
            (has_pairs, has_gaps) = (has_pairs || inner.has_pairs, has_gaps || inner.has_gaps);
            inner.expr
        });
        (is_regular && expr.depth() < MAX_DEPTH).then_some(Regular { expr, has_pairs, has_gaps })
    }

    fn called(&mut self, variant: Variant, calls: usize) -> Option<Regular> {
        if !self.written_out.contains_key(&variant) {
            // A rule that comes back to itself finds this.
            self.written_out.insert(variant, None);
            let regular = self.write_out(self.body(variant.rule), variant.inside, calls);
            self.written_out.insert(variant, regular.filter(|it| self.budget.spend(it.expr.size())));
        }
        let regular = self.written_out[&variant].clone()?;
        Some(Regular { has_pairs: regular.has_pairs || !variant.is_silent, ..regular })
    }
}

/// Stands for any number of the implicit rules. No rule can have this name.
const GAP: &str = "~";

/// Puts `gap` between the items of each sequence, and between the rounds of each loop.
fn with_gaps(expr: &Expr, gap: &Expr) -> Expr {
    match expr {
        Expr::Sequence(items) => {
            Expr::sequence(items.iter().flat_map(|it| [gap.clone(), with_gaps(it, gap)]).skip(1))
        }
        Expr::Choice(parts) => Expr::choice(parts.iter().map(|it| with_gaps(it, gap))),
        Expr::Test(operand, holds) => Expr::Test(Box::new(with_gaps(operand, gap)), *holds),
        Expr::Repeat(body, repetition) => rounds(with_gaps(body, gap), repetition.count, gap),
        _ => expr.clone(),
    }
}

/// As pest unrolls it: `a*` is `(a (gap a)*)?`, and `a+` is `a gap a*`.
pub fn rounds(body: Expr, count: Count, gap: &Expr) -> Expr {
    if count == Count::Optional || *gap == Expr::EMPTY {
        return body.repeat(count.greedy());
    }
    let more = Expr::sequence([gap.clone(), body.clone()]);
    match count {
        Count::Star => {
            Expr::sequence([body, more.repeat(Count::Star.greedy())]).repeat(Count::Optional.greedy())
        }
        _ => Expr::sequence([body, Expr::choice([more.repeat(Count::Plus.greedy()), gap.clone()])]),
    }
}
