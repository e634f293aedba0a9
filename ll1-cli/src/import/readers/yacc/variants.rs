//! The grammar that has exactly the trees that yacc's parser builds.
//!
//! A rule is read anew from each state of the automaton. There each move that has lost a conflict becomes a test of
//! the next token, or takes its alternative away. The readings of a rule that agree, also in the rules that they use, are
//! one *variant* of it. Most rules have only one.

use super::bnf::Bnf;
use super::conflicts::Losses;
use super::lalr::{Automaton, GotoId, Item, Steps};
use ll1_core::compile::Operator;
use ll1_core::{ProductionId, RuleId, Symbol, TerminalId, TerminalSet};
use std::collections::{BTreeMap, BTreeSet, HashMap};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct VariantId(pub usize);

pub struct Variant {
    pub rule: RuleId,
    pub forms: Vec<Form>,
}

/// An alternative, as one variant has it.
#[derive(Clone)]
pub struct Form {
    pub production: ProductionId,
    pub parts: Vec<Part>,
    pub operator: Option<Operator>,
}

impl Form {
    pub fn variants(&self) -> impl Iterator<Item = VariantId> {
        self.parts.iter().filter_map(|part| if let Part::Variant(id) = part { Some(*id) } else { None })
    }
}

#[derive(Clone, PartialEq)]
pub enum Part {
    Token(TerminalId),
    Variant(VariantId),
    /// The next token is none of these.
    Not(TerminalSet),
}

/// The first is the start's. The `tangled` productions are left as they are.
pub fn variants(
    bnf: &Bnf,
    automaton: &Automaton,
    losses: &[Losses],
    tangled: &BTreeSet<ProductionId>,
    steps: &mut Steps,
) -> Option<Vec<Variant>> {
    let contested = contested(bnf, automaton, losses, tangled);
    let mut readings = Readings { bnf, automaton, losses, contested, refused_everywhere: BTreeMap::new() };
    let start = automaton.states[0].gotos[&bnf.grammar.start()];
    let mut reached = readings.explore(start, steps)?;
    readings.generalise(&mut reached);
    let classes = classes(bnf, automaton, &reached, steps)?;

    let (mut variants, mut examples) = (Vec::new(), vec![start]);
    let mut ids = BTreeMap::from([((bnf.grammar.start(), classes[start.0]), VariantId(0))]);
    while let Some(&goto) = examples.get(variants.len()) {
        let mut id = |goto: GotoId| {
            *ids.entry((automaton.gotos[goto.0].rule, classes[goto.0])).or_insert_with(|| {
                examples.push(goto);
                VariantId(examples.len() - 1)
            })
        };
        let rule = automaton.gotos[goto.0].rule;
        let forms = Vec::from_iter(bnf.productions(rule).filter_map(|it| readings.form(goto, it, &mut id)));
        steps.spend(forms.len())?;
        variants.push(Variant { rule, forms });
    }
    Some(variants)
}

/// For each item, the tokens on which it loses in some state.
fn contested(
    bnf: &Bnf,
    automaton: &Automaton,
    losses: &[Losses],
    tangled: &BTreeSet<ProductionId>,
) -> BTreeMap<Item, TerminalSet> {
    let (mut contested, mut anywhere) = (BTreeMap::<Item, TerminalSet>::new(), Losses::default());
    let mut add = |item: Item, losses: &Losses| {
        let tokens = losses.at(item, bnf);
        if !tokens.is_empty() && !tangled.contains(&item.0) {
            contested.entry(item).or_default().insert_all(&tokens);
        }
    };
    for (state, losses) in automaton.states.iter().zip(losses) {
        let ends = losses.reductions.keys().map(|&it| (it, bnf.body(it).len()));
        state.kernel.iter().copied().chain(ends).for_each(|item| add(item, losses));
        anywhere.shifts.insert_all(&losses.shifts);
    }
    for (id, production) in bnf.grammar.productions() {
        (0..production.body.len()).for_each(|position| add((id, position), &anywhere));
    }
    contested
}

struct Readings<'a> {
    bnf: &'a Bnf,
    automaton: &'a Automaton,
    losses: &'a [Losses],
    contested: BTreeMap<Item, TerminalSet>,
    /// For each item, the tokens that it refuses wherever they can come.
    refused_everywhere: BTreeMap<Item, TerminalSet>,
}

/// A rule or one of its productions, as it is read from one state.
#[derive(Default)]
struct Reading {
    /// The tokens that could come next at each contested item, but are refused.
    refused: Vec<(Item, TerminalSet)>,
    /// The productions that are never finished.
    lost: Vec<ProductionId>,
    /// The rules in the others.
    children: Vec<GotoId>,
}

impl Readings<'_> {
    /// The contested tokens that could come next at an item.
    fn at_stake(&self, goto: GotoId, item: Item) -> Option<TerminalSet> {
        let (contested, rest) = (self.contested.get(&item)?, &self.bnf.body(item.0)[item.1..]);
        let mut next = self.bnf.sets.first_of_word(rest);
        if self.bnf.sets.nullable_word(rest) {
            next.insert_all(&self.automaton.gotos[goto.0].follow);
        }
        Some(next.intersection(contested))
    }

    /// Nothing if the production is never finished there.
    fn read(&self, goto: GotoId, production: ProductionId) -> Option<Reading> {
        let (Self { bnf, automaton, .. }, mut reading) = (self, Reading::default());
        let body = bnf.body(production);
        for (position, state) in automaton.path(automaton.gotos[goto.0].from, body).enumerate() {
            let (item, rest) = ((production, position), &body[position..]);
            if let Some(at_stake) = self.at_stake(goto, item) {
                let refused = self.losses[state.0].at(item, bnf).intersection(&at_stake);
                if !bnf.sets.nullable_word(rest) && refused == bnf.sets.first_of_word(rest) {
                    return None;
                }
                reading.refused.push((item, refused));
            }
            match rest.first() {
                Some(Symbol::Rule(rule)) => reading.children.push(automaton.states[state.0].gotos[rule]),
                Some(&symbol) if bnf.is_error(symbol) => return None,
                _ => {}
            }
        }
        Some(reading)
    }

    /// By `GotoId`: the readings that the start leads to.
    fn explore(&self, start: GotoId, steps: &mut Steps) -> Option<Vec<Option<Reading>>> {
        let contested = BTreeSet::from_iter(self.contested.keys().map(|item| item.0));
        // Most productions are keywords, and the same everywhere.
        let may_vary = |it: &ProductionId| {
            contested.contains(it) || self.bnf.grammar.production(*it).rules().count() > 0
        };
        let varying = |rule| Vec::from_iter(self.bnf.productions(rule).filter(may_vary));
        let varying = Vec::from_iter(self.bnf.grammar.rules().map(varying));
        let (mut reached, mut open) =
            (Vec::from_iter(self.automaton.gotos.iter().map(|_| None)), vec![start]);
        while let Some(goto) = open.pop() {
            if reached[goto.0].is_some() {
                continue;
            }
            let whole: &mut Reading = reached[goto.0].insert(Reading::default());
            for &production in &varying[self.automaton.gotos[goto.0].rule.index()] {
                steps.spend(1 + self.bnf.body(production).len())?;
                match self.read(goto, production) {
                    Some(Reading { refused, children, .. }) => {
                        whole.refused.extend(refused);
                        whole.children.extend(children);
                    }
                    None => whole.lost.push(production),
                }
            }
            open.extend(&whole.children);
        }
        Some(reached)
    }

    /// A token that an item never takes may as well be refused where it cannot come. Then it sets no reading apart.
    fn generalise(&mut self, reached: &mut [Option<Reading>]) {
        let mut seen = BTreeMap::<Item, [TerminalSet; 2]>::new();
        for (goto, reading) in reached.iter().enumerate() {
            for (item, tokens) in reading.iter().flat_map(|it| &it.refused) {
                let [refused, taken] = seen.entry(*item).or_default();
                refused.insert_all(tokens);
                taken.insert_all(&self.at_stake(GotoId(goto), *item).unwrap_or_default().without(tokens));
            }
        }
        self.refused_everywhere
            .extend(seen.into_iter().map(|(item, [refused, taken])| (item, refused.without(&taken))));
        for (item, tokens) in reached.iter_mut().flatten().flat_map(|it| &mut it.refused) {
            tokens.insert_all(&self.refused_everywhere[item]);
        }
    }

    fn form(
        &self,
        goto: GotoId,
        production: ProductionId,
        id: &mut dyn FnMut(GotoId) -> VariantId,
    ) -> Option<Form> {
        let Reading { refused, children, .. } = self.read(goto, production)?;
        let (mut refused, mut children) = (refused.into_iter().peekable(), children.into_iter());
        let (mut parts, mut test) = (Vec::new(), TerminalSet::new());
        let body = self.bnf.body(production);
        for position in 0..=body.len() {
            if let Some((item, tokens)) = refused.next_if(|(item, _)| item.1 == position) {
                test.insert_all(&tokens);
                test.insert_all(&self.refused_everywhere[&item]);
            }
            let part = match body.get(position) {
                // Of an action, only its test is left.
                Some(&Symbol::Rule(rule)) if self.bnf.is_action(rule) => {
                    let empty = self.read(children.next()?, ProductionId { rule, alternative: 0 })?;
                    for (item, tokens) in empty.refused {
                        test.insert_all(&tokens);
                        test.insert_all(&self.refused_everywhere[&item]);
                    }
                    continue;
                }
                Some(&Symbol::Terminal(token)) if test.contains(token) => return None,
                Some(&Symbol::Terminal(token)) => {
                    test = TerminalSet::new();
                    Some(Part::Token(token))
                }
                Some(_) => Some(Part::Variant(id(children.next()?))),
                None => None,
            };
            let tokens = std::mem::take(&mut test).without(&self.bnf.error);
            parts.extend((!tokens.is_empty()).then_some(Part::Not(tokens)).into_iter().chain(part));
        }
        Some(Form { production, parts, operator: None })
    }
}

/// By `GotoId`: a number that the equal readings of a rule share. Classes are split until their children agree.
fn classes(
    bnf: &Bnf,
    automaton: &Automaton,
    reached: &[Option<Reading>],
    steps: &mut Steps,
) -> Option<Vec<usize>> {
    let rule_count = bnf.grammar.rules().len();
    let (mut members, mut users) = (vec![Vec::new(); rule_count], vec![BTreeSet::new(); rule_count]);
    let (mut classes, mut own) = (vec![0; reached.len()], HashMap::new());
    for (goto, reading) in reached.iter().enumerate().filter_map(|(goto, it)| Some((goto, it.as_ref()?))) {
        let (rule, fresh) = (automaton.gotos[goto].rule, own.len());
        classes[goto] = *own.entry((&reading.refused, &reading.lost)).or_insert(fresh);
        members[rule.index()].push((goto, &reading.children));
        reading.children.iter().for_each(|it| _ = users[automaton.gotos[it.0].rule.index()].insert(rule));
    }
    let mut open = BTreeSet::from_iter(bnf.grammar.rules());
    while let Some(rule) = open.pop_last() {
        let (mut numbers, mut old, mut new) = (HashMap::new(), BTreeSet::new(), Vec::new());
        for &(goto, children) in &members[rule.index()] {
            steps.spend(1 + children.len())?;
            let (key, fresh) = (Vec::from_iter(children.iter().map(|it| classes[it.0])), numbers.len());
            old.insert(classes[goto]);
            new.push((goto, *numbers.entry((classes[goto], key)).or_insert(fresh)));
        }
        if numbers.len() > old.len() {
            new.into_iter().for_each(|(goto, class)| classes[goto] = class);
            open.extend(&users[rule.index()]);
        }
    }
    Some(classes)
}
