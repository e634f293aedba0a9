//! How to say, in the notation, that a production wins its ties.

use crate::compile::{Alternative, AlternativeId, Item, ItemKind, Source, Spec};
use crate::explain::analysis::Analysis;
use crate::explain::fix::with_preference;
use crate::{ProductionId, RuleId};

/// A grammar in which one side of a tie wins.
#[derive(Clone, Debug)]
pub struct TieBreak {
    /// The rule that has changed.
    pub rule: RuleId,
    /// The changed grammar.
    pub spec: Spec,
}

/// A production gets `#[prefer]`. To leave a list or an option out has no place for that, so the list becomes lazy,
/// and the option a group whose empty alternative is preferred.
pub(super) fn in_favour_of(analysis: &Analysis, production: ProductionId) -> Option<TieBreak> {
    let rule = analysis.owner(production.rule);
    let Source::Absent(id) = analysis.lowered.source(production) else {
        return Some(TieBreak { rule, spec: with_preference(analysis, production)? });
    };
    let (mut spec, free_id) = (analysis.spec.clone(), analysis.spec.first_free_id());
    let alternative = |offset, items: Vec<Item>| {
        let (id, preferred) = (AlternativeId::new(free_id + offset), items.is_empty());
        Alternative { id, items, preferred, operator: None, has_action: false }
    };
    for item in spec.rules[rule.index()].alternatives.iter_mut().flat_map(|it| &mut it.items) {
        item.visit_mut(&mut |item| match &mut item.kind {
            ItemKind::List(list) if item.id == id && list.separator.is_none() && list.count.is_none() => {
                list.lazy = true
            }
            ItemKind::Optional(inner) if item.id == id => {
                let present = match &inner.kind {
                    ItemKind::Group(alternatives) => alternatives.clone(),
                    _ => vec![alternative(0, vec![Item::clone(inner)])],
                };
                let plain = present.into_iter().map(|it| Alternative { preferred: false, ..it });
                item.kind = ItemKind::Group(plain.chain([alternative(1, Vec::new())]).collect());
            }
            _ => {}
        });
    }
    Some(TieBreak { rule, spec })
}
