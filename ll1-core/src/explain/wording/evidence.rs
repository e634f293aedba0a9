//! The lines that show a conflict at work: its examples, and the input with two trees.

use super::names::Names;
use crate::explain::{Choice, Effort, Finding, MAX_EXAMPLE_LENGTH, Report};
use crate::{RuleId, TerminalId};

/// How many tokens are shown on each side of the choice.
const MAX_SHOWN: usize = 16;

pub(super) fn example(names: &Names, finding: &Finding, choice: &Choice, report: &mut Report) {
    let Some(example) = &choice.example else {
        if finding.effort != Effort::Brief {
            report.line(format!("no input of up to {MAX_EXAMPLE_LENGTH} tokens shows this"));
        }
        return;
    };
    let place = match example.prefix.as_slice() {
        [] => "at the start".to_owned(),
        prefix => format!("after `{}`", before(names, prefix)),
    };
    let first = &example.completions[0];
    let shared = (0..first.len())
        .take_while(|&index| example.completions.iter().all(|rest| rest.get(index) == first.get(index)));
    let next = match shared.count().min(names.spec.rules[finding.rule.index()].lookahead) {
        _ if choice.token == TerminalId::END => "the end of input fits".to_owned(),
        0 | 1 => format!("the next token `{}` fits", names.text(&[choice.token])),
        count => format!("the next {count} tokens `{}` fit", names.text(&first[..count])),
    };
    let all = if example.completions.len() == 2 { "both" } else { "each of these" };
    report.line(format!("{place}{}, {next} {all}:", entry(names, example.entry)));
    let sides = choice.sides.iter().take(example.completions.len());
    let sides: Vec<String> = sides.map(|side| names.side(side.production)).collect();
    let width = sides.iter().map(|side| side.chars().count()).max().unwrap_or(0);
    for (side, rest) in sides.iter().zip(&example.completions) {
        report.line(format!("    {side:width$}    {}", split(names, &example.prefix, rest)));
    }
    if choice.sides.len() > sides.len() {
        report.line(format!("    and {} more", choice.sides.len() - sides.len()));
    }
}

pub(super) fn ambiguity(names: &Names, finding: &Finding, report: &mut Report) {
    let Some(ambiguity) = &finding.ambiguity else { return };
    let input = match ambiguity.sentence.split_at(ambiguity.position) {
        ([], []) => "the empty input".to_owned(),
        (prefix, rest) => format!("`{}`", [before(names, prefix), after(names, rest)].join(" ").trim()),
    };
    report.line(format!(
        "note: the grammar is ambiguous: {input}{} has two trees",
        entry(names, ambiguity.entry)
    ));
}

/// Which entry point an input is for, unless it is the start.
pub(super) fn entry(names: &Names, entry: RuleId) -> String {
    if entry.index() == 0 { String::new() } else { format!(" (parsed as {})", names.rule(entry)) }
}

fn split(names: &Names, prefix: &[TerminalId], rest: &[TerminalId]) -> String {
    format!("{} • {}", before(names, prefix), after(names, rest)).trim().to_owned()
}

fn before(names: &Names, tokens: &[TerminalId]) -> String {
    match tokens.len().checked_sub(MAX_SHOWN) {
        Some(cut @ 4..) => format!("… {}", names.text(&tokens[cut..])),
        _ => names.text(tokens),
    }
}

fn after(names: &Names, tokens: &[TerminalId]) -> String {
    match tokens.len().checked_sub(MAX_SHOWN) {
        Some(4..) => format!("{} …", names.text(&tokens[..MAX_SHOWN])),
        _ => names.text(tokens),
    }
}
