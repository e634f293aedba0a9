//! The conflicts of a grammar's LALR(1) automaton, with lookaheads as DeRemer and Pennello find them.

use ll1_core::graph;
use ll1_core::{TerminalId, TerminalSet};
use std::collections::{BTreeMap, BTreeSet};

/// Items made, and symbols walked. PostgreSQL's grammar takes a few million.
const MAX_STEPS: usize = 20_000_000;

/// Rules are numbered first, then tokens. The last production is the start's, and its last symbol the end of input.
pub struct Bnf {
    pub rule_count: usize,
    pub productions: Vec<(usize, Vec<usize>)>,
}

/// A production, and how much of it has been read.
pub type Item = (usize, usize);

pub struct Conflict {
    /// The symbols of a shortest way into its state.
    pub prefix: Vec<usize>,
    pub token: usize,
    pub reductions: Vec<usize>,
    /// The items of the state's kernel that go on with the token, directly or through a rule.
    pub shifts: Vec<Item>,
}

struct State {
    kernel: Vec<Item>,
    next: BTreeMap<usize, usize>,
    /// The state and the symbol that first led here.
    source: Option<(usize, usize)>,
}

impl Bnf {
    /// Nothing if the automaton is too large. `visit` is called for each, since there may be millions.
    pub fn visit_conflicts(&self, visit: &mut dyn FnMut(Conflict)) -> Option<()> {
        let (mut steps, mut by_head) = (MAX_STEPS, vec![Vec::new(); self.rule_count]);
        self.productions.iter().enumerate().for_each(|(index, (head, _))| by_head[*head].push(index));
        let (states, nullable) = (self.states(&by_head, &mut steps)?, self.nullable());
        let gotos = states
            .iter()
            .enumerate()
            .flat_map(|(from, it)| it.next.range(..self.rule_count).map(move |(&rule, _)| (from, rule)));
        let gotos: BTreeMap<(usize, usize), usize> = gotos.zip(0..).collect();
        let (mut reads, mut includes) = (vec![Vec::new(); gotos.len()], vec![Vec::new(); gotos.len()]);
        let (mut follow, mut lookback) =
            (Vec::new(), vec![BTreeMap::<usize, Vec<usize>>::new(); states.len()]);
        for (&(from, rule), &goto) in &gotos {
            let target = states[from].next[&rule];
            follow.push(TerminalSet::from_iter(
                states[target]
                    .next
                    .range(self.rule_count..)
                    .map(|(&it, _)| TerminalId::new(it - self.rule_count)),
            ));
            reads[goto].extend(
                gotos.range((target, 0)..(target + 1, 0)).filter(|(it, _)| nullable[it.1]).map(|(_, &it)| it),
            );
            for &production in &by_head[rule] {
                let (body, mut state) = (&self.productions[production].1, from);
                steps = steps.checked_sub(1 + body.len())?;
                let last_needed = body.iter().rposition(|&it| nullable.get(it) != Some(&true));
                for (place, &symbol) in body.iter().enumerate() {
                    if symbol < self.rule_count && Some(place) >= last_needed {
                        includes[gotos[&(state, symbol)]].push(goto);
                    }
                    state = states[state].next[&symbol];
                }
                lookback[state].entry(production).or_default().push(goto);
            }
        }
        close(&mut follow, &reads);
        close(&mut follow, &includes);
        let firsts = self.firsts(&nullable);
        for (index, (state, reductions)) in states.iter().zip(lookback).enumerate() {
            if reductions.len() < 2 && state.next.is_empty() {
                continue;
            }
            let mut by_token: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
            for (production, gotos) in reductions {
                let tokens = union(gotos.into_iter(), &follow);
                steps = steps.checked_sub(tokens.len())?;
                tokens.iter().for_each(|it| {
                    by_token.entry(self.rule_count + it.index()).or_default().push(production)
                });
            }
            for (token, reductions) in
                by_token.into_iter().filter(|(token, it)| it.len() > 1 || state.next.contains_key(token))
            {
                let goes_on = |&(production, place): &Item| {
                    let leading = self.leading(&self.productions[production].1[place..], &nullable);
                    leading.iter().any(|&it| {
                        it == token
                            || firsts
                                .get(it)
                                .is_some_and(|set| set.contains(TerminalId::new(token - self.rule_count)))
                    })
                };
                let way = std::iter::successors(states[index].source, |&(from, _)| states[from].source);
                let mut prefix = Vec::from_iter(way.map(|(_, symbol)| symbol));
                prefix.reverse();
                steps = steps.checked_sub(state.kernel.len() + prefix.len())?;
                visit(Conflict {
                    prefix,
                    token,
                    reductions,
                    shifts: state.kernel.iter().copied().filter(goes_on).collect(),
                });
            }
        }
        Some(())
    }

    fn states(&self, by_head: &[Vec<usize>], steps: &mut usize) -> Option<Vec<State>> {
        let start = vec![(self.productions.len() - 1, 0)];
        let (mut states, mut numbers) =
            (vec![State { kernel: start, next: BTreeMap::new(), source: None }], BTreeMap::new());
        let mut current = 0;
        while let Some(state) = states.get(current) {
            let (mut open, mut entered, mut kernels) =
                (state.kernel.clone(), BTreeSet::new(), BTreeMap::<usize, Vec<Item>>::new());
            while let Some((production, place)) = open.pop() {
                *steps = steps.checked_sub(1)?;
                let Some(&symbol) = self.productions[production].1.get(place) else { continue };
                kernels.entry(symbol).or_default().push((production, place + 1));
                if symbol < self.rule_count && entered.insert(symbol) {
                    open.extend(by_head[symbol].iter().map(|&it| (it, 0)));
                }
            }
            for (symbol, mut kernel) in kernels {
                kernel.sort_unstable();
                let target = *numbers.entry(kernel).or_insert_with_key(|kernel| {
                    states.push(State {
                        kernel: kernel.clone(),
                        next: BTreeMap::new(),
                        source: Some((current, symbol)),
                    });
                    states.len() - 1
                });
                states[current].next.insert(symbol, target);
            }
            current += 1;
        }
        Some(states)
    }

    fn nullable(&self) -> Vec<bool> {
        let (mut nullable, mut users) = (vec![false; self.rule_count], vec![Vec::new(); self.rule_count]);
        for production in &self.productions {
            production
                .1
                .iter()
                .filter(|&&it| it < self.rule_count)
                .for_each(|&it| users[it].push(production));
        }
        let mut open = Vec::from_iter(&self.productions);
        while let Some((head, body)) = open.pop() {
            if !nullable[*head] && body.iter().all(|&it| nullable.get(it) == Some(&true)) {
                nullable[*head] = true;
                open.append(&mut users[*head]);
            }
        }
        nullable
    }

    /// The symbols that can give a word's first token.
    fn leading<'a>(&self, word: &'a [usize], nullable: &[bool]) -> &'a [usize] {
        word.split_inclusive(|&it| it >= self.rule_count || !nullable[it]).next().unwrap_or_default()
    }

    fn firsts(&self, nullable: &[bool]) -> Vec<TerminalSet> {
        let (mut sets, mut edges) =
            (vec![TerminalSet::new(); self.rule_count], vec![Vec::new(); self.rule_count]);
        for (head, body) in &self.productions {
            for &symbol in self.leading(body, nullable) {
                match symbol.checked_sub(self.rule_count) {
                    Some(token) => _ = sets[*head].insert(TerminalId::new(token)),
                    None => edges[*head].push(symbol),
                }
            }
        }
        close(&mut sets, &edges);
        sets
    }
}

fn union(members: impl Iterator<Item = usize>, sets: &[TerminalSet]) -> TerminalSet {
    let mut all = TerminalSet::new();
    members.for_each(|member| all.insert_all(&sets[member]));
    all
}

/// Adds to each set those that its edges reach.
fn close(sets: &mut [TerminalSet], edges: &[Vec<usize>]) {
    for members in graph::components(edges) {
        let all = union(members.iter().flat_map(|&it| edges[it].iter().copied().chain([it])), sets);
        members.iter().for_each(|&member| sets[member] = all.clone());
    }
}
