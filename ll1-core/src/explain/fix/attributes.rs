//! Fixes that add or remove an attribute: `#[rewrite]`, `#[lookahead(k)]` and `#[prefer]`.

use super::edit::Edit;
use super::rejects::rejects;
use crate::compile::{Alternative, Item, ItemKind, Notation, Problem, RuleSpec, Source, Spec};
use crate::explain::analysis::Analysis;
use crate::explain::causes::{Cause, conflicting};
use crate::explain::words;
use crate::explain::{Choice, EditKind, Loss};
use crate::lookahead::{LookaheadTable, MAX_K, depth_of};
use crate::{ProductionId, RuleId, TerminalSet};

pub(super) fn rewrite(spec: &Spec, rule: RuleId) -> Edit {
    attribute(spec, rule, EditKind::Rewrite(rule), |rule| rule.rewrite = true)
}

pub(super) fn lookahead(spec: &Spec, rule: RuleId, depth: usize) -> Edit {
    attribute(spec, rule, EditKind::Lookahead(rule, depth), |rule| rule.lookahead = depth)
}

fn attribute(spec: &Spec, rule: RuleId, kind: EditKind, set: impl Fn(&mut RuleSpec)) -> Edit {
    let mut edit = Edit::new(spec, kind);
    match spec.notation {
        Notation::Textbook => edit.spec.rules.iter_mut().for_each(set),
        Notation::Tokens => set(&mut edit.spec.rules[rule.index()]),
    }
    edit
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

/// Marks the side of `choice` at `index`, unless its own example would then be rejected.
pub(super) fn prefer(
    analysis: &Analysis,
    problems: &[Problem],
    cause: &Cause,
    choice: &Choice,
    index: usize,
) -> Option<Edit> {
    let main = choice.sides[index].production;
    let mut winners = vec![main];
    for others in cause.problems.iter().map(conflicting).filter(|others| !others.contains(&main)) {
        winners.extend(others.into_iter().find(|&other| !analysis.sets.nullable_word(analysis.body(other))));
    }
    let mut tokens = TerminalSet::new();
    for problem in problems {
        if let Problem::Conflict { terminals, .. } = problem
            && conflicting(problem).iter().any(|rival| winners.contains(rival))
        {
            tokens.insert_all(terminals);
        }
    }
    let mut rejected = None;
    if let Some(example) = &choice.example {
        for (side, completion) in example.completions.iter().enumerate() {
            let sentence = [example.prefix.as_slice(), completion].concat();
            if (side == index || rejected.is_none()) && rejects(analysis, &winners, example.entry, &sentence)
            {
                if side == index {
                    return None;
                }
                rejected = Some((example.entry, sentence));
            }
        }
    }
    let mut edit = Edit::new(analysis.spec, EditKind::Prefer);
    winners.into_iter().try_for_each(|winner| set_preferred(analysis, &mut edit, winner, true))?;
    edit.loss = Some(Loss::Rivals { tokens, rejected });
    Some(edit)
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
                    mark_whole(part);
                }
            }
        }),
        Source::Leave(_) | Source::Operation | Source::NoOperator => return None,
    }
    Some(())
}

/// Only an alternative can take the mark, so any other item is put in a group.
fn mark_whole(item: &mut Item) {
    match &mut item.kind {
        ItemKind::Group(alternatives) => {
            for inner in alternatives {
                inner.preferred = true;
            }
        }
        _ => {
            let marked = Alternative { preferred: true, ..words::alternative(vec![item.clone()]) };
            *item = words::item(ItemKind::Group(vec![marked]));
        }
    }
}
