//! The `help:` lines: each fix as text to paste, and what it gives up.

use super::conflict::dangling_token;
use super::names::Names;
use super::phrases::{list, listed, shorten};
use super::{evidence, wrap};
use crate::RuleId;
use crate::compile::{Alternative, ItemKind, Notation, Spec};
use crate::explain::{DeadPart, EditKind, Effort, Finding, FindingKind, Fix, Loss, Report};

/// Of a rule with more alternatives than this, only those that change are shown.
const MAX_ALTERNATIVES: usize = 20;

/// How far the further lines of a help are indented, and the remarks under it.
const INDENT: usize = 6;

pub(super) fn add(names: &Names, finding: &Finding, report: &mut Report) {
    // Single attributes that lose nothing share a line.
    let is_plain = |fix: &Fix| fix.changed.is_empty() && fix.edits.len() == 1 && fix.loss == Loss::None;
    for (index, fixes) in finding.fixes.chunk_by(|one, next| is_plain(one) && is_plain(next)).enumerate() {
        let (fix, or) = (&fixes[0], if index == 0 && advice(finding).is_some() { "" } else { "or " });
        let help = if fix.changed.is_empty() {
            let edits: Vec<EditKind> = fixes.iter().flat_map(|fix| &fix.edits).copied().collect();
            let conjunction = if fixes.len() > 1 { "or" } else { "and" };
            format!("help: {or}keep it as written, and {}", attributes(names, &fix.spec, &edits, conjunction))
        } else {
            format!("help: {or}{}:", summary(names, finding, fix))
        };
        report.add_line(wrap::prose(&help, INDENT));
        report.add_lines(fix.changed.iter().flat_map(|&rule| printed_rule(names.spec, &fix.spec, rule)));
        let remarks = remarks(names, finding, fix).into_iter();
        report.add_lines(remarks.map(|remark| wrap::prose(&format!("{:INDENT$}{remark}", ""), INDENT)));
    }
    report.fixes.extend(finding.fixes.iter().map(|fix| fix.spec.clone()));
    if finding.effort == Effort::OutOfBudget {
        report.add_line("note: the grammar is too large for every fix to be tried");
    } else if let Some(advice) = advice(finding).filter(|_| finding.fixes.is_empty()) {
        report.add_line(format!("help: no fix was found; {advice}"));
    }
}

/// The lines of a changed rule, to paste.
pub(super) fn printed_rule(before: &Spec, after: &Spec, rule: RuleId) -> Vec<String> {
    let text = quote(before, after, rule);
    let lines = text.lines().map(|line| format!("    {line}"));
    match after.notation {
        Notation::Tokens => lines
            .flat_map(|line| if line.starts_with("    //") { vec![line] } else { wrap::rule(&line) })
            .collect(),
        // There, the end of a line ends its alternative.
        Notation::Textbook => lines.collect(),
    }
}

/// What is left to say where no fix passed the check.
fn advice(finding: &Finding) -> Option<&'static str> {
    Some(match finding.kind {
        // Their reports have advice of their own.
        FindingKind::OperatorAttribute | FindingKind::LookaheadLimit => return None,
        FindingKind::EmptyBody => "make the body take at least one token",
        FindingKind::Operators => "let each operator have a token of its own, and a precedence",
        FindingKind::LeftRecursion => "make one of the marked alternatives take a token before it recurses",
        _ => "a token of its own at the start of one alternative would tell them apart",
    })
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
            EditKind::ExposeRecursion => "bring the recursion to the front",
            EditKind::SeparatedList => "write it as a separated list",
            EditKind::InlineOperators => "write each operator as an alternative of its own",
            EditKind::MarkOperators => "mark each operator (a higher number binds tighter)",
            EditKind::LayerOperators => "give each precedence a rule of its own, the weakest first",
            EditKind::Prefer => "mark the side that should win",
            EditKind::Unprefer => "remove the attribute",
            EditKind::Rewrite(_) | EditKind::Lookahead(..) | EditKind::General => continue,
        };
        if !steps.iter().any(|known| known == step) {
            steps.push(step.to_owned());
        }
    }
    let marked: Vec<RuleId> = fix.edits.iter().filter_map(attribute).map(|(rule, _)| rule).collect();
    let is_printed = |rule| {
        names.spec.notation == Notation::Tokens
            && fix.changed.contains(rule)
            && !is_excerpt(names.spec, &fix.spec, *rule)
    };
    match marked.as_slice() {
        [] => steps.extend(fix.adds_general().then(|| names.add_general())),
        [_, _, ..] if marked.iter().all(is_printed) => steps.push("add these attributes".to_owned()),
        _ => steps.push(attributes(names, &fix.spec, &fix.edits, "and")),
    }
    steps.join(", then ")
}

/// The rule that an edit gives an attribute, and what stands inside that.
fn attribute(edit: &EditKind) -> Option<(RuleId, String)> {
    match *edit {
        EditKind::Rewrite(rule) => Some((rule, "rewrite".to_owned())),
        EditKind::Lookahead(rule, depth) => Some((rule, format!("lookahead({depth})"))),
        _ => None,
    }
}

/// Where to put the attributes among these edits of `spec`.
fn attributes(names: &Names, spec: &Spec, edits: &[EditKind], conjunction: &str) -> String {
    let mut by_rule: Vec<(RuleId, Vec<String>)> = Vec::new();
    for (rule, inside) in edits.iter().filter_map(attribute) {
        let printed = format!("`{}`", names.attribute(&inside));
        match by_rule.iter_mut().find(|(known, _)| *known == rule || spec.notation == Notation::Textbook) {
            Some((_, attributes)) => attributes.extend((!attributes.contains(&printed)).then_some(printed)),
            None => by_rule.push((rule, vec![printed])),
        }
    }
    let step = |alike: &[(RuleId, Vec<String>)]| {
        let attributes = listed(&alike[0].1, conjunction);
        let rules: Vec<String> =
            alike.iter().map(|(rule, _)| format!("`{}`", spec.print_head(*rule))).collect();
        match spec.notation {
            Notation::Textbook => format!("put {attributes} before the string"),
            Notation::Tokens => format!("mark {} with {attributes}", listed(&rules, conjunction)),
        }
    };
    let mut steps: Vec<String> = by_rule.chunk_by(|one, next| one.1 == next.1).map(step).collect();
    if edits.contains(&EditKind::General) {
        let is_brief = !steps.is_empty() && names.spec.rules.iter().all(|rule| rule.lookahead == 1);
        steps.push(if is_brief { "add `#![general]`".to_owned() } else { names.add_general() });
    }
    steps.join(&format!(", {conjunction} "))
}

/// Whether only the alternatives that change are shown of a rule.
fn is_excerpt(before: &Spec, after: &Spec, rule: RuleId) -> bool {
    rule.index() < before.rules.len() && after.rules[rule.index()].alternatives.len() > MAX_ALTERNATIVES
}

fn quote(before: &Spec, after: &Spec, rule: RuleId) -> String {
    if after.rules[rule.index()].instance.is_some() {
        return after.print_template(rule);
    }
    if !is_excerpt(before, after, rule) {
        return after.print_rule(rule);
    }
    let (old, new) = (&before.rules[rule.index()], &after.rules[rule.index()]);
    let changed = new.alternatives.iter().filter(|&alternative| !old.alternatives.contains(alternative));
    let lines: Vec<String> =
        changed.map(|alternative| format!("| {}", after.print_with_attributes(alternative))).collect();
    let gone = old.alternatives.iter().filter(|&alternative| !new.alternatives.contains(alternative));
    let gone: Vec<String> =
        gone.map(|alternative| format!("`{}`", shorten(before.print_alternative(alternative)))).collect();
    let comment = wrap::prose(
        &format!("in `{}`, in place of {}:", after.print_rule_name(rule), listed(&gone, "and")),
        0,
    );
    comment.lines().map(|line| format!("// {line}")).chain(lines).collect::<Vec<_>>().join("\n")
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
    remarks.extend(cost(names, finding, fix));
    if !fix.dead.is_empty() {
        let name = |part: &DeadPart| {
            format!(
                "`{}` in `{}`",
                shorten(fix.spec.print_place(part.place)),
                fix.spec.print_rule_name(part.rule)
            )
        };
        remarks.push(format!("and no input then reaches {}", list(fix.dead.iter().map(name), "or")));
    }
    remarks
}

/// What a fix does to the language. Of one that plainly keeps it, nothing needs saying.
fn cost(names: &Names, finding: &Finding, fix: &Fix) -> Option<String> {
    let is_marked = fix.edits.contains(&EditKind::Prefer);
    Some(match (&fix.loss, &finding.choice) {
        (Loss::Sentence(lost), _) => {
            format!("this loses sentences: {} is then rejected", evidence::sentence(names, lost))
        }
        (Loss::Unknown, _) => {
            "this may lose sentences: none was found, but the search could not rule one out".to_owned()
        }
        (Loss::None, Some(choice)) if is_marked && finding.kind == FindingKind::DanglingElse => {
            format!(
                "this loses no sentence: {} always goes to the innermost one",
                dangling_token(names, choice)
            )
        }
        (Loss::None, _) if is_marked => {
            "this loses no sentence, but input that fits both is silently grouped the marked way".to_owned()
        }
        (Loss::None, _) if fix.adds_general() && finding.ambiguity.is_some() => {
            "this loses no sentence; input with two trees gets a warning, until a `#[prefer]` picks one"
                .to_owned()
        }
        (Loss::None, _) if fix.adds_general() => {
            "this loses no sentence: the parser reads on as far as it must, which is slower than one token"
                .to_owned()
        }
        (Loss::None, _) => return None,
    })
}

fn has_action(alternative: &Alternative) -> bool {
    let mut found = alternative.has_action;
    alternative.visit_items(&mut |item| {
        found |= matches!(&item.kind, ItemKind::Group(inner) if inner.iter().any(|inner| inner.has_action));
    });
    found
}
