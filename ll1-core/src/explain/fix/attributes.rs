//! Fixes that add or remove an attribute: `#[rewrite]`, `#[lookahead]` and `#[prefer]`.

use super::edit::Edit;
use crate::ProductionId;
use crate::compile::{Alternative, Item, ItemKind, Notation, Problem, RuleSpec, Source, Spec};
use crate::ebnf::items;
use crate::explain::analysis::Analysis;
use crate::explain::causes::{Cause, conflicting};
use crate::explain::{Choice, EditKind};
use crate::lookahead::{LookaheadTable, MAX_K, depth_of};

/// Adds attributes, each to the rule that it names. In the textbook notation they belong to the whole grammar.
pub(super) fn add(spec: &Spec, attributes: &[EditKind]) -> Edit {
    let mut edit = Edit { kinds: attributes.to_vec(), ..Edit::new(spec, attributes[0]) };
    if spec.notation == Notation::Textbook || attributes == [EditKind::General] {
        return Edit { spec: with_attributes_everywhere(spec, attributes), ..edit };
    }
    for &attribute in attributes {
        if let EditKind::Rewrite(rule) | EditKind::Lookahead(rule, _) = attribute {
            set_attribute(&mut edit.spec.rules[rule.index()], attribute);
        }
    }
    edit
}

pub(in crate::explain) fn with_attributes_everywhere(spec: &Spec, attributes: &[EditKind]) -> Spec {
    let mut spec = spec.clone();
    if attributes.contains(&EditKind::General) {
        spec.make_general();
    }
    for rule in &mut spec.rules {
        attributes.iter().for_each(|&attribute| set_attribute(rule, attribute));
    }
    spec
}

fn set_attribute(rule: &mut RuleSpec, attribute: EditKind) {
    match attribute {
        EditKind::Rewrite(_) => rule.rewrite = true,
        EditKind::Lookahead(_, depth) => (rule.lookahead, rule.any_lookahead) = (depth, false),
        _ => {}
    }
}

/// The fewest tokens that settle every cell of a conflict in the grammar as written.
pub(super) fn depth_needed(analysis: &Analysis, cause: &Cause) -> Option<usize> {
    // Most need two or three, and a shallow table cannot be spoilt by the size of a deep one.
    for bound in [3, MAX_K] {
        let depth = |rule| if analysis.owner(rule) == cause.rule { bound } else { 1 };
        let table = LookaheadTable::new(analysis.grammar, analysis.sets, depth).ok()?;
        let needed = cause.problems.iter().try_fold(1, |deepest: usize, problem| {
            let Problem::Conflict { rule, terminals, .. } = problem else { return None };
            let cell = |terminal| Some((terminal, table.row(*rule).get(&terminal)?.clone()));
            let cells = terminals.iter().filter_map(cell).collect();
            Some(deepest.max(depth_of(&cells)?))
        });
        if needed.is_some() {
            return needed;
        }
    }
    None
}

/// Prefers the conflicting alternative of `choice` at `index`.
pub(super) fn prefer(analysis: &Analysis, cause: &Cause, choice: &Choice, index: usize) -> Option<Edit> {
    let main = choice.alternatives[index].production;
    let mut winners = vec![main];
    for others in cause.problems.iter().map(conflicting).filter(|others| !others.contains(&main)) {
        winners.extend(
            others.into_iter().find(|&other| !analysis.sets.nullable_word(analysis.index.body(other))),
        );
    }
    let mut edit = Edit::new(analysis.spec, EditKind::Prefer);
    winners.into_iter().try_for_each(|winner| set_preferred(analysis, &mut edit, winner, true))?;
    let example = choice.example.as_ref().filter(|example| index < example.completions.len());
    Some(Edit { must_accept: example.map(|example| example.sentence(index)), ..edit })
}

/// The grammar with `#[prefer]` on a production, if the notation has a place for it.
pub(in crate::explain) fn with_preference(analysis: &Analysis, production: ProductionId) -> Option<Spec> {
    let mut edit = Edit::new(analysis.spec, EditKind::Prefer);
    set_preferred(analysis, &mut edit, production, true)?;
    edit.number(&[analysis.owner(production.rule)], &mut analysis.spec.first_free_id());
    Some(edit.spec)
}

pub(super) fn unprefer(analysis: &Analysis, productions: &[ProductionId]) -> Option<Edit> {
    let mut edit = Edit::new(analysis.spec, EditKind::Unprefer);
    productions.iter().try_for_each(|&production| set_preferred(analysis, &mut edit, production, false))?;
    Some(edit)
}

fn set_preferred(
    analysis: &Analysis,
    edit: &mut Edit,
    production: ProductionId,
    preferred: bool,
) -> Option<()> {
    let rule = analysis.owner(production.rule);
    match analysis.lowered.source(production) {
        Source::Alternative(id) => edit.visit_choices(rule, &mut |alternatives| {
            for one in alternatives.iter_mut().filter(|one| one.id == id) {
                one.preferred = preferred;
            }
        }),
        source @ (Source::Enter(id) | Source::Separator(id)) => edit.visit_items(rule, &mut |item| {
            if item.id == id {
                let mut parts = item.parts_mut();
                let part = if source == Source::Enter(id) { parts.first_mut() } else { parts.last_mut() };
                if let Some(part) = part {
                    prefer_whole(part);
                }
            }
        }),
        Source::Absent(_) | Source::Name(_) | Source::Operation | Source::NoOperator => return None,
    }
    Some(())
}

/// Only an alternative can take `#[prefer]`, so any other item is put in a group.
fn prefer_whole(item: &mut Item) {
    match &mut item.kind {
        ItemKind::Group(alternatives) => {
            for inner in alternatives {
                inner.preferred = true;
            }
        }
        _ => {
            let preferred = Alternative { preferred: true, ..items::alternative(vec![item.clone()]) };
            *item = items::item(ItemKind::Group(vec![preferred]));
        }
    }
}
