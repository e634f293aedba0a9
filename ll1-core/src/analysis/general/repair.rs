//! The fewest edits that make an input a sentence: CYK with a cost in place of each yes or no.

use super::binary::Binary;
use super::error::{ParseError, SIZE_LIMIT, STEP_LIMIT};
use crate::sentences::{LENGTH_LIMIT, Shortest};
use crate::{Grammar, ProductionId, Symbol, TerminalId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A change to one token. Positions count the tokens of the input as it was given, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    /// Put the terminal before the token at this position.
    Insert(usize, TerminalId),
    /// Drop the token at this position.
    Delete(usize),
    /// Put the terminal in the place of the token at this position.
    Replace(usize, TerminalId),
}

/// A nearest sentence, and how to get there.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repair {
    /// As few as can be, from left to right. None if the input is a sentence.
    pub edits: Vec<Edit>,
    /// The input after the edits.
    pub sentence: Vec<TerminalId>,
}

/// Finds the fewest insertions, deletions and replacements that make the input a sentence.
///
/// ```
/// use ll1_core::Grammar;
/// use ll1_core::general::{Edit, repair};
///
/// let grammar: Grammar = "S -> ( S + S ) | x".parse()?;
/// let repaired = repair(&grammar, &grammar.read_sentence("( x x )").unwrap())?;
/// assert_eq!(repaired.edits, [Edit::Insert(2, grammar.terminal("+").unwrap())]);
/// assert_eq!(grammar.spell_sentence(&repaired.sentence), "( x + x )");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the language is empty, or [`STEP_LIMIT`], [`SIZE_LIMIT`] or [`LENGTH_LIMIT`] would be met.
pub fn repair(grammar: &Grammar, input: &[TerminalId]) -> Result<Repair, ParseError> {
    let binary = Binary::new(grammar);
    let shortest = Shortest::new(&binary.grammar);
    if shortest.length(grammar.start()).ok_or(ParseError::EmptyLanguage)? > LENGTH_LIMIT {
        return Err(ParseError::TooLong(LENGTH_LIMIT));
    }
    let stretches = (input.len() + 1).saturating_mul(input.len() + 2) / 2;
    if stretches.saturating_mul(binary.uses.len()) > SIZE_LIMIT {
        return Err(ParseError::TooLarge(SIZE_LIMIT));
    }
    if stretches.saturating_mul(input.len() / 3 + 1).saturating_mul(binary.grammar.productions().count())
        > STEP_LIMIT
    {
        return Err(ParseError::OutOfSteps(STEP_LIMIT));
    }
    let mut chart = Chart { binary: &binary, shortest, input, cells: vec![Vec::new(); input.len() + 1] };
    for length in 0..=input.len() {
        for start in 0..=input.len() - length {
            let cell = chart.cell(start, start + length);
            chart.cells[start].push(cell);
        }
    }
    chart.edits()
}

/// The cheapest way to turn one stretch into something that one symbol derives.
#[derive(Clone, Copy)]
struct Entry {
    cost: usize,
    /// For a rule: the production, and where its first symbol ends.
    step: Option<(ProductionId, usize)>,
}

const NEVER: usize = usize::MAX;

struct Chart<'a> {
    binary: &'a Binary,
    shortest: Shortest<'a>,
    input: &'a [TerminalId],
    /// By the start of the stretch, its length, and the index of the symbol.
    cells: Vec<Vec<Vec<Entry>>>,
}

impl Chart<'_> {
    fn entry(&self, symbol: Symbol, start: usize, end: usize) -> Entry {
        self.cells[start][end - start][self.binary.index(symbol)]
    }

    /// The entries of one stretch, from those of the shorter ones.
    fn cell(&self, start: usize, end: usize) -> Vec<Entry> {
        let grammar = &self.binary.grammar;
        let stretch = &self.input[start..end];
        let mut cell = vec![Entry { cost: NEVER, step: None }; self.binary.uses.len()];
        for terminal in grammar.terminals() {
            // One token is kept, replaced or inserted, and the others are deleted.
            let cost = stretch.len().max(1) - usize::from(stretch.contains(&terminal));
            cell[self.binary.index(Symbol::Terminal(terminal))].cost = cost;
        }
        for (id, production) in grammar.productions() {
            let best = &mut cell[id.rule.index()];
            match production.body[..] {
                [] => _ = best.improve(stretch.len(), id, end),
                [first, second] => {
                    for split in start + 1..end {
                        let (left, right) = (self.entry(first, start, split), self.entry(second, split, end));
                        best.improve(left.cost.saturating_add(right.cost), id, split);
                    }
                }
                _ => {}
            }
        }
        self.close(&mut cell, start, end);
        cell
    }

    /// Lets one symbol of a body take the whole stretch, while the other is inserted (Dijkstra's algorithm).
    fn close(&self, cell: &mut [Entry], start: usize, end: usize) {
        let mut queue: BinaryHeap<_> =
            cell.iter().enumerate().map(|(index, entry)| Reverse((entry.cost, index))).collect();
        while let Some(Reverse((cost, symbol))) = queue.pop() {
            if cost > cell[symbol].cost {
                continue;
            }
            for place in &self.binary.uses[symbol] {
                let inserted = self.shortest.length_of_word(place.sibling.as_slice()).unwrap_or(NEVER);
                let (cost, head) = (cost.saturating_add(inserted), place.production.rule.index());
                if cell[head].improve(cost, place.production, if place.is_first { end } else { start }) {
                    queue.push(Reverse((cost, head)));
                }
            }
        }
    }

    /// Walks the cheapest tree from left to right.
    fn edits(&self) -> Result<Repair, ParseError> {
        let mut repair = Repair::default();
        let mut pending = vec![(Symbol::Rule(self.binary.grammar.start()), 0, self.input.len())];
        while let Some((symbol, start, end)) = pending.pop() {
            if start == end {
                let inserted = self
                    .shortest
                    .sentence_of_word(&[symbol])
                    .map_err(|_| ParseError::TooLong(LENGTH_LIMIT))?;
                repair.edits.extend(inserted.iter().map(|&terminal| Edit::Insert(start, terminal)));
                repair.sentence.extend(inserted);
            } else if let Symbol::Terminal(terminal) = symbol {
                let kept = (start..end).find(|&position| self.input[position] == terminal);
                repair.edits.extend(kept.is_none().then_some(Edit::Replace(start, terminal)));
                let deleted = (start..end).filter(|&position| position != kept.unwrap_or(start));
                repair.edits.extend(deleted.map(Edit::Delete));
                repair.sentence.push(terminal);
            } else if let Some((id, split)) = self.entry(symbol, start, end).step {
                if self.binary.grammar.production(id).body.is_empty() {
                    repair.edits.extend((start..end).map(Edit::Delete));
                }
                pending.extend(self.binary.children(id, [start, split, end]));
            }
        }
        Ok(repair)
    }
}

impl Entry {
    /// Takes the step if it is cheaper, and tells whether it was.
    fn improve(&mut self, cost: usize, production: ProductionId, split: usize) -> bool {
        let is_cheaper = cost < self.cost;
        if is_cheaper {
            *self = Self { cost, step: Some((production, split)) };
        }
        is_cheaper
    }
}
