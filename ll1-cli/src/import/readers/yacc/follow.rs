//! What can follow each variant, once its tests are heeded, and the forms that so turn out never to match.

use super::bnf::Bnf;
use super::lalr::Steps;
use super::variants::{Form, Part, Variant, VariantId};
use ll1_core::{TerminalId, TerminalSet};
use std::collections::BTreeSet;

/// By `VariantId`. The sets may hold more than can really follow.
pub struct Follow {
    all: Vec<TerminalSet>,
    /// Other than through its own left recursion.
    pub outside: Vec<TerminalSet>,
}

/// Takes out the forms that never match.
pub fn prune(bnf: &Bnf, variants: &mut [Variant], steps: &mut Steps) -> Option<Follow> {
    loop {
        remove_unproductive(variants);
        let follow = Follow::new(bnf, variants, steps)?;
        let can_match = |(variant, after): (&Variant, &TerminalSet)| {
            Vec::from_iter(variant.forms.iter().map(|form| {
                let mut parts = form.parts.iter().rev();
                parts
                    .try_fold(after.clone(), |after, it| {
                        Some(before(bnf, variants, it, after)).filter(|it| !it.is_empty())
                    })
                    .is_some()
            }))
        };
        let mut verdicts = Vec::from_iter(variants.iter().zip(&follow.all).flat_map(can_match)).into_iter();
        if verdicts.clone().all(|can_match| can_match) {
            return Some(follow);
        }
        variants.iter_mut().for_each(|it| it.forms.retain(|_| verdicts.next() == Some(true)));
    }
}

impl Follow {
    fn new(bnf: &Bnf, variants: &[Variant], steps: &mut Steps) -> Option<Self> {
        let mut outside = vec![TerminalSet::new(); variants.len()];
        outside[0].insert(TerminalId::END);
        let (mut all, mut open) = (outside.clone(), BTreeSet::from([VariantId(0)]));
        while let Some(id) = open.pop_first() {
            for form in &variants[id.0].forms {
                steps.spend(1 + form.parts.len())?;
                let mut after = all[id.0].clone();
                for (position, part) in form.parts.iter().enumerate().rev() {
                    if let &Part::Variant(inner) = part {
                        let known = all[inner.0].len();
                        all[inner.0].insert_all(&after);
                        open.extend((all[inner.0].len() > known).then_some(inner));
                        if (inner, position) != (id, 0) {
                            outside[inner.0].insert_all(&after);
                        }
                    }
                    after = before(bnf, variants, part, after);
                }
            }
        }
        Some(Self { all, outside })
    }
}

/// The tokens that can come next before a part, given those after it.
pub fn before(bnf: &Bnf, variants: &[Variant], part: &Part, after: TerminalSet) -> TerminalSet {
    let Variant { rule, forms } = match part {
        Part::Token(token) => return TerminalSet::from_iter([*token]),
        Part::Not(refused) => return after.without(refused),
        Part::Variant(id) => &variants[id.0],
    };
    let mut next = bnf.sets.first(*rule).clone();
    let is_empty = |form: &&Form| bnf.sets.nullable_word(bnf.body(form.production));
    for form in forms.iter().take_while(|_| bnf.sets.nullable(*rule)).filter(is_empty) {
        let pass = |after: TerminalSet, part: &Part| {
            if let Part::Not(refused) = part { after.without(refused) } else { after }
        };
        next.insert_all(&form.parts.iter().fold(after.clone(), pass));
    }
    next
}

/// Takes out the forms that need a variant which derives no sentence.
fn remove_unproductive(variants: &mut [Variant]) {
    let (mut is_productive, mut users) = (vec![false; variants.len()], vec![Vec::new(); variants.len()]);
    let mut open = Vec::from_iter(
        variants.iter().enumerate().flat_map(|(id, it)| it.forms.iter().map(move |it| (id, it))),
    );
    for &(id, form) in &open {
        form.variants().for_each(|used| users[used.0].push((id, form)));
    }
    while let Some((id, form)) = open.pop() {
        if form.variants().all(|used| is_productive[used.0]) {
            is_productive[id] = true;
            open.append(&mut users[id]);
        }
    }
    for variant in variants {
        variant.forms.retain(|form| form.variants().all(|used| is_productive[used.0]));
    }
}
