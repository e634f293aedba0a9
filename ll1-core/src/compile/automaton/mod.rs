//! The lexer as a minimal DFA.
//!
//! Its alphabet is classes of characters that no pattern tells apart. A Unicode class then costs one
//! table of ranges, where a DFA on bytes would spend hundreds of states on it.
//!
//! `#[not_before]`, `\z` and recursive fragments are beyond a DFA. Where one of them has a say, the DFA
//! stops in an *undecided* state, and the run time simulates the NFA for that one lexeme.

mod alphabet;
mod candidates;
mod dfa;
mod encode;
mod keywords;
mod matcher;
mod minimize;
mod nfa;
mod owned_table;
mod problem;
mod program;
mod sample;
mod starts;
mod subsets;
mod ties;

pub use super::Lexeme;
pub use dfa::*;
pub use encode::until_lexemes;
pub(crate) use matcher::Matcher;
pub use matcher::literals_matched_by;
pub use owned_table::OwnedLexerTable;
pub use problem::*;
pub(crate) use sample::{Paths, Speller};

use super::Spec;
use crate::{TerminalId, TerminalSet};
use candidates::Candidates;
use nfa::{Nfa, NodeId};
use subsets::Subsets;

/// How many levels of a recursive pattern are written out for the DFA. The simulator reads deeper ones.
const UNROLLED_DEPTH: usize = 2;

/// The lexer of `spec`, with a start for each of `modes`: the contextual tokens that compete there.
pub fn build(spec: &Spec, modes: &[TerminalSet]) -> Result<Automaton, Vec<LexerProblem>> {
    let (candidates, mut problems) = Candidates::new(spec);
    let builder = Builder::new(spec, candidates, modes, &TerminalSet::new());
    match builder.determinize(true) {
        Ok(subsets) => {
            if !spec.lexer.first_wins {
                let modes = &builder.roots[..builder.mode_count];
                problems.extend(ties::find_ties(&builder.candidates, &builder.nfa, modes, &subsets));
            }
            if problems.is_empty() {
                return Ok(builder.finish(&subsets));
            }
        }
        Err(problem) => problems.push(problem),
    }
    problems.sort_by_key(LexerProblem::lexeme);
    Err(problems)
}

/// Modes for a grammar whose rules did not compile: one for each contextual token, alone.
///
/// A problem that shows in these would show in the true modes too, so it is safe to report.
pub fn lone_modes(spec: &Spec) -> Vec<TerminalSet> {
    let contextual = (0..spec.terminals.len()).map(TerminalId::new).filter(|&id| spec.is_contextual(id));
    [TerminalSet::new()].into_iter().chain(contextual.map(|id| TerminalSet::from_iter([id]))).collect()
}

/// The same lexer without some terminals. It checks nothing, so `build` must have accepted `spec`.
pub fn build_without(spec: &Spec, modes: &[TerminalSet], left_out: &TerminalSet) -> Automaton {
    let builder = Builder::new(spec, Candidates::new(spec).0, modes, left_out);
    builder.finish(&builder.determinize(false).expect("only a limit refuses a lexer"))
}

struct Builder<'a> {
    spec: &'a Spec,
    candidates: Candidates<'a>,
    nfa: Nfa,
    /// For each mode, where its candidates start. After those of the grammar may come the fallback mode.
    roots: Vec<Vec<NodeId>>,
    mode_count: usize,
}

impl<'a> Builder<'a> {
    fn new(
        spec: &'a Spec,
        candidates: Candidates<'a>,
        modes: &[TerminalSet],
        left_out: &TerminalSet,
    ) -> Self {
        let mut modes = if modes.is_empty() { vec![TerminalSet::new()] } else { modes.to_vec() };
        let mode_count = modes.len();
        let mut nfa = Nfa::new(&candidates, if spec.lexer.contextual { &keywords::SETS } else { &[] });
        if spec.lexer.contextual {
            keywords::add_guards(&candidates, &mut nfa);
            let unmarked = (0..spec.terminals.len()).filter(|&index| !spec.terminals[index].contextual);
            modes.push(unmarked.map(TerminalId::new).collect());
        }
        let roots = starts::roots_by_mode(&candidates, &mut nfa, &modes, left_out);
        Self { spec, candidates, nfa, roots, mode_count }
    }

    fn determinize(&self, limited: bool) -> Result<Subsets, LexerProblem> {
        subsets::determinize(&self.candidates, &self.nfa, self.roots.split_at(self.mode_count), limited)
    }

    fn finish(&self, subsets: &Subsets) -> Automaton {
        let mut automaton = minimize::merge_states(&subsets.automaton);
        automaton.program = Program::new(self.spec, &self.candidates, &self.nfa, &self.roots);
        if automaton.program.is_none() {
            return minimize::merge_classes(automaton);
        }
        self.add_guard_edges(&mut automaton);
        automaton
    }

    /// Where a token has matched and a character of its `#[not_before]` ends it, the DFA goes on to an
    /// undecided state. So a walk that stops in an accepting state is right with no further test.
    fn add_guard_edges(&self, automaton: &mut Automaton) {
        let dead_end = State { next: vec![None; automaton.class_count()], accepts: None, is_undecided: true };
        let target =
            automaton.states.iter().position(|state| *state == dead_end).unwrap_or(automaton.states.len());
        let mut is_used = false;
        for state in &mut automaton.states {
            let guard = state.accepts.and_then(|lexeme| self.nfa.guards[self.candidates.index_of(lexeme)]);
            for &class in guard.iter().flat_map(|&set| &self.nfa.alphabet.members[set]) {
                is_used |= *state.next[class].get_or_insert(StateId::new(target)) == StateId::new(target);
            }
        }
        if is_used && target == automaton.states.len() {
            automaton.states.push(dead_end);
        }
    }
}
