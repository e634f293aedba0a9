//! Finds the start of a sentence after which the lexer is in a given valid-token set, and one terminal can come but not another.
//!
//! A valid-token set knows only the FOLLOW set of a rule, and the stack knows more. So this climbs from a terminal through the
//! uses of its rule, as long as the rest of the production can be empty.

use super::derivation::{Derivation, Deriver};
use crate::compile::ValidSetId;
use crate::explain::Occurrence;
use crate::explain::dijkstra::shortest_paths;
use crate::{RuleId, Symbol, TerminalId, TerminalSet};
use std::collections::{BTreeMap, BTreeSet};

/// How many places are tried for one pair of tokens.
const MAX_PLACES: usize = 4;

/// An occurrence, and what can follow it in its production.
struct Site {
    occurrence: Occurrence,
    first: TerminalSet,
    is_last: bool,
}

pub(super) struct Contexts<'a> {
    deriver: &'a Deriver<'a>,
    /// By rule: where it is used.
    uses: Vec<Vec<Site>>,
    /// By valid-token set: the terminals that it comes after.
    terminals: BTreeMap<ValidSetId, Vec<Site>>,
    /// By rule that can be reached: its use with the fewest tokens around it, unless it is an entry point.
    nearest: Vec<Option<(usize, Option<Occurrence>)>>,
}

/// A step of the climb.
#[derive(Clone, Copy)]
struct Climb<'a> {
    site: &'a Site,
    /// The index of the step before it.
    inner: Option<usize>,
    has_wanted: bool,
}

impl<'a> Contexts<'a> {
    pub fn new(deriver: &'a Deriver<'a>) -> Self {
        let (compiled, grammar) = (deriver.compiled, &deriver.compiled.scheme.grammar);
        let entries = grammar.entries().iter().map(|&entry| (0, entry, None)).collect();
        let nearest = shortest_paths(grammar, entries, |rule, cost: usize, offers| {
            for alternative in 0..grammar.alternatives(rule).len() {
                let production = crate::ProductionId { rule, alternative };
                let body = deriver.body(production);
                let Some(length) = deriver.shortest.length_of_word(body) else { continue };
                for (position, &symbol) in body.iter().enumerate() {
                    if let Symbol::Rule(inner) = symbol {
                        let around = length - deriver.shortest.length(inner).unwrap_or(0);
                        offers.push((
                            cost.saturating_add(around),
                            inner,
                            Some(Occurrence { production, position }),
                        ));
                    }
                }
            }
        });
        let (mut uses, mut terminals) =
            (Vec::from_iter(grammar.rules().map(|_| Vec::new())), BTreeMap::<_, Vec<_>>::new());
        let mut productions: Vec<_> =
            grammar.productions().filter(|(id, _)| nearest[id.rule.index()].is_some()).collect();
        productions.sort_by_key(|(id, _)| nearest[id.rule.index()].map(|(cost, _)| cost));
        for (production, written) in productions {
            let (mut first, mut is_last) = (TerminalSet::new(), true);
            for (position, &symbol) in written.body.iter().enumerate().rev() {
                let site =
                    Site { occurrence: Occurrence { production, position }, first: first.clone(), is_last };
                match symbol {
                    Symbol::Rule(rule) => uses[rule.index()].push(site),
                    Symbol::Terminal(_) => terminals
                        .entry(compiled.valid_sets.after(production, position))
                        .or_default()
                        .push(site),
                    Symbol::Action(_) => {}
                }
                if !compiled.sets.nullable_word(&[symbol]) {
                    (first, is_last) = (TerminalSet::new(), false);
                }
                first.insert_all(&compiled.sets.first_of_word(&[symbol]));
            }
        }
        Self { deriver, uses, terminals, nearest }
    }

    /// Derivations that stand in one of `valid_sets`, where `wanted` can come next and `unwanted` cannot.
    pub fn find(
        &self,
        valid_sets: &[ValidSetId],
        wanted: TerminalId,
        unwanted: Option<TerminalId>,
    ) -> Vec<Derivation> {
        let compiled = self.deriver.compiled;
        let fits = |&&entry: &&RuleId| {
            let first = compiled.sets.first(entry);
            let is_clear = unwanted.is_none_or(|unwanted| !first.contains(unwanted));
            valid_sets.contains(&compiled.valid_sets.at_entry(entry)) && first.contains(wanted) && is_clear
        };
        let starts =
            compiled.scheme.grammar.entries().iter().filter(fits).map(|&entry| self.deriver.start(entry));
        let sites = valid_sets.iter().filter_map(|valid_set| self.terminals.get(valid_set)).flatten();
        starts.chain(self.climb(sites, wanted, unwanted)).collect()
    }

    /// Derivations that have just taken `last`, and can go on with `wanted`.
    pub fn between(&self, last: TerminalId, wanted: TerminalId) -> Vec<Derivation> {
        let is_last = |site: &&Site| {
            let Occurrence { production, position } = site.occurrence;
            self.deriver.spend(1).is_some()
                && self.deriver.body(production)[position] == Symbol::Terminal(last)
        };
        self.climb(self.terminals.values().flatten().filter(is_last), wanted, None)
    }

    /// Derivations that have just taken a terminal at one of `sites`, the shortest first.
    fn climb<'site>(
        &'site self,
        sites: impl Iterator<Item = &'site Site>,
        wanted: TerminalId,
        unwanted: Option<TerminalId>,
    ) -> Vec<Derivation> {
        let (deriver, entries) = (self.deriver, self.deriver.compiled.scheme.grammar.entries());
        let mut found = Vec::new();
        let mut climbs: Vec<Climb> =
            sites.map(|site| Climb { site, inner: None, has_wanted: false }).collect();
        let mut seen = BTreeSet::new();
        for index in 0.. {
            let Some(&Climb { site, has_wanted, .. }) = climbs.get(index) else { break };
            if found.len() >= MAX_PLACES || deriver.spend(1).is_none() {
                break;
            } else if unwanted.is_some_and(|unwanted| site.first.contains(unwanted)) {
                continue;
            }
            let (rule, has_wanted) =
                (site.occurrence.production.rule, has_wanted || site.first.contains(wanted));
            if has_wanted && (!site.is_last || unwanted.is_none() || entries.contains(&rule)) {
                let steps = std::iter::successors(Some(climbs[index]), |climb| Some(climbs[climb.inner?]));
                let derivation = self.descend(rule, steps.map(|climb| climb.site.occurrence));
                found.extend(
                    derivation.and_then(|mut derivation| deriver.take(&mut derivation).map(|()| derivation)),
                );
            } else if site.is_last && seen.insert((rule, has_wanted)) {
                climbs.extend(self.uses[rule.index()].iter().map(|site| Climb {
                    site,
                    inner: Some(index),
                    has_wanted,
                }));
            }
        }
        found.sort_by_key(|derivation| derivation.words.len());
        found
    }

    /// The shortest derivation that comes to `rule`, then goes down `path` and has its last occurrence on top.
    pub fn descend(&self, mut rule: RuleId, path: impl Iterator<Item = Occurrence>) -> Option<Derivation> {
        let mut outer = Vec::new();
        while let Some(occurrence) = self.nearest[rule.index()]?.1 {
            outer.push(occurrence);
            rule = occurrence.production.rule;
        }
        let mut derivation = self.deriver.start(rule);
        for occurrence in outer.into_iter().rev().chain(path) {
            self.deriver.spend(1)?;
            self.deriver.expand(&mut derivation, occurrence.production);
            let index = derivation.stack.iter().rposition(|&(_, own)| own == Some(occurrence))?;
            self.deriver.shorten(&mut derivation, index + 1)?;
        }
        Some(derivation)
    }
}
