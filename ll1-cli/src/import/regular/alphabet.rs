//! The characters, in groups that no expression of a grammar tells apart.

use crate::import::class::{both_cases, set_of};
use crate::import::expr::Expr;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use std::collections::{BTreeMap, BTreeSet};

/// A *symbol* is the number of a group.
pub struct Alphabet {
    /// The first character of each run, in order, and its symbol.
    runs: Vec<(char, usize)>,
    pub size: usize,
}

impl Alphabet {
    pub fn new<'a>(expressions: impl IntoIterator<Item = &'a Expr>) -> Self {
        let mut sets = BTreeSet::new();
        for expr in expressions {
            expr.visit(&mut |leaf| sets.extend(spelling(leaf).iter().map(|set| set.ranges().to_vec())));
        }
        let ends = |range: &ClassUnicodeRange| [Some(range.start()), (range.end()..=char::MAX).nth(1)];
        let starts: BTreeSet<char> = sets.iter().flatten().flat_map(ends).flatten().chain(['\0']).collect();
        let mut alphabet = Self { runs: starts.into_iter().map(|start| (start, 0)).collect(), size: 1 };
        for set in sets {
            let mut parted = BTreeMap::new();
            for run in Vec::from_iter(alphabet.runs_of(&set)) {
                let (symbol, fresh) = (&mut alphabet.runs[run].1, alphabet.size + parted.len());
                *symbol = *parted.entry(*symbol).or_insert(fresh);
            }
            alphabet.size += parted.len();
        }
        let mut dense = BTreeMap::new();
        for (_, symbol) in &mut alphabet.runs {
            let fresh = dense.len();
            *symbol = *dense.entry(*symbol).or_insert(fresh);
        }
        Self { size: dense.len(), ..alphabet }
    }

    fn run(&self, character: char) -> usize {
        self.runs.partition_point(|&(start, _)| start <= character) - 1
    }

    fn runs_of(&self, ranges: &[ClassUnicodeRange]) -> impl Iterator<Item = usize> {
        ranges.iter().flat_map(|range| self.run(range.start())..=self.run(range.end()))
    }

    /// For each symbol, whether the set has it.
    pub fn symbols(&self, set: &ClassUnicode) -> Vec<bool> {
        let mut symbols = vec![false; self.size];
        self.runs_of(set.ranges()).for_each(|run| symbols[self.runs[run].1] = true);
        symbols
    }

    pub fn characters(&self, has: impl Fn(usize) -> bool) -> ClassUnicode {
        let before = |&(next, _): &(char, usize)| ('\0'..next).next_back();
        let ends = self.runs.iter().skip(1).filter_map(before).chain([char::MAX]);
        let runs = self.runs.iter().zip(ends).filter(|((_, symbol), _)| has(*symbol));
        ClassUnicode::new(runs.map(|(&(start, _), end)| ClassUnicodeRange::new(start, end)))
    }
}

/// What each character of a terminal may be. Anything else has none.
pub fn spelling(leaf: &Expr) -> Vec<ClassUnicode> {
    match leaf {
        Expr::Literal(text) => text.chars().map(set_of).collect(),
        Expr::Caseless(text) => text.chars().map(|it| both_cases(it).to_set()).collect(),
        Expr::Class(class) => vec![class.with_properties()],
        _ => Vec::new(),
    }
}
