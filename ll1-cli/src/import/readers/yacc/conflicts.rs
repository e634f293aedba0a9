//! Settles the automaton's conflicts as Bison does, and notes the moves that lose.

use super::bnf::Bnf;
use super::lalr::{Automaton, Item, State, StateId, Steps};
use super::read::{Associativity, Method};
use ll1_core::{ProductionId, RuleId, Symbol, TerminalId, TerminalSet};
use std::cmp::Ordering;
use std::collections::BTreeMap;

pub struct Settlement {
    /// By `StateId`.
    pub losses: Vec<Losses>,
    /// For each rule, a conflict on which the file's kind of parser may not agree with LALR(1).
    pub doubts: BTreeMap<RuleId, (StateId, TerminalId)>,
}

/// The tokens on which the moves of one state have lost.
#[derive(Default)]
pub struct Losses {
    /// No item of the kernel goes on with these. To refuse them there spares the rules that would start with them.
    pub kernel: TerminalSet,
    /// The other shifts.
    pub shifts: TerminalSet,
    pub reductions: BTreeMap<ProductionId, TerminalSet>,
}

impl Losses {
    /// The tokens that must not come next at an item of the state.
    pub fn at(&self, (production, position): Item, bnf: &Bnf) -> TerminalSet {
        match bnf.body(production).get(position) {
            None => self.reductions.get(&production).cloned().unwrap_or_default(),
            Some(&Symbol::Terminal(token)) if self.shifts.contains(token) => TerminalSet::from_iter([token]),
            Some(_) if position > 0 => self.kernel.clone(),
            Some(_) => TerminalSet::new(),
        }
    }
}

pub fn settle(bnf: &Bnf, automaton: &Automaton, method: Method, steps: &mut Steps) -> Option<Settlement> {
    let mut settlement = Settlement { losses: Vec::new(), doubts: BTreeMap::new() };
    for (index, state) in automaton.states.iter().enumerate() {
        let (mut losses, mut claimed, mut contested) =
            (Losses::default(), state.shifts.clone(), TerminalSet::new());
        for lookaheads in state.reductions.values() {
            contested.insert_all(&claimed.intersection(lookaheads));
            claimed.insert_all(lookaheads);
        }
        for token in contested.iter() {
            steps.spend(state.reductions.len())?;
            let rivals = rivals(bnf, state, token);
            let (shifts, mut winners) = by_precedence(bnf, &rivals, token, state.shifts.contains(token));
            // A canonical automaton may not have the lookahead that beats a shift here.
            let is_doubtful = match method {
                Method::Lalr => false,
                Method::Lr => !shifts,
                Method::Glr => usize::from(shifts) + winners.len() > 1,
            };
            if is_doubtful {
                settlement.doubts.entry(rivals[rivals.len() - 1].rule).or_insert((StateId(index), token));
            } else {
                winners.truncate(usize::from(!shifts));
            }
            let is_empty = |production: &ProductionId| bnf.body(*production).is_empty();
            let ends_kernel = index > 0 && !shifts && !winners.iter().any(is_empty);
            if ends_kernel {
                losses.kernel.insert(token);
            } else if !shifts {
                losses.shifts.insert(token);
            }
            for loser in rivals.iter().filter(|it| !(winners.contains(it) || ends_kernel && is_empty(it))) {
                losses.reductions.entry(*loser).or_default().insert(token);
            }
        }
        settlement.losses.push(losses);
    }
    Some(settlement)
}

/// The reductions on a token, in the order of the file. An action comes before its alternative.
fn rivals(bnf: &Bnf, state: &State, token: TerminalId) -> Vec<ProductionId> {
    let mut rivals =
        Vec::from_iter(state.reductions.iter().filter(|it| it.1.contains(token)).map(|it| *it.0));
    rivals.sort_by_key(|&it| (bnf.standing(it).rank, !bnf.is_action(it.rule)));
    rivals
}

/// Whether the shift is left, and the reductions that are.
fn by_precedence(
    bnf: &Bnf,
    rivals: &[ProductionId],
    token: TerminalId,
    mut shifts: bool,
) -> (bool, Vec<ProductionId>) {
    let mut left = Vec::new();
    for &production in rivals {
        let levels = bnf.standing(production).level.zip(bnf.tokens[token.index()].level).filter(|_| shifts);
        match levels.map(|((own, _), (next, associativity))| (own.cmp(&next), associativity)) {
            Some((Ordering::Less, _) | (Ordering::Equal, Associativity::Right)) => continue,
            Some((Ordering::Greater, _) | (_, Associativity::Left)) => shifts = false,
            Some((_, Associativity::None)) => return (false, Vec::new()),
            Some((_, Associativity::Undeclared)) | None => {}
        }
        left.push(production);
    }
    (shifts, left)
}
