//! The report as one page that needs no network.
//!
//! All of it is markup, and every text of the user's passes through `escape`. The script only sets classes.

mod markup;
mod steps;
mod tables;
mod tree;

use crate::explanation::analysis::{Analysis, conflict, useless_rules};
use crate::explanation::input::Parsed;
use crate::explanation::subject::Subject;
use ll1_core::RuleId;
use markup::{MAX_LISTED, cut_note, escape, preformatted};

pub fn render(subject: &Subject, analysis: &Analysis, parsed: Option<&Parsed<'_>>) -> String {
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
