//! NFAs with checks of the text ahead. A PEG's `a / b` is `a | !a b`, and its `a*` is `a* !a`.

use super::alphabet::{Alphabet, spelling};
use super::checks::Checks;
use super::dfa::Dfa;
use super::priority::Cut;
use super::subsets::{Nfa, State};
use crate::import::expr::{Count, Expr};
use std::collections::BTreeMap;

/// Steps for one question, and for all of a grammar.
const MAX_STEPS: usize = 3_000_000;
const MAX_TOTAL_STEPS: usize = 40_000_000;

/// What choices and repetitions mean.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Semantics {
    /// Any way through counts.
    Regular,
    /// The first alternative that matches is taken, and a repetition gives nothing back.
    Peg,
}

/// Each answer is none if the expression has a name in it, or the budget runs out.
pub struct Automata {
    pub alphabet: Alphabet,
    steps: usize,
}

impl Automata {
    pub fn new(alphabet: Alphabet) -> Self {
        Self { alphabet, steps: MAX_TOTAL_STEPS }
    }

    fn ask<T>(
        &mut self,
        semantics: Semantics,
        question: impl FnOnce(&mut Builder<'_>) -> Option<T>,
    ) -> Option<T> {
        let steps = self.steps.min(MAX_STEPS);
        let nfa = Nfa {
            states: vec![State::Accept],
            checks: Checks::default(),
            symbols: self.alphabet.size,
            steps,
        };
        let mut builder = Builder { alphabet: &self.alphabet, semantics, nfa, checks: BTreeMap::new() };
        let answer = question(&mut builder);
        self.steps -= steps - builder.nfa.steps;
        answer
    }

    /// The texts that it matches in full.
    pub fn language(&mut self, expr: &Expr) -> Option<Dfa> {
        self.ask(Semantics::Regular, |builder| {
            let start = builder.build(expr, Nfa::ACCEPT)?;
            builder.nfa.whole_texts(start)
        })
    }

    /// The texts that `all` matches in full, and `excepted` does not.
    pub fn difference(&mut self, all: &Expr, excepted: &Expr) -> Option<Dfa> {
        let others = self.language(excepted)?.complement();
        self.ask(Semantics::Regular, |builder| {
            let check = builder.nfa.checks.add(others);
            let start = builder.build(all, Nfa::ACCEPT)?;
            let start = builder.add(State::Check(check, start))?;
            builder.nfa.whole_texts(start)
        })
    }

    /// The language whose longest match is what a pattern with lazy loops matches.
    pub fn prioritised(&mut self, expr: &Expr, cut: Cut) -> Option<Dfa> {
        self.ask(Semantics::Regular, |builder| {
            let start = builder.build(expr, Nfa::ACCEPT)?;
            builder.nfa.prioritised(start, cut)
        })
    }

    /// The texts at whose start it matches.
    pub fn successes(&mut self, expr: &Expr, semantics: Semantics) -> Option<Dfa> {
        self.ask(semantics, |builder| builder.successes(expr))
    }

    /// A language whose longest match is always what the PEG takes, if there is one.
    pub fn as_token(&mut self, peg: &Expr) -> Option<Dfa> {
        self.ask(Semantics::Peg, |builder| {
            let start = builder.build(peg, Nfa::ACCEPT)?;
            builder.nfa.longest_matches(start)
        })
    }
}

struct Builder<'a> {
    alphabet: &'a Alphabet,
    semantics: Semantics,
    nfa: Nfa,
    /// Without this, each level of nesting would double the work.
    checks: BTreeMap<(*const Expr, bool), usize>,
}

impl Builder<'_> {
    fn add(&mut self, state: State) -> Option<usize> {
        self.nfa.steps = self.nfa.steps.checked_sub(1 + self.alphabet.size / 16)?;
        self.nfa.states.push(state);
        Some(self.nfa.states.len() - 1)
    }

    /// Gives the state from which `expr` leads to `next`.
    fn build(&mut self, expr: &Expr, next: usize) -> Option<usize> {
        match expr {
            Expr::Literal(_) | Expr::Caseless(_) | Expr::Class(_) => (spelling(expr).iter().rev())
                .try_fold(next, |next, set| self.add(State::Step(self.alphabet.symbols(set), next))),
            Expr::End => {
                let at_end = self.nfa.whole_texts(Nfa::ACCEPT)?;
                let check = self.nfa.checks.add(at_end);
                self.add(State::Check(check, next))
            }
            Expr::Sequence(parts) => parts.iter().rev().try_fold(next, |next, part| self.build(part, next)),
            Expr::Choice(parts) => {
                let Some((last, earlier)) = parts.split_last() else {
                    return self.add(State::Split(Vec::new()));
                };
                let last = self.build(last, next)?;
                earlier.iter().rev().try_fold(last, |others, part| {
                    let ways = vec![self.build(part, next)?, self.instead_of(part, others)?];
                    self.add(State::Split(ways))
                })
            }
            Expr::Repeat(body, repetition) => {
                let fork = self.add(State::Accept)?;
                let round =
                    self.build(body, if repetition.count == Count::Optional { next } else { fork })?;
                self.nfa.states[fork] = match repetition.is_lazy {
                    true => State::Lazy([next, round]),
                    false => State::Split(vec![round, self.instead_of(body, next)?]),
                };
                Some(if repetition.count == Count::Plus { round } else { fork })
            }
            Expr::Test(operand, holds) => self.check(operand, *holds, next),
            _ => None,
        }
    }

    fn instead_of(&mut self, rival: &Expr, next: usize) -> Option<usize> {
        if self.semantics == Semantics::Peg { self.check(rival, false, next) } else { Some(next) }
    }

    fn check(&mut self, operand: &Expr, holds: bool, next: usize) -> Option<usize> {
        let key = (std::ptr::from_ref(operand), holds);
        if !self.checks.contains_key(&key) {
            let successes = self.successes(operand)?;
            self.checks
                .insert(key, self.nfa.checks.add(if holds { successes } else { successes.complement() }));
        }
        self.add(State::Check(self.checks[&key], next))
    }

    fn any_text(&mut self) -> Option<usize> {
        let fork = self.add(State::Accept)?;
        let step = self.add(State::Step(vec![true; self.alphabet.size], fork))?;
        self.nfa.states[fork] = State::Split(vec![step, Nfa::ACCEPT]);
        Some(fork)
    }

    fn successes(&mut self, expr: &Expr) -> Option<Dfa> {
        let rest = self.any_text()?;
        let start = self.build(expr, rest)?;
        self.nfa.whole_texts(start)
    }
}
