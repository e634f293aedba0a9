//! The Cocke–Younger–Kasami parser: which symbols derive each stretch of the input, from short to long.

use super::binary::Binary;
use super::column::{Column, Step};
use super::error::{ParseError, SIZE_LIMIT, STEP_LIMIT};
use super::tree::ParseTree;
use crate::sentences::Shortest;
use crate::{Grammar, ProductionId, Symbol, TerminalId};
use std::collections::BTreeMap;

/// A parser for any grammar: ambiguous, left-recursive, with ε or with cycles.
///
/// ```
/// use ll1_core::{Grammar, general::Cyk};
///
/// let grammar: Grammar = "E -> E + T | T; T -> id".parse()?;
/// let cyk = Cyk::new(&grammar);
/// assert!(!cyk.accepts(&grammar.read_sentence("id +").unwrap()));
///
/// let tree = cyk.parse(&grammar.read_sentence("id + id").unwrap())?;
/// assert_eq!(tree.display(&grammar), "E\n  E\n    T\n      \"id\"\n  \"+\"\n  T\n    \"id\"\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Cyk {
    binary: Binary,
    original_rules: usize,
    /// By symbol index: the production by which it derives nothing, if it can.
    empty: Vec<Option<ProductionId>>,
}

/// The symbols, by index, that derive one stretch. A rule has the first production and split found for it.
type Cell = BTreeMap<usize, Step>;

/// By the end of the stretch.
type Chart = Vec<Column>;

impl Cyk {
    /// Prepares a grammar, in time near-linear in its size.
    pub fn new(grammar: &Grammar) -> Self {
        let binary = Binary::new(grammar);
        let shortest = Shortest::new(&binary.grammar);
        let by_nothing = |rule| shortest.production(rule).filter(|_| shortest.length(rule) == Some(0));
        let mut empty: Vec<_> = binary.grammar.rules().map(by_nothing).collect();
        empty.resize(binary.uses.len(), None);
        Self { binary, original_rules: grammar.rules().len(), empty }
    }

    /// Whether the input is a sentence. Unlike [`parse`](Self::parse), this sets no limit on its work.
    pub fn accepts(&self, input: &[TerminalId]) -> bool {
        self.chart(input, usize::MAX, usize::MAX).is_ok()
    }

    /// One tree of the input, in terms of the grammar as it was given.
    ///
    /// # Errors
    /// If the input is not a sentence, or [`STEP_LIMIT`] or [`SIZE_LIMIT`] is met.
    pub fn parse(&self, input: &[TerminalId]) -> Result<ParseTree, ParseError> {
        let chart = self.chart(input, STEP_LIMIT, SIZE_LIMIT)?;
        let mut derivation = Vec::new();
        let mut pending = vec![(Symbol::Rule(self.binary.grammar.start()), 0, input.len())];
        let mut nodes = 0;
        while let Some((symbol, start, end)) = pending.pop() {
            let index = self.binary.index(symbol);
            let step = if start == end {
                self.empty[index].map(|id| (id, start))
            } else {
                chart[end].step(start, index).flatten()
            };
            if let Some((id, split)) = step {
                derivation.extend((id.rule.index() < self.original_rules).then_some(id));
                pending.extend(self.binary.children(id, [start, split, end]));
            }
            nodes += 1;
            if nodes > SIZE_LIMIT {
                return Err(ParseError::TooLarge(SIZE_LIMIT));
            }
        }
        Ok(ParseTree { derivation })
    }

    /// The chart of an input that is a sentence.
    fn chart(&self, input: &[TerminalId], step_limit: usize, size_limit: usize) -> Result<Chart, ParseError> {
        // Each token is an entry.
        if input.len() > size_limit {
            return Err(ParseError::TooLarge(size_limit));
        }
        let mut chart: Chart = vec![Column::default()];
        let (mut steps, mut size) = (0, 0);
        for (end, &terminal) in (1..).zip(input) {
            let token = Cell::from([(self.binary.index(Symbol::Terminal(terminal)), None)]);
            let mut unfinished = BTreeMap::from([(end - 1, token)]);
            let (mut column, mut found) = (Column::default(), BTreeMap::new());
            // The cell that starts last can gain nothing more from the others.
            while let Some((split, mut right)) = unfinished.pop_last() {
                self.close(&mut right, split, end);
                let pairs = self.pairs_ending_in(&right);
                steps = pairs.len().saturating_mul(chart[split].cell_count()).saturating_add(steps);
                size += right.len();
                if steps > step_limit {
                    return Err(ParseError::OutOfSteps(step_limit));
                } else if size > size_limit {
                    return Err(ParseError::TooLarge(size_limit));
                }
                for (first, id) in pairs {
                    let head = id.rule.index();
                    chart[split].visit_new_starts(first, found.entry(head).or_default(), |start| {
                        unfinished.entry(start).or_default().insert(head, Some((id, split)));
                    });
                }
                column.add_cell(split, right);
            }
            chart.push(column);
        }
        let start = self.binary.grammar.start().index();
        let is_sentence = match input.len() {
            0 => self.empty[start].is_some(),
            end => chart[end].step(0, start).is_some(),
        };
        if is_sentence { Ok(chart) } else { Err(ParseError::Rejected) }
    }

    /// Adds the rules that derive a symbol of the cell alone, or beside one that can be empty.
    fn close(&self, cell: &mut Cell, start: usize, end: usize) {
        let mut pending: Vec<usize> = cell.keys().copied().collect();
        while let Some(symbol) = pending.pop() {
            for place in &self.binary.uses[symbol] {
                let head = place.production.rule.index();
                let is_alone =
                    place.sibling.is_none_or(|other| self.empty[self.binary.index(other)].is_some());
                if is_alone && !cell.contains_key(&head) {
                    cell.insert(head, Some((place.production, if place.is_first { end } else { start })));
                    pending.push(head);
                }
            }
        }
    }

    /// The productions whose second symbol is in the cell, each with the index of its first.
    fn pairs_ending_in(&self, cell: &Cell) -> Vec<(usize, ProductionId)> {
        let places =
            cell.keys().flat_map(|&symbol| &self.binary.uses[symbol]).filter(|place| !place.is_first);
        places.filter_map(|place| Some((self.binary.index(place.sibling?), place.production))).collect()
    }
}
