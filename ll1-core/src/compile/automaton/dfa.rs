//! The DFA as data.

use crate::TerminalId;
use crate::analysis::ids::id;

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
