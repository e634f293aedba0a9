//! The report as plain text.

use super::analysis::{Analysis, conflict, useless_rules};
use super::input::Parsed;
use super::subject::Subject;

/// The text of a larger table would take gigabytes.
const MAX_PRINTED_CELLS: usize = 1_000_000;

pub fn report(
    Subject { grammar, notes, .. }: &Subject,
    analysis: &Analysis,
    parsed: Option<&Parsed<'_>>,
) -> String {
    let mut sections = Vec::new();
    let mut section = |title: &str, body: &dyn ToString| {
        sections.push(format!("== {title} ==\n{}\n", body.to_string().trim_end_matches('\n')));
    };
    section("Grammar", grammar);
    if !notes.is_empty() {
        section("How it was read", &notes.join("\n"));
    }
    section("Sets", &analysis.sets.display(grammar));
    if analysis.filled > MAX_PRINTED_CELLS {
        section("Table", &format!("left out: it fills more than the limit of {MAX_PRINTED_CELLS} cells"));
    } else {
        section("Table", &analysis.table.display(grammar));
    }
    section("Useless rules", &lines(&useless_rules(grammar)));
    section(
        "Conflicts",
        &lines(&Vec::from_iter(analysis.conflicts.iter().map(|cell| conflict(grammar, cell)))),
    );
    if !analysis.explanation.is_empty() {
        section("Explanation", &analysis.explanation);
    }
    section("Least k", &analysis.verdict);
    if let Some(parsed) = parsed {
        section(parsed.method.title(), &parsed.trace);
        if let Some(tree) = &parsed.tree {
            section("Tree", tree);
        }
    }
    sections.join("\n")
}

fn lines(lines: &[String]) -> String {
    if lines.is_empty() { "none".to_owned() } else { lines.join("\n") }
}
