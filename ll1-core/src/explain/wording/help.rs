//! The `help:` lines: each fix as text to paste, and what it gives up.

use super::evidence::entry;
use super::names::Names;
use super::phrases::list;
use crate::RuleId;
use crate::compile::{Alternative, ItemKind, Notation, Spec};
use crate::explain::{EditKind, Effort, Finding, FindingKind, Fix, Loss, MAX_EXPLAINED, Report};

/// Of a rule with more alternatives than this, only those that change are shown.
const MAX_ALTERNATIVES: usize = 20;

pub(super) fn add(names: &Names, finding: &Finding, report: &mut Report) {
    let (marked, changed): (Vec<&Fix>, Vec<&Fix>) =
        finding.fixes.iter().partition(|fix| is_attribute_alone(fix));
    let or = |is_first: bool| if is_first { "" } else { "or " };
    for (index, fix) in changed.iter().enumerate() {
        report.line(format!("help: {}{}:", or(index == 0), summary(names, finding, fix)));
        let rules = fix.changed.iter().map(|&rule| quote(names.spec, &fix.spec, rule));
        report
            .lines(rules.flat_map(|rule| rule.lines().map(|line| format!("    {line}")).collect::<Vec<_>>()));
        report.lines(remarks(names, finding, fix).into_iter().map(|remark| format!("      {remark}")));
    }
    if !marked.is_empty() {
        let edits: Vec<&EditKind> = marked.iter().flat_map(|fix| &fix.edits).collect();
        report.line(format!(
            "help: {}keep it as written, and {}",
            or(changed.is_empty()),
            attributes(names, &edits, "or")
        ));
    }
    match finding.effort {
        Effort::Brief => {
            report.line(format!("note: only the first {MAX_EXPLAINED} problems get examples and fixes"));
        }
        Effort::OutOfBudget => {
            report.line("note: the search for fixes stopped at its limit; it gets further once earlier errors are gone");
        }
        Effort::Full if finding.fixes.is_empty() => {
            report.line(format!("help: no fix was found; {}", advice(finding)))
        }
        Effort::Full => {}
    }
}

fn is_attribute_alone(fix: &Fix) -> bool {
    matches!(fix.edits.as_slice(), [EditKind::Rewrite(_) | EditKind::Lookahead(..)])
}

/// What is left to say where no fix passed the check.
fn advice(finding: &Finding) -> &'static str {
    match finding.kind {
        FindingKind::NeverTaken => {
            "delete what is never taken, or remove the mark and make the two start differently"
        }
        FindingKind::EmptyBody => "make the body take at least one token",
        FindingKind::Operators => "let each operator have a token of its own, and a precedence",
        FindingKind::LeftRecursion => "make one of the marked alternatives take a token before it recurses",
        _ if finding.ambiguity.is_some() => {
            "decide which tree is meant, and remove the other way to read that input"
        }
        FindingKind::OptionalPart | FindingKind::TrailingSeparator => {
            "a closing token after the optional part would tell them apart"
        }
        _ => "a token of its own at the start of one alternative would tell them apart",
    }
}

fn summary(names: &Names, finding: &Finding, fix: &Fix) -> String {
    let mut steps: Vec<String> = Vec::new();
    for kind in &fix.edits {
        let step = match kind {
            EditKind::Factor if finding.kind == FindingKind::TwoEmpty => "let only one alternative be empty",
            EditKind::Factor => "factor out the common prefix",
            EditKind::Merge => "merge the optional part with what follows it",
            EditKind::Repeat if names.spec.notation == Notation::Tokens => {
                "write the recursion as a repetition"
            }
            EditKind::Repeat => "move the recursion to the end",
            EditKind::NonEmptyBody => "keep only one way for it to be empty",
            EditKind::SeparatedList => "write it as a separated list",
            EditKind::InlineOperators => "write each operator as an alternative of its own",
            EditKind::MarkOperators => "mark each operator (a higher number binds tighter)",
            EditKind::LayerOperators => "give each precedence a rule of its own, the weakest first",
            EditKind::Prefer => "mark the side that should win",
            EditKind::Unprefer => "remove the mark",
            EditKind::Rewrite(_) | EditKind::Lookahead(..) => &attributes(names, &[kind], "and"),
        };
        if !steps.iter().any(|known| known == step) {
            steps.push(step.to_owned());
        }
    }
    steps.join(", then ")
}

/// Where to put these attributes.
fn attributes(names: &Names, edits: &[&EditKind], conjunction: &str) -> String {
    let marks: Vec<(RuleId, String)> = edits
        .iter()
        .filter_map(|kind| match **kind {
            EditKind::Rewrite(rule) => Some((rule, "rewrite".to_owned())),
            EditKind::Lookahead(rule, depth) => Some((rule, format!("lookahead({depth})"))),
            _ => None,
        })
        .collect();
    let spell = |marks: &[(RuleId, String)]| {
        list(marks.iter().map(|(_, inside)| format!("`{}`", names.attribute(inside))), conjunction)
    };
    if names.spec.notation == Notation::Textbook {
        return format!("put {} before the string", spell(&marks));
    }
    let on_one_rule = |marks: &[(RuleId, String)]| match names.spec.rules.get(marks[0].0.index()) {
        Some(_) => format!("mark {} with {}", names.rule(marks[0].0), spell(marks)),
        None => format!("mark the new rule with {}", spell(marks)),
    };
    list(marks.chunk_by(|one, other| one.0 == other.0).map(on_one_rule), conjunction)
}

fn quote(before: &Spec, after: &Spec, rule: RuleId) -> String {
    let (old, new) = (before.rules.get(rule.index()), &after.rules[rule.index()]);
    let Some(old) = old.filter(|_| new.alternatives.len() > MAX_ALTERNATIVES) else {
        return after.print_rule(rule);
    };
    let changed = new.alternatives.iter().filter(|&alternative| !old.alternatives.contains(alternative));
    let lines: Vec<String> =
        changed.map(|alternative| format!("| {}", after.print_marked(alternative))).collect();
    let gone = old.alternatives.iter().filter(|&alternative| !new.alternatives.contains(alternative));
    let gone = list(gone.map(|alternative| format!("`{}`", before.print_alternative(alternative))), "and");
    format!("// in `{}`, in place of {gone}:\n{}", after.print_rule_name(rule), lines.join("\n"))
}

/// What else the user has to know or do.
fn remarks(names: &Names, finding: &Finding, fix: &Fix) -> Vec<String> {
    let mut remarks = Vec::new();
    if !fix.unused.is_empty() {
        let unused = list(fix.unused.iter().map(|&rule| names.rule(rule)), "and");
        remarks.push(format!("and delete {unused}, which nothing uses any more"));
    }
    let mut touched =
        fix.changed.iter().chain(&fix.unused).filter_map(|rule| names.spec.rules.get(rule.index()));
    if touched.any(|rule| rule.has_type || rule.alternatives.iter().any(has_action)) {
        let moved = fix.edits.iter().any(EditKind::rewrites_rules);
        let verb = if moved { "move them to match" } else { "keep them as they are" };
        remarks.push(format!("(types, bindings and actions are not shown: {verb})"));
    }
    for loss in &fix.losses {
        match loss {
            Loss::LoneSeparator => {
                remarks.push("this gives up a separator in a list with no elements".to_owned())
            }
            Loss::Rivals { tokens, rejected } => {
                let tokens = names.tokens(tokens);
                remarks.push(match finding.kind {
                    FindingKind::DanglingElse => {
                        format!("this gives up the other reading: {tokens} always goes to the innermost one")
                    }
                    _ => format!("this gives up the other choice whenever {tokens} comes next there"),
                });
                remarks.extend(match rejected {
                    Some((rule, sentence)) => {
                        Some(format!("so `{}`{} is then rejected", names.text(sentence), entry(names, *rule)))
                    }
                    None => (finding.kind != FindingKind::DanglingElse).then(|| {
                        "so input that fits both is silently grouped the marked way; any that fits only the other is rejected".to_owned()
                    }),
                });
            }
        }
    }
    remarks
}

fn has_action(alternative: &Alternative) -> bool {
    let mut found = alternative.has_action;
    alternative.visit_items(&mut |item| {
        found |= matches!(&item.kind, ItemKind::Group(inner) if inner.iter().any(|inner| inner.has_action));
    });
    found
}
