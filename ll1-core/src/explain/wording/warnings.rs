//! The words for what is odd about a grammar that compiles.

use super::names::Names;
use super::phrases::list;
use super::{evidence, help, wrap};
use crate::RuleId;
use crate::compile::{AlternativeId, ItemKind, Notation};
use crate::diagnostic::Level;
use crate::explain::operators::lacks_precedence;
use crate::explain::{Place, Report, TieBreak, Unreachable, UnsettledAmbiguity};
use std::collections::BTreeSet;

pub(in crate::explain) fn unused_preference(alternative: AlternativeId) -> Report {
    let message =
        "this `#[prefer]` decides nothing: the alternative has no conflict to win, so remove the attribute";
    Report::warning(Place::Alternative(alternative), message.to_owned())
}

pub(in crate::explain) fn unreachable(
    names: &Names,
    Unreachable { part, culprit, rejected }: &Unreachable,
) -> Report {
    let what = if matches!(part.place, Place::Alternative(_)) { "this alternative" } else { "this part" };
    let attributes = culprit.map_or("`#[prefer]`".to_owned(), |rule| {
        format!("{} in {}", overruling_form(names, rule), names.rule(rule))
    });
    let headline = format!(
        "no input reaches {what} of {}: {attributes} always takes the other way",
        names.rule(part.rule)
    );
    let mut report = Report::warning(part.place, headline);
    let Some(sentence) = rejected else {
        report.add_line("help: delete it, or move the attribute");
        return report;
    };
    report.add_line(format!("note: so {} is rejected", evidence::sentence(names, sentence)));
    report.add_line(format!("help: {}, so that `#[prefer]` only breaks ties", names.add_general()));
    // Another use of a rule with parameters may still need it.
    if names.spec.rules[part.rule.index()].instance.is_none() {
        report.add_line(format!("help: or delete {what}"));
    }
    report
}

/// What overrules a production of this rule: the way out of a lazy list is preferred too.
fn overruling_form(names: &Names, rule: RuleId) -> &'static str {
    let mut is_lazy = false;
    names
        .spec
        .visit_rule(rule, &mut |item| is_lazy |= matches!(&item.kind, ItemKind::List(list) if list.lazy));
    if is_lazy { "a lazy list or a `#[prefer]`" } else { "a `#[prefer]`" }
}

pub(in crate::explain) fn ambiguous(names: &Names, unsettled: &UnsettledAmbiguity) -> Report {
    let UnsettledAmbiguity { ambiguity, rule, production, tie_breaks } = unsettled;
    let place = production.map_or(Place::Rule(*rule), |production| names.place(production));
    let input = evidence::ambiguous_input(names, ambiguity);
    let trees = evidence::groupings(names, ambiguity);
    let taken = if trees.is_empty() { "" } else { ", and the parser takes the first:" };
    let mut report =
        Report::warning(place, format!("{} is ambiguous: {input} has two trees{taken}", names.rule(*rule)));
    report.add_lines(trees);
    if names.spec.notation == Notation::Tokens && lacks_precedence(names.spec, *rule) {
        report.add_line("help: give each operator a precedence, such as `#[left(1)]`");
    } else if tie_breaks.iter().all(Option::is_none) {
        report.add_line("help: put `#[prefer]` on the side that should win; it only breaks ties here");
    } else {
        for (tree, tie_break) in ["first", "second"].into_iter().zip(tie_breaks) {
            let Some(TieBreak { rule, spec }) = tie_break else {
                report.add_line(format!("note: no attribute was found that picks the {tree} tree"));
                continue;
            };
            report
                .add_line(format!("help: if you mean the {tree} tree, write this, which only breaks ties:"));
            report.add_lines(help::printed_rule(names.spec, spec, *rule));
            report.fixes.push(spec.clone());
        }
    }
    report.add_line(wrap::prose(&format!("help: or {}", allow_ambiguous(names, *rule)), 6));
    report
}

/// None if there are no such rules.
pub(in crate::explain) fn undecided(names: &Names, rules: &BTreeSet<RuleId>) -> Option<Report> {
    let first = *rules.first()?;
    let listed = list(rules.iter().map(|&rule| names.rule(rule)), "and");
    let headline = format!("the search for an input with two trees gave up in {listed}");
    let mut report = Report::new(Level::Note, Place::Rule(first), headline);
    report.add_line("note: none was found, but the grammar may be ambiguous there");
    report.add_line(wrap::prose(&format!("help: if any tree will do, {}", allow_ambiguous(names, first)), 6));
    Some(report)
}

fn allow_ambiguous(names: &Names, rule: RuleId) -> String {
    match names.spec.notation {
        Notation::Textbook => names.add_to_grammar("allow(ambiguous)"),
        Notation::Tokens => format!("mark `{}` with `#[allow(ambiguous)]`", names.spec.print_head(rule)),
    }
}
