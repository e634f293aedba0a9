//! The lexer as a minimal DFA.
//!
//! Its alphabet is classes of characters that no pattern tells apart. A Unicode class then costs one
//! table of ranges, where a DFA on bytes would spend hundreds of states on it.

mod alphabet;
mod contest;
mod encode;
mod minimize;
mod nfa;
mod problem;
mod sample;
mod subsets;

pub use encode::until_lexemes;
pub use problem::*;

use super::Spec;
use crate::analysis::ids::id;
use crate::{TerminalId, TerminalSet};
use contest::Contest;
use nfa::Nfa;

/// The lexer of `spec`, with a start for each of `modes`: the contextual tokens that compete there.
pub fn build(spec: &Spec, modes: &[TerminalSet]) -> Result<Automaton, Vec<LexerProblem>> {
    let (contest, mut problems) = Contest::new(spec);
    let nfa = Nfa::new(&contest, modes, &TerminalSet::new());
    match subsets::determinize(&contest, &nfa, true) {
        Ok(subsets) => {
            problems.extend(contest.judge(&nfa, &subsets));
            if problems.is_empty() {
                return Ok(minimize::minimize(&subsets.automaton));
            }
        }
        Err(problem) => problems.push(problem),
    }
    problems.sort_by_key(LexerProblem::lexeme);
    Err(problems)
}

/// Where the true modes are not known, each contextual token gets its own: what goes wrong then, always does.
pub fn lone_modes(spec: &Spec) -> Vec<TerminalSet> {
    let contextual = (0..spec.terminals.len()).filter(|&index| spec.terminals[index].contextual);
    let lone = contextual.map(|index| TerminalSet::from_iter([TerminalId::new(index)]));
    [TerminalSet::new()].into_iter().chain(lone).collect()
}

/// The same lexer without some terminals. It checks nothing, so `build` must have accepted `spec`.
pub fn build_without(spec: &Spec, modes: &[TerminalSet], left_out: &TerminalSet) -> Automaton {
    let (contest, _) = Contest::new(spec);
    let nfa = Nfa::new(&contest, modes, left_out);
    let subsets = subsets::determinize(&contest, &nfa, false).expect("only a limit refuses a lexer");
    minimize::minimize(&subsets.automaton)
}

id! {
    /// A state of an `Automaton`.
    StateId
}

id! {
    /// A class of characters that every state treats alike.
    ClassId
}

/// What a stretch of text can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Lexeme {
    /// A terminal.
    Terminal(TerminalId),
    /// The skip at this index in the `Spec`. Where several match, the first.
    Skip(usize),
}

/// A minimal DFA with a start for each mode. Every state but a start can reach an accepting one,
/// and no start accepts. Classes are numbered in the order of their first characters.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// Where each run of characters of one class starts, in order from `'\0'`.
    pub alphabet: Vec<(char, ClassId)>,
    /// By `StateId`.
    pub states: Vec<State>,
    /// By `ModeId`.
    pub starts: Vec<StateId>,
}

/// A state of an `Automaton`.
#[derive(Clone, Debug)]
pub struct State {
    /// By `ClassId`; none where no token can go on.
    pub next: Vec<Option<StateId>>,
    /// What the text read so far is, if it ends here.
    pub accepts: Option<Lexeme>,
}

impl State {
    /// Its transitions, in the order of their classes.
    pub fn edges(&self) -> impl Iterator<Item = (ClassId, StateId)> + '_ {
        self.next.iter().enumerate().filter_map(|(class, &next)| Some((ClassId::new(class), next?)))
    }
}

impl Automaton {
    /// How many classes there are.
    pub fn class_count(&self) -> usize {
        self.states[0].next.len()
    }

    /// The class of a character.
    pub fn class_of(&self, character: char) -> ClassId {
        self.alphabet[self.alphabet.partition_point(|&(first, _)| first <= character) - 1].1
    }

    /// Where a character leads from `state`.
    pub fn step(&self, state: StateId, character: char) -> Option<StateId> {
        self.states[state.index()].next[self.class_of(character).index()]
    }
}
