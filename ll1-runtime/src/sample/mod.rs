//! Random sentences of a grammar, as text. Each is parsed before it is given out.

mod derivation;
mod lexemes;
mod spelling;

use crate::format::{Op, RawRule};
use crate::{Input, Kind, RawInput, RawTable, Table};
use alloc::borrow::ToOwned;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use derivation::{Grammar, Production, Random, Symbol};
use lexemes::Lexemes;

/// Texts in a row that may fail to parse before the iterator ends.
const MAX_FAILURES: usize = 2_000;
/// Texts that aim at one production before it is given up.
const MAX_TRIES: usize = 64;
/// Productions that one text aims at.
const MAX_TARGETS: usize = 64;
/// Random choices in one text.
const MAX_FREEDOM: usize = 64;
/// Levels of random choices around a production that texts have missed.
const MAX_UNREST: usize = 3;

/// Random texts that a grammar's table accepts. [`Table::samples`] makes it.
#[must_use = "no text is made until it is asked for"]
pub struct Samples<'a, T, N, I: ?Sized = str> {
    table: Table<'a, T, N, I>,
    sampler: Sampler<'a>,
}

impl<'a, T: Kind, N: Kind, I: Input + ?Sized> Table<'a, T, N, I> {
    /// Random texts that parse, for property tests: `TABLE.samples(1).take(100)`. A seed always gives the same.
    ///
    /// The first ones aim at the alternatives that none has taken yet. No action runs, so one may still refuse a text.
    /// The iterator ends only if it finds no more texts, as it does at once with your own lexer.
    ///
    /// # Panics
    ///
    /// The iterator does if the grammar's tokens depend on a `state`.
    pub fn samples(&self, seed: u64) -> Samples<'a, T, N, I> {
        Samples { table: *self, sampler: Sampler::new(self.raw, I::IS_TEXT, seed) }
    }
}

impl<T: Kind, N: Kind, I: Input + ?Sized> Samples<'_, T, N, I> {
    /// Gives texts of `rule` in place of the first rule.
    ///
    /// # Panics
    ///
    /// If the rule is no entry point, as [`Run::start`](crate::Run::start) does.
    #[track_caller]
    pub fn start(mut self, rule: N) -> Self {
        let entry_rule = rule.to_index() as u16;
        let name = self.table.raw.names.rule(entry_rule);
        assert!(self.table.raw.rule(entry_rule).has(RawRule::ENTRY), "mark `{name}` as `pub` to sample it");
        (self.sampler.entry_rule, self.sampler.untaken) = (entry_rule, None);
        self
    }

    /// Whether it still aims at alternatives that no text has taken.
    #[doc(hidden)]
    pub fn is_exploring(&self) -> bool {
        self.sampler.untaken.as_ref().is_none_or(|untaken| !untaken.is_empty())
    }
}

impl<T: Kind, N: Kind, I: Input + ToOwned + ?Sized> Iterator for Samples<'_, T, N, I> {
    type Item = I::Owned;

    fn next(&mut self) -> Option<I::Owned> {
        let (table, start, mut found) = (self.table, N::from_index(self.sampler.entry_rule.into()), None);
        self.sampler.search(&mut |text| {
            let bytes: Vec<u8> = text.chars().map(|it| it as u8).collect();
            let input = I::from_raw(if I::IS_TEXT { RawInput::Text(text) } else { RawInput::Bytes(&bytes) });
            table.run(input).start(start).parse().ok()?;
            found = Some(input.to_owned());
            Some(table.run(input).start(start).trace().derivation().map(|it| it.production).collect())
        });
        found
    }
}

impl<T, N, I: ?Sized> fmt::Debug for Samples<'_, T, N, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Samples").finish_non_exhaustive()
    }
}

/// The part that does not depend on the grammar's types.
struct Sampler<'a> {
    table: RawTable<'a>,
    /// Its leaves are the addresses of instructions.
    grammar: Grammar,
    lexemes: Lexemes,
    random: Random,
    entry_rule: u16,
    /// The productions to aim at, each with the tries that it has had.
    untaken: Option<Vec<(usize, usize)>>,
    /// How many to aim at next. A text that fails halves it, until one production is alone to blame.
    target_count: usize,
}

impl<'a> Sampler<'a> {
    fn new(table: RawTable<'a>, is_text: bool, seed: u64) -> Self {
        let production = |index: u16| {
            let ops = (table.production(index).address..).map(|address| (address, table.op(address)));
            let body = ops.take_while(|(_, op)| !matches!(op, Op::Return { .. })).filter_map(
                |(address, op)| match op {
                    Op::Call(call) => Some(Symbol::Rule(call.rule.into())),
                    Op::Match { .. } | Op::Test(_) => Some(Symbol::Leaf(address)),
                    _ => None,
                },
            );
            Production { head: table.head(index).0.into(), body: body.collect() }
        };
        let grammar =
            Grammar::new(table.rule_count().into(), (0..table.production_count()).map(production).collect());
        let lexemes = Lexemes::new(&table.lexer, is_text);
        Self { table, grammar, lexemes, random: Random(seed), entry_rule: 0, untaken: None, target_count: 1 }
    }

    /// Makes texts until `parse` gives the productions of one. While some are untaken, it must have one of those.
    fn search(&mut self, parse: &mut dyn FnMut(&str) -> Option<Vec<u16>>) {
        let Self { table, grammar, lexemes, random, entry_rule, untaken, target_count } = self;
        let start = usize::from(*entry_rule);
        let untaken = untaken
            .get_or_insert_with(|| grammar.explore(start, 0, random).0.iter().map(|&it| (it, 0)).collect());
        let mut failures = 0;
        while failures < MAX_FAILURES {
            let targets = &untaken[..untaken.len().min(*target_count)];
            // The shortest way to a production may be one on which it cannot be taken.
            let tries = targets.first().map(|&(_, tries)| tries);
            let turns =
                tries.map(|tries| grammar.explore(start, tries * tries, random).1).unwrap_or_default();
            let ways = targets.iter().map(|&(production, _)| grammar.way_to(production, &turns)).collect();
            let most = 1 + random.below(MAX_FREEDOM);
            let freedom = if targets.is_empty() { most } else { random.below(most.isqrt()) };
            let unrest = 1 + tries.unwrap_or(0).min(MAX_UNREST);
            let addresses = grammar.derive(start, ways, (freedom, unrest), random);
            let taken =
                addresses.and_then(|it| parse(&spelling::spell(table, lexemes, *entry_rule, &it, random)?));
            let mut is_taken = vec![false; table.production_count().into()];
            taken.iter().flatten().for_each(|&production| is_taken[usize::from(production)] = true);
            let is_wanted = untaken.is_empty() || untaken.iter().any(|&(production, _)| is_taken[production]);
            failures += usize::from(untaken.is_empty());
            if let Some((_, tries)) = untaken.first_mut() {
                *tries += usize::from(taken.is_some() || *target_count == 1);
            }
            untaken.retain(|&(production, tries)| !is_taken[production] && tries < MAX_TRIES);
            *target_count =
                (if taken.is_some() { *target_count * 4 } else { *target_count / 2 }).clamp(1, MAX_TARGETS);
            if taken.is_some() && is_wanted {
                return;
            }
        }
    }
}
