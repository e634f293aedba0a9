//! Random derivations from Bison's rules as they are written. Its parser refuses those that a conflict loses.

use super::tables::Tables;
use crate::seeded::Random;
use std::collections::BTreeMap;

pub struct Sentences<'a> {
    tables: &'a Tables,
    /// By head: the rules that end without `error`. The first ends soonest.
    choices: BTreeMap<&'a str, Vec<usize>>,
    /// By head: each rule and position where it stands. The first is nearest to the start.
    uses: BTreeMap<&'a str, Vec<(usize, usize)>>,
}

impl<'a> Sentences<'a> {
    pub fn new(tables: &'a Tables) -> Self {
        let heads = BTreeMap::from_iter(tables.rules.iter().map(|(head, _)| (&**head, Vec::new())));
        let (mut choices, mut open) = (heads, Vec::from_iter(0..tables.rules.len()));
        loop {
            let ends =
                |symbol: &String| symbol != "error" && choices.get(&**symbol).is_none_or(|it| !it.is_empty());
            let found =
                Vec::from_iter(open.extract_if(.., |&mut rule| tables.rules[rule].1.iter().all(ends)));
            if found.is_empty() {
                break;
            }
            found.into_iter().for_each(|rule| choices.get_mut(&*tables.rules[rule].0).unwrap().push(rule));
        }
        let (mut uses, mut open) =
            (BTreeMap::<&str, Vec<_>>::new(), std::collections::VecDeque::from(["$accept"]));
        while let Some(head) = open.pop_front() {
            for &rule in &choices[head] {
                for (position, symbol) in
                    tables.rules[rule].1.iter().enumerate().filter(|it| choices.contains_key(&**it.1))
                {
                    open.extend((!uses.contains_key(&**symbol)).then_some(&**symbol));
                    uses.entry(symbol).or_default().push((rule, position));
                }
            }
        }
        Self { tables, choices, uses }
    }

    /// One that grows around a random rule, which two times in three has a conflict. Nothing if that rule is of no use.
    pub fn random(&self, random: &mut Random) -> Option<Vec<&'a str>> {
        let Tables { rules, contested, .. } = self.tables;
        let any = random.below(rules.len());
        let mut rule = contested.iter().nth(random.below(contested.len() * 3 / 2 + 1)).map_or(any, |&it| it);
        self.choices[&*rules[rule].0].contains(&rule).then_some(())?;
        let (depth, detours) = (random.below(6), random.below(10));
        let mut tokens = self.derive(&rules[rule].1, depth, random);
        for step in 0.. {
            let (uses, position) = (self.uses.get(&*rules[rule].0)?, &mut 0);
            (rule, *position) = if step < detours { random.pick(uses) } else { uses[0] };
            if rule == 0 {
                break;
            }
            let depth = if step < detours { random.below(3) } else { 0 };
            let [before, after] = [&rules[rule].1[..*position], &rules[rule].1[*position + 1..]];
            tokens = [self.derive(before, depth, random), tokens, self.derive(after, depth, random)].concat();
        }
        Some(tokens)
    }

    /// Below `depth`, it ends as soon as it can.
    fn derive(&self, symbols: &'a [String], depth: usize, random: &mut Random) -> Vec<&'a str> {
        let expand = |symbol: &'a String| match self.choices.get(&**symbol) {
            Some(choices) => {
                let rule = if depth > 0 { random.pick(choices) } else { choices[0] };
                self.derive(&self.tables.rules[rule].1, depth.saturating_sub(1), random)
            }
            None => vec![&**symbol],
        };
        symbols.iter().flat_map(expand).collect()
    }
}
