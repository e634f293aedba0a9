//! Finds the start of a sentence after which the lexer has a given valid-token set, and one terminal can come but
//! not another.
//!
//! A valid-token set knows only the FOLLOW set of a rule, and the stack knows more. So this climbs from a terminal
//! through the uses of its rule, as long as the rest of the production can be empty.

use super::derivation::{Derivation, Deriver};
use crate::compile::ValidSetId;
use crate::explain::Occurrence;
use crate::{RuleId, Symbol, TerminalId};
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

/// How many places are tried for one pair of tokens.
const MAX_PLACES: usize = 4;

pub(super) struct Contexts<'a> {
    deriver: &'a Deriver<'a>,
    /// By valid-token set: the terminals that it comes after, those in the shortest sentences first.
    terminals: BTreeMap<ValidSetId, Vec<Occurrence>>,
}

/// A step of the climb.
#[derive(Clone, Copy)]
struct Climb {
    site: Occurrence,
    /// The index of the step before it.
    inner: Option<usize>,
    has_wanted: bool,
}

impl<'a> Contexts<'a> {
    pub fn new(deriver: &'a Deriver<'a>) -> Self {
        let mut contexts = Self { deriver, terminals: BTreeMap::new() };
        for site in contexts.sites(deriver.index.grammar.terminals().map(Symbol::Terminal)) {
            let valid_set = deriver.compiled.valid_sets.after(site.production, site.position);
            contexts.terminals.entry(valid_set).or_default().push(site);
        }
        contexts
    }

    /// Where these symbols stand, the rules with the fewest tokens around them first.
    fn sites(&self, symbols: impl IntoIterator<Item = Symbol>) -> Vec<Occurrence> {
        let index = &self.deriver.index;
        let mut sites =
            Vec::from_iter(symbols.into_iter().flat_map(|symbol| index.uses(symbol)).map(|it| it.occurrence));
        sites.sort_by_key(|&Occurrence { production, position }| {
            (index.around(production.rule).map(|around| around.total()), production, Reverse(position))
        });
        sites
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
        let is_last = |site: &&Occurrence| {
            self.deriver.spend(1).is_some() && self.deriver.index.symbol(**site) == Symbol::Terminal(last)
        };
        self.climb(self.terminals.values().flatten().filter(is_last), wanted, None)
    }

    /// Derivations that have just taken a terminal at one of `sites`, the shortest first.
    fn climb<'site>(
        &self,
        sites: impl Iterator<Item = &'site Occurrence>,
        wanted: TerminalId,
        unwanted: Option<TerminalId>,
    ) -> Vec<Derivation> {
        let (deriver, entries) = (self.deriver, self.deriver.compiled.scheme.grammar.entries());
        let mut found = Vec::new();
        let mut climbs: Vec<Climb> =
            sites.map(|&site| Climb { site, inner: None, has_wanted: false }).collect();
        let mut seen = HashSet::new();
        for index in 0.. {
            let Some(&Climb { site, has_wanted, .. }) = climbs.get(index) else { break };
            if found.len() >= MAX_PLACES || deriver.spend(1).is_none() {
                break;
            }
            let (sets, rest) = (deriver.index.sets, deriver.index.after(site));
            let (first, is_last) = (sets.first_of_word(rest), sets.nullable_word(rest));
            if unwanted.is_some_and(|unwanted| first.contains(unwanted)) {
                continue;
            }
            let (rule, has_wanted) = (site.production.rule, has_wanted || first.contains(wanted));
            if has_wanted && (!is_last || unwanted.is_none() || entries.contains(&rule)) {
                let steps = std::iter::successors(Some(climbs[index]), |climb| Some(climbs[climb.inner?]));
                let derivation = self.descend(rule, steps.map(|climb| climb.site));
                found.extend(
                    derivation.and_then(|mut derivation| deriver.take(&mut derivation).map(|()| derivation)),
                );
            } else if is_last && seen.insert((rule, has_wanted)) {
                climbs.extend(self.sites([Symbol::Rule(rule)]).into_iter().map(|site| Climb {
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
    pub fn descend(&self, rule: RuleId, path: impl Iterator<Item = Occurrence>) -> Option<Derivation> {
        let mut outer = Vec::new();
        let mut derivation = self.deriver.start(self.deriver.index.climb_to_entry(&mut outer, rule)?);
        for occurrence in outer.into_iter().rev().chain(path) {
            self.deriver.spend(1)?;
            self.deriver.expand(&mut derivation, occurrence.production);
            let index = derivation.stack.iter().rposition(|&(_, own)| own == Some(occurrence))?;
            self.deriver.shorten(&mut derivation, index + 1)?;
        }
        Some(derivation)
    }
}
