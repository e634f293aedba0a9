//! Lookahead DFAs for each open cell, as in LL(*) (Parr and Fisher), so that the parser seldom needs GLL.
//!
//! A state is a set of configurations, which know nothing of the callers of the cell's rule. An alternative is
//! dropped when it has no configuration left, or when one that wins a tie with it takes all that it could. So on
//! valid input a prediction is the alternative that GLL would find.
//!
//! The DFAs only save time. They are built from the likeliest input outwards until a budget is spent, and GLL
//! decides whatever they lack.

mod brackets;
mod classes;
mod minimize;
mod network;
mod peeking;
mod state;
mod subsets;

pub(super) use state::{Kind, Target};

use super::{Compiled, Spec};
use crate::TerminalId;
use classes::Classes;
use state::{Label, Starts, State};

/// The DFAs of all open cells of a grammar. They share their states.
#[derive(Default)]
pub(super) struct LookaheadDfas {
    classes: Classes,
    /// By `StateId`.
    pub states: Vec<State>,
    pub starts: Starts,
}

impl LookaheadDfas {
    pub fn new(spec: &Spec, compiled: &Compiled) -> Self {
        // A DFA reads one sequence of tokens.
        if compiled.open.is_empty() || spec.has_overlaps() {
            return Self::default();
        }
        let classes = Classes::new(spec, compiled);
        let (mut states, mut starts) = subsets::build(spec, compiled, &classes);
        minimize::minimize(&mut states, &mut starts);
        Self { classes, states, starts }
    }

    /// A gap stands as the terminal of its number.
    pub fn edges(&self, state: &State) -> impl Iterator<Item = (TerminalId, Target)> {
        state.edges.iter().flat_map(|(&label, &target)| {
            let terminals = match label {
                Label::Class(class) => self.classes.get(class).members.clone(),
                Label::Gap(gap) => vec![TerminalId::new(gap as usize)],
            };
            terminals.into_iter().map(move |terminal| (terminal, target))
        })
    }
}
