//! Which rules spell a word, with no blanks inside it, and whether blanks stand between words. EBNF says neither.

use super::neighbours::Neighbours;
use super::patterns::Patterns;
use crate::import::class::{Class, overlap};
use crate::import::expr::{Count, Expr};
use crate::import::model::{Grammar, Rule};
use ll1_core::graph;
use std::collections::BTreeSet;

/// `{"a" | "b"}` more likely lists tokens than letters, unless it has this many.
const MIN_ALPHABET: usize = 8;

/// By the index of the rule.
pub struct Words {
    /// It is a word, or a part of one.
    pub is_spelled: Vec<bool>,
    /// The file marks it as a token, by its place or by the case of its name.
    pub is_declared: Vec<bool>,
}

impl Words {
    /// `terminals` are the rules after `@terminals`.
    pub fn new(grammar: &Grammar, patterns: &Patterns, terminals: &BTreeSet<String>) -> Self {
        let (rules, graph) = (&grammar.rules, grammar.rule_graph());
        let spells =
            |rule: &Rule| patterns.0.contains_key(&rule.name) && rule.bodies().any(|it| spells(it, patterns));
        let spelling: Vec<bool> = rules.iter().map(spells).collect();
        let mut is_declared: Vec<bool> = rules.iter().map(|rule| terminals.contains(&rule.name)).collect();
        // Go's tokens are in lower case. Since many a plain rule is too, that takes more evidence.
        let capitals: fn(&str) -> bool = |name| name.len() > 1 && !name.contains(char::is_lowercase);
        for (has_case, evidence) in [(capitals, 1), (|name| name.starts_with(char::is_lowercase), 5)] {
            let members = Vec::from_iter((0..rules.len()).filter(|&rule| has_case(&rules[rule].name)));
            let fits = |&rule: &usize| {
                let is_closed = graph[rule].iter().all(|&used| has_case(&rules[used].name));
                rule > 0
                    && is_closed
                    && patterns.0.contains_key(&rules[rule].name)
                    && !rules[rule].bodies().any(has_keyword)
            };
            if members.iter().all(fits) && members.iter().filter(|&&rule| spelling[rule]).count() >= evidence
            {
                members.into_iter().for_each(|rule| is_declared[rule] = true);
            }
        }
        let words = (1..rules.len()).filter(|&rule| spelling[rule] || is_declared[rule]);
        Self { is_spelled: graph::reachable(&graph, words), is_declared }
    }

    /// Why white space is likely not meant to be skipped, if it is not.
    pub fn reason_to_keep_blanks(&self, grammar: &Grammar, patterns: &Patterns) -> Option<String> {
        let (neighbours, mut graph) = (Neighbours::new(grammar), grammar.rule_graph());
        graph
            .iter_mut()
            .zip(&self.is_spelled)
            .filter(|(_, is_word)| **is_word)
            .for_each(|(used, _)| used.clear());
        let reached = graph::reachable(&graph, [0]);
        let blanks = Class { ranges: vec![('\t', '\r'), (' ', ' ')], ..Class::default() }.to_set();
        let start = &grammar.rules[0];
        let is_regular = patterns.0.contains_key(&start.name);
        let mut is_one_word = is_regular && start.bodies().any(|it| spells(it, patterns));
        for (rule, (_, &is_word)) in
            grammar.rules.iter().zip(reached.iter().zip(&self.is_spelled)).filter(|it| *it.1.0)
        {
            let is_blank = |part: &Expr| overlap(&neighbours.first_of(part), &blanks);
            let is_terminal = |part: &Expr| matches!(part, Expr::Literal(_) | Expr::Class(_));
            if rule.bodies().any(|body| {
                if is_word { is_blank(body) } else { body.contains(&|it| is_terminal(it) && is_blank(it)) }
            }) {
                return Some(format!("`{}` speaks of it", rule.name));
            }
            // No token is empty, but a part of a word such as a URI may be.
            is_one_word |=
                is_regular && is_word && patterns.0.get(&rule.name).is_some_and(|it| it.can_pass(&|_| false));
        }
        is_one_word.then(|| format!("`{}` looks like one word", start.name))
    }
}

fn has_keyword(body: &Expr) -> bool {
    let is_keyword = |item: &Expr| matches!(item, Expr::Literal(text) if text.len() > 1 && text.chars().all(char::is_alphabetic));
    body.contains(&|part| matches!(part, Expr::Sequence(items) if items.iter().any(is_keyword)))
}

fn is_wide(part: &Expr) -> bool {
    part.as_set().is_some_and(|set| set.iter().map(|it| it.len()).sum::<usize>() >= MIN_ALPHABET)
}

/// Whether it stands for any of many characters, and perhaps for escapes too.
fn is_alphabet(part: &Expr, patterns: &Patterns) -> bool {
    let has_letters = |part: &Expr| {
        let has_any =
            |first, last| (first..=last).take(128).any(|it: char| it.is_alphanumeric() || it.is_whitespace());
        matches!(part, Expr::Class(class) if class.to_set().iter().any(|it| has_any(it.start(), it.end())))
    };
    match part {
        Expr::Class(_) => true,
        Expr::Name(name) if patterns.is_set(name) => has_letters(&patterns.0[name]),
        Expr::Name(name) => patterns.0.get(name).is_some_and(|it| {
            it.alternatives().iter().any(is_wide)
                && !it.contains(&|it| matches!(it, Expr::Repeat(_, it) if it.count != Count::Optional))
        }),
        Expr::Except(pair) => is_alphabet(&pair[0], patterns),
        Expr::Choice(parts) => is_wide(part) || parts.iter().any(|it| is_alphabet(it, patterns)),
        _ => false,
    }
}

/// Whether it repeats an alphabet, has two side by side, has a class beside anything, or takes words out of others.
fn spells(body: &Expr, patterns: &Patterns) -> bool {
    body.contains(&|part| match part {
        Expr::Repeat(body, repetition) => repetition.count != Count::Optional && is_alphabet(body, patterns),
        Expr::Sequence(items) => {
            let is_letter = |item: &Expr| matches!(item, Expr::Name(name) if patterns.0.get(name).is_some_and(is_wide));
            items.iter().any(|it| matches!(it, Expr::Class(_))) || items.windows(2).any(|pair| pair.iter().all(is_letter))
        }
        Expr::Except(pair) => {
            let is_regular = pair.iter().flat_map(Expr::names).all(|name| patterns.0.contains_key(name));
            let is_run = |part: &Expr| matches!(part, Expr::Repeat(body, _) if part.joins_items() && body.as_set().is_some());
            let has_run = |part: &Expr| is_run(part) || matches!(part, Expr::Name(name) if patterns.0[name].contains(&is_run));
            is_regular && pair[0].contains(&has_run)
        }
        _ => false,
    })
}

/// Gives a rule of its own to each word that stands in a rule of phrases, as in `sum ::= [0-9]+ "+" sum`.
pub fn name_inner_words(grammar: &mut Grammar, words: &Words, patterns: &Patterns) {
    let (mut names, mut added) = (grammar.taken_names(), Vec::new());
    let is_classes = |item: &Expr| {
        item.contains(&|it| matches!(it, Expr::Class(_)))
            && !item.contains(&|it| matches!(it, Expr::Name(_) | Expr::Literal(_)))
    };
    for (rule, _) in grammar.rules.iter_mut().zip(&words.is_spelled).filter(|(_, is_spelled)| !**is_spelled) {
        let mut name = |word: Expr| {
            let name = names.fresh(&format!("{}_word", rule.name));
            added.push(Rule::new(name.clone(), rule.place.clone(), word));
            Expr::Name(name)
        };
        let is_word = |part: &Expr| {
            is_classes(part) && part.contains(&Expr::joins_items)
                || matches!(part, Expr::Except(_)) && spells(part, patterns)
        };
        for alternative in &mut rule.alternatives {
            alternative.body = lift(&alternative.body, &is_classes, &is_word, &mut name);
        }
    }
    grammar.rules.append(&mut added);
}

fn lift(
    expr: &Expr,
    joins: &dyn Fn(&Expr) -> bool,
    is_word: &dyn Fn(&Expr) -> bool,
    name: &mut dyn FnMut(Expr) -> Expr,
) -> Expr {
    let mut inner = |part: &Expr| lift(part, joins, is_word, name);
    match expr {
        _ if is_word(expr) => name(expr.clone()),
        Expr::Sequence(items) if items.iter().any(|it| !joins(it)) => {
            let runs = items.chunk_by(|left, right| joins(left) && joins(right));
            Expr::sequence(runs.map(|run| inner(&Expr::sequence(run.iter().cloned()))))
        }
        Expr::Choice(parts) => Expr::choice(parts.iter().map(inner)),
        Expr::Repeat(body, repetition) => inner(body).repeat(*repetition),
        _ => expr.clone(),
    }
}
