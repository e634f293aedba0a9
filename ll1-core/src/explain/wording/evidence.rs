//! The lines that show a conflict at work: its examples, and the input with two trees.

use super::names::Names;
use super::phrases::{listed, shorten};
use crate::compile::Gap;
use crate::explain::analysis::Analysis;
use crate::explain::{Ambiguity, Choice, Finding, Group, MAX_EXAMPLE_LENGTH, Report, Sentence};
use crate::{RuleId, TerminalId};

/// How many tokens are shown on each side of the choice.
const MAX_SHOWN: usize = 16;

pub(super) fn example(names: &Names, finding: &Finding, choice: &Choice, report: &mut Report) {
    let Some(example) = &choice.example else {
        report.add_line(format!("no input of up to {MAX_EXAMPLE_LENGTH} tokens shows this"));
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
    report.add_line(format!("{place}{}, {next} {all}:", entry(names, example.entry)));
    let alternatives = choice.alternatives.iter().take(example.completions.len());
    let alternatives: Vec<String> =
        alternatives.map(|alternative| names.alternative(alternative.production)).collect();
    let width = alternatives.iter().map(|alternative| alternative.chars().count()).max().unwrap_or(0);
    for (alternative, rest) in alternatives.iter().zip(&example.completions) {
        report.add_line(format!("    {alternative:width$}    {}", split(names, &example.prefix, rest)));
    }
    if choice.alternatives.len() > alternatives.len() {
        report.add_line(format!("    and {} more", choice.alternatives.len() - alternatives.len()));
    }
}

pub(super) fn ambiguity(names: &Names, finding: &Finding, report: &mut Report) {
    let Some(ambiguity) = &finding.ambiguity else { return };
    let (input, trees) = (ambiguous_input(names, ambiguity), groupings(names, ambiguity));
    let colon = if trees.is_empty() { "" } else { ":" };
    report.add_line(format!("note: the grammar is ambiguous: {input} has two trees{colon}"));
    report.add_lines(trees);
}

/// The sentence, cut short far from where its trees part.
pub(super) fn ambiguous_input(
    names: &Names,
    Ambiguity { sentence: whole, position, gaps, .. }: &Ambiguity,
) -> String {
    let (prefix, rest) = whole.tokens.split_at(*position);
    if prefix.is_empty() && rest.is_empty() {
        return sentence(names, whole);
    }
    let text = [before(names, prefix), after(names, rest)].join(names.gap());
    let gaps = gaps
        .iter()
        .map(|(&at, &gap)| format!("{} before `{}`", gap_words(gap), names.text(&whole.tokens[at..=at])));
    let mut gaps = Vec::from_iter(gaps);
    gaps.dedup();
    let gaps = if gaps.is_empty() { String::new() } else { format!(" (with {})", listed(&gaps, "and")) };
    format!("`{}`{gaps}{}", text.trim(), entry(names, whole.entry))
}

/// Says after which gaps the alternatives conflict, if their tests keep them apart after some.
pub(super) fn shared_gaps(names: &Names, choice: &Choice) -> Option<String> {
    let Analysis { sets, grammar, .. } = names.analysis;
    let is_shared = |&gap: &Gap| {
        choice.alternatives.iter().map(|it| it.production).all(|id| {
            sets.predict_set_after(gap, id.rule, &grammar.production(id).body).contains(choice.token)
        })
    };
    let (shared, apart): (Vec<Gap>, Vec<Gap>) = Gap::ALL.into_iter().partition(is_shared);
    let inner =
        Vec::from_iter(shared.iter().filter(|&&gap| gap != Gap::Edge).map(|&gap| gap_words(gap).to_owned()));
    let place = match (shared.is_empty() || apart.iter().all(|&gap| gap == Gap::Edge), inner.is_empty()) {
        (true, _) => return None,
        _ if choice.token == TerminalId::END => {
            "at the end of the input, which counts as a line break".to_owned()
        }
        (_, true) => "at the very start of the input, where both `GLUED` and `LINE_BREAK` hold".to_owned(),
        _ => format!("with {} before `{}`", listed(&inner, "or"), names.text(&[choice.token])),
    };
    Some(format!("note: the tests let them conflict only {place}"))
}

fn gap_words(gap: Gap) -> &'static str {
    match gap {
        Gap::Space => "a space",
        Gap::Glued | Gap::Edge => "no space",
        Gap::LineBreak => "a line break",
    }
}

/// A line for each tree, with brackets around the nodes that the other lacks; or no lines.
pub(super) fn groupings(names: &Names, ambiguity: &Ambiguity) -> Vec<String> {
    let Some(both) = &ambiguity.groupings else { return Vec::new() };
    let tokens = &ambiguity.sentence.tokens;
    let start = both.iter().flatten().map(|group| group.tokens.start).min().unwrap_or(0);
    let line = |groups: &Vec<Group>| {
        let (mut parts, mut done) = (vec![before(names, &tokens[..start])], start);
        for Group { tokens: range, place } in groups {
            let inside = format!(
                "{}: {}",
                shorten(names.spec.print_place(*place)),
                names.text(&tokens[range.clone()])
            );
            parts.extend([
                names.text(&tokens[done..range.start.max(done)]),
                format!("⟨{}⟩", inside.trim_end()),
            ]);
            done = range.end;
        }
        parts.push(after(names, &tokens[done..]));
        parts.retain(|part| !part.is_empty());
        format!("    {}", parts.join(" "))
    };
    let lines = both.each_ref().map(line);
    if lines[0] == lines[1] || lines.iter().any(|line| line.trim().is_empty()) {
        Vec::new()
    } else {
        lines.into()
    }
}

/// A whole input, in backticks.
pub(super) fn sentence(names: &Names, Sentence { entry: rule, tokens }: &Sentence) -> String {
    let text =
        if tokens.is_empty() { "the empty input".to_owned() } else { format!("`{}`", names.text(tokens)) };
    text + &entry(names, *rule)
}

/// Which entry point an input is for, unless it is the start.
fn entry(names: &Names, entry: RuleId) -> String {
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
