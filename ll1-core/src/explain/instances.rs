//! Reports on rules with parameters. The grammar has a copy of such a rule for each use, but the user wrote one.

use super::analysis::Analysis;
use super::wording::listed;
use super::{Place, Report};
use crate::compile::{Alternative, AlternativeId, ItemId, ItemKind, RuleSpec, Spec};
use crate::{RuleId, Symbol, TerminalId};
use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};

/// How many other instances a report names.
const MAX_NAMED: usize = 3;

/// A place in a template: its name, and the rank of the place among all that it has.
type Written<'a> = (&'a str, usize);

/// For each place in an instance: that instance, and the same place in its template.
fn written_places(spec: &Spec) -> BTreeMap<Place, (RuleId, Written<'_>)> {
    let mut written = BTreeMap::new();
    for (index, rule) in spec.rules.iter().enumerate() {
        let Some(instance) = &rule.instance else { continue };
        let id = RuleId::new(index);
        let of = |alternative: &Alternative| Place::Alternative(alternative.id);
        let mut places: Vec<Place> = rule.alternatives.iter().map(of).chain([Place::Rule(id)]).collect();
        spec.visit_rule(id, &mut |item| {
            places.extend([Place::Item(item.id), Place::Operator(item.id)]);
            if let ItemKind::Group(alternatives) = &item.kind {
                places.extend(alternatives.iter().map(of));
            }
        });
        let ranked = places.into_iter().enumerate();
        written.extend(ranked.map(|(rank, place)| (place, (id, (instance.template.as_str(), rank)))));
    }
    written
}

/// Keeps one report for each place in a template, and marks the use that leads to it.
pub(super) fn merge_reports(analysis: &Analysis, reports: Vec<Report>) -> Vec<Report> {
    let (spec, written) = (analysis.spec, written_places(analysis.spec));
    let mut merged: Vec<(Report, Vec<String>)> = Vec::new();
    let mut first_at: HashMap<Written<'_>, (RuleId, usize)> = HashMap::new();
    for mut report in reports {
        if let Some(&(instance, place)) = written.get(&report.place) {
            let (first, index) = *first_at.entry(place).or_insert((instance, merged.len()));
            let name = format!("`{}`", spec.print_rule_name(instance));
            if first != instance {
                let others = &mut merged[index].1;
                others.extend((!others.contains(&name)).then_some(name));
                continue;
            }
            if let Some(item) = causing_use(analysis, instance, report.token) {
                report.add_label(Place::Item(item), format!("… {name} comes from this use"));
            }
        }
        merged.push((report, Vec::new()));
    }
    let with_note = |(mut report, mut others): (Report, Vec<String>)| {
        if others.len() > MAX_NAMED + 1 {
            let more = others.split_off(MAX_NAMED).len();
            others.push(format!("{more} other uses"));
        }
        if !others.is_empty() {
            report.add_line(format!("note: the same holds for {}", listed(&others, "and")));
        }
        report
    };
    merged.into_iter().map(with_note).collect()
}

/// The item in a written rule that leads to an instance. If `token` can follow it, one where it does.
fn causing_use(analysis: &Analysis, instance: RuleId, token: Option<TerminalId>) -> Option<ItemId> {
    let Analysis { spec, sets, index, .. } = analysis;
    let start = (instance, token.filter(|&token| sets.follow(instance).contains(token)));
    let (mut pending, mut seen) = (VecDeque::from([start]), HashSet::from([start]));
    while let Some((rule, needed)) = pending.pop_front() {
        for occurrence in index.uses(Symbol::Rule(rule)).iter().map(|it| it.occurrence) {
            let (user, after) = (occurrence.production.rule, index.after(occurrence));
            let needed = needed.filter(|&token| !sets.first_of_word(after).contains(token));
            if needed.is_some_and(|token| !sets.nullable_word(after) || !sets.follow(user).contains(token)) {
                continue;
            }
            let is_written = spec.rules[analysis.owner(user).index()].instance.is_none();
            match analysis.item_at(occurrence) {
                Some(item) if is_written => return Some(item),
                _ => pending.extend(seen.insert((user, needed)).then_some((user, needed))),
            }
        }
    }
    None
}

/// Of the alternatives whose `#[prefer]` decides nothing, leaves out those of a template where some use needs it.
pub(super) fn unused_everywhere(spec: &Spec, mut unused: Vec<AlternativeId>) -> Vec<AlternativeId> {
    let written = written_places(spec);
    let mut needing: HashMap<Written<'_>, usize> = HashMap::new();
    for &(_, place) in written.values() {
        *needing.entry(place).or_default() += 1;
    }
    unused.retain(|&alternative| {
        let Some(count) = written.get(&Place::Alternative(alternative)).and_then(|it| needing.get_mut(&it.1))
        else {
            return true;
        };
        *count -= 1;
        *count == 0
    });
    unused
}

impl Spec {
    /// A rule's name where it is defined: for an instance, that of its template, with the parameters.
    pub(super) fn print_head(&self, rule: RuleId) -> String {
        let instance = self.rules[rule.index()].instance.as_ref();
        instance.map_or_else(|| self.print_rule_name(rule), |instance| instance.head.clone())
    }

    /// The template of an instance, with the attributes that the instance has.
    pub(super) fn print_template(&self, rule: RuleId) -> String {
        let mut template = RuleSpec { name: self.print_head(rule), ..self.rules[rule.index()].clone() };
        let written = template.instance.take().map(|instance| instance.written).unwrap_or_default();
        // Each symbol becomes a rule whose name is its text in the template.
        let mut spec = self.clone();
        for item in template.alternatives.iter_mut().flat_map(|alternative| &mut alternative.items) {
            item.visit_mut(&mut |item| {
                if let Some(text) = written.get(&item.id) {
                    item.kind = ItemKind::Rule(RuleId::new(spec.rules.len()));
                    spec.rules.push(RuleSpec::new(text));
                }
            });
        }
        spec.rules[rule.index()] = template;
        spec.print_rule(rule)
    }
}
