//! The alphabet of the lookahead DFAs: classes of terminals that the grammar does not tell apart.
//!
//! In `Name -> ID | "action" | "after" | …`, hundreds of keywords make one class, and cost as much as one.

use crate::analysis::ids::id;
use crate::compile::{Compiled, Pattern, Spec, TerminalKind, TerminalSpec};
use crate::{ActionId, ProductionId, RuleId, Symbol, TerminalId, TerminalSet};
use std::collections::HashMap;

id! {
    /// A class of terminals.
    ClassId
}

pub(super) struct Class {
    /// The first stands for them all.
    pub members: Vec<TerminalId>,
    /// A guess at how often it comes in real input, relative to the other classes.
    pub weight: u64,
}

#[derive(Default)]
pub(super) struct Classes {
    classes: Vec<Class>,
    /// By `TerminalId`.
    ids: Vec<ClassId>,
    /// The first member of each class.
    pub representatives: TerminalSet,
}

/// A place where the grammar names a terminal.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Occurrence {
    /// As all that a production of this rule matches.
    Alone(RuleId),
    Inside(ProductionId, usize),
    Excluded(ProductionId),
    Tested(ActionId),
}

impl Classes {
    pub fn new(spec: &Spec, compiled: &Compiled) -> Self {
        let soft: TerminalSet = spec.terminals.iter().flat_map(|name| &name.soft_keywords).copied().collect();
        let (mut this, mut known) = (Self::default(), HashMap::new());
        for (terminal, places) in compiled.scheme.grammar.terminals().zip(occurrences(compiled)) {
            let key = (places, spec.is_contextual(terminal), terminal == TerminalId::END);
            let id = *known.entry(key).or_insert_with(|| {
                this.representatives.insert(terminal);
                this.classes.push(Class { members: Vec::new(), weight: 0 });
                ClassId::new(this.classes.len() - 1)
            });
            let class = &mut this.classes[id.index()];
            class.members.push(terminal);
            // A soft keyword has every open cell that its name has, and is seldom met there.
            let weight = if soft.contains(terminal) { 1 } else { weight(&spec.terminals[terminal.index()]) };
            class.weight = class.weight.max(weight);
            this.ids.push(id);
        }
        this
    }

    pub fn len(&self) -> usize {
        self.classes.len()
    }

    pub fn get(&self, class: ClassId) -> &Class {
        &self.classes[class.index()]
    }

    pub fn of(&self, terminal: TerminalId) -> ClassId {
        self.ids[terminal.index()]
    }
}

/// Names and numbers are commoner than any one punctuation mark, and those than any one keyword. A pattern that opens
/// with a mark, as a template does, is as rare as a keyword.
fn weight(terminal: &TerminalSpec) -> u64 {
    let length = match (&terminal.pattern, terminal.kind) {
        (Some(pattern), _) => pattern.spellings().map(|characters| characters.len()),
        (None, kind) => (kind != TerminalKind::Token).then_some(terminal.name.len()),
    };
    match length {
        None if terminal.pattern.as_ref().is_some_and(has_opener) => 4,
        None => 64,
        Some(1) => 32,
        Some(2) => 8,
        Some(_) => 4,
    }
}

/// Whether all its texts start with one character.
fn has_opener(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Class(ranges) => matches!(ranges[..], [(first, last)] if first == last),
        Pattern::Sequence(parts) => parts.first().is_some_and(has_opener),
        _ => false,
    }
}

/// By `TerminalId`.
fn occurrences(Compiled { scheme, .. }: &Compiled) -> Vec<Vec<Occurrence>> {
    let mut occurrences = vec![Vec::new(); scheme.grammar.terminals().len()];
    for (id, production) in scheme.grammar.productions() {
        let is_idle =
            |symbol: &&Symbol| matches!(symbol, Symbol::Action(_)) && scheme.grammar.test(**symbol).is_none();
        let is_alone = production.body.iter().filter(|it| !is_idle(it)).count() == 1;
        for (position, symbol) in production.body.iter().enumerate() {
            if let Symbol::Terminal(terminal) = symbol {
                let place =
                    if is_alone { Occurrence::Alone(id.rule) } else { Occurrence::Inside(id, position) };
                occurrences[terminal.index()].push(place);
            }
        }
    }
    for (&id, excluded) in &scheme.excluded_first {
        excluded.iter().for_each(|terminal| occurrences[terminal.index()].push(Occurrence::Excluded(id)));
    }
    for (&id, test) in scheme.grammar.tests() {
        for terminal in test.terminals().into_iter().flat_map(TerminalSet::iter) {
            occurrences[terminal.index()].push(Occurrence::Tested(id));
        }
    }
    occurrences
}
