//! Seeded random EBNF grammars. Nothing here uses the library.

use crate::seeded::Random;

pub const TOKENS: [&str; 4] = ["a", "b", "c", "d"];
pub const RULES: [&str; 4] = ["S", "A", "B", "C"];

impl Random {
    /// Inserts, deletes or replaces one word, or cuts the rest off. Half of the edits are near the end.
    pub fn damage(&mut self, words: &[&'static str]) -> Vec<&'static str> {
        let reach = self.pick(&[words.len(), words.len().min(2)]);
        let place = words.len() - self.below(reach + 1);
        let (removed, added) = self.pick(&[(0, 1), (1, 0), (1, 1), (words.len(), 0)]);
        let rest = &words[words.len().min(place + removed)..];
        [&words[..place], &[self.pick(&TOKENS)][..added], rest].concat()
    }
}

#[derive(PartialEq)]
pub enum Item {
    Token(&'static str),
    Rule(usize),
    Group(Vec<Alternative>),
    /// With one of the suffixes `?`, `*`, `+`, `*?` and `+?`.
    Repeat(Box<Item>, &'static str),
}

#[derive(PartialEq)]
pub struct Alternative {
    /// Counts the alternatives in the order of the text.
    pub id: usize,
    pub preferred: bool,
    pub items: Vec<Item>,
}

pub struct Ebnf {
    pub rules: Vec<Vec<Alternative>>,
}

struct Generator<'random> {
    random: &'random mut Random,
    tokens: &'static [&'static str],
    rules: usize,
    alternatives: usize,
}

impl Generator<'_> {
    fn alternatives(&mut self, depth: usize, left_recursive: Option<usize>) -> Vec<Alternative> {
        let count = 1 + self.random.below(3 - depth.min(1));
        (0..count).map(|_| self.alternative(depth, left_recursive)).collect()
    }

    fn alternative(&mut self, depth: usize, left_recursive: Option<usize>) -> Alternative {
        let id = self.alternatives;
        self.alternatives += 1;
        let mut items = Vec::from_iter(left_recursive.filter(|_| self.random.below(4) == 0).map(Item::Rule));
        let length = self.random.pick(&[0, 1, 1, 1, 2, 2, 2, 3]);
        items.extend((0..length).map(|_| self.item(depth)));
        Alternative { id, preferred: self.random.below(8) == 0, items }
    }

    fn item(&mut self, depth: usize) -> Item {
        let atom = match self.random.below(9) {
            0 if depth < 2 => Item::Group(self.alternatives(depth + 1, None)),
            0..=3 => Item::Rule(self.random.below(self.rules)),
            _ => Item::Token(self.random.pick(self.tokens)),
        };
        match self.random.below(3) {
            0 => Item::Repeat(
                Box::new(atom),
                self.random.pick(&["?", "?", "?", "*", "*", "+", "+", "*?", "+?"]),
            ),
            _ => atom,
        }
    }
}

impl Ebnf {
    /// Any grammar at all. `left_recursion` makes direct left recursion frequent.
    pub fn random(random: &mut Random, left_recursion: bool) -> Self {
        let (tokens, rules) = (&TOKENS[..2 + random.below(3)], 2 + random.below(3));
        let mut generator = Generator { random, tokens, rules, alternatives: 0 };
        Self {
            rules: (0..rules).map(|rule| generator.alternatives(0, left_recursion.then_some(rule))).collect(),
        }
    }

    /// The rules in the token notation, with `action` after each alternative.
    pub fn rule_texts(&self, action: &str) -> Vec<String> {
        let rules = self.rules.iter().zip(RULES);
        rules.map(|(rule, name)| format!("{name} -> {}", print_alternatives(rule, action))).collect()
    }
}

fn print_alternatives(alternatives: &[Alternative], action: &str) -> String {
    let print = |alternative: &Alternative| {
        let items: String = alternative.items.iter().map(|item| print_item(item, action) + " ").collect();
        format!("{}{items}{action}", if alternative.preferred { "#[prefer] " } else { "" })
    };
    alternatives.iter().map(print).collect::<Vec<_>>().join(" | ")
}

fn print_item(item: &Item, action: &str) -> String {
    match item {
        Item::Token(token) => (*token).to_owned(),
        Item::Rule(rule) => RULES[*rule].to_owned(),
        Item::Group(alternatives) => format!("({})", print_alternatives(alternatives, action)),
        Item::Repeat(element, suffix) => print_item(element, action) + suffix,
    }
}
