//! The NFA as the program that the run time's simulator reads. Its module there states the format.

use super::candidates::Candidates;
use super::nfa::{Nfa, Node, NodeId};
use super::{Lexeme, Program, until_lexemes};
use crate::compile::Spec;
use ll1_runtime::__private::{LexerTable, SKIP, simulator as format};
use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};

impl Program {
    /// None if the DFA always decides.
    pub(super) fn new(
        spec: &Spec,
        candidates: &Candidates<'_>,
        nfa: &Nfa,
        valid_sets: &[Vec<NodeId>],
    ) -> Option<Self> {
        let irregular: Vec<usize> = (0..candidates.all.len())
            .filter(|&index| nfa.guards[index].is_some() || !candidates.all[index].pattern.is_regular())
            .collect();
        if irregular.is_empty() {
            return None;
        }
        let firsts: Vec<_> = nfa.roots.iter().map(|&root| nfa.first_classes(root)).collect();
        let contested: BTreeSet<usize> =
            irregular.iter().flat_map(|&index| &firsts[index]).copied().collect();
        let competing =
            candidates.all.iter().zip(&firsts).filter(|(_, first)| !first.is_disjoint(&contested));
        let words =
            Writer { nfa, words: Vec::new(), sets: HashMap::new() }.program(spec, candidates, valid_sets);
        Some(Self {
            bytes: words.into_iter().flat_map(u32::to_le_bytes).collect(),
            lexemes: competing.map(|(candidate, _)| candidate.lexeme).collect(),
        })
    }
}

struct Writer<'a> {
    nfa: &'a Nfa,
    words: Vec<u32>,
    /// The address of each set of bits, so that equal ones are written once.
    sets: HashMap<Vec<u32>, u32>,
}

impl Writer<'_> {
    fn program(mut self, spec: &Spec, candidates: &Candidates<'_>, valid_sets: &[Vec<NodeId>]) -> Vec<u32> {
        let nfa = self.nfa;
        let owner = |root: NodeId| nfa.owners[root as usize];
        let mut roots = Vec::from_iter(valid_sets.iter().flatten().copied().collect::<BTreeSet<_>>());
        roots.sort_by_key(|&root| (Reverse(candidates.all[owner(root)].rank), owner(root)));
        let places: HashMap<NodeId, usize> = roots.iter().copied().zip(0..).collect();

        // Nodes refer to each other by their indices, through the table at the start.
        let header = 3;
        let (entries, nodes) =
            (header + valid_sets.len(), header + valid_sets.len() + format::ENTRY_WIDTH * roots.len());
        self.words = vec![entries as u32, nodes as u32, nfa.nodes.len() as u32];
        self.words.resize(nodes + 2 * nfa.nodes.len(), 0);
        for (index, valid_set) in valid_sets.iter().enumerate() {
            self.words[header + index] = self.bits(roots.len(), valid_set.iter().map(|root| places[root]));
        }
        let until_lexemes = until_lexemes(spec);
        for (place, &root) in roots.iter().enumerate() {
            let candidate = &candidates.all[owner(root)];
            let kind = match candidate.lexeme {
                Lexeme::Terminal(terminal) => terminal.index() as u16,
                Lexeme::Skip(_) => SKIP,
            };
            let until =
                until_lexemes.binary_search(&candidate.lexeme).map_or(LexerTable::NONE, |it| it as u16);
            let entry: [u32; format::ENTRY_WIDTH] = [
                root,
                self.classes(nfa.first_classes(root)),
                nfa.guards[owner(root)].map_or(0, |set| self.set(set)),
                u32::from(kind) | u32::from(until) << 16,
                (u32::from(candidate.is_lazy) * format::LAZY)
                    | (u32::from(candidate.rank.contextual) * format::CONTEXTUAL)
                    | (u32::from(candidate.rank.anchored) * format::ANCHORED),
            ];
            self.words[entries + place * entry.len()..][..entry.len()].copy_from_slice(&entry);
        }
        let mut addresses = vec![None; nfa.alphabet.members.len()];
        for (index, node) in nfa.nodes.iter().enumerate() {
            let (operation, first, second) = match *node {
                Node::Read { set, next } => {
                    (format::READ, *addresses[set].get_or_insert_with(|| self.set(set)), next)
                }
                Node::Fork(ref targets) => (format::FORK, self.append(targets), targets.len() as u32),
                Node::AtEnd { next } => (format::AT_END, 0, next),
                Node::Call { target, next } => (format::CALL, target, next),
                Node::Accept => (format::ACCEPT, 0, 0),
            };
            self.words[nodes + 2 * index..][..2]
                .copy_from_slice(&[first << format::OPERATION_BITS | operation, second]);
        }
        self.words
    }

    fn set(&mut self, set: usize) -> u32 {
        self.classes(self.nfa.alphabet.members[set].iter().copied())
    }

    fn classes(&mut self, classes: impl IntoIterator<Item = usize>) -> u32 {
        self.bits(self.nfa.alphabet.class_count, classes)
    }

    fn bits(&mut self, count: usize, members: impl IntoIterator<Item = usize>) -> u32 {
        let mut bits = vec![0; count.div_ceil(32)];
        for member in members {
            bits[member / 32] |= 1 << (member % 32);
        }
        if let Some(&address) = self.sets.get(&bits) {
            return address;
        }
        let address = self.append(&bits);
        self.sets.insert(bits, address);
        address
    }

    fn append(&mut self, words: &[u32]) -> u32 {
        self.words.extend_from_slice(words);
        (self.words.len() - words.len()) as u32
    }
}
