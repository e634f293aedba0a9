//! The automaton as the table that the run-time lexer reads.

use super::{Automaton, Lexeme, OwnedLexerTable, OwnedModeTable, StateId};
use crate::TerminalId;
use crate::compile::Spec;
use crate::graph;
use ll1_runtime::__private::{INVALID, LexerTable, Memo, SKIP, Simulator};
use std::collections::{HashMap, VecDeque};

/// The lexemes with an `until` function, in the order of `LexerTable::until`.
pub fn until_lexemes(spec: &Spec) -> Vec<Lexeme> {
    let terminals = (0..spec.terminals.len()).filter(|&index| spec.terminals[index].has_until);
    let skips = (0..spec.skips.len()).filter(|&index| spec.skips[index].has_until);
    terminals.map(|index| Lexeme::Terminal(TerminalId::new(index))).chain(skips.map(Lexeme::Skip)).collect()
}

impl Automaton {
    /// The table for the run-time lexer. The caller fills `until`, in the order of [`until_lexemes`].
    pub fn encode(&self, spec: &Spec) -> OwnedLexerTable {
        let cell = |index: Option<usize>| index.map_or(LexerTable::NONE, |index| index as u16);
        let until_lexemes = until_lexemes(spec);
        let non_accepting = self.non_accepting_graph();
        let bodies = self.bodies(&non_accepting);
        let first_wide = self.alphabet.partition_point(|&(first, _)| first <= '\u{80}') - 1;
        let width = LexerTable::NEXT + self.class_count();
        let mut rows = Vec::with_capacity(2 * width * self.states.len());
        let (mut loops, mut loop_ids) = (Vec::new(), HashMap::new());
        for (index, (state, body)) in self.states.iter().zip(bodies).enumerate() {
            let mut row = vec![LexerTable::NONE; width];
            row[LexerTable::KIND] = match state.accepts {
                Some(Lexeme::Terminal(terminal)) => terminal.index() as u16,
                Some(Lexeme::Skip(_)) => SKIP,
                None => INVALID,
            };
            row[LexerTable::UNTIL] =
                cell(state.accepts.and_then(|lexeme| until_lexemes.binary_search(&lexeme).ok()));
            row[LexerTable::BODY] = cell(body);
            row[LexerTable::LOOP] =
                cell(self.self_loop_bytes(spec, StateId::new(index), first_wide).map(|stays| {
                    *loop_ids.entry(stays).or_insert_with(|| {
                        loops.push(stays);
                        loops.len() - 1
                    })
                }));
            for (class, next) in state.edges() {
                row[LexerTable::NEXT + class.index()] = next.index() as u16;
            }
            for cell in row {
                rows.push(cell as u8);
                rows.push((cell >> 8) as u8);
            }
        }

        let ranges = self.alphabet[first_wide..].iter().flat_map(|&(first, class)| {
            let ([low, middle, high, _], class) = (u32::from(first).to_le_bytes(), class.index());
            [low, middle, high, class as u8, (class >> 8) as u8]
        });
        let can_fail_late =
            graph::components(&non_accepting).iter().any(|states| graph::is_cycle(&non_accepting, states));
        OwnedLexerTable {
            // Classes are numbered by their first characters, so those of ASCII fit in a byte.
            ascii: std::array::from_fn(|byte| self.class_of(char::from(byte as u8)).index() as u8),
            ranges: ranges.collect(),
            rows,
            width,
            loops: loops.concat(),
            starts: self.starts.iter().flat_map(|start| (start.index() as u16).to_le_bytes()).collect(),
            until: Vec::new(),
            memo: can_fail_late.then_some(Memo::CHECKPOINTS),
            simulator: self.program.as_ref().map(|_| Simulator::THREADS),
            program: self.program.as_ref().map(|program| program.bytes.clone()).unwrap_or_default(),
            layout: spec.lexer.layout.as_ref().map(|layout| layout.encode(spec.terminals.len())),
            endings: crate::compile::ir::LayoutSpec::encode_endings(spec),
            fallback_valid_set: self.fallback.map(|index| index as u16),
            members: self.members.clone(),
            modes: OwnedModeTable::new(spec, self.set_count),
        }
    }

    /// The bytes on which a state leads to itself, if it ever does. In text, bytes beyond ASCII count only
    /// if every such character does, so that a run ends between characters.
    fn self_loop_bytes(&self, spec: &Spec, state: StateId, first_wide: usize) -> Option<[u8; 256]> {
        let next = &self.states[state.index()].next;
        next.contains(&Some(state)).then(|| {
            let all_wide =
                self.alphabet[first_wide..].iter().all(|(_, class)| next[class.index()] == Some(state));
            std::array::from_fn(|byte| {
                u8::from(if byte < 128 || spec.lexer.is_bytes {
                    self.step(state, char::from(byte as u8)) == Some(state)
                } else {
                    all_wide
                })
            })
        })
    }

    /// The graph of the states that accept nothing.
    fn non_accepting_graph(&self) -> Vec<Vec<usize>> {
        let is_non_accepting = |state: usize| self.states[state].accepts.is_none();
        let successors = |state: usize| {
            let edges = self.states[state].edges().map(|(_, next)| next.index());
            edges.filter(|&next| is_non_accepting(next)).collect()
        };
        (0..self.states.len())
            .map(|state| if is_non_accepting(state) { successors(state) } else { Vec::new() })
            .collect()
    }

    /// For each state, the nearest *body* before it: a state that accepts nothing and stays put on most
    /// printable characters, as inside a string.
    fn bodies(&self, non_accepting: &[Vec<usize>]) -> Vec<Option<usize>> {
        let is_body = |&index: &usize| {
            let state = StateId::new(index);
            non_accepting[index].contains(&index) && {
                let (stays, leaves): (Vec<char>, Vec<char>) =
                    (' '..='~').partition(|&character| self.step(state, character) == Some(state));
                stays.len() > 3 * leaves.len()
            }
        };
        let mut bodies = vec![None; self.states.len()];
        let mut pending: VecDeque<usize> = (0..self.states.len()).filter(is_body).collect();
        for &body in &pending {
            bodies[body] = Some(body);
        }
        while let Some(state) = pending.pop_front() {
            for &next in &non_accepting[state] {
                if bodies[next].is_none() {
                    bodies[next] = bodies[state];
                    pending.push_back(next);
                }
            }
        }
        bodies
    }
}
