//! Which alternatives of a grammar some inputs take.

use crate::diagnostic::{Diagnostic, Level};
use crate::runnable::Runnable;
use ll1_core::RuleId;
use ll1_core::compile::{ActionKind, Alternative, AlternativeId, ItemKind};
use ll1_runtime::{Error, Input};
use std::collections::{BTreeMap, BTreeSet};

pub struct Coverage<'a> {
    grammar: &'a Runnable,
    /// Those of rules, and of groups that have several. Each comes with the one whose action it runs, since a rewrite
    /// may merge equal groups.
    all: Vec<(RuleId, &'a Alternative, AlternativeId)>,
    taken: BTreeSet<AlternativeId>,
}

impl<'a> Coverage<'a> {
    pub fn new(grammar: &'a Runnable) -> Self {
        let (mut all, mut groups) = (Vec::new(), BTreeMap::new());
        for (rule, written) in (0..).map(RuleId::new).zip(&grammar.spec.rules) {
            for alternative in &written.alternatives {
                all.push((rule, alternative, alternative.id));
                alternative.visit_items(&mut |item| {
                    if let ItemKind::Group(own) = &item.kind
                        && own.len() > 1
                    {
                        let shared =
                            *groups.entry(grammar.parser.scheme.representative(item.id)).or_insert(own);
                        all.extend(own.iter().zip(shared).map(|(own, shared)| (rule, own, shared.id)));
                    }
                });
            }
        }
        Self { grammar, all, taken: BTreeSet::new() }
    }

    pub fn total(&self) -> usize {
        self.all.len()
    }

    /// An input that is no sentence takes nothing.
    pub fn record<I: Input + ?Sized>(&mut self, input: &I) -> Result<(), Error> {
        let Runnable { parser, start, .. } = self.grammar;
        let trace = parser.table::<I>().run(input).start(*start).trace();
        if let Some(error) = trace.errors().first() {
            return Err(error.clone());
        }
        for action in trace.derivation().flat_map(|production| production.actions()) {
            if let ActionKind::Alternative { id, .. } = parser.scheme.actions[action].kind {
                self.taken.insert(id);
            }
        }
        Ok(())
    }

    /// For each alternative that no input has taken: its rule, and a note that shows it at its place.
    pub fn missed(&self) -> impl Iterator<Item = (RuleId, Diagnostic)> {
        let Runnable { spec, origins, alternatives, .. } = self.grammar;
        self.all.iter().filter(|(.., id)| !self.taken.contains(id)).map(move |&(id, alternative, _)| {
            let (rule, text) = (&spec.rules[id.index()], spec.print_alternative(alternative));
            let is_own = rule.alternatives.iter().any(|it| it.id == alternative.id);
            let message =
                if is_own { format!("{} -> {text}", rule.name) } else { format!("{text}, in {}", rule.name) };
            let place = origins.get(&rule.name).unwrap_or(&alternatives[&alternative.id]);
            (id, Diagnostic::new(Level::Note, place.clone(), message))
        })
    }
}
