//! What the first byte of a lexeme tells.
//!
//! The state that a first byte leads to is a *family*. If a terminal is alone in all of its families,
//! the byte is enough to decide on it, and the rest is scanned only where the terminal is matched: it is
//! *lazy*. Any other family must be scanned to learn its kind.

use super::keywords::Keywords;
use ll1_core::TerminalId;
use ll1_core::compile::Spec;
use ll1_core::compile::automaton::{Automaton, ClassId, Lexeme, StateId};
use ll1_core::graph;
use std::collections::{BTreeMap, BTreeSet};

/// A larger family is left to the table, which compiles faster.
const MAX_FAMILY_STATES: usize = 100;

/// So are the largest families of a lexer that would have more states than this in code.
const MAX_STATES: usize = 600;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum First {
    /// It starts this lazy terminal.
    Lazy(TerminalId),
    /// It can be skipped by itself.
    Blank,
    /// Code scans this family.
    Family(StateId),
    /// The table must be asked.
    Table,
}

pub struct Family {
    /// Whether a token can fail any distance after a shorter one has matched, or the simulator may be needed.
    pub can_backtrack_far: bool,
    lexemes: BTreeSet<Lexeme>,
    size: usize,
}

pub struct Families<'a> {
    pub automaton: &'a Automaton,
    ascii: Vec<ClassId>,
    /// The classes that hold characters beyond ASCII.
    wide: BTreeSet<ClassId>,
    families: BTreeMap<StateId, Family>,
    /// For each start state, by ASCII byte.
    pub firsts: BTreeMap<StateId, Vec<First>>,
}

impl<'a> Families<'a> {
    pub fn new(spec: &Spec, automaton: &'a Automaton, keywords: &Keywords) -> Self {
        let ascii = ('\0'..='\x7F').map(|character| automaton.class_of(character)).collect();
        let beyond =
            automaton.alphabet.iter().filter(|(first, _)| !first.is_ascii()).map(|&(_, class)| class);
        let wide = beyond.chain([automaton.class_of('\u{80}')]).collect();
        let mut this = Self { automaton, ascii, wide, families: BTreeMap::new(), firsts: BTreeMap::new() };
        let starts: BTreeSet<StateId> = automaton.starts.iter().copied().collect();
        let successors = distinct_successors(automaton);
        let failing = failing_cycles(automaton, &successors);
        for (_, state) in starts.iter().flat_map(|start| automaton.states[start.index()].edges()) {
            this.families.entry(state).or_insert_with(|| family(automaton, &successors, &failing, state));
        }

        let mut by_size: Vec<(usize, StateId)> =
            this.families.iter().map(|(&state, it)| (it.size, state)).collect();
        by_size.sort();
        let mut total = 0;
        let fits = |&(size, _): &(usize, StateId)| {
            total += size;
            size <= MAX_FAMILY_STATES && total <= MAX_STATES
        };
        let coded: BTreeSet<StateId> = by_size.into_iter().take_while(fits).map(|(_, state)| state).collect();
        let eager = this.eager_lexemes(spec, keywords, &starts, &coded);
        for &start in &starts {
            let first = |byte| match this.step(start, byte) {
                Some(state) if this.is_blank(spec, start, state) => First::Blank,
                Some(state) if coded.contains(&state) => match this.families[&state].lexemes.first() {
                    Some(lexeme @ Lexeme::Terminal(terminal)) if !eager.contains(lexeme) => {
                        First::Lazy(*terminal)
                    }
                    _ => First::Family(state),
                },
                _ => First::Table,
            };
            let firsts = (0..0x80).map(first).collect();
            this.firsts.insert(start, firsts);
        }
        this
    }

    pub fn family(&self, state: StateId) -> &Family {
        &self.families[&state]
    }

    /// Where an ASCII byte leads.
    pub fn step(&self, state: StateId, byte: u8) -> Option<StateId> {
        self.automaton.states[state.index()].next[self.ascii[usize::from(byte)].index()]
    }

    /// Where the characters beyond ASCII lead.
    pub fn wide_steps(&self, state: StateId) -> BTreeSet<Option<StateId>> {
        self.wide.iter().map(|class| self.automaton.states[state.index()].next[class.index()]).collect()
    }

    fn eager_lexemes(
        &self,
        spec: &Spec,
        keywords: &Keywords,
        starts: &BTreeSet<StateId>,
        coded: &BTreeSet<StateId>,
    ) -> BTreeSet<Lexeme> {
        let wide: BTreeSet<StateId> =
            starts.iter().flat_map(|&start| self.wide_steps(start)).flatten().collect();
        let is_eager = |state, family: &Family| {
            family.lexemes.len() > 1 || wide.contains(state) || !coded.contains(state)
        };
        let shared = self.families.iter().filter(|(state, family)| is_eager(state, family));
        let hosts = keywords.by_host.keys().map(|&host| Lexeme::Terminal(host));
        let until_lexemes = ll1_core::compile::automaton::until_lexemes(spec);
        shared
            .flat_map(|(_, family)| family.lexemes.iter().copied())
            .chain(hosts)
            .chain(until_lexemes)
            .chain(self.automaton.program.iter().flat_map(|program| program.lexemes.iter().copied()))
            .collect()
    }

    /// Whether a family is a skip whose every character would also start it afresh.
    fn is_blank(&self, spec: &Spec, start: StateId, family: StateId) -> bool {
        let (start, state) = (&self.automaton.states[start.index()], &self.automaton.states[family.index()]);
        matches!(state.accepts, Some(Lexeme::Skip(skip)) if !spec.skips[skip].has_until)
            && state.edges().all(|(class, next)| next == family && start.next[class.index()] == Some(family))
    }
}

fn distinct_successors(automaton: &Automaton) -> Vec<Vec<usize>> {
    let distinct =
        |next: &[Option<StateId>]| next.iter().flatten().map(|it| it.index()).collect::<BTreeSet<_>>();
    automaton.states.iter().map(|state| distinct(&state.next).into_iter().collect()).collect()
}

/// For each state, whether it lies on a cycle that accepts nothing.
fn failing_cycles(automaton: &Automaton, successors: &[Vec<usize>]) -> Vec<bool> {
    let unfinished = |(state, next): (usize, &Vec<usize>)| match automaton.states[state].accepts {
        Some(_) => Vec::new(),
        None => next.clone(),
    };
    let successors: Vec<Vec<usize>> = successors.iter().enumerate().map(unfinished).collect();
    let mut failing = vec![false; successors.len()];
    for component in graph::components(&successors).iter().filter(|it| graph::is_cycle(&successors, it)) {
        for &state in component {
            failing[state] = true;
        }
    }
    failing
}

fn family(automaton: &Automaton, successors: &[Vec<usize>], failing: &[bool], state: StateId) -> Family {
    let members = |roots: Vec<usize>| {
        let reached = graph::reachable(successors, roots);
        (0..reached.len()).filter(|&state| reached[state]).collect::<Vec<_>>()
    };
    let mut states = members(vec![state.index()]);
    let size = states.len();
    let can_be_undecided = states.iter().any(|&state| automaton.states[state].is_undecided);
    states.retain(|&state| automaton.states[state].accepts.is_some());
    let lexemes = states.iter().filter_map(|&state| automaton.states[state].accepts).collect();
    Family {
        can_backtrack_far: can_be_undecided || members(states).iter().any(|&state| failing[state]),
        lexemes,
        size,
    }
}
