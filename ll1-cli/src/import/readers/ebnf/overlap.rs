//! Whether two patterns can match the same text, by Glushkov's automaton: one state for each character.

use crate::import::class::{overlap, set_of};
use crate::import::expr::{Count, Expr};
use regex_syntax::hir::ClassUnicode;
use std::collections::BTreeSet;

pub struct Automaton {
    /// The characters that lead to each state.
    pub sets: Vec<ClassUnicode>,
    next: Vec<BTreeSet<usize>>,
    whole: Positions,
}

/// The states at which a subexpression can start and end.
#[derive(Default)]
struct Positions {
    first: Vec<usize>,
    last: Vec<usize>,
    is_nullable: bool,
}

impl Automaton {
    /// The pattern holds no names.
    pub fn new(pattern: &Expr) -> Self {
        let mut automaton = Self { sets: Vec::new(), next: Vec::new(), whole: Positions::default() };
        automaton.whole = automaton.add(pattern);
        automaton
    }

    fn add(&mut self, pattern: &Expr) -> Positions {
        match pattern {
            Expr::Class(class) => self.character(class.to_set()),
            Expr::Literal(text) => {
                let parts = text.chars().map(|it| self.character(set_of(it))).collect();
                self.sequence(parts)
            }
            Expr::Sequence(parts) => {
                let parts = parts.iter().map(|part| self.add(part)).collect();
                self.sequence(parts)
            }
            Expr::Repeat(body, repetition) => {
                let part = self.add(body);
                if repetition.count != Count::Optional {
                    self.link(&part.last, &part.first);
                }
                Positions { is_nullable: part.is_nullable || repetition.count != Count::Plus, ..part }
            }
            _ => pattern.children().iter().fold(Positions::default(), |mut all, part| {
                let part = self.add(part);
                all.first.extend(part.first);
                all.last.extend(part.last);
                Positions { is_nullable: all.is_nullable || part.is_nullable, ..all }
            }),
        }
    }

    fn character(&mut self, set: ClassUnicode) -> Positions {
        let state = self.sets.len();
        self.sets.push(set);
        self.next.push(BTreeSet::new());
        Positions { first: vec![state], last: vec![state], is_nullable: false }
    }

    fn sequence(&mut self, parts: Vec<Positions>) -> Positions {
        parts.into_iter().fold(
            Positions { is_nullable: true, ..Positions::default() },
            |mut all, mut part| {
                self.link(&all.last, &part.first);
                if all.is_nullable {
                    all.first.extend(part.first);
                }
                if part.is_nullable {
                    part.last.extend(all.last);
                }
                Positions {
                    first: all.first,
                    last: part.last,
                    is_nullable: all.is_nullable && part.is_nullable,
                }
            },
        )
    }

    fn link(&mut self, from: &[usize], to: &[usize]) {
        for &state in from {
            self.next[state].extend(to);
        }
    }

    fn union<'a>(&self, states: impl Iterator<Item = &'a usize>) -> ClassUnicode {
        ClassUnicode::new(states.flat_map(|&state| self.sets[state].iter().copied()))
    }

    pub fn first_characters(&self) -> ClassUnicode {
        self.union(self.whole.first.iter())
    }

    /// The characters with which a whole match can go on.
    pub fn continuations(&self) -> ClassUnicode {
        self.union(self.whole.last.iter().flat_map(|&state| &self.next[state]))
    }

    /// Whether both match some text that is not empty. Once the steps run out, they are taken to.
    pub fn ties_with(&self, other: &Self, steps: &mut usize) -> bool {
        let mut seen = BTreeSet::new();
        let mut pending = vec![(self.whole.first.clone(), other.whole.first.clone())];
        while let Some((own, others)) = pending.pop() {
            for pair @ (one, another) in
                own.iter().flat_map(|&one| others.iter().map(move |&another| (one, another)))
            {
                *steps = steps.saturating_sub(1);
                if *steps == 0 {
                    return true;
                } else if !overlap(&self.sets[one], &other.sets[another]) || !seen.insert(pair) {
                    continue;
                } else if self.whole.last.contains(&one) && other.whole.last.contains(&another) {
                    return true;
                }
                pending.push((
                    Vec::from_iter(self.next[one].clone()),
                    Vec::from_iter(other.next[another].clone()),
                ));
            }
        }
        false
    }
}
