//! The DFA as data.

use crate::TerminalId;
use crate::analysis::ids::id;
use crate::compile::Lexeme;
use std::collections::BTreeSet;

id! {
    /// A state of an `Automaton`.
    StateId
}

id! {
    /// A class of characters that every state treats alike.
    ClassId
}

/// A minimal DFA with a start for each valid-token set. Every state but a start can reach one that accepts or is
/// undecided, and no start accepts. Classes are numbered in the order of their first characters.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// Where each run of characters of one class starts, in order from `'\0'`.
    pub alphabet: Vec<(char, ClassId)>,
    /// By `StateId`.
    pub states: Vec<State>,
    /// By lane, as in the run time's `ModeTable`, and then by `ValidSetId`. The fallback sets may follow, and after
    /// those a lone start for each token that overlaps.
    pub starts: Vec<StateId>,
    /// How many valid-token sets a lane has.
    pub set_count: usize,
    /// Whether the user's state may change where the next token starts, or whether it ends.
    pub state_moves_tokens: bool,
    /// The place in `starts` of the last set in which all tokens compete, where the others hold only some.
    pub fallback: Option<usize>,
    /// For each start up to the fallback's, a row of bits that tells which lone starts' tokens it has.
    pub members: Vec<u8>,
    /// The tokens that lose a text to a pattern because of an attribute, each with such a text.
    pub lost_ties: Vec<(TerminalId, String)>,
    /// For the undecided states, if there are any.
    pub program: Option<Program>,
}

/// What a lexer needs where its DFA cannot decide: for `#[not_before]`, `\z` and recursion.
#[derive(Clone, Debug)]
pub struct Program {
    /// The run time's format.
    pub bytes: Vec<u8>,
    /// The lexemes that may be the answer where the DFA cannot decide, though its states do not show it.
    pub lexemes: BTreeSet<Lexeme>,
}

/// A state of an `Automaton`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct State {
    /// By `ClassId`; none where no token can go on.
    pub next: Vec<Option<StateId>>,
    /// What the text read so far is, if it ends here.
    pub accepts: Option<Lexeme>,
    /// Whether the DFA cannot tell what the lexeme is, if it stops here. It accepts nothing then.
    pub is_undecided: bool,
}

impl State {
    /// Its transitions, in the order of their classes.
    pub fn edges(&self) -> impl Iterator<Item = (ClassId, StateId)> + '_ {
        self.next.iter().enumerate().filter_map(|(class, &next)| Some((ClassId::new(class), next?)))
    }
}

impl Automaton {
    pub(super) fn new(alphabet: Vec<(char, ClassId)>, states: Vec<State>, starts: Vec<StateId>) -> Self {
        let (set_count, state_moves_tokens, fallback, members, lost_ties, program) = Default::default();
        Self {
            alphabet,
            states,
            starts,
            set_count,
            state_moves_tokens,
            fallback,
            members,
            lost_ties,
            program,
        }
    }

    /// The starts without the lone ones.
    pub fn set_starts(&self) -> &[StateId] {
        &self.starts[..self.fallback.map_or(self.starts.len(), |last| last + 1)]
    }

    /// How many classes there are.
    pub fn class_count(&self) -> usize {
        self.states[0].next.len()
    }

    /// The class of a character.
    pub fn class_of(&self, character: char) -> ClassId {
        class_in(&self.alphabet, character)
    }

    /// Where a character leads from `state`.
    pub fn step(&self, state: StateId, character: char) -> Option<StateId> {
        self.states[state.index()].next[self.class_of(character).index()]
    }
}

/// The class of a character, given where each run of one class starts.
pub(super) fn class_in(runs: &[(char, ClassId)], character: char) -> ClassId {
    runs[runs.partition_point(|&(first, _)| first <= character) - 1].1
}
