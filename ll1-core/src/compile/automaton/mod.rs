//! The lexer as a minimal DFA.
//!
//! Its alphabet is classes of characters that no pattern tells apart. A Unicode class then costs one
//! table of ranges, where a DFA on bytes would spend hundreds of states on it.
//!
//! `#[not_before]`, `^`, `\z` and recursive fragments are beyond a DFA. Where one of them has a say, the DFA
//! stops in an *undecided* state, and the run time simulates the NFA for that one lexeme.

mod alphabet;
mod candidates;
mod dfa;
mod encode;
mod keywords;
mod matcher;
mod minimize;
mod modes;
mod nfa;
mod overlap;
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
pub use matcher::{lexer_of, literals_matched_by};
pub use modes::OwnedModeTable;
pub(super) use modes::lane_count;
pub use overlap::make_scannerless;
pub use owned_table::OwnedLexerTable;
pub use problem::*;
pub(crate) use sample::{Paths, Speller};

use super::{Spec, ValidSets};
use crate::{TerminalId, TerminalSet};
use candidates::Candidates;
use nfa::{Nfa, NodeId};
use overlap::History;
use subsets::Subsets;

/// The lexer of `spec`, with a start for each of `valid_sets`: the contextual tokens that compete there.
pub fn build(spec: &Spec, valid_sets: &[TerminalSet]) -> Result<Automaton, Vec<LexerProblem>> {
    let (candidates, mut problems) = Candidates::new(spec);
    let builder = Builder::new(spec, candidates, valid_sets, &TerminalSet::new());
    match builder.determinize(true) {
        Ok(subsets) => {
            if !spec.lexer.first_wins && !spec.is_scannerless() {
                let valid_sets = &builder.roots[..builder.valid_set_count];
                problems.extend(ties::find_ties(&builder.candidates, &builder.nfa, valid_sets, &subsets));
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

/// Valid-token sets for a grammar whose rules did not compile: one for each contextual token, alone.
///
/// A problem that shows in these would show in the true valid-token sets too, so it is safe to report.
pub fn lone_valid_sets(spec: &Spec) -> Vec<TerminalSet> {
    let contextual = (0..spec.terminals.len()).map(TerminalId::new).filter(|&id| spec.is_contextual(id));
    [TerminalSet::new()].into_iter().chain(contextual.map(|id| TerminalSet::from_iter([id]))).collect()
}

/// The same lexer without some terminals. It checks nothing, so `build` must have accepted `spec`.
pub fn build_without(spec: &Spec, valid_sets: &[TerminalSet], left_out: &TerminalSet) -> Automaton {
    let builder = Builder::new(spec, Candidates::new(spec).0, valid_sets, left_out);
    builder.finish(&builder.determinize(false).expect("only a limit refuses a lexer"))
}

struct Builder<'a> {
    spec: &'a Spec,
    candidates: Candidates<'a>,
    nfa: Nfa,
    /// For each start of the automaton, where its candidates start.
    roots: Vec<Vec<NodeId>>,
    /// In all lanes.
    valid_set_count: usize,
    /// The candidates of the lone starts.
    lone: Vec<usize>,
    /// The valid-token sets after which GLL has a test to make.
    left_to_gll: Vec<usize>,
}

impl<'a> Builder<'a> {
    fn new(
        spec: &'a Spec,
        candidates: Candidates<'a>,
        valid_sets: &[TerminalSet],
        left_out: &TerminalSet,
    ) -> Self {
        let valid_sets = if valid_sets.is_empty() { vec![TerminalSet::new()] } else { valid_sets.to_vec() };
        let (set_count, lane_count) = (valid_sets.len(), modes::lane_count(spec));
        let in_lanes = |sets: &[TerminalSet]| -> Vec<_> {
            (0..lane_count).flat_map(|lane| sets.iter().map(move |set| (lane, set.clone()))).collect()
        };
        let mut valid_sets = in_lanes(&valid_sets);
        let valid_set_count = lane_count * set_count;
        let has_fallback = spec.lexer.contextual || spec.has_overlaps();
        let mut nfa = Nfa::new(&candidates, if has_fallback { &keywords::SETS } else { &[] });
        if has_fallback {
            keywords::add_guards(spec, &candidates, &mut nfa);
            let unmarked = (0..spec.terminals.len()).filter(|&index| !spec.terminals[index].contextual);
            valid_sets.extend(in_lanes(&[unmarked.map(TerminalId::new).collect()]));
        }
        let mut roots = starts::roots_by_valid_set(spec, &candidates, &mut nfa, &valid_sets, left_out);
        let lone = overlap::lone_candidates(spec, &candidates);
        roots.extend(lone.iter().map(|&index| vec![nfa.roots[index]]));
        let left_to_gll =
            (0..valid_set_count).filter(|&it| valid_sets[it].1.contains(ValidSets::gll_test(spec))).collect();
        Self { spec, candidates, nfa, roots, valid_set_count, lone, left_to_gll }
    }

    fn determinize(&self, limited: bool) -> Result<Subsets, LexerProblem> {
        let history = if self.spec.has_overlaps() { History::Nothing } else { History::Competing };
        let (valid_sets, others) = self.roots.split_at(self.valid_set_count);
        let build = |valid_sets| {
            subsets::determinize(&self.candidates, &self.nfa, (valid_sets, others), history, limited)
        };
        // One start with all tokens is as exact as one for each set. It only leaves more to the run time.
        let shared =
            |all: &Vec<NodeId>| [&valid_sets[..1], &vec![all.clone(); valid_sets.len() - 1]].concat();
        let shared = others.first().filter(|_| self.spec.has_overlaps()).map(shared);
        build(valid_sets).or_else(|problem| shared.as_deref().map_or(Err(problem), build))
    }

    fn finish(&self, subsets: &Subsets) -> Automaton {
        let mut automaton = minimize::merge_states(&subsets.automaton);
        let sets = &self.roots[..self.roots.len() - self.lone.len()];
        automaton.fallback = (sets.len() > self.valid_set_count).then_some(sets.len() - 1);
        automaton.set_count = self.valid_set_count / modes::lane_count(self.spec);
        automaton.state_moves_tokens = modes::state_moves_tokens(self.spec, &self.candidates, &self.nfa);
        automaton.members = overlap::members(&self.nfa, sets, &self.lone);
        overlap::leave_to_gll(&mut automaton, &self.left_to_gll);
        if !self.spec.is_scannerless() && !self.spec.lexer.allows_all {
            automaton.lost_ties = ties::lost_ties(&self.candidates, subsets);
        }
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
