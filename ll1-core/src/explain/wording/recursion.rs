//! The words for rules that start with themselves, or never get past themselves.

use super::conflict::passed_over;
use super::evidence;
use super::names::Names;
use super::phrases::{list, path};
use crate::compile::{Problem, Source};
use crate::explain::{Finding, FindingKind, MAX_LABELS, Occurrence, Place, Report};
use crate::{ProductionId, RuleId, Symbol};

pub(super) fn recursion(names: &Names, finding: &Finding) -> Report {
    let rule = names.rule(finding.rule);
    let is_user_rule =
        |occurrence: &&Occurrence| names.analysis.lowered.source(occurrence.production) != Source::Operation;
    let first = finding.cycle.iter().find(is_user_rule);
    let main = first.map_or(Place::Rule(finding.rule), |occurrence| names.place(occurrence.production));
    let mut report = Report::error(main, headline(names, finding));
    if let Some(choice) = &finding.choice {
        evidence::example(names, finding, choice, &mut report);
    }
    let steps = finding.cycle.iter().filter_map(|&occurrence| names.written_rule(occurrence));
    let steps: Vec<String> = [finding.rule].into_iter().chain(steps).map(|step| names.rule(step)).collect();
    let empty = passed_over(names, &finding.cycle);
    if steps.len() > 2 || empty.is_some() {
        let since = empty.map(|empty| format!(", as {empty} can be empty")).unwrap_or_default();
        report.add_line(format!("note: each of these can start with the next: {}{since}", path(steps)));
    }
    match (&finding.problems[0], finding.kind) {
        (_, FindingKind::Operators) => report.add_line(
            "note: nothing says which operator binds tighter, or whether a chain groups to the left or the right",
        ),
        (Problem::LeftRecursion { .. }, _) => report.add_line(format!(
            "note: this is left recursion: to parse {rule}, the parser would first have to parse {rule}, without end"
        )),
        _ => {}
    }
    evidence::ambiguity(names, finding, &mut report);
    for problem in &finding.problems {
        match problem {
            Problem::LeftRecursion { rules, preferred, .. } => {
                if let Some(preferred) = preferred {
                    report.add_line(
                        "note: `#[prefer]` cannot settle this: the parser would loop, and never take a token",
                    );
                    report.add_label(
                        names.place(*preferred),
                        "the alternative whose `#[prefer]` would loop".to_owned(),
                    );
                }
                label_cycle(names, finding, rules, &mut report);
            }
            Problem::AfterRewrite { sides, terminals, .. } => {
                for &production in sides.iter().flatten() {
                    let message = format!(
                        "this part of {} also competes for {}",
                        names.rule(production.rule),
                        names.tokens(terminals)
                    );
                    report.add_label(names.place(production), message);
                }
            }
            _ => {}
        }
    }
    report
}

fn headline(names: &Names, finding: &Finding) -> String {
    let rule = names.rule(finding.rule);
    let rewrite = names.attribute("rewrite");
    match &finding.problems[0] {
        Problem::LeftRecursion { .. } if finding.kind == FindingKind::Operators => {
            format!("{rule} is not LL(1): it is left-recursive, through operators without precedence")
        }
        Problem::LeftRecursion { .. } => {
            format!("{rule} is not LL(1): it is left-recursive, so it can start with itself")
        }
        Problem::AfterRewrite { terminals, sides, .. } => {
            let tokens = names.tokens(terminals);
            let cause = match sides.iter().any(Vec::is_empty) {
                true => format!("{tokens} can both continue it and follow it"),
                false => format!("it can go on in two ways at {tokens}"),
            };
            format!("{rule} is not LL(1), even with `{rewrite}`: {cause}")
        }
        _ => format!("{rule} is not LL(1), even with `{rewrite}`"),
    }
}

/// Marks the cycle that is shown, then every other production by which one of `rules` starts with one.
fn label_cycle(names: &Names, finding: &Finding, rules: &[RuleId], report: &mut Report) {
    let analysis = names.analysis;
    let leading_member = |production: ProductionId| {
        let is_member =
            |symbol: &Symbol| matches!(symbol, Symbol::Rule(rule) if rules.binary_search(rule).is_ok());
        Some(Occurrence {
            production,
            position: analysis.sets.leading(analysis.index.body(production)).iter().position(is_member)?,
        })
    };
    let others = rules.iter().flat_map(|&rule| analysis.index.productions(rule)).filter_map(leading_member);
    for occurrence in finding.cycle.iter().copied().chain(others) {
        if let Source::Alternative(id) = analysis.lowered.source(occurrence.production)
            && let Some(start) = names.symbol(analysis.index.symbol(occurrence))
            && report.labels().count() < MAX_LABELS
        {
            let message = format!(
                "this alternative of {} can start with {start}",
                names.rule(occurrence.production.rule)
            );
            report.add_label(Place::Alternative(id), message);
        }
    }
}

pub(super) fn unproductive(names: &Names, rules: &[RuleId]) -> Report {
    let rule = names.rule(rules[0]);
    let group = |conjunction| list(rules.iter().map(|&member| names.rule(member)), conjunction);
    let (reason, help) = match rules {
        [only] if names.spec.rules[only.index()].alternatives.is_empty() => {
            ("it has no alternative that matches input".to_owned(), "give it one".to_owned())
        }
        [_] => (
            format!("each of its alternatives needs another {rule}"),
            format!("add an alternative without {rule}, or make the inner one optional"),
        ),
        _ => (
            format!("each alternative of {} needs one of these rules again", group("and")),
            "give one of them an alternative that needs none of them".to_owned(),
        ),
    };
    let mut report = Report::error(Place::Rule(rules[0]), format!("{rule} derives nothing: {reason}"));
    report.add_line("note: no input can ever complete it");
    report.add_line(format!("help: {help}"));
    for &other in rules[1..].iter().take(MAX_LABELS) {
        report.add_label(
            Place::Rule(other),
            format!("{} derives nothing for the same reason", names.rule(other)),
        );
    }
    report
}
