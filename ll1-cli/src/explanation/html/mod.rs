//! The report as one page that needs no network.
//!
//! All of it is markup, and every text of the user's passes through `escape`. The script only sets classes.

mod steps;
mod tables;
mod tree;

use super::analysis::{Analysis, conflict, useless_rules};
use super::input::Parsed;
use super::subject::Subject;
use ll1_core::RuleId;

/// Diagrams, conflicts and the like, of each kind.
const MAX_LISTED: usize = 1000;

pub fn page(subject: &Subject, analysis: &Analysis, parsed: Option<&Parsed<'_>>) -> String {
    let grammar = &subject.grammar;
    let conflicts: Vec<String> =
        analysis.conflicts.iter().take(MAX_LISTED + 1).map(|cell| conflict(grammar, cell)).collect();
    let explanation = Some(&analysis.explanation).filter(|text| !text.is_empty());
    let sections = [
        ("notes", "How it was read", list(&subject.notes)),
        ("rules", "Rules", rules(subject)),
        ("sets", "FIRST and FOLLOW", tables::sets(subject, analysis)),
        ("table", "Parse table", tables::predictions(subject, analysis)),
        (
            "trace",
            "Trace",
            parsed.map(|parsed| steps::section(subject, analysis, parsed)).unwrap_or_default(),
        ),
        (
            "conflicts",
            "Conflicts",
            list(&conflicts) + &explanation.map(|text| preformatted(text)).unwrap_or_default(),
        ),
        ("useless", "Useless rules", list(&useless_rules(grammar))),
    ];
    let (mut links, mut body) = (String::new(), String::new());
    for (id, title, content) in sections.iter().filter(|(.., content)| !content.is_empty()) {
        links += &format!("<a href=\"#{id}\">{title}</a>");
        body += &format!("<section id=\"{id}\"><h2>{title}</h2>\n{content}</section>\n");
    }
    let (verdict, details) = analysis.verdict.split_once('\n').unwrap_or((&analysis.verdict, ""));
    let details = match details.trim() {
        "" => String::new(),
        details => format!("<details><summary>Rule by rule</summary>{}</details>", preformatted(details)),
    };
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{name}</title><link rel=\"icon\" href=\"data:,\">\n<style>\n{style}</style></head>\n\
         <body><header><h1>{name}</h1><p class=\"verdict {tone}\">{verdict}</p>{details}<nav>{links}</nav></header>\n\
         <main>\n{body}</main>\n<script>\n{script}</script></body></html>\n",
        name = escape(subject.source.base_name()),
        style = include_str!("page.css"),
        tone = if analysis.least_k == Some(1) { "good" } else { "bad" },
        verdict = escape(verdict),
        script = include_str!("page.js"),
    )
}

fn rules(Subject { spec, .. }: &Subject) -> String {
    let figure = |rule| {
        let (text, diagram) = (spec.print_rule(rule), ll1_codegen::railroad::diagram(spec, rule));
        format!("<figure><figcaption>{}</figcaption>{diagram}</figure>\n", preformatted(&text))
    };
    let figures: String = (0..spec.rules.len()).take(MAX_LISTED).map(RuleId::new).map(figure).collect();
    format!("<div class=\"rules\">\n{figures}</div>{}", cut_note(spec.rules.len()))
}

fn list(items: &[String]) -> String {
    let lines: String =
        items.iter().take(MAX_LISTED).map(|item| format!("<li>{}</li>\n", escape(item))).collect();
    if items.is_empty() { lines } else { format!("<ul>\n{lines}</ul>{}", cut_note(items.len())) }
}

fn cut_note(count: usize) -> String {
    if count > MAX_LISTED { hint(&format!("Only the first {MAX_LISTED} are shown.")) } else { String::new() }
}

fn hint(text: &str) -> String {
    format!("<p class=\"hint\">{}</p>\n", escape(text))
}

fn preformatted(text: &str) -> String {
    format!("<pre>{}</pre>", escape(text))
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            _ if character.is_control() && character != '\n' => escaped.extend(character.escape_default()),
            _ => escaped.push(character),
        }
    }
    escaped
}
