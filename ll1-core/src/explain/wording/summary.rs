//! The words for a grammar with many problems: how many there are of each cause, and where.

use super::names::Names;
use super::phrases::listed;
use super::wrap;
use crate::explain::summary::{CommonCause, Summary};
use crate::explain::{EditKind, Effort, Finding, FindingKind, Place, Report};
use crate::{RuleId, TerminalSet};

/// How many rules are named for one cause.
const MAX_NAMED: usize = 60;

pub(in crate::explain) fn summary(names: &Names, summary: &Summary, findings: &[Finding]) -> Report {
    let Summary { total, groups, attributes, left } = summary;
    let headline = format!("this grammar has {total} conflicts; by cause:");
    let mut report = Report::error(Place::Rule(RuleId::new(0)), headline);
    let width = total.to_string().len();
    for (cause, members) in groups {
        let members: Vec<&Finding> = members.iter().map(|&index| &findings[index]).collect();
        report.add_line(format!("    {:width$}  {}", members.len(), describe(names, *cause, &members)));
        let by_rule = members.chunk_by(|one, other| one.rule == other.rule);
        let name = |same: &[&Finding]| match same.len() {
            1 => names.rule(same[0].rule),
            count => format!("{} ({count})", names.rule(same[0].rule)),
        };
        let mut rules: Vec<String> = by_rule.map(name).collect();
        if rules.len() > MAX_NAMED {
            let more = rules.split_off(MAX_NAMED).len();
            rules.push(format!("{more} more"));
        }
        let indent = width + 8;
        report.add_line(wrap::prose(&format!("{:indent$}in {}", "", listed(&rules, "and")), indent + 3));
    }
    if *total > findings.len() {
        report.add_line(format!("    {:width$}  more, which were not sorted", total - findings.len()));
    }
    if !attributes.is_empty() && left < total {
        let step = match attributes[..] {
            [EditKind::General] => names.add_general(),
            _ => names.add_to_grammar("rewrite"),
        };
        let mended = if *left == 0 { "them all".to_owned() } else { format!("all but {left}") };
        let help = format!("help: {step}: that mends {mended}, and loses no sentence");
        report.add_line(wrap::prose(&help, 6));
    }
    let shown = findings.iter().filter(|finding| finding.effort != Effort::Brief).count();
    report.add_line(format!("note: {shown} of them follow, with examples and fixes of their own"));
    report
}

fn describe(names: &Names, cause: CommonCause, members: &[&Finding]) -> String {
    let words = match cause {
        CommonCause::KeywordAsName => {
            let keywords: TerminalSet =
                members.iter().flat_map(|one| &one.choice).map(|choice| choice.token).collect();
            return format!("a keyword that can also stand for a name: {}", names.tokens(&keywords));
        }
        CommonCause::SharedStart(rule) => return format!("both sides can start with {}", names.rule(rule)),
        CommonCause::Kind(kind) => match kind {
            FindingKind::CommonPrefix | FindingKind::HiddenPrefix | FindingKind::NeedsTokens(_) => {
                "a common prefix"
            }
            FindingKind::OptionalPart => "a token can both start an optional part and follow it",
            FindingKind::DanglingElse => "a dangling else",
            FindingKind::TrailingSeparator => "a trailing separator",
            FindingKind::TwoEmpty => "two alternatives can be empty",
            FindingKind::LeftRecursion => "left recursion",
            FindingKind::Operators => "operators without precedence",
            FindingKind::EmptyBody => "the body of a loop or an option can be empty",
            FindingKind::NeverTaken => "`#[prefer]` makes an alternative unreachable",
            FindingKind::Unproductive => "a rule derives nothing",
            FindingKind::OperatorAttribute => "an operator's attribute cannot be obeyed",
            FindingKind::LookaheadLimit | FindingKind::TooLarge => "a limit",
        },
    };
    words.to_owned()
}
