//! Sorts the many findings of one grammar by cause, and looks for attributes that fix them all at once.

use super::analysis::Analysis;
use super::causes::causes;
use super::fix::with_attributes_everywhere;
use super::loss::Change;
use super::parsing::Predictor;
use super::{Choice, EditKind, Finding, FindingKind, Loss, Occurrence};
use crate::compile::{CompileError, TerminalKind, compile};
use crate::{RuleId, Symbol, TerminalId};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// How many conflicts must come from one rule for that rule to count as their cause.
const MIN_SHARED: usize = 3;

/// An overview of a grammar's problems.
pub(super) struct Summary {
    /// How many there are, also beyond those that were sorted.
    pub total: usize,
    /// Each cause with the indices of its findings, the most frequent first.
    pub groups: Vec<(CommonCause, Vec<usize>)>,
    /// Attributes for the whole grammar that lose no sentence.
    pub attributes: Vec<EditKind>,
    /// How many problems these leave.
    pub left: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum CommonCause {
    /// One alternative takes a keyword as itself, and another where a name can stand.
    KeywordAsName,
    /// Every alternative can start with this rule of the user's.
    SharedStart(RuleId),
    Kind(FindingKind),
}

pub(super) fn summarise(
    analysis: &Analysis,
    error: &CompileError,
    findings: &[Finding],
    total: usize,
) -> Summary {
    let plain = |finding: &Finding| match finding.kind {
        FindingKind::HiddenPrefix => CommonCause::Kind(FindingKind::CommonPrefix),
        kind => CommonCause::Kind(kind),
    };
    let root = |finding: &Finding| match (finding.kind, &finding.choice) {
        (FindingKind::CommonPrefix | FindingKind::HiddenPrefix | FindingKind::OptionalPart, Some(choice)) => {
            root_cause(analysis, choice)
        }
        _ => None,
    };
    let roots: Vec<Option<CommonCause>> = findings.iter().map(root).collect();
    let is_common = |cause: &CommonCause| {
        *cause == CommonCause::KeywordAsName
            || roots.iter().filter(|root| **root == Some(*cause)).count() >= MIN_SHARED
    };
    let mut groups = BTreeMap::<_, Vec<usize>>::new();
    for (index, finding) in findings.iter().enumerate() {
        groups
            .entry(roots[index].filter(is_common).unwrap_or_else(|| plain(finding)))
            .or_default()
            .push(index);
    }
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.sort_by_key(|(_, members)| Reverse(members.len()));
    let (attributes, left) = fix_all(analysis, error);
    Summary { total, groups, attributes, left }
}

impl Summary {
    /// The indices of this many findings: one of each cause, then a second of each, and so on.
    pub fn samples(&self, count: usize) -> Vec<usize> {
        let rounds =
            (0..count).flat_map(|round| self.groups.iter().filter_map(move |group| group.1.get(round)));
        rounds.copied().take(count).collect()
    }
}

/// What the ways of all alternatives to their token have in common, or how they differ.
fn root_cause(analysis: &Analysis, choice: &Choice) -> Option<CommonCause> {
    let starters = choice
        .alternatives
        .iter()
        .filter(|alternative| !alternative.matches_nothing)
        .map(|alternative| alternative.path_to_token.as_slice());
    let chains: Vec<&[Occurrence]> =
        starters.chain(choice.follow.iter().map(|follow| follow.path_to_token.as_slice())).collect();
    let as_name = chains.iter().filter(|chain| stands_for_name(analysis, chain, choice.token)).count();
    if (1..chains.len()).contains(&as_name) {
        return Some(CommonCause::KeywordAsName);
    }
    let rules = |chain: &[Occurrence]| -> Vec<RuleId> {
        let written = |&occurrence: &Occurrence| match analysis.index.symbol(occurrence) {
            Symbol::Rule(rule) if analysis.owner(rule) == rule => Some(rule),
            _ => None,
        };
        chain.iter().filter_map(written).collect()
    };
    let (first, others) = chains.split_first()?;
    let others: Vec<Vec<RuleId>> = others.iter().map(|chain| rules(chain)).collect();
    let shared = rules(first).into_iter().find(|rule| others.iter().all(|other| other.contains(rule)));
    shared.map(CommonCause::SharedStart)
}

/// Whether the chain ends in a keyword that is all of a rule which a named token can be too, as in
/// `Name -> NAME | Keyword; Keyword -> "on" | "off"`.
fn stands_for_name(analysis: &Analysis, chain: &[Occurrence], token: TerminalId) -> bool {
    let Analysis { spec, grammar, .. } = analysis;
    let keyword = &spec.terminals[token.index()];
    let is_name = |symbol| matches!(symbol, Symbol::Terminal(name) if spec.terminals[name.index()].kind == TerminalKind::Token);
    let whole = chain
        .iter()
        .skip(1)
        .rev()
        .take_while(|step| grammar.production(step.production).symbols().count() == 1);
    let mut siblings = whole.flat_map(|step| grammar.alternatives(step.production.rule));
    keyword.kind == TerminalKind::Literal
        && keyword.name.starts_with(char::is_alphabetic)
        && siblings.any(|one| one.symbols().count() == 1 && one.symbols().all(is_name))
}

/// The cheapest attribute with which the grammar compiles; or else `#![general]`, and how many problems it leaves.
fn fix_all(analysis: &Analysis, error: &CompileError) -> (Vec<EditKind>, usize) {
    let (spec, start) = (analysis.spec, analysis.grammar.start());
    let rewrite = spec.rules.iter().any(|rule| !rule.rewrite).then_some(EditKind::Rewrite(start));
    let is_general = spec.is_general && spec.rules.iter().all(|rule| rule.any_lookahead);
    let general = (!is_general).then_some(EditKind::General);
    let (before, mut last) = (Predictor::of_error(spec, error), (Vec::new(), 0));
    for attributes in rewrite.into_iter().chain(general).map(|attribute| vec![attribute]) {
        let marked = with_attributes_everywhere(spec, &attributes);
        match compile(&marked) {
            Ok(compiled) => {
                let after = Predictor::of_compiled(&marked, &compiled);
                if (Change { before: &before, after: &after }).loss(|_| false) == Loss::None {
                    return (attributes, 0);
                }
            }
            Err(left) => last = (attributes, causes(&Analysis::new(&marked, &left), &left.problems).len()),
        }
    }
    last
}
