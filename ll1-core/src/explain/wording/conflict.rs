//! The words for a choice that the next token cannot settle.

use super::evidence;
use super::names::Names;
use super::phrases::{list, number, path};
use crate::compile::{ItemId, ItemKind, Problem, RoleKind, Source};
use crate::explain::causes::conflicting;
use crate::explain::{
    Choice, ConflictingAlternative, Finding, FindingKind, FollowPath, MAX_LABELS, Occurrence, Place, Report,
};
use crate::{ProductionId, RuleId};

/// How many alternatives have their chain of rules spelt out.
const MAX_CHAINS: usize = 4;

pub(super) fn conflict(names: &Names, finding: &Finding, choice: &Choice) -> Report {
    let depth = names.spec.rules[finding.rule.index()].lookahead;
    let headline = format!("{} is not LL({depth}): {}", names.rule(finding.rule), cause(names, choice));
    // An option or a list is marked at its operator, which is where the choice is made.
    let is_leaving = |alternative: &&ConflictingAlternative| {
        matches!(names.analysis.lowered.source(alternative.production), Source::Absent(_))
    };
    let main = choice.alternatives.iter().find(is_leaving).unwrap_or(&choice.alternatives[0]);
    let mut report = Report::error(names.place(main.production), headline);
    report.token = Some(choice.token);
    evidence::example(names, finding, choice, &mut report);
    for alternative in choice.alternatives.iter().take(MAX_CHAINS) {
        report.add_lines(reason(names, choice, alternative));
    }
    report.add_lines(choice.follow.as_ref().and_then(|follow| follow_reason(names, choice, follow)));
    report.add_lines(evidence::shared_gaps(names, choice));
    report.add_lines(soft_keyword(names, choice));
    report.add_line(format!("note: {}", kind_note(names, finding, choice)));
    evidence::ambiguity(names, finding, &mut report);
    if finding.kind == FindingKind::Operators {
        for one in names.spec.rules[finding.rule.index()].alternatives.iter().take(MAX_LABELS) {
            if one.operator.is_none()
                && one.items.last().is_some_and(|last| last.kind == ItemKind::Rule(finding.rule))
            {
                report
                    .add_label(Place::Alternative(one.id), "the operator that has no precedence".to_owned());
            }
        }
    }
    for alternative in choice.alternatives.iter().take(MAX_LABELS) {
        report.add_label(names.place(alternative.production), alternative_label(names, choice, alternative));
    }
    for problem in &finding.problems[1..] {
        let Problem::Conflict { terminals, .. } = problem else { continue };
        for alternative in conflicting(problem) {
            if report.labels().count() >= MAX_LABELS {
                break;
            }
            let message = format!(
                "this part of {} has the same conflict on {}",
                names.rule(finding.rule),
                names.tokens(terminals)
            );
            report.add_label(names.place(alternative), message);
        }
    }
    if report.labels().count() >= MAX_LABELS {
        report.add_line(format!("note: at most {MAX_LABELS} of the conflicting alternatives are marked"));
    }
    label_follower(names, finding, choice, &mut report);
    report
}

pub(super) fn empty_body(names: &Names, finding: &Finding, id: ItemId) -> Report {
    let rule = names.rule(finding.rule);
    let item = names.spec.find_item(finding.rule, id);
    let whole = item.map(|item| names.quote(item)).unwrap_or_default();
    let (body, cause, effect) = match item.map(|item| &item.kind) {
        Some(ItemKind::List(list)) => (
            Some(&list.element),
            format!("the body of the loop {whole} can be empty"),
            "how many times it is there",
        ),
        Some(ItemKind::Optional(inner)) => {
            (Some(&**inner), format!("the body of the option {whole} can be empty"), "whether it is there")
        }
        _ => (None, format!("the body of {whole} can be empty"), "whether it is there"),
    };
    let fault = if names.spec.is_general { "is refused even under `#![general]`" } else { "is not LL(1)" };
    let mut report = Report::error(Place::Operator(id), format!("{rule} {fault}: {cause}"));
    if let Some(choice) = &finding.choice {
        evidence::example(names, finding, choice, &mut report);
    }
    report.add_line(format!("note: a body that takes no token leaves no sign of {effect}"));
    evidence::ambiguity(names, finding, &mut report);
    if let Some(body) = body {
        report.add_label(Place::Item(body.id), format!("the part of {rule} that can be empty"));
    }
    report
}

fn rule_of(choice: &Choice) -> RuleId {
    choice.alternatives[0].production.rule
}

/// The headline after the rule's name.
fn cause(names: &Names, choice: &Choice) -> String {
    let (rule, tokens) = (rule_of(choice), names.tokens(&choice.tokens));
    let empty = choice.alternatives.iter().filter(|alternative| alternative.matches_nothing).count();
    let item = names.item_of(rule);
    let within = item.map(|item| format!(" in {}", names.quote(item))).unwrap_or_default();
    match (empty, choice.alternatives.len() - empty, item.map(|item| &item.kind)) {
        (2.., _, _) => format!("{} alternatives{within} can be empty", number(empty)),
        (_, starters @ 2.., _) => {
            format!("{} alternatives{within} can start with {tokens}", number(starters))
        }
        (_, _, Some(ItemKind::List(_))) => {
            format!("{tokens} can both continue {} and follow it", names.part(rule))
        }
        (_, _, Some(_)) => format!("{tokens} can both start {} and follow it", names.part(rule)),
        _ if names.analysis.lowered.scheme.role(rule).kind == RoleKind::Tail => {
            format!("{tokens} can both continue it as an operator and follow it")
        }
        _ => format!("it can be empty, and {tokens} can both start it and follow it"),
    }
}

/// Says so if an alternative takes the token as a name.
fn soft_keyword(names: &Names, choice: &Choice) -> Option<String> {
    let chains = choice
        .alternatives
        .iter()
        .map(|alternative| &alternative.path_to_token)
        .chain(choice.follow.iter().map(|follow| &follow.path_to_token));
    chains.filter_map(|chain| chain.last()).find_map(|last| {
        match names.analysis.lowered.scheme.role(last.production.rule).kind {
            RoleKind::Name(name) if name != choice.token => Some(format!(
                "note: {} is {}, so {} takes it too",
                names.token(choice.token),
                if names.spec.terminals[name.index()].range.is_some() {
                    "in that range"
                } else {
                    "a soft keyword"
                },
                names.token(name)
            )),
            _ => None,
        }
    })
}

/// How an alternative comes to fit, unless that is plain to see.
fn reason(names: &Names, choice: &Choice, alternative: &ConflictingAlternative) -> Option<String> {
    let analysis = names.analysis;
    let label = names.alternative(alternative.production);
    if alternative.matches_nothing {
        let has_symbols = analysis.grammar.production(alternative.production).rules().next().is_some();
        let is_shown = has_symbols
            && choice.follow.is_some()
            && choice.alternatives.iter().filter(|one| one.matches_nothing).count() == 1;
        return is_shown.then(|| format!("note: `{label}` can be empty"));
    }
    // An alternative that is one rule alone does not start through that rule.
    let first = alternative.path_to_token.first().and_then(|&occurrence| names.written_rule(occurrence));
    let is_named = first.is_some_and(|rule| label == names.spec.print_rule_name(rule));
    let how = chain(names, &alternative.path_to_token[usize::from(is_named)..])?;
    Some(format!("note: `{label}` can start with {}{how}", names.token(choice.token)))
}

/// The rules through which a chain leads to its token, and what it passes over. None if there are neither.
fn chain(names: &Names, chain: &[Occurrence]) -> Option<String> {
    let rules: Vec<String> = chain
        .iter()
        .filter_map(|&occurrence| names.written_rule(occurrence))
        .map(|rule| names.rule(rule))
        .collect();
    let through = (!rules.is_empty()).then(|| format!(" through {}", path(rules)));
    let since = passed_over(names, chain).map(|empty| format!(", as {empty} can be empty"));
    (through.is_some() || since.is_some()).then(|| through.unwrap_or_default() + &since.unwrap_or_default())
}

/// What stands before the occurrences, and so has to be empty.
pub(super) fn passed_over(names: &Names, occurrences: &[Occurrence]) -> Option<String> {
    let mut empty: Vec<String> = Vec::new();
    for name in occurrences
        .iter()
        .flat_map(|&occurrence| names.analysis.index.before(occurrence))
        .filter_map(|&symbol| names.symbol(symbol))
    {
        if !empty.contains(&name) {
            empty.push(name);
        }
    }
    (!empty.is_empty()).then(|| list(empty, "and"))
}

fn follow_reason(names: &Names, choice: &Choice, follow: &FollowPath) -> Option<String> {
    let (&outermost, next) = (follow.uses.last()?, *follow.path_to_token.first()?);
    if choice.alternatives.iter().filter(|alternative| alternative.matches_nothing).count() > 1 {
        return None;
    }
    let (token, subject) = (names.token(choice.token), names.part(rule_of(choice)));
    let mut ended: Vec<String> = follow
        .uses
        .iter()
        .rev()
        .filter_map(|&occurrence| names.symbol(names.analysis.index.symbol(occurrence)))
        .collect();
    ended.push(subject.clone());
    ended.dedup();
    let first = ended.remove(0);
    let second = names.symbol(names.analysis.index.symbol(next)).unwrap_or_else(|| token.clone());
    let mut line = format!(
        "note: {token} can follow {subject}: in {}, {second} comes after {first}",
        names.rule(outermost.production.rule)
    );
    if is_next_round(names, next) {
        let list = names.part(outermost.production.rule);
        line = format!("note: {token} can follow {subject}: the list {list} can go on with it after {first}");
    }
    if !ended.is_empty() {
        line += &format!(",\n      which can end with {}", path(ended));
    }
    if let Some(rule) = names.written_rule(next).filter(|&rule| rule != rule_of(choice)) {
        let how = chain(names, &follow.path_to_token[1..]).unwrap_or_default();
        line += &format!(",\n      and {} can start with {token}{how}", names.rule(rule));
    }
    Some(line)
}

/// Whether the symbol is a list's own call for its next element or separator.
fn is_next_round(names: &Names, occurrence: Occurrence) -> bool {
    let list = names.analysis.item_of_helper(occurrence.production.rule);
    list.is_some() && list == names.analysis.item_at(occurrence)
}

fn label_follower(names: &Names, finding: &Finding, choice: &Choice, report: &mut Report) {
    let chain = choice.follow.iter().flat_map(|follow| &follow.path_to_token);
    let item = chain
        .filter(|&&occurrence| !is_next_round(names, occurrence))
        .find_map(|&occurrence| names.analysis.item_at(occurrence));
    if let Some(item) = item.filter(|_| finding.kind != FindingKind::TwoEmpty) {
        let outer = if finding.kind == FindingKind::DanglingElse { ", in the outer construct" } else { "" };
        let (token, part) = (names.token(choice.token), names.part(rule_of(choice)));
        report.add_label(Place::Item(item), format!("{token} can follow {part} from here{outer}"));
    }
}

fn alternative_label(names: &Names, choice: &Choice, alternative: &ConflictingAlternative) -> String {
    let ProductionId { rule, .. } = alternative.production;
    let name = names.rule(rule);
    let fits = if alternative.matches_nothing {
        "can be empty".to_owned()
    } else {
        format!("starts with {}", names.tokens(&choice.tokens))
    };
    let alike = choice
        .alternatives
        .iter()
        .filter(|other| other.matches_nothing == alternative.matches_nothing)
        .count();
    match (names.analysis.lowered.source(alternative.production), alike) {
        (Source::NoOperator, _) => format!("{name} can also end before {}", names.tokens(&choice.tokens)),
        (_, 1) if names.item_of(rule).is_some() => format!("the part of {name} that {fits}"),
        (_, 1) => format!("the alternative of {name} that {fits}"),
        (_, 2) => format!("the other alternative of {name} that {fits}"),
        _ => format!("another alternative of {name} that {fits}"),
    }
}

/// The kind, in plain words.
fn kind_note(names: &Names, finding: &Finding, choice: &Choice) -> String {
    let token = names.token(choice.token);
    let lookahead = match names.spec.rules[finding.rule.index()].lookahead {
        1 => "one token".to_owned(),
        depth => format!("{depth} tokens"),
    };
    match finding.kind {
        FindingKind::CommonPrefix => {
            format!("this is a common prefix: the parser sees only {lookahead} when it has to choose")
        }
        FindingKind::HiddenPrefix => {
            format!("this is a hidden common prefix: the parser sees only {lookahead} when it has to choose")
        }
        FindingKind::NeedsTokens(depth) => {
            format!("this choice needs {depth} tokens, and the parser sees only {lookahead}")
        }
        FindingKind::DanglingElse => {
            format!(
                "this is a dangling else: where such constructs nest, the {} can belong to the inner or the outer one",
                dangling_token(names, choice)
            )
        }
        FindingKind::TrailingSeparator => {
            format!(
                "this is a trailing separator: at {token}, the parser cannot tell whether an element comes next"
            )
        }
        FindingKind::Operators => {
            format!("an operator has no precedence, so nothing says whether it binds tighter than {token}")
        }
        FindingKind::TwoEmpty => {
            "these are two empty alternatives: no token tells which of them is meant".to_owned()
        }
        _ => format!(
            "seeing only {lookahead}, the parser cannot tell whether {token} belongs here or to what follows"
        ),
    }
}

/// The token that starts the optional ending.
pub(super) fn dangling_token(names: &Names, choice: &Choice) -> String {
    let symbols = |alternative: &ConflictingAlternative| {
        names.analysis.grammar.production(alternative.production).symbols()
    };
    let shorter =
        choice.alternatives.iter().map(|alternative| symbols(alternative).count()).min().unwrap_or(0);
    let ending = choice
        .alternatives
        .iter()
        .find_map(|alternative| symbols(alternative).nth(shorter))
        .filter(|_| !choice.is_optional_part());
    ending.and_then(|symbol| names.symbol(symbol)).unwrap_or_else(|| names.token(choice.token))
}
