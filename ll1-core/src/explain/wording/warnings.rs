//! The words for what is odd about a grammar that compiles.

use super::names::Names;
use super::{evidence, help, wrap};
use crate::RuleId;
use crate::compile::{AlternativeId, ItemKind, Notation};
use crate::explain::operators::lacks_precedence;
use crate::explain::{Place, Report, Unreachable, UnsettledAmbiguity};

pub(in crate::explain) fn unused_preference(alternative: AlternativeId) -> Report {
    let message =
        "this `#[prefer]` decides nothing: the alternative has no conflict to win, so remove the mark";
    Report::warning(Place::Alternative(alternative), message.to_owned())
}

pub(in crate::explain) fn unreachable(
    names: &Names,
    Unreachable { part, culprit, rejected }: &Unreachable,
) -> Report {
    let what = if matches!(part.place, Place::Alternative(_)) { "this alternative" } else { "this part" };
    let marks = culprit
        .map_or("`#[prefer]`".to_owned(), |rule| format!("{} in {}", mark_in(names, rule), names.rule(rule)));
    let headline =
        format!("no input reaches {what} of {}: {marks} always takes the other way", names.rule(part.rule));
    let mut report = Report::warning(part.place, headline);
    let Some(sentence) = rejected else {
        report.add_line("help: delete it, or move the mark");
        return report;
    };
    report.add_line(format!("note: so {} is rejected", evidence::sentence(names, sentence)));
    let place = match (names.spec.notation, culprit) {
        (Notation::Textbook, _) => "put `#![lookahead(any)]` before the string".to_owned(),
        (Notation::Tokens, Some(rule)) => {
            format!("mark `{}` with `#[lookahead(any)]`", names.spec.print_head(*rule))
        }
        (Notation::Tokens, None) => "put `#![lookahead(any)]` at the top".to_owned(),
    };
    report.add_line(format!("help: {place}, so that `#[prefer]` only breaks ties"));
    // Another use of a rule with parameters may still need it.
    if names.spec.rules[part.rule.index()].instance.is_none() {
        report.add_line(format!("help: or delete {what}"));
    }
    report
}

/// What overrules a production of this rule: the way out of a lazy list is preferred too.
fn mark_in(names: &Names, rule: RuleId) -> &'static str {
    let mut is_lazy = false;
    names
        .spec
        .visit_rule(rule, &mut |item| is_lazy |= matches!(&item.kind, ItemKind::List(list) if list.lazy));
    if is_lazy { "a lazy list or a `#[prefer]`" } else { "a `#[prefer]`" }
}

pub(in crate::explain) fn ambiguous(names: &Names, unsettled: &UnsettledAmbiguity) -> Report {
    let UnsettledAmbiguity { ambiguity, rule, production, settled } = unsettled;
    let place = production.map_or(Place::Rule(*rule), |production| names.place(production));
    let input = evidence::ambiguous_input(names, ambiguity);
    let trees = evidence::groupings(names, ambiguity);
    let taken = if trees.is_empty() { "" } else { ", and the parser takes the first:" };
    let mut report =
        Report::warning(place, format!("{} is ambiguous: {input} has two trees{taken}", names.rule(*rule)));
    report.add_lines(trees);
    match settled {
        _ if names.spec.notation == Notation::Tokens && lacks_precedence(names.spec, *rule) => {
            report.add_line("help: give each operator a precedence, such as `#[left(1)]`");
        }
        Some(marked) => {
            report.add_line(
                "help: if that is the tree you mean, say so with `#[prefer]`, which only breaks ties here:",
            );
            report.add_lines(help::printed_rule(names.spec, marked, *rule));
            report.fixes.push(marked.clone());
        }
        None => {
            report.add_line("help: put `#[prefer]` on the side that should win; it only breaks ties here")
        }
    }
    let allow = match names.spec.notation {
        Notation::Textbook => "put `#![allow(ambiguous)]` before the string".to_owned(),
        Notation::Tokens => format!("mark `{}` with `#[allow(ambiguous)]`", names.spec.print_head(*rule)),
    };
    report.add_line(wrap::prose(&format!("help: or {allow}"), 6));
    report
}
