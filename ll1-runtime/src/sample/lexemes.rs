//! Random texts of tokens and skips, out of the lexer's table.

use super::derivation::{Grammar, Production, Random, Symbol};
use crate::lexer::simulator::{ACCEPT, CALL, FORK, Program, READ};
use crate::{INVALID, LexerTable};
use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

/// Its rules are the states of an automaton, and then the kinds. Its leaves are classes of characters.
pub struct Lexemes {
    grammar: Grammar,
    rules: BTreeMap<u16, usize>,
    /// By class.
    characters: Vec<Vec<char>>,
}

impl Lexemes {
    pub fn new(table: &LexerTable<'_>, is_text: bool) -> Self {
        let (mut productions, class_count) = (Vec::new(), table.width - LexerTable::NEXT);
        let characters = characters(table, is_text);
        let mut add = |head: usize, body: &[Symbol]| {
            if body
                .iter()
                .all(|it| !matches!(*it, Symbol::Leaf(class) if characters[class as usize].is_empty()))
            {
                productions.push(Production { head, body: body.to_vec() });
            }
        };
        let mut ends: Vec<(u16, usize)> = Vec::new();
        // Where there is an NFA, the DFA stops short of some tokens.
        let state_count = if table.program.is_empty() {
            // A state derives the texts that lead to it, so one grammar serves all kinds.
            for &start in table.starts.as_chunks().0 {
                add(u16::from_le_bytes(start).into(), &[]);
            }
            let count = table.rows.len() / 2 / table.width;
            for state in 0..count {
                ends.push((table.cell(state as u16, LexerTable::KIND), state));
                for class in 0..class_count {
                    let next = table.cell(state as u16, LexerTable::NEXT + class);
                    if next != LexerTable::NONE {
                        add(next.into(), &[Symbol::Rule(state), Symbol::Leaf(class as u32)]);
                    }
                }
            }
            count
        } else {
            let (program, rule) = (Program::new(table.program), |node: u32| Symbol::Rule(node as usize));
            ends.extend(program.roots().map(|(kind, root)| (kind, root as usize)));
            for node in 0..program.node_count() {
                match program.node(node as u32) {
                    (READ, set, next) => (0..class_count as u32)
                        .filter(|&class| program.contains(set, class))
                        .for_each(|class| add(node, &[Symbol::Leaf(class), rule(next)])),
                    (FORK, list, count) => {
                        (list..list + count).for_each(|it| add(node, &[rule(program.word(it))]))
                    }
                    (CALL, callee, next) => add(node, &[rule(callee), rule(next)]),
                    (ACCEPT, ..) => add(node, &[]),
                    (_, _, next) => add(node, &[rule(next)]),
                }
            }
            program.node_count()
        };
        let mut rules = BTreeMap::new();
        for (kind, state) in ends.into_iter().filter(|&(kind, _)| kind != INVALID) {
            let fresh = state_count + rules.len();
            add(*rules.entry(kind).or_insert(fresh), &[Symbol::Rule(state)]);
        }
        Self { grammar: Grammar::new(state_count + rules.len(), productions), rules, characters }
    }

    pub fn text(&self, kind: u16, random: &mut Random) -> Option<Vec<char>> {
        const MAX_CHOICES: usize = 8;
        let classes = self.grammar.derive(
            *self.rules.get(&kind)?,
            Vec::new(),
            (1 + random.below(MAX_CHOICES), 1),
            random,
        )?;
        classes.iter().map(|&class| random.pick(self.characters[class as usize].iter().copied())).collect()
    }
}

/// Some characters of each class: its printable ASCII, if it has any.
fn characters(table: &LexerTable<'_>, is_text: bool) -> Vec<Vec<char>> {
    let mut all = vec![Vec::new(); table.width - LexerTable::NEXT];
    let ascii = (0..128).map(|byte: u8| (char::from(byte), usize::from(table.ascii[usize::from(byte)])));
    let others = table.ranges.as_chunks().0.iter().filter_map(|&[low, middle, high, first, second]| {
        let character = char::from_u32(u32::from_le_bytes([low, middle, high, 0]).max(128))?;
        (is_text || character <= '\u{ff}')
            .then_some((character, usize::from(u16::from_le_bytes([first, second]))))
    });
    for (character, class) in ascii.chain(others) {
        all[class].push(character);
    }
    for class in &mut all {
        let is_plain = |it: &char| matches!(it, ' '..='~');
        if class.iter().any(is_plain) {
            class.retain(is_plain);
        }
    }
    all
}
