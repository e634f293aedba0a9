//! Finds the variants that operators can stand for.
//!
//! After `e '+'`, yacc reads a variant of `e` that lacks the weaker operators, and then refuses the stronger ones.
//! `#[left]` and its kin mean the same, so where nothing else differs, they replace that variant and that test.

use super::bnf::Bnf;
use super::follow::{Follow, before};
use super::lalr::Steps;
use super::variants::{Form, Part, Variant, VariantId};
use ll1_core::compile::{Fixity, Operator};
use ll1_core::{ProductionId, TerminalSet};
use std::collections::{BTreeMap, BTreeSet};

/// Marks the operators, in the variants that the start still leads to. Gives those, nearest first, each with its user.
pub fn introduce(
    bnf: &Bnf,
    variants: &mut [Variant],
    follow: &Follow,
    tangled: &BTreeSet<ProductionId>,
    steps: &mut Steps,
) -> Option<Vec<(VariantId, VariantId)>> {
    let (search, start) = (Search { bnf, variants }, VariantId(0));
    let (mut reached, mut seen, mut rewritten) = (vec![(start, start)], BTreeSet::from([start]), Vec::new());
    while let Some(&(id, _)) = reached.get(rewritten.len()) {
        let mut forms = variants[id.0].forms.clone();
        let tails = search.tails(id);
        steps.spend(forms.len() * tails.len())?;
        let is_plain = !tails.is_empty() && forms.iter().all(|form| !tangled.contains(&form.production));
        let operators = is_plain.then(|| search.operators(id, &tails, &follow.outside[id.0])).flatten();
        for form in &mut forms {
            form.operator = operators.as_ref().and_then(|it| it.get(&form.production)).copied();
            if form.operator.is_some_and(|it| it.fixity != Fixity::Postfix) {
                form.parts.pop_if(|last| matches!(last, Part::Not(_)));
                form.parts.pop();
                form.parts.push(Part::Variant(id));
            }
            reached.extend(form.variants().filter(|&used| seen.insert(used)).map(|used| (used, id)));
        }
        rewritten.push(forms);
    }
    reached.iter().zip(rewritten).for_each(|((id, _), forms)| variants[id.0].forms = forms);
    Some(reached)
}

struct Search<'a> {
    bnf: &'a Bnf,
    variants: &'a [Variant],
}

/// A left-recursive form.
struct Tail {
    /// The tokens with which it goes on.
    starts: TerminalSet,
    /// Counted from 1.
    precedence: u32,
}

type Tails = BTreeMap<ProductionId, Tail>;

impl Search<'_> {
    /// Nothing unless one is infix or prefix.
    fn operators(
        &self,
        id: VariantId,
        tails: &Tails,
        outside: &TerminalSet,
    ) -> Option<BTreeMap<ProductionId, Operator>> {
        let forms = &self.variants[id.0].forms;
        let exact =
            forms.iter().filter_map(|it| Some((it.production, self.operator(id, it, tails, outside)?)));
        let mut operators = BTreeMap::from_iter(exact);
        // The infix operators of a level must chain alike, and one that does not associate refuses only its like.
        let mut levels = BTreeMap::<u32, Vec<ProductionId>>::new();
        tails
            .iter()
            .for_each(|(&production, tail)| levels.entry(tail.precedence).or_default().push(production));
        for (precedence, members) in levels {
            let fixities = Vec::from_iter(members.iter().map(|it| operators.get(it).map(|it| it.fixity)));
            let is_uniform = fixities.iter().all(|&it| it == fixities[0]);
            let shared = fixities.iter().flatten().find(|&&it| is_uniform || it != Fixity::NonAssociative);
            for (&production, fixity) in members.iter().zip(&fixities) {
                if fixity.is_none() || fixity.as_ref() != shared {
                    operators.insert(production, Operator { fixity: Fixity::Postfix, precedence });
                }
            }
        }
        let is_postfix = |operator: &Operator| operator.fixity == Fixity::Postfix;
        let is_misshapen = |form: &Form| {
            operators.get(&form.production).is_some_and(is_postfix)
                && form.parts.last() == Some(&Part::Variant(id))
        };
        (!operators.values().all(is_postfix) && !forms.iter().any(is_misshapen)).then_some(operators)
    }

    /// The infix or prefix operator that takes just what a form does.
    fn operator(&self, id: VariantId, form: &Form, tails: &Tails, outside: &TerminalSet) -> Option<Operator> {
        let (operand, refused) = match &form.parts[..] {
            [_, .., Part::Variant(operand), Part::Not(refused)] => (*operand, refused.clone()),
            [_, .., Part::Variant(operand)] => (*operand, TerminalSet::new()),
            _ => return None,
        };
        let weakest = self.weakest_level(operand, id, tails)?;
        let starts_from = |level| {
            TerminalSet::from_iter(
                tails.values().filter(|it| it.precedence >= level).flat_map(|it| it.starts.iter()),
            )
        };
        // An operator only keeps its own rule from going on.
        let refuses_from = |level| {
            refused.intersection(outside).is_empty()
                && refused.intersection(&starts_from(0)) == starts_from(level)
        };
        let (fixity, precedence) = match tails.get(&form.production).map(|it| it.precedence) {
            None if refuses_from(weakest) => (Fixity::Prefix, weakest),
            Some(own) if own == weakest && refuses_from(own) => (Fixity::Right, own),
            Some(own) if own + 1 == weakest && refuses_from(weakest) => (Fixity::Left, own),
            Some(own) if own + 1 == weakest && refuses_from(own) => (Fixity::NonAssociative, own),
            _ => return None,
        };
        Some(Operator { fixity, precedence })
    }

    /// The level from which `operand` has the tails of `whole`, if it is the same apart from lacking the weaker ones.
    fn weakest_level(&self, operand: VariantId, whole: VariantId, tails: &Tails) -> Option<u32> {
        let [narrow, wide] = [operand, whole].map(|id| &self.variants[id.0]);
        let precedence = |form: &Form| tails.get(&form.production).map(|it| it.precedence);
        let beyond =
            (narrow.rule == wide.rule).then(|| tails.values().map(|it| it.precedence + 1).max())??;
        let weakest = narrow.forms.iter().filter_map(precedence).min().unwrap_or(beyond);
        let past_operand = |form: &Form| usize::from(tails.contains_key(&form.production));
        let kept = wide.forms.iter().filter(|form| precedence(form).is_none_or(|it| it >= weakest));
        let kept = kept.map(|it| (it.production, it.parts.get(past_operand(it)..)));
        kept.eq(narrow.forms.iter().map(|it| (it.production, it.parts.get(past_operand(it)..))))
            .then_some(weakest)
    }

    fn tails(&self, id: VariantId) -> Tails {
        let forms =
            self.variants[id.0].forms.iter().filter(|it| it.parts.first() == Some(&Part::Variant(id)));
        let with_level = |form: &Form| {
            let starts = form.parts[1..]
                .iter()
                .rfold(TerminalSet::new(), |after, part| before(self.bnf, self.variants, part, after));
            // yacc shifts a token that has no precedence.
            let level =
                starts.iter().map(|it| self.bnf.tokens[it.index()].level.map_or(usize::MAX, |it| it.0)).min();
            (form.production, starts, level)
        };
        let forms = Vec::from_iter(forms.map(with_level));
        let ranks =
            BTreeMap::from_iter(BTreeSet::from_iter(forms.iter().map(|it| it.2)).into_iter().zip(1..));
        forms
            .into_iter()
            .map(|(it, starts, level)| (it, Tail { starts, precedence: ranks[&level] }))
            .collect()
    }
}
