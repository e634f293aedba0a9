//! A changed `Spec` in the making.

use crate::compile::{Alternative, AlternativeId, Item, ItemId, ItemKind, Notation, RuleSpec, Spec};
use crate::ebnf::items::{self, BLANK_ALTERNATIVE, BLANK_ITEM, Sequence};
use crate::explain::analysis::Analysis;
use crate::explain::{EditKind, Sentence};
use crate::{RuleId, graph};

/// How many items a structural change may write. A longer one helps nobody.
pub(super) const MAX_CHANGE: usize = 80;

/// One step towards a fix. What it adds has blank ids until `number` runs.
pub(super) struct Edit {
    pub spec: Spec,
    pub kinds: Vec<EditKind>,
    /// Whether its productions derive fewer sentences than the old ones.
    pub drops_sentences: bool,
    /// Whether it drops one way to be empty for another, as from `A -> c | c B` to `A -> c B`. A `#[prefer]`
    /// in `B` may keep the parser from the other.
    pub merges_empty: bool,
    /// A sentence that it is pointless without.
    pub must_accept: Option<Sentence>,
}

impl Edit {
    pub fn new(spec: &Spec, kind: EditKind) -> Self {
        Self {
            spec: spec.clone(),
            kinds: vec![kind],
            drops_sentences: false,
            merges_empty: false,
            must_accept: None,
        }
    }

    pub fn alternatives(&mut self, rule: RuleId) -> &mut Vec<Alternative> {
        &mut self.spec.rules[rule.index()].alternatives
    }

    pub fn set(&mut self, rule: RuleId, sequences: Vec<Sequence>) {
        *self.alternatives(rule) = sequences.into_iter().map(items::alternative).collect();
    }

    /// Adds a rule for the rest of `base`: `E'` in the textbook notation, `ExprRest` in tokens.
    pub fn add_rest(&mut self, base: RuleId) -> RuleId {
        let name = self.spec.rules[base.index()].name.clone();
        match self.spec.notation {
            Notation::Textbook => {
                let stem = name.trim_end_matches('\'');
                self.add_rule((1..=3).map(|primes| format!("{stem}{}", "'".repeat(primes))).collect(), stem)
            }
            Notation::Tokens => {
                let stem =
                    format!("{name}{}", if name.starts_with(char::is_uppercase) { "Rest" } else { "_rest" });
                self.add_rule(vec![stem.clone()], &stem)
            }
        }
    }

    /// The first of `names` that no rule or token has, or else `stem` and a number.
    pub fn free_name(&self, names: Vec<String>, stem: &str) -> String {
        let Spec { rules, terminals, .. } = &self.spec;
        let is_free = |name: &String| {
            rules.iter().all(|rule| rule.name != *name) && terminals.iter().all(|token| token.name != *name)
        };
        let numbered = (1..).map(|number| format!("{stem}{number}"));
        names.into_iter().chain(numbered).find(is_free).expect("the numbers never run out")
    }

    /// Adds a rule with a [free name](Self::free_name).
    pub fn add_rule(&mut self, names: Vec<String>, stem: &str) -> RuleId {
        let name = self.free_name(names, stem);
        let Spec { rules, notation, .. } = &mut self.spec;
        let mut rule = RuleSpec::new(&name);
        if *notation == Notation::Textbook {
            // There, attributes belong to the whole grammar.
            rule = RuleSpec {
                name,
                is_entry: false,
                is_public: false,
                alternatives: Vec::new(),
                ..rules[0].clone()
            };
        }
        rules.push(rule);
        RuleId::new(rules.len() - 1)
    }

    /// Visits every item of a rule, inner ones first.
    pub fn visit_items(&mut self, rule: RuleId, visit: &mut dyn FnMut(&mut Item)) {
        let items = self.alternatives(rule).iter_mut().flat_map(|alternative| &mut alternative.items);
        for item in items {
            item.visit_mut(visit);
        }
    }

    /// Visits the alternatives of each group of a rule, inner ones first, then those of the rule.
    pub fn visit_choices(&mut self, rule: RuleId, visit: &mut dyn FnMut(&mut Vec<Alternative>)) {
        self.visit_items(rule, &mut |item| {
            if let ItemKind::Group(alternatives) = &mut item.kind {
                visit(alternatives);
            }
        });
        visit(self.alternatives(rule));
    }

    /// Whether it changes the items of a rule that leads to a count or to `#[no_skip]`. The identities of EBNF that
    /// edits rest on do not hold for those. Nor do those about the empty text for a test, which is empty only at times.
    pub fn reshapes_opaque_rule(&self, analysis: &Analysis, changed: &[RuleId]) -> bool {
        let rules = &analysis.spec.rules;
        let is_about_empty =
            |kind: &EditKind| matches!(kind, EditKind::NonEmptyBody | EditKind::ExposeRecursion);
        let minds_tests = self.merges_empty || self.kinds.iter().any(is_about_empty);
        let (mut callers, mut opaque) = (vec![Vec::new(); rules.len()], Vec::new());
        for (index, rule) in rules.iter().enumerate() {
            opaque.extend(rule.no_skip.then_some(index));
            analysis.spec.visit_rule(RuleId::new(index), &mut |item| match &item.kind {
                ItemKind::Rule(callee) => callers[callee.index()].push(index),
                ItemKind::List(list) if list.count.is_some() => opaque.push(index),
                ItemKind::Test(_) if minds_tests => opaque.push(index),
                _ => {}
            });
        }
        let leads_to_one = graph::reachable(&callers, opaque);
        let item_ids = |spec: &Spec, rule| {
            let mut ids = Vec::new();
            spec.visit_rule(rule, &mut |item| ids.push(item.id));
            ids
        };
        let mut suspects = changed.iter().filter(|rule| leads_to_one.get(rule.index()) == Some(&true));
        suspects.any(|&rule| item_ids(analysis.spec, rule) != item_ids(&self.spec, rule))
    }

    /// Gives what is blank in these rules the ids from `next` on.
    pub fn number(&mut self, rules: &[RuleId], next: &mut usize) {
        let mut fresh = || {
            *next += 1;
            *next - 1
        };
        for &rule in rules {
            self.visit_items(rule, &mut |item| {
                if item.id == BLANK_ITEM {
                    item.id = ItemId::new(fresh());
                }
            });
            self.visit_choices(rule, &mut |alternatives| {
                for alternative in alternatives.iter_mut().filter(|one| one.id == BLANK_ALTERNATIVE) {
                    alternative.id = AlternativeId::new(fresh());
                }
            });
        }
    }
}

/// A rule's name as one identifier of the token notation: `ListExpr` for `List<Expr, ",">`.
pub(super) fn identifier(name: &str) -> String {
    let mut parts = name.split(|character: char| !character.is_alphanumeric() && character != '_');
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |mut joined, part| {
        let mut letters = part.chars();
        joined.extend(letters.next().into_iter().flat_map(char::to_uppercase).chain(letters));
        joined
    })
}
