//! What the typed parser must tell GLL at an open cell: the stack that the table-driven parser would have.

use ll1_core::compile::{Addresses, Compiled, Step, ValidSetId};
use ll1_core::{Production, ProductionId, RuleId, graph};

pub struct OpenCells<'a> {
    compiled: &'a Compiled,
    pub addresses: &'a Addresses,
    /// By rule: whether GLL may be needed before it returns.
    can_reach: Vec<bool>,
}

impl<'a> OpenCells<'a> {
    pub fn new(compiled: &'a Compiled, addresses: &'a Addresses) -> Self {
        let scheme = &compiled.scheme;
        let mut callers = vec![Vec::new(); scheme.roles.len()];
        for (id, production) in scheme.grammar.productions().filter(|_| !compiled.open.is_empty()) {
            for (_, step) in scheme.steps(&production.body, 0) {
                if let Step::Call { rule, .. } | Step::CheckNonAssoc { tail: rule, .. } = step {
                    callers[rule.index()].push(id.rule.index());
                }
            }
        }
        let mut this = Self { compiled, addresses, can_reach: Vec::new() };
        let meets_overlap = |(id, production): &(ProductionId, &Production)| {
            (0..production.body.len()).any(|position| this.overlap_after(*id, position).is_some())
        };
        let choosers = scheme.grammar.productions().filter(meets_overlap).map(|(id, _)| id.rule);
        let splitters = compiled.open.rows().map(|(rule, _)| rule).chain(choosers);
        this.can_reach = graph::reachable(&callers, Vec::from_iter(splitters.map(RuleId::index)));
        this
    }

    /// If tokens may overlap after the terminal at this place: where the table-driven parser goes on, and in which
    /// valid-token set.
    pub fn overlap_after(&self, production: ProductionId, position: usize) -> Option<(u32, ValidSetId)> {
        let valid_set = self.compiled.valid_sets.after(production, position);
        Some((self.addresses.step(production, position)? + 1, valid_set)).filter(|_| valid_set.index() > 0)
    }

    /// Where the table-driven parser goes on after the call at this place. None if GLL cannot need that: `callee`
    /// leads to no open cell, or only actions follow it.
    pub fn return_address(&self, production: ProductionId, position: usize, callee: RuleId) -> Option<u32> {
        if !self.can_reach[callee.index()] {
            return None;
        }
        let scheme = &self.compiled.scheme;
        let mut rest = scheme.steps(&scheme.grammar.production(production).body, position + 1);
        let (_, next) = rest.find(|(_, step)| !matches!(step, Step::Act(_)))?;
        match (self.addresses.step(production, position), next) {
            (Some(call), _) => Some(call + 1),
            (None, Step::Call { rule: tail, .. }) => Some(self.addresses.call(tail)),
            (None, _) => None,
        }
    }
}
