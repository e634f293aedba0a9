//! The lexer as a minimal DFA.
//!
//! Its alphabet is classes of characters that no pattern tells apart. A Unicode class then costs one
//! table of ranges, where a DFA on bytes would spend hundreds of states on it.

mod alphabet;
mod candidates;
mod dfa;
mod encode;
mod minimize;
mod nfa;
mod problem;
mod sample;
mod subsets;
mod ties;

pub use dfa::*;
pub use encode::until_lexemes;
pub use problem::*;

use super::Spec;
use crate::{TerminalId, TerminalSet};
use candidates::Candidates;
use nfa::Nfa;

/// The lexer of `spec`, with a start for each of `modes`: the contextual tokens that compete there.
pub fn build(spec: &Spec, modes: &[TerminalSet]) -> Result<Automaton, Vec<LexerProblem>> {
    let (candidates, mut problems) = Candidates::new(spec);
    let nfa = Nfa::new(&candidates, modes, &TerminalSet::new());
    match subsets::determinize(&candidates, &nfa, true) {
        Ok(subsets) => {
            problems.extend(ties::find_ties(&candidates, &nfa, &subsets));
            if problems.is_empty() {
                return Ok(minimize::minimize(&subsets.automaton));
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
    let contextual = (0..spec.terminals.len()).filter(|&index| spec.terminals[index].contextual);
    let lone = contextual.map(|index| TerminalSet::from_iter([TerminalId::new(index)]));
    [TerminalSet::new()].into_iter().chain(lone).collect()
}

/// The same lexer without some terminals. It checks nothing, so `build` must have accepted `spec`.
pub fn build_without(spec: &Spec, modes: &[TerminalSet], left_out: &TerminalSet) -> Automaton {
    let (candidates, _) = Candidates::new(spec);
    let nfa = Nfa::new(&candidates, modes, left_out);
    let subsets = subsets::determinize(&candidates, &nfa, false).expect("only a limit refuses a lexer");
    minimize::minimize(&subsets.automaton)
}
