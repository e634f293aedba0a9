//! A plain, slow parser that says what the manual's rules for ties mean. It shares no code with the library.
//!
//! It is memoised recursive descent that lists the ends of each symbol, the winner of a tie first.

use crate::ebnf::{Alternative, Ebnf, Item, RULES};
use crate::seeded::Random;
use std::collections::BTreeSet;
use std::rc::Rc;

#[derive(Clone, Copy)]
enum Symbol {
    Token(&'static str),
    Choice(usize),
    /// Starts a node, which adopts this many nodes before it.
    Open(usize),
    Close {
        rule: usize,
        alternative: usize,
    },
    Action(usize),
}

/// A grammar as choices between sequences, each in the order of ties. The rules come first.
pub struct Reference {
    choices: Vec<Vec<Vec<Symbol>>>,
    /// The least height of a derivation of each choice.
    heights: Vec<Option<usize>>,
}

#[derive(Debug, PartialEq)]
pub enum Outcome {
    /// `actions` has each token, and the id of each alternative where it ends.
    Sentence {
        tree: String,
        actions: Vec<String>,
    },
    Error {
        place: usize,
        expected: BTreeSet<String>,
    },
}

impl Reference {
    /// A random grammar whose rules all derive something. It has direct left recursion only if that is asked for.
    pub fn random(random: &mut Random, left_recursion: bool) -> (Ebnf, Self) {
        loop {
            let grammar = Ebnf::random(random, left_recursion);
            if let Some(reference) = Self::new(&grammar, left_recursion) {
                return (grammar, reference);
            }
        }
    }

    fn new(grammar: &Ebnf, left_recursion: bool) -> Option<Self> {
        let mut this = Self { choices: vec![Vec::new(); grammar.rules.len()], heights: Vec::new() };
        for (rule, alternatives) in grammar.rules.iter().enumerate() {
            let tail = this.add(Vec::new());
            for (index, alternative) in in_order(alternatives) {
                let loops = left_recursion && alternative.items.first() == Some(&Item::Rule(rule));
                let mut body = vec![Symbol::Open(loops.into())];
                body.extend(this.sequence(alternative, loops.into()));
                body.extend([Symbol::Close { rule, alternative: index }, Symbol::Choice(tail)]);
                this.choices[if loops { tail } else { rule }].push(body);
            }
            this.choices[tail].push(Vec::new());
        }
        this.heights = vec![None; this.choices.len()];
        for _ in 0..this.choices.len() {
            let least = |bodies: &Vec<Vec<Symbol>>| bodies.iter().filter_map(|body| this.height(body)).min();
            this.heights = this.choices.iter().map(least).collect();
        }
        (this.heights.iter().all(Option::is_some) && !this.is_left_recursive()).then_some(this)
    }

    fn add(&mut self, bodies: Vec<Vec<Symbol>>) -> usize {
        self.choices.push(bodies);
        self.choices.len() - 1
    }

    fn sequence(&mut self, alternative: &Alternative, skipped: usize) -> Vec<Symbol> {
        let items = alternative.items[skipped..].iter().flat_map(|item| self.item(item));
        items.chain([Symbol::Action(alternative.id)]).collect()
    }

    fn bodies(&mut self, alternatives: &[Alternative]) -> Vec<Vec<Symbol>> {
        in_order(alternatives).map(|(_, it)| self.sequence(it, 0)).collect()
    }

    fn item(&mut self, item: &Item) -> Vec<Symbol> {
        match item {
            Item::Token(token) => vec![Symbol::Token(token)],
            Item::Rule(rule) => vec![Symbol::Choice(*rule)],
            Item::Group(alternatives) => {
                let bodies = self.bodies(alternatives);
                vec![Symbol::Choice(self.add(bodies))]
            }
            Item::Repeat(element, suffix) => {
                let (mut bodies, preferred) = match &**element {
                    Item::Group(alternatives) => {
                        (self.bodies(alternatives), alternatives.iter().filter(|it| it.preferred).count())
                    }
                    _ => (vec![self.item(element)], 0),
                };
                if *suffix != "?" {
                    bodies.iter_mut().for_each(|body| body.push(Symbol::Choice(self.choices.len())));
                }
                // The end of a lazy list counts as a last alternative with `#[prefer]`.
                let end = if matches!(*suffix, "*?" | "+?") { preferred } else { bodies.len() };
                let optional = self.add([&bodies[..end], &[Vec::new()], &bodies[end..]].concat());
                vec![Symbol::Choice(if suffix.starts_with('+') { self.add(bodies) } else { optional })]
            }
        }
    }

    fn height(&self, body: &[Symbol]) -> Option<usize> {
        body.iter().try_fold(0, |height, symbol| match symbol {
            Symbol::Choice(choice) => Some(height.max(self.heights[*choice]? + 1)),
            _ => Some(height),
        })
    }

    fn is_left_recursive(&self) -> bool {
        // A choice is settled, with whether it can be empty, once all the choices that can start it are.
        let mut nullable: Vec<Option<bool>> = vec![None; self.choices.len()];
        for _ in 0..self.choices.len() {
            let of_symbol = |symbol: &Symbol| match symbol {
                Symbol::Token(_) => Some(false),
                Symbol::Choice(choice) => nullable[*choice],
                _ => Some(true),
            };
            let of_body =
                |body: &Vec<_>| body.iter().map(of_symbol).find(|&it| it != Some(true)).unwrap_or(Some(true));
            let of_choice =
                |bodies: &Vec<_>| bodies.iter().try_fold(false, |any, body| Some(any | of_body(body)?));
            nullable = self.choices.iter().map(of_choice).collect();
        }
        nullable.contains(&None)
    }

    /// A sentence that stops growing at about `length` tokens.
    pub fn sentence(&self, random: &mut Random, length: usize) -> Vec<&'static str> {
        let (mut words, mut stack) = (Vec::new(), vec![Symbol::Choice(0)]);
        let mut fuel = 20 * length;
        while let Some(symbol) = stack.pop() {
            match symbol {
                Symbol::Token(token) => words.push(token),
                Symbol::Choice(choice) => {
                    let bodies = self.choices[choice].iter();
                    fuel = fuel.saturating_sub(1);
                    let body = if fuel == 0 || words.len() + stack.len() / 4 >= length {
                        bodies.min_by_key(|body| self.height(body))
                    } else {
                        // A low stack is about to end the sentence, so the highest of several draws is taken.
                        let draws = if stack.len() < 12 { 5 } else { 1 };
                        let draw = |_| &self.choices[choice][random.below(bodies.len())];
                        (0..draws).map(draw).max_by_key(|body| self.height(body))
                    };
                    stack.extend(body.unwrap().iter().rev());
                }
                _ => {}
            }
        }
        words
    }

    pub fn parse(&self, words: &[&str]) -> Outcome {
        let memo = vec![vec![None; words.len() + 1]; self.choices.len()];
        let mut run =
            Run { choices: &self.choices, words, memo, tried: vec![BTreeSet::new(); words.len() + 1] };
        let ends = run.ends(Symbol::Choice(0), 0);
        if !ends.contains(&words.len()) {
            ends.iter().for_each(|&end| _ = run.tried[end].insert("end of input"));
            let place = run.tried.iter().rposition(|tried| !tried.is_empty()).unwrap();
            return Outcome::Error {
                place,
                expected: run.tried[place].iter().map(|&it| it.into()).collect(),
            };
        }
        let (mut nodes, mut starts, mut actions) = (Vec::<String>::new(), Vec::new(), Vec::new());
        let mut stack = vec![(Symbol::Choice(0), 0, words.len())];
        while let Some((symbol, start, end)) = stack.pop() {
            match symbol {
                Symbol::Choice(choice) => {
                    let parts = self.choices[choice].iter().find_map(|body| run.split(body, start, end));
                    stack.extend(parts.unwrap());
                }
                Symbol::Token(token) => {
                    nodes.push(token.into());
                    actions.push(token.into());
                }
                Symbol::Open(adopted) => starts.push(nodes.len() - adopted),
                Symbol::Close { rule, alternative } => {
                    let children = nodes.split_off(starts.pop().unwrap()).concat();
                    nodes.push(format!("{}{alternative}({children})", RULES[rule]));
                }
                Symbol::Action(id) => actions.push(id.to_string()),
            }
        }
        Outcome::Sentence { tree: nodes.concat(), actions }
    }
}

fn in_order(alternatives: &[Alternative]) -> impl Iterator<Item = (usize, &Alternative)> {
    let those =
        move |preferred| alternatives.iter().enumerate().filter(move |(_, it)| it.preferred == preferred);
    those(true).chain(those(false))
}

struct Run<'a> {
    choices: &'a [Vec<Vec<Symbol>>],
    words: &'a [&'a str],
    memo: Vec<Vec<Option<Rc<[usize]>>>>,
    /// The tokens that some reading asked for at each place.
    tried: Vec<BTreeSet<&'static str>>,
}

impl Run<'_> {
    fn ends(&mut self, symbol: Symbol, start: usize) -> Rc<[usize]> {
        match symbol {
            Symbol::Token(token) => {
                self.tried[start].insert(token);
                (self.words.get(start) == Some(&token)).then_some(start + 1).into_iter().collect()
            }
            Symbol::Choice(choice) => self.memo[choice][start].clone().unwrap_or_else(|| {
                let bodies = self.choices[choice].iter();
                let ends: Vec<_> = bodies.map(|body| self.sequence_ends(body, start).into()).collect();
                let ends = self.without_repeats(&ends).into();
                self.memo[choice][start].insert(ends).clone()
            }),
            _ => Rc::new([start]),
        }
    }

    fn sequence_ends(&mut self, body: &[Symbol], start: usize) -> Vec<usize> {
        let matching = body.iter().filter(|symbol| matches!(symbol, Symbol::Token(_) | Symbol::Choice(_)));
        matching.fold(vec![start], |starts, &symbol| {
            let ends: Vec<_> = starts.into_iter().map(|start| self.ends(symbol, start)).collect();
            self.without_repeats(&ends)
        })
    }

    fn without_repeats(&self, lists: &[Rc<[usize]>]) -> Vec<usize> {
        let (mut seen, mut ends) = (vec![false; self.words.len() + 1], Vec::new());
        let seen = &mut seen[..];
        for list in lists {
            for &end in &**list {
                if !seen[end] {
                    seen[end] = true;
                    ends.push(end);
                }
            }
        }
        ends
    }

    /// The span of each symbol in the winning reading of `body` from `start` to `end`, the last symbol first.
    fn split(&mut self, body: &[Symbol], start: usize, end: usize) -> Option<Vec<(Symbol, usize, usize)>> {
        let Some((&first, rest)) = body.split_first() else { return (start == end).then(Vec::new) };
        self.ends(first, start).iter().filter(|&&middle| middle <= end).find_map(|&middle| {
            let mut parts = self.split(rest, middle, end)?;
            parts.push((first, start, middle));
            Some(parts)
        })
    }
}
