//! From EBNF to a translation scheme, with nothing rewritten.
//!
//! ```text
//! (a | b)     G                G -> a | b             (a lone, unmarked alternative stands in place)
//! NAME        N                N -> NAME | "keyword" {AsName}      (only with `#[soft]`)
//! X?          O                O -> X {Present} | {Absent}
//! X*          {Open} Z {Close} Z -> X {Append} Z | ε
//! X+          {Open} L {Close} L -> X {Append} M      M -> L | ε
//! X ++ S      {Open} L {Close} L -> X {Append} M      M -> S {Separate} L | ε
//! X ** S      {Open} Z {Close} the same, and          Z -> L | ε
//! X ++ S?     {Open} L {Close} L -> X {Append} M      M -> S {Separate} Z | ε     Z -> L | ε
//! X ** S?     {Open} Z {Close} Z -> X {Append} M | ε  M -> S {Separate} Z | ε
//! X{1,3}      {Open} A {Close} A -> X {Append} B      B -> X {Append} C | ε     C -> X {Append} | ε
//! ```
//!
//! Where `X` or `S` is a group, its alternatives become productions of the helper itself. So a
//! `#[prefer]` on one of them also wins against leaving, on that alternative's tokens alone.

mod effects;
mod no_skip;
pub(super) mod operators;
mod out_of_mode;
mod suspect_tests;

pub use operators::{MAX_PRECEDENCES, OperatorFault};

use super::{
    Action, ActionKind, Alternative, AlternativeId, Condition, Count, Item, ItemId, ItemKind, List, Role,
    RoleKind, Scheme, Spec, Test,
};
use crate::{ActionId, Grammar, Production, ProductionId, RuleId, Symbol, TerminalId};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// A scheme as written, and the way back from it to the `Spec`.
#[derive(Clone, Debug)]
pub struct Lowered {
    /// The scheme.
    pub scheme: Scheme,
    /// The `#[no_skip]` rules in which no item is sure to take a token, so that there is no telling which gaps count.
    pub loose_rules: BTreeSet<RuleId>,
    /// By rule, then by alternative.
    sources: Vec<Vec<(Source, Vec<Option<ItemId>>)>>,
}

/// What taking a production means in the user's grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    /// This alternative, of a rule or of a group. If the group is what an option or a list holds, the
    /// production belongs to the helper of that option or list: see `RoleKind::Item`.
    Alternative(AlternativeId),
    /// Going into this option, or on to an element of this list.
    Enter(ItemId),
    /// Taking a separator of this list.
    Separator(ItemId),
    /// Passing this option by, or ending this list.
    Absent(ItemId),
    /// Taking this token, or one of its soft keywords.
    Name(TerminalId),
    /// `E -> Operand Tail`, the only production of an operator rule.
    Operation,
    /// `Tail -> ε`: no further operator.
    NoOperator,
}

impl Lowered {
    /// What a production stands for.
    pub fn source(&self, production: ProductionId) -> Source {
        self.sources[production.rule.index()][production.alternative].0
    }

    /// The innermost item that the symbol at this index of a body comes from, where actions count too.
    /// A helper's symbol comes from its group, option or list. Other actions than tests come from none, nor does `Tail`, and nor
    /// does the `Operand` in `E -> Operand Tail`.
    pub fn item(&self, production: ProductionId, position: usize) -> Option<ItemId> {
        self.sources[production.rule.index()][production.alternative].1[position]
    }
}

/// Lowers any `Spec`. An operator of the wrong shape, which `compile` refuses, is lowered as an operand.
pub fn lower(spec: &Spec) -> Lowered {
    let mut grammar = Grammar::new(&spec.rules[0].name);
    for terminal in &spec.terminals[1..] {
        grammar.add_terminal(&terminal.name);
    }
    for rule in &spec.rules[1..] {
        grammar.add_rule(&rule.name);
    }
    let written = grammar.rules();
    for rule in written.clone().filter(|rule| spec.rules[rule.index()].is_entry) {
        grammar.add_entry(rule);
    }
    let roles = written.clone().map(|owner| Role { owner, kind: RoleKind::Written, inputs: 0 }).collect();
    let scheme = Scheme {
        grammar,
        actions: Vec::new(),
        roles,
        shared_items: Vec::new(),
        excluded_first: BTreeMap::new(),
    };
    let lowered = Lowered { scheme, loose_rules: BTreeSet::new(), sources: vec![Vec::new(); written.len()] };
    let mut lowering = Lowering {
        spec,
        lowered,
        action_ids: HashMap::new(),
        names: HashMap::new(),
        tests: HashMap::new(),
        owner: RuleId::new(0),
    };
    for (rule, written) in written.zip(&spec.rules) {
        lowering.owner = rule;
        if written.alternatives.iter().any(|alternative| alternative.operator.is_some()) {
            lowering.operator_rule(rule);
            continue;
        }
        for alternative in &written.alternatives {
            let draft = lowering.alternative(alternative, Some(rule));
            lowering.add(rule, draft);
        }
    }
    lowering.glue_marked_rules();
    lowering.lowered
}

/// A production in the making.
#[derive(Clone)]
struct Draft {
    source: Source,
    preferred: bool,
    body: Vec<Symbol>,
    items: Vec<Option<ItemId>>,
}

impl Draft {
    fn new(source: Source) -> Self {
        Self { source, preferred: false, body: Vec::new(), items: Vec::new() }
    }

    fn of(alternative: &Alternative) -> Self {
        Self { preferred: alternative.preferred, ..Self::new(Source::Alternative(alternative.id)) }
    }

    fn push(&mut self, symbol: Symbol, item: Option<ItemId>) {
        self.body.push(symbol);
        self.items.push(item);
    }
}

struct Lowering<'spec> {
    spec: &'spec Spec,
    lowered: Lowered,
    action_ids: HashMap<ActionKind, ActionId>,
    /// The helper of each token with soft keywords.
    names: HashMap<TerminalId, RuleId>,
    /// The number of each test. Equal ones share it, so that they can be factored out.
    tests: HashMap<Test, usize>,
    /// The user's rule that is being lowered.
    owner: RuleId,
}

impl Lowering<'_> {
    fn alternative(&mut self, alternative: &Alternative, rule: Option<RuleId>) -> Draft {
        let mut draft = Draft::of(alternative);
        self.items(&mut draft, &alternative.items);
        self.finish(&mut draft, alternative, rule);
        draft
    }

    fn finish(&mut self, draft: &mut Draft, alternative: &Alternative, rule: Option<RuleId>) {
        self.act(
            draft,
            ActionKind::Alternative { id: alternative.id, items: alternative.slots().count(), rule },
        );
    }

    fn item(&mut self, draft: &mut Draft, item: &Item) {
        let id = item.id;
        match &item.kind {
            &ItemKind::Terminal(terminal) => {
                draft.push(self.terminal(terminal), Some(id));
                if self.spec.terminals[terminal.index()].has_action {
                    self.act(draft, ActionKind::Token(terminal));
                }
            }
            &ItemKind::Rule(rule) => draft.push(Symbol::Rule(rule), Some(id)),
            ItemKind::Group(alternatives) => match alternatives.as_slice() {
                [only] if !only.preferred => {
                    self.items(draft, &only.items);
                    self.finish(draft, only, None);
                }
                _ => {
                    let group = self.helper(RoleKind::Item(id), 0);
                    for choice in self.choices(item, Source::Enter(id)) {
                        self.add(group, choice);
                    }
                    draft.push(Symbol::Rule(group), Some(id));
                }
            },
            ItemKind::Optional(inner) => {
                let option = self.helper(RoleKind::Item(id), 0);
                for mut present in self.choices(inner, Source::Enter(id)) {
                    self.act(&mut present, ActionKind::Present(id));
                    self.add(option, present);
                }
                let mut absent = Draft::new(Source::Absent(id));
                self.act(&mut absent, ActionKind::Absent(id));
                self.add(option, absent);
                draft.push(Symbol::Rule(option), Some(id));
            }
            ItemKind::List(list) => {
                self.act(draft, ActionKind::OpenList(id));
                let helper = match list.count {
                    Some(count) => self.counted_list(id, &list.element, count),
                    None => self.list(id, list),
                };
                draft.push(Symbol::Rule(helper), Some(id));
                self.act(draft, ActionKind::CloseList(id));
            }
            ItemKind::Test(test) => draft.push(self.test(test.clone()), Some(id)),
        }
    }

    /// A token in a test stands for its soft keywords too.
    fn test(&mut self, mut test: Test) -> Symbol {
        if let Condition::Next(terminals) = &mut test.condition {
            let soft = terminals.iter().flat_map(|it| &self.spec.terminals[it.index()].soft_keywords);
            terminals.insert_all(&soft.copied().collect());
            if !test.is_negated && terminals.iter().any(|it| self.spec.is_overlapping(it)) {
                test.condition = Condition::Matches(terminals.clone());
            }
        }
        let count = self.tests.len();
        let number = *self.tests.entry(test.clone()).or_insert(count);
        let id = self.action(ActionKind::Test(number));
        self.lowered.scheme.grammar.tests.insert(id, test);
        Symbol::Action(id)
    }

    /// The terminal, or its helper if it has soft keywords.
    fn terminal(&mut self, terminal: TerminalId) -> Symbol {
        let token = &self.spec.terminals[terminal.index()];
        if token.soft_keywords.is_empty() {
            return Symbol::Terminal(terminal);
        } else if let Some(&helper) = self.names.get(&terminal) {
            return Symbol::Rule(helper);
        }
        self.lowered.scheme.roles.push(Role { owner: self.owner, kind: RoleKind::Name(terminal), inputs: 0 });
        self.lowered.sources.push(Vec::new());
        let helper = self.lowered.scheme.grammar.add_rule_named_after(&token.name);
        for &matched in [&terminal].into_iter().chain(&token.soft_keywords) {
            let mut draft = Draft::new(Source::Name(terminal));
            draft.push(Symbol::Terminal(matched), None);
            if matched != terminal {
                self.act(&mut draft, ActionKind::AsName(terminal));
            }
            self.add(helper, draft);
        }
        self.names.insert(terminal, helper);
        Symbol::Rule(helper)
    }

    /// One draft for each alternative of a group, or a single one for any other item.
    fn choices(&mut self, item: &Item, source: Source) -> Vec<Draft> {
        if let ItemKind::Group(alternatives) = &item.kind {
            return alternatives.iter().map(|alternative| self.alternative(alternative, None)).collect();
        }
        let mut draft = Draft::new(source);
        self.item(&mut draft, item);
        vec![draft]
    }

    /// Gives the rule that fills the open list.
    fn list(&mut self, id: ItemId, list: &List) -> RuleId {
        let role = RoleKind::Item(id);
        let may_end_before_element = list.trailing || list.separator.is_none() || !list.at_least_one;
        let needs_element = list.at_least_one || (list.separator.is_some() && !list.trailing);
        // Where no place needs an element, the rule that holds it is the one that may end the list.
        let element = self.helper(role, 1);
        let separator = list.separator.as_ref().map(|item| (item, self.helper(role, 1)));
        let optional = if needs_element && may_end_before_element { self.helper(role, 1) } else { element };

        let mut elements = self.choices(&list.element, Source::Enter(id));
        for draft in &mut elements {
            self.act(draft, ActionKind::Append(id));
            draft.push(Symbol::Rule(separator.map_or(optional, |(_, rule)| rule)), Some(id));
            self.add(element, draft.clone());
        }
        if optional != element {
            // A `#[prefer]` has to stand in the very rule that can leave; only then is the element written twice.
            if !elements.iter().any(|draft| draft.preferred) {
                elements = vec![Draft::new(Source::Enter(id))];
                elements[0].push(Symbol::Rule(element), Some(id));
            }
            for draft in elements {
                self.add(optional, draft);
            }
        }
        if may_end_before_element {
            self.add(optional, Draft { preferred: list.lazy, ..Draft::new(Source::Absent(id)) });
        }
        if let Some((item, rule)) = separator {
            for mut draft in self.choices(item, Source::Separator(id)) {
                self.act(&mut draft, ActionKind::Separate(id));
                draft.push(Symbol::Rule(if list.trailing { optional } else { element }), Some(id));
                self.add(rule, draft);
            }
            self.add(rule, Draft::new(Source::Absent(id)));
        }
        if list.at_least_one { element } else { optional }
    }

    /// The same with a helper for each element that is counted. With no bound, the last one is a loop.
    fn counted_list(&mut self, id: ItemId, element: &Item, Count { least, most }: Count) -> RuleId {
        let helpers =
            Vec::from_iter((0..most.unwrap_or(least + 1)).map(|_| self.helper(RoleKind::Item(id), 1)));
        let elements = self.choices(element, Source::Enter(id));
        for (index, &helper) in helpers.iter().enumerate() {
            for mut draft in elements.clone() {
                self.act(&mut draft, ActionKind::Append(id));
                if let Some(&next) = helpers.get(index + 1).or(most.is_none().then_some(&helper)) {
                    draft.push(Symbol::Rule(next), Some(id));
                }
                self.add(helper, draft);
            }
            if index >= least {
                self.add(helper, Draft::new(Source::Absent(id)));
            }
        }
        helpers[0]
    }

    fn helper(&mut self, kind: RoleKind, inputs: usize) -> RuleId {
        self.lowered.scheme.roles.push(Role { owner: self.owner, kind, inputs });
        self.lowered.sources.push(Vec::new());
        self.lowered.scheme.grammar.add_primed_rule(self.owner)
    }

    fn act(&mut self, draft: &mut Draft, kind: ActionKind) {
        draft.push(Symbol::Action(self.action(kind)), None);
    }

    fn action(&mut self, kind: ActionKind) -> ActionId {
        let actions = &mut self.lowered.scheme.actions;
        *self.action_ids.entry(kind).or_insert_with(|| {
            actions.push(Action { kind, delay: 0 });
            ActionId::new(actions.len() - 1)
        })
    }

    fn add(&mut self, rule: RuleId, draft: Draft) {
        let production = Production { preferred: draft.preferred, ..Production::new(draft.body) };
        self.lowered.scheme.grammar.add_production(rule, production);
        self.lowered.sources[rule.index()].push((draft.source, draft.items));
    }
}
