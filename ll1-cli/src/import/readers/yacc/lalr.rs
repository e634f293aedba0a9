//! A grammar's LALR(1) automaton, with lookaheads as DeRemer and Pennello find them.

use super::bnf::Bnf;
use ll1_core::{ProductionId, RuleId, Symbol, TerminalSet, graph};
use std::collections::{BTreeMap, BTreeSet};

/// What is left for one import. PostgreSQL's grammar takes a few million.
pub struct Steps(usize);

impl Steps {
    pub const ALL: Self = Self(30_000_000);

    /// Nothing once they have run out.
    pub fn spend(&mut self, count: usize) -> Option<()> {
        self.0 = self.0.checked_sub(count)?;
        Some(())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct StateId(pub usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct GotoId(pub usize);

/// A production, and how much of it has been read.
pub type Item = (ProductionId, usize);

pub struct Automaton {
    /// The first is the start.
    pub states: Vec<State>,
    pub gotos: Vec<Goto>,
}

#[derive(Default)]
pub struct State {
    pub kernel: Vec<Item>,
    next: BTreeMap<Symbol, StateId>,
    pub gotos: BTreeMap<RuleId, GotoId>,
    pub shifts: TerminalSet,
    /// Each with its lookaheads.
    pub reductions: BTreeMap<ProductionId, TerminalSet>,
    /// The state and the symbol that first led here.
    source: Option<(StateId, Symbol)>,
}

/// A rule, as it is read from one state.
pub struct Goto {
    pub from: StateId,
    pub rule: RuleId,
    pub follow: TerminalSet,
}

impl Automaton {
    pub fn new(bnf: &Bnf, steps: &mut Steps) -> Option<Self> {
        let mut automaton = Self::without_lookaheads(bnf, steps)?;
        automaton.add_lookaheads(bnf, steps)?;
        Some(automaton)
    }

    /// The state before each symbol of a body, and the one after the last.
    pub fn path<'a>(&'a self, from: StateId, body: &'a [Symbol]) -> impl Iterator<Item = StateId> + 'a {
        let mut symbols = body.iter();
        std::iter::successors(Some(from), move |state| Some(self.states[state.0].next[symbols.next()?]))
    }

    /// The symbols of a shortest way into a state.
    pub fn prefix(&self, state: StateId) -> Vec<Symbol> {
        let way = std::iter::successors(self.states[state.0].source, |(from, _)| self.states[from.0].source);
        let mut prefix = Vec::from_iter(way.map(|(_, symbol)| symbol));
        prefix.reverse();
        prefix
    }

    fn without_lookaheads(bnf: &Bnf, steps: &mut Steps) -> Option<Self> {
        let mut states = vec![State { kernel: vec![(bnf.accept, 0)], ..State::default() }];
        let (mut gotos, mut numbers, mut current) = (Vec::new(), BTreeMap::new(), 0);
        while let Some(state) = states.get(current) {
            let (mut open, mut entered) = (state.kernel.clone(), BTreeSet::new());
            let mut kernels = BTreeMap::<Symbol, Vec<Item>>::new();
            while let Some((production, position)) = open.pop() {
                steps.spend(1)?;
                let Some(&symbol) = bnf.body(production).get(position) else { continue };
                kernels.entry(symbol).or_default().push((production, position + 1));
                if let Symbol::Rule(rule) = symbol
                    && entered.insert(rule)
                {
                    open.extend(bnf.productions(rule).map(|it| (it, 0)));
                }
            }
            for (symbol, mut kernel) in kernels {
                kernel.sort_unstable();
                let target = *numbers.entry(kernel).or_insert_with_key(|kernel| {
                    let source = Some((StateId(current), symbol));
                    states.push(State { kernel: kernel.clone(), source, ..State::default() });
                    StateId(states.len() - 1)
                });
                states[current].next.insert(symbol, target);
                if let Symbol::Terminal(token) = symbol {
                    states[current].shifts.insert(token);
                }
            }
            for rule in entered {
                states[current].gotos.insert(rule, GotoId(gotos.len()));
                gotos.push(Goto { from: StateId(current), rule, follow: TerminalSet::new() });
            }
            current += 1;
        }
        Some(Self { states, gotos })
    }

    fn add_lookaheads(&mut self, bnf: &Bnf, steps: &mut Steps) -> Option<()> {
        let (mut follow, mut reads, mut lookback) = (Vec::new(), Vec::new(), Vec::new());
        let mut includes = vec![Vec::new(); self.gotos.len()];
        for (goto, &Goto { from, rule, .. }) in self.gotos.iter().enumerate() {
            let target = &self.states[self.states[from.0].next[&Symbol::Rule(rule)].0];
            steps.spend(target.gotos.len())?;
            follow.push(target.shifts.clone());
            reads.push(target.gotos.iter().filter(|it| bnf.sets.nullable(*it.0)).map(|it| it.1.0).collect());
            for production in bnf.productions(rule) {
                let body = bnf.body(production);
                steps.spend(1 + body.len())?;
                let last_needed = body.iter().rposition(|&it| !bnf.sets.nullable_word(&[it]));
                for (position, state) in self.path(from, body).enumerate() {
                    match body.get(position) {
                        Some(Symbol::Rule(inner)) if Some(position) >= last_needed => {
                            includes[self.states[state.0].gotos[inner].0].push(goto);
                        }
                        Some(_) => {}
                        None => lookback.push((state, production, goto)),
                    }
                }
            }
        }
        close(&mut follow, &reads);
        close(&mut follow, &includes);
        for (state, production, goto) in lookback {
            self.states[state.0].reductions.entry(production).or_default().insert_all(&follow[goto]);
        }
        self.gotos.iter_mut().zip(follow).for_each(|(goto, follow)| goto.follow = follow);
        Some(())
    }
}

/// Adds to each set those that its edges reach.
fn close(sets: &mut [TerminalSet], edges: &[Vec<usize>]) {
    for members in graph::components(edges) {
        let mut all = TerminalSet::new();
        members.iter().flat_map(|it| edges[*it].iter().chain([it])).for_each(|&it| all.insert_all(&sets[it]));
        members.iter().for_each(|&member| sets[member] = all.clone());
    }
}
