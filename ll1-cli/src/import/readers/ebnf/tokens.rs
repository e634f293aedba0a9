//! Picks the rules that become tokens, such as `number = digit {digit}`.
//!
//! A *candidate* is a rule without recursion that repeats a set of characters. It stays a rule where the longest
//! match would lose sentences.

use super::overlap::Automaton;
use super::sets::CharacterSets;
use crate::import::class::{Class, overlap, set_of};
use crate::import::expr::{Count, Expr};
use crate::import::model::{Grammar, Lexeme, Role, definitions, passable};
use ll1_core::graph;
use regex_syntax::hir::ClassUnicode;
use std::collections::{BTreeMap, BTreeSet};

/// Characters and operators in a candidate, with the rules that it uses written out.
const MAX_CANDIDATE_SIZE: usize = 200;
const MAX_CANDIDATES: usize = 200;
/// For all comparisons of candidates with one another.
const MAX_STEPS: usize = 500_000;
/// `{"a" | "b"}` more likely lists tokens than letters, unless it has this many.
const MIN_ALPHABET: usize = 8;

type Candidates = BTreeMap<usize, Automaton>;

/// Tells whether the grammar leaves white space unsaid, so that it may stand between any two tokens.
pub fn extract(grammar: &mut Grammar) -> bool {
    let (graph, sets) = (grammar.rule_graph(), CharacterSets::new(grammar));
    let patterns = written_out(grammar, &graph, &sets);
    let is_candidate =
        |&rule: &usize| grammar.rules[rule].bodies().any(|body| repeats_characters(body, &sets));
    let candidates = (1..graph.len())
        .filter(is_candidate)
        .filter_map(|rule| Some((rule, Automaton::new(patterns[rule].as_ref()?))));
    let mut candidates: Candidates = candidates.take(MAX_CANDIDATES).collect();
    let blanks = Class { ranges: vec![('\t', '\r'), (' ', ' ')], ..Class::default() }.to_set();
    let mut steps = MAX_STEPS;
    loop {
        let level = ParserLevel::new(grammar, &graph, &candidates);
        let mut all_starts = level
            .candidates
            .iter()
            .map(|candidate| candidates[candidate].first_characters())
            .chain(level.starts.clone());
        let is_spaced = !all_starts.any(|start| overlap(&start, &blanks))
            && !level.is_one_candidate(&patterns, grammar, &sets);
        let lossy = level.lossy_candidates(grammar, &candidates, is_spaced, &mut steps);
        if lossy.is_empty() {
            declare(grammar, &graph, &level, &sets);
            return is_spaced;
        }
        candidates.retain(|candidate, _| !lossy.contains(candidate));
    }
}

/// For each rule that is regular and small, its pattern with no names in it.
fn written_out(grammar: &Grammar, graph: &[Vec<usize>], sets: &CharacterSets) -> Vec<Option<Expr>> {
    let (indices, mut patterns) = (grammar.rule_indices(), vec![None::<Expr>; graph.len()]);
    for rule in graph::components(graph).concat() {
        let body = grammar.rules[rule].body();
        let mut size = 0_usize;
        body.visit(&mut |part| {
            size = size.saturating_add(match part {
                Expr::Name(name) => indices
                    .get(name.as_str())
                    .and_then(|&used| patterns[used].as_ref())
                    .map_or(usize::MAX, weight),
                Expr::End => usize::MAX,
                Expr::Literal(text) => text.len(),
                _ => 1,
            });
        });
        patterns[rule] = match sets.0.get(&grammar.rules[rule].name) {
            Some(set) => Some(Expr::class(Class::from_set(set))),
            None if size > MAX_CANDIDATE_SIZE => None,
            None => Some(body.map(&mut |part| match &part {
                Expr::Name(name) => patterns[indices[name]].clone().unwrap_or(part),
                _ => part,
            })),
        };
    }
    patterns
}

fn weight(pattern: &Expr) -> usize {
    if let Expr::Literal(text) = pattern {
        text.len()
    } else {
        1 + pattern.children().iter().map(weight).sum::<usize>()
    }
}

fn repeats_characters(body: &Expr, sets: &CharacterSets) -> bool {
    let is_alphabet = |part: &Expr| match part {
        Expr::Class(_) => true,
        Expr::Name(name) => sets.0.get(name).is_some_and(|set| {
            set.iter().any(|range| {
                (range.start()..=range.end()).take(128).any(|it| it.is_alphanumeric() || it.is_whitespace())
            })
        }),
        _ => false,
    };
    body.contains(&|part| match part {
        Expr::Repeat(body, repetition) if repetition.count != Count::Optional => {
            body.alternatives().iter().any(is_alphabet)
                || body.alternatives().len() >= MIN_ALPHABET && sets.of(body).is_some()
        }
        _ => false,
    })
}

/// What the parser would see if these candidates were tokens.
struct ParserLevel {
    rules: Vec<usize>,
    candidates: Vec<usize>,
    /// The first characters of each literal and class in those rules.
    starts: Vec<ClassUnicode>,
}

impl ParserLevel {
    fn new(grammar: &Grammar, graph: &[Vec<usize>], candidates: &Candidates) -> Self {
        let mut cut = graph.to_vec();
        candidates.keys().for_each(|&candidate| cut[candidate].clear());
        let reached = graph::reachable(&cut, [0]);
        let (candidates, rules): (_, Vec<usize>) =
            (0..graph.len()).filter(|&rule| reached[rule]).partition(|rule| candidates.contains_key(rule));
        let mut starts = Vec::new();
        for body in rules.iter().flat_map(|&rule| grammar.rules[rule].bodies()) {
            body.visit(&mut |part| starts.extend(first_of_terminal(part)));
        }
        Self { rules, candidates, starts }
    }

    /// A grammar of one candidate, such as a number or a date, has no blanks between its characters.
    fn is_one_candidate(&self, patterns: &[Option<Expr>], grammar: &Grammar, sets: &CharacterSets) -> bool {
        let spells = |body: &Expr| {
            repeats_characters(body, sets) || body.contains(&|part| matches!(part, Expr::Class(_)))
        };
        patterns[0].is_some()
            && self.candidates.is_empty()
            && self.rules.iter().any(|&rule| grammar.rules[rule].bodies().any(spells))
    }

    /// With blanks between tokens, only a tie loses. Without, so does any start that two terminals share, and a
    /// character that may either go on with a candidate or follow it.
    fn lossy_candidates(
        &self,
        grammar: &Grammar,
        candidates: &Candidates,
        is_spaced: bool,
        steps: &mut usize,
    ) -> BTreeSet<usize> {
        let others = ClassUnicode::new(self.starts.iter().flat_map(|set| set.iter().copied()));
        let classes = self.classes(grammar);
        let is_lossy = |candidate: &usize| {
            let own = &candidates[candidate];
            let mut competitors =
                self.candidates.iter().filter(|&other| other != candidate).map(|other| &candidates[other]);
            if is_spaced {
                return overlap(&own.first_characters(), &classes)
                    || competitors.any(|other| own.ties_with(other, steps));
            }
            let mut contested = own.first_characters();
            contested.union(&own.continuations());
            overlap(&contested, &others)
                || competitors.any(|other| overlap(&contested, &other.first_characters()))
                || overlap(&own.continuations(), &own.first_characters())
                    && self.can_stand_twice(grammar, *candidate)
        };
        self.candidates.iter().copied().filter(is_lossy).collect()
    }

    /// Whether the candidate is written twice in a row, as in `digits digits`.
    fn can_stand_twice(&self, grammar: &Grammar, candidate: usize) -> bool {
        let is_pair = |pair: &[Expr]| pair.iter().all(|item| item.is_name(&grammar.rules[candidate].name));
        let mut bodies = self.rules.iter().flat_map(|&rule| grammar.rules[rule].bodies());
        bodies.any(|body| body.contains(&|part| part.items().windows(2).any(is_pair)))
    }

    /// The characters of the classes in the parser's rules.
    fn classes(&self, grammar: &Grammar) -> ClassUnicode {
        let mut all = ClassUnicode::empty();
        for body in self.rules.iter().flat_map(|&rule| grammar.rules[rule].bodies()) {
            body.visit(&mut |part| {
                if let Expr::Class(class) = part {
                    all.union(&class.to_set());
                }
            });
        }
        all
    }
}

fn first_of_terminal(part: &Expr) -> Option<ClassUnicode> {
    match part {
        Expr::Literal(text) => text.chars().next().map(set_of),
        Expr::Class(class) => Some(class.to_set()),
        _ => None,
    }
}

/// Candidates become tokens, and the rules inside them fragments. A token is never empty, so a candidate that can be
/// is optional where it is used.
fn declare(grammar: &mut Grammar, graph: &[Vec<usize>], level: &ParserLevel, sets: &CharacterSets) {
    let is_inside = graph::reachable(
        graph,
        level.candidates.iter().flat_map(|&candidate| graph[candidate].iter().copied()),
    );
    let is_above = {
        let mut cut = graph.to_vec();
        level.candidates.iter().for_each(|&candidate| cut[candidate].clear());
        graph::reachable(&cut, (0..graph.len()).filter(|&rule| rule == 0 || !is_inside[rule]))
    };
    let nullable = passable(definitions(&grammar.rules), &|_| false);
    let optional: BTreeSet<String> = level
        .candidates
        .iter()
        .map(|&candidate| grammar.rules[candidate].name.clone())
        .filter(|name| nullable.contains(name))
        .collect();
    let (mut names, mut renamed) = (grammar.taken_names(), BTreeMap::new());
    let mut lexemes: Vec<Lexeme> = Vec::new();
    for (index, mut rule) in std::mem::take(&mut grammar.rules).into_iter().enumerate() {
        let is_candidate = level.candidates.contains(&index);
        if is_candidate || is_inside[index] {
            let mut lexeme =
                rule.clone().into_lexeme(if is_candidate { Role::Token } else { Role::Fragment });
            if let Some(set) = sets.0.get(&rule.name).filter(|_| rule.names().next().is_none()) {
                lexeme.pattern = Expr::class(Class::from_set(set));
            }
            if !is_candidate && is_above[index] {
                lexeme.name = names.fresh(&format!("{}_text", rule.name));
                lexeme.comments = Default::default();
                renamed.insert(rule.name.clone(), lexeme.name.clone());
            }
            lexemes.push(lexeme);
        }
        if !is_candidate && is_above[index] {
            rule.replace(&mut |part| match &part {
                Expr::Name(name) if optional.contains(name) => part.repeat(Count::Optional.greedy()),
                _ => part,
            });
            grammar.rules.push(rule);
        }
    }
    for lexeme in &mut lexemes {
        lexeme.pattern.replace(&mut |part| match &part {
            Expr::Name(name) => renamed.get(name).cloned().map_or(part, Expr::Name),
            _ => part,
        });
    }
    grammar.lexemes.extend(lexemes);
}
