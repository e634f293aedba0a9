//! All patterns as one NFA over classes of characters (Thompson's construction).

use super::Lexeme;
use super::alphabet::Alphabet;
use super::candidates::Candidates;
use crate::TerminalSet;
use crate::compile::Pattern;
use std::collections::{BTreeMap, BTreeSet};

pub(super) enum Node {
    /// Reads one character of a set of the alphabet.
    Read { set: usize, next: u32 },
    /// Goes on to any of these without reading.
    Fork(Vec<u32>),
    /// Its owner has matched.
    Accept,
}

#[derive(Default)]
pub(super) struct Nfa {
    pub alphabet: Alphabet,
    pub nodes: Vec<Node>,
    /// For each node, the candidate that it belongs to.
    pub owners: Vec<usize>,
    /// Where the candidates that compete everywhere begin.
    pub common_roots: Vec<u32>,
    /// For each mode, where its further candidates begin.
    pub mode_roots: Vec<Vec<u32>>,
    /// For each candidate, whether some mode has it.
    pub competes: Vec<bool>,
}

impl Nfa {
    pub fn new(candidates: &Candidates<'_>, modes: &[TerminalSet], left_out: &TerminalSet) -> Self {
        let mut builder = Builder::default();
        let mut roots = Vec::new();
        for (owner, candidate) in candidates.all.iter().enumerate() {
            builder.owner = owner;
            let accept = builder.push(Node::Accept);
            roots.push(builder.pattern(candidate.pattern, accept));
        }
        let mut nfa = builder.nfa;
        nfa.alphabet = Alphabet::new(&builder.sets);
        nfa.competes = vec![false; roots.len()];
        nfa.mode_roots = vec![Vec::new(); modes.len().max(1)];

        // Terminals that are left out still end a run of white space, so that the skips stay the same.
        let mut common_openers = BTreeSet::new();
        let mut mode_openers = vec![BTreeSet::<usize>::new(); nfa.mode_roots.len()];
        let mut white_space = None;
        for (index, (candidate, &root)) in candidates.all.iter().zip(&roots).enumerate() {
            let terminal = match candidate.lexeme {
                Lexeme::Terminal(terminal) => Some(terminal),
                Lexeme::Skip(_) => None,
            };
            let root_if_kept = Some(root).filter(|_| !terminal.is_some_and(|id| left_out.contains(id)));
            let openers = nfa.first_classes(root);
            if !candidate.rank.declared {
                white_space = Some((index, openers));
            } else if candidate.rank.contextual {
                for mode in
                    (0..modes.len()).filter(|&mode| terminal.is_some_and(|id| modes[mode].contains(id)))
                {
                    nfa.competes[index] = true;
                    nfa.mode_roots[mode].extend(root_if_kept);
                    mode_openers[mode].extend(openers.iter().copied());
                }
            } else {
                nfa.competes[index] = true;
                nfa.common_roots.extend(root_if_kept);
                common_openers.extend(openers);
            }
        }
        if let Some((owner, blanks)) = white_space {
            let mut known = BTreeMap::new();
            for (mode, openers) in mode_openers.iter().enumerate() {
                let split = blanks
                    .iter()
                    .partition(|class| common_openers.contains(class) || openers.contains(*class));
                let root = *known.entry(split).or_insert_with_key(|split| nfa.white_space(owner, split));
                nfa.mode_roots[mode].push(root);
            }
        }
        nfa
    }

    /// The default skip, as `[single] | [run]+`. A blank that can open a token is skipped alone, since a
    /// longer run would swallow the token.
    fn white_space(&mut self, owner: usize, (single, run): &(Vec<usize>, Vec<usize>)) -> u32 {
        let (set, accept) = (self.alphabet.members.len(), self.nodes.len() as u32);
        self.alphabet.members.extend([single.clone(), run.clone()]);
        let [read_single, read_run, after_run, root] = [1, 2, 3, 4].map(|offset| accept + offset);
        self.nodes.extend([
            Node::Accept,
            Node::Read { set, next: accept },
            Node::Read { set: set + 1, next: after_run },
            Node::Fork(vec![read_run, accept]),
            Node::Fork(vec![read_single, read_run]),
        ]);
        self.owners.resize(self.nodes.len(), owner);
        root
    }

    fn first_classes(&self, root: u32) -> BTreeSet<usize> {
        let (mut classes, mut seen, mut pending) = (BTreeSet::new(), BTreeSet::new(), vec![root]);
        while let Some(node) = pending.pop() {
            match &self.nodes[node as usize] {
                Node::Read { set, .. } => classes.extend(self.alphabet.members[*set].iter().copied()),
                Node::Fork(targets) if seen.insert(node) => pending.extend_from_slice(targets),
                Node::Fork(_) | Node::Accept => {}
            }
        }
        classes
    }
}

#[derive(Default)]
struct Builder<'a> {
    nfa: Nfa,
    owner: usize,
    sets: Vec<&'a [(char, char)]>,
    by_content: BTreeMap<&'a [(char, char)], usize>,
    /// Spares `\w{100}` from comparing its hundreds of ranges a hundred times.
    by_address: BTreeMap<*const (char, char), usize>,
}

impl<'a> Builder<'a> {
    /// Adds the nodes that match `pattern` and then go to `next`. Gives the first of them.
    fn pattern(&mut self, pattern: &'a Pattern, next: u32) -> u32 {
        match pattern {
            Pattern::Class(ranges) => {
                let set = self.set(ranges);
                self.push(Node::Read { set, next })
            }
            Pattern::Sequence(parts) => parts.iter().rev().fold(next, |next, part| self.pattern(part, next)),
            Pattern::Choice(parts) => {
                let firsts = parts.iter().map(|part| self.pattern(part, next)).collect();
                self.push(Node::Fork(firsts))
            }
            Pattern::Repeat { pattern, least, most: None } => {
                let fork = self.push(Node::Fork(Vec::new()));
                let body = self.pattern(pattern, fork);
                self.nfa.nodes[fork as usize] = Node::Fork(vec![body, next]);
                (1..*least).fold(if *least == 0 { fork } else { body }, |rest, _| self.pattern(pattern, rest))
            }
            Pattern::Repeat { pattern, least, most: Some(most) } => {
                let optional = (*least..*most).fold(next, |rest, _| {
                    let body = self.pattern(pattern, rest);
                    self.push(Node::Fork(vec![body, next]))
                });
                (0..*least).fold(optional, |rest, _| self.pattern(pattern, rest))
            }
        }
    }

    fn set(&mut self, ranges: &'a [(char, char)]) -> usize {
        let mut by_content = || {
            *self.by_content.entry(ranges).or_insert_with(|| {
                self.sets.push(ranges);
                self.sets.len() - 1
            })
        };
        match ranges.len() {
            0..=2 => by_content(),
            _ => *self.by_address.entry(ranges.as_ptr()).or_insert_with(by_content),
        }
    }

    fn push(&mut self, node: Node) -> u32 {
        self.nfa.nodes.push(node);
        self.nfa.owners.push(self.owner);
        self.nfa.nodes.len() as u32 - 1
    }
}
