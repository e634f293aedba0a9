//! Slow and plain ways to know the truth, which share no code with the explanations.

use ll1_core::compile::{Alternative, Item, ItemKind, Spec};
use ll1_core::{Grammar, ProductionId, RuleId, Sets, Symbol, TerminalId};
use std::collections::{BTreeMap, BTreeSet};

/// How many trees a sentence has, counted up to two.
pub fn trees(grammar: &Grammar, entry: RuleId, sentence: &[TerminalId]) -> usize {
    let mut counts = BTreeMap::<(RuleId, usize, usize), usize>::new();
    for length in 0..=sentence.len() {
        for start in 0..=sentence.len() - length {
            // Rules can stand for each other over the same tokens, so counting goes on until nothing grows.
            let mut is_growing = true;
            while std::mem::take(&mut is_growing) {
                for rule in grammar.rules() {
                    let mut total = 0;
                    for production in grammar.alternatives(rule) {
                        let mut ends = BTreeMap::from([(start, 1)]);
                        for symbol in production.symbols() {
                            for (from, ways) in std::mem::take(&mut ends) {
                                for to in from..=start + length {
                                    let inner = match symbol {
                                        Symbol::Rule(inner) => {
                                            counts.get(&(inner, from, to)).copied().unwrap_or(0)
                                        }
                                        _ => usize::from(
                                            to == from + 1 && symbol == Symbol::Terminal(sentence[from]),
                                        ),
                                    };
                                    if inner > 0 {
                                        let sum = ends.entry(to).or_insert(0);
                                        *sum = (*sum + ways * inner).min(2);
                                    }
                                }
                            }
                        }
                        total = (total + ends.get(&(start + length)).unwrap_or(&0)).min(2);
                    }
                    is_growing |= counts.insert((rule, start, start + length), total).unwrap_or(0) != total;
                }
            }
        }
    }
    counts[&(entry, 0, sentence.len())]
}

/// By length: rows of terminals, each known by its place in a sorted list of names.
type Rows = Vec<BTreeSet<Vec<u8>>>;

/// Every sentence of up to `longest` tokens, straight from the rules as written.
pub fn language(spec: &Spec, names: &[&str], longest: usize) -> Rows {
    let mut language =
        Language { spec, names, longest, rules: vec![vec![BTreeSet::new(); longest + 1]; spec.rules.len()] };
    let mut is_growing = true;
    while std::mem::take(&mut is_growing) {
        for (index, rule) in spec.rules.iter().enumerate().rev() {
            let rows = language.choice(&rule.alternatives);
            is_growing |= rows != language.rules[index];
            language.rules[index] = rows;
        }
    }
    language.rules.swap_remove(0)
}

struct Language<'a> {
    spec: &'a Spec,
    names: &'a [&'a str],
    longest: usize,
    rules: Vec<Rows>,
}

impl Language<'_> {
    fn only(&self, row: Option<Vec<u8>>) -> Rows {
        (0..=self.longest)
            .map(|length| row.iter().filter(|row| row.len() == length).cloned().collect())
            .collect()
    }

    fn choice(&self, alternatives: &[Alternative]) -> Rows {
        let word = |one: &Alternative| {
            one.items.iter().fold(self.only(Some(vec![])), |rows, item| self.then(&rows, &self.item(item)))
        };
        alternatives.iter().map(word).fold(self.only(None), union)
    }

    fn then(&self, starts: &Rows, ends: &Rows) -> Rows {
        let mut rows = self.only(None);
        for start in starts.iter().flatten() {
            for end in ends[..=self.longest - start.len()].iter().flatten() {
                rows[start.len() + end.len()].insert([start.as_slice(), end].concat());
            }
        }
        rows
    }

    fn item(&self, item: &Item) -> Rows {
        let empty = self.only(Some(vec![]));
        match &item.kind {
            ItemKind::Test(_) => unreachable!("these grammars have no tests"),
            ItemKind::Terminal(terminal) => {
                let name = &self.spec.terminals[terminal.index()].name;
                self.only(Some(vec![self.names.iter().position(|known| known == name).unwrap() as u8]))
            }
            ItemKind::Rule(rule) => self.rules[rule.index()].clone(),
            ItemKind::Group(alternatives) => self.choice(alternatives),
            ItemKind::Optional(inner) => union(self.item(inner), empty),
            ItemKind::List(list) => {
                let element = self.item(&list.element);
                let separator =
                    list.separator.as_ref().map_or(empty.clone(), |separator| self.item(separator));
                let round = self.then(&separator, &element);
                let mut rows =
                    (0..self.longest).fold(element, |rows, _| union(self.then(&rows, &round), rows));
                if list.trailing {
                    rows = union(self.then(&rows, &separator), rows);
                }
                if list.at_least_one { rows } else { union(rows, empty) }
            }
        }
    }
}

fn union(mut one: Rows, other: Rows) -> Rows {
    one.iter_mut().zip(other).for_each(|(one, other)| one.extend(other));
    one
}

/// Whether some input of fewer than `bound` tokens leads to a place where `token` can come next by each of
/// the sides. It tries leftmost derivations with short stacks, and so may miss one.
pub fn reaches_sooner(grammar: &Grammar, sides: &[ProductionId], token: TerminalId, bound: usize) -> bool {
    let sets = Sets::new(grammar);
    let mut pending = vec![(0, vec![Symbol::Rule(grammar.start())])];
    let mut seen = BTreeSet::new();
    while let Some((read, stack)) = pending.pop() {
        if read >= bound || stack.len() > 6 || seen.len() > 2000 || !seen.insert((read, stack.clone())) {
            continue;
        }
        match stack.split_first() {
            Some((&Symbol::Rule(rule), rest)) => {
                let word =
                    |id| grammar.production(id).symbols().chain(rest.iter().copied()).collect::<Vec<_>>();
                let fits = |&side: &ProductionId| match token {
                    TerminalId::END => sets.nullable_word(&word(side)),
                    _ => sets.first_of_word(&word(side)).contains(token),
                };
                if rule == sides[0].rule && sides.iter().all(fits) {
                    return true;
                }
                let count = grammar.alternatives(rule).len();
                pending
                    .extend((0..count).map(|alternative| (read, word(ProductionId { rule, alternative }))));
            }
            Some((_, rest)) => pending.push((read + 1, rest.to_vec())),
            None => {}
        }
    }
    false
}
