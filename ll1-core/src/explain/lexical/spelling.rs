//! What the DFA tells about texts: how to spell a token in a valid-token set, and what a text can still become.

use super::trial::Subject;
use crate::compile::automaton::{Automaton, Matcher, Paths, Speller, StateId};
use crate::compile::{Lexeme, Pattern, Spec, ValidSetId};
use crate::{TerminalId, graph};
use std::cell::OnceCell;
use std::collections::BTreeMap;

pub(super) struct Spelling<'a> {
    spec: &'a Spec,
    pub automaton: &'a Automaton,
    pub speller: Speller,
    /// By `ValidSetId`.
    valid_sets: Vec<OnceCell<Texts>>,
    /// By `TerminalId`.
    matchers: Vec<OnceCell<Option<Matcher>>>,
}

/// The lexemes of one valid-token set.
pub(super) struct Texts {
    pub paths: Paths,
    /// The states in which each wins, the one with the most readable text first.
    pub states: BTreeMap<Lexeme, Vec<StateId>>,
}

impl<'a> Spelling<'a> {
    pub fn new(&Subject { spec, automaton, .. }: &Subject<'a>) -> Self {
        let valid_sets = automaton.starts.iter().map(|_| OnceCell::new()).collect();
        let matchers = spec.terminals.iter().map(|_| OnceCell::new()).collect();
        Self { spec, automaton, speller: Speller::new(automaton), valid_sets, matchers }
    }

    pub fn start(&self, valid_set: ValidSetId) -> StateId {
        self.automaton.starts[valid_set.index()]
    }

    pub fn texts(&self, valid_set: ValidSetId) -> &Texts {
        self.valid_sets[valid_set.index()].get_or_init(|| {
            let (paths, mut states) =
                (self.speller.paths(&[self.start(valid_set)]), BTreeMap::<_, Vec<_>>::new());
            for &state in paths.reached() {
                if let Some(lexeme) = self.accepts(state) {
                    states.entry(lexeme).or_default().push(state);
                }
            }
            Texts { paths, states }
        })
    }

    pub fn accepts(&self, state: StateId) -> Option<Lexeme> {
        self.automaton.states[state.index()].accepts
    }

    pub fn walk(&self, state: StateId, text: &str) -> Option<StateId> {
        text.chars().try_fold(state, |state, character| self.automaton.step(state, character))
    }

    /// What the whole of `text` is in a valid-token set.
    pub fn winner(&self, valid_set: ValidSetId, text: &str) -> Option<Lexeme> {
        self.accepts(self.walk(self.start(valid_set), text)?)
    }

    pub fn skips_blank(&self, valid_set: ValidSetId) -> bool {
        matches!(self.winner(valid_set, " "), Some(Lexeme::Skip(_)))
    }

    /// A readable text of a terminal: if possible one that it wins in `valid_set`.
    pub fn text(&self, terminal: TerminalId, valid_set: ValidSetId) -> Option<String> {
        let Texts { paths, states } = self.texts(valid_set);
        let won = states.get(&Lexeme::Terminal(terminal)).and_then(|states| paths.best_text(&states[..1]));
        won.or_else(|| self.own_text(terminal))
    }

    /// A readable text that a terminal matches, whether it wins it or not.
    pub fn own_text(&self, terminal: TerminalId) -> Option<String> {
        self.only_text(terminal).or_else(|| self.matcher(terminal)?.sample())
    }

    /// The text of a terminal that has only one, apart from its case.
    pub fn only_text(&self, terminal: TerminalId) -> Option<String> {
        let letters = self.spec.terminals[terminal.index()].pattern.as_ref().and_then(Pattern::spellings)?;
        letters.iter().map(|spellings| spellings.last()).collect()
    }

    /// The terminal's pattern alone.
    pub fn matcher(&self, terminal: TerminalId) -> Option<&Matcher> {
        self.matchers[terminal.index()].get_or_init(|| Matcher::new(self.spec, terminal)).as_ref()
    }

    /// By `StateId`, whether some text leads from it to a state in which `lexeme` wins.
    pub fn can_become(&self, lexeme: Lexeme) -> Vec<bool> {
        let states = (0..self.automaton.states.len()).map(StateId::new);
        let mut sources = vec![Vec::new(); states.len()];
        for state in states.clone() {
            self.speller.successors(state).for_each(|next| sources[next.index()].push(state.index()));
        }
        graph::reachable(
            &sources,
            states.filter(|&state| self.accepts(state) == Some(lexeme)).map(StateId::index),
        )
    }
}
