//! Random derivations. The parser's productions and the lexer's automaton are both put in this form.

use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;

/// SplitMix64, so that a seed gives the same texts on every machine.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mix = |word: u64, shift: u32, factor: u64| (word ^ word >> shift).wrapping_mul(factor);
        let word = mix(mix(self.0, 30, 0xBF58_476D_1CE4_E5B9), 27, 0x94D0_49BB_1331_11EB);
        ((word ^ word >> 31) % bound as u64) as usize
    }

    pub fn pick<T>(&mut self, mut items: impl Iterator<Item = T> + Clone) -> Option<T> {
        let count = items.clone().count();
        items.nth(self.below(count.max(1)))
    }
}

#[derive(Clone, Copy)]
pub enum Symbol {
    Leaf(u32),
    Rule(usize),
}

pub struct Production {
    pub head: usize,
    pub body: Vec<Symbol>,
}

/// A production, and the place in its body from which the way goes on.
pub type Turn = (usize, usize);

/// The size of what derives nothing, or nothing of a sane length.
const ENDLESS: usize = 1 << 22;

/// How many turns before its end a way is near it.
const NEAR: usize = 6;

pub struct Grammar {
    productions: Vec<Production>,
    /// By rule: its productions that end, the smallest first.
    choices: Vec<Vec<usize>>,
}

impl Grammar {
    pub fn new(rule_count: usize, productions: Vec<Production>) -> Self {
        let (mut sizes, mut users) = (vec![ENDLESS; rule_count], vec![Vec::new(); rule_count]);
        for (index, production) in productions.iter().enumerate() {
            production.rules().for_each(|(_, rule)| users[rule].push(index));
        }
        let mut open = VecDeque::from_iter(0..productions.len());
        while let Some(production) = open.pop_front().map(|index| &productions[index]) {
            if production.size(&sizes) < sizes[production.head] {
                sizes[production.head] = production.size(&sizes);
                open.extend(&users[production.head]);
            }
        }
        let mut choices = vec![Vec::new(); rule_count];
        for (index, production) in productions.iter().enumerate().filter(|(_, it)| it.size(&sizes) < ENDLESS)
        {
            let own: &mut Vec<usize> = &mut choices[production.head];
            own.insert(if production.size(&sizes) == sizes[production.head] { 0 } else { own.len() }, index);
        }
        Self { productions, choices }
    }

    /// The productions that `start` reaches, and for each rule the last turn of a way there. The ways are the
    /// shortest if `detour` is 0.
    pub fn explore(
        &self,
        start: usize,
        detour: usize,
        random: &mut Random,
    ) -> (Vec<usize>, Vec<Option<Turn>>) {
        let (mut reached, mut turns) = (Vec::new(), vec![None; self.choices.len()]);
        let mut open = VecDeque::from([(start, None)]);
        while let Some((rule, turn)) = open.remove(random.below(open.len().clamp(1, detour + 1))) {
            if turn.is_none() || rule != start && turns[rule].is_none() {
                turns[rule] = turn;
                for &index in &self.choices[rule] {
                    reached.push(index);
                    open.extend(
                        self.productions[index].rules().map(|(place, rule)| (rule, Some((index, place)))),
                    );
                }
            }
        }
        (reached, turns)
    }

    /// The turns from a production back to the start.
    pub fn way_to(&self, production: usize, turns: &[Option<Turn>]) -> Vec<Turn> {
        core::iter::successors(Some((production, usize::MAX)), |&(it, _)| turns[self.productions[it].head])
            .collect()
    }

    /// The leaves of a derivation that follows as many of `ways` as it comes across. Elsewhere it makes up to
    /// `freedom` random choices, and then the smallest. Near the end of a way, all choices are random to a depth below
    /// `unrest`: whether a production wins its ties and passes its tests depends on what is in it and next to it.
    pub fn derive(
        &self,
        start: usize,
        mut ways: Vec<Vec<Turn>>,
        (mut freedom, unrest): (usize, usize),
        random: &mut Random,
    ) -> Option<Vec<u32>> {
        let (mut leaves, mut open) = (Vec::new(), vec![(Symbol::Rule(start), Vec::<Turn>::new(), 0_usize)]);
        while let Some((symbol, mut way, depth)) = open.pop() {
            let rule = match symbol {
                Symbol::Rule(rule) => rule,
                Symbol::Leaf(leaf) => {
                    leaves.push(leaf);
                    continue;
                }
            };
            let crossing =
                |way: &Vec<Turn>| way.iter().position(|&(it, _)| self.productions[it].head == rule);
            if way.is_empty()
                && let Some((index, turn)) =
                    ways.iter().enumerate().find_map(|(index, it)| Some((index, crossing(it)?)))
            {
                way = ways.remove(index);
                way.truncate(turn + 1);
            }
            let (choices, turn) = (&self.choices[rule], way.pop());
            let is_free = turn.is_none() && (depth > 0 || freedom > 0) && choices.len() > 1;
            freedom -= usize::from(is_free && depth == 0);
            let choice = *choices.get(if is_free { random.below(choices.len()) } else { 0 })?;
            let (production, onward) = turn.unwrap_or((choice, usize::MAX));
            let is_near_end = turn.is_some() && way.len() < NEAR;
            for (place, &symbol) in self.productions[production].body.iter().enumerate().rev() {
                let depth =
                    if is_near_end { random.below(unrest) } else { depth.saturating_sub(is_free.into()) };
                open.push(if place == onward {
                    (symbol, core::mem::take(&mut way), 0)
                } else {
                    (symbol, Vec::new(), depth)
                });
            }
        }
        Some(leaves)
    }
}

impl Production {
    fn rules(&self) -> impl Iterator<Item = (usize, usize)> {
        let rule = |(place, symbol): (usize, &Symbol)| {
            if let Symbol::Rule(rule) = symbol { Some((place, *rule)) } else { None }
        };
        self.body.iter().enumerate().filter_map(rule)
    }

    fn size(&self, sizes: &[usize]) -> usize {
        self.rules().fold(1 + self.body.len(), |size, (_, rule)| size.saturating_add(sizes[rule]))
    }
}
