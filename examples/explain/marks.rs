//! The macro's messages, drawn under the lines of the file.

use crate::Source;
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use ll1_core::Span;
use ll1_core::explain::{Place, Report};

pub fn draw(source: &Source, level: &Level<'_>, reports: &[Report]) -> String {
    let Source { name, text, located } = source;
    // `Spec::from_grammar` numbers alternatives and items in this order.
    let alternatives: Vec<Span> =
        located.productions.iter().flatten().map(|production| production.span).collect();
    let items: Vec<Span> = located.productions.iter().flatten().flat_map(|it| it.symbols.clone()).collect();
    // A byte order mark takes no column, and a lone carriage return ends a line.
    let skipped = text.len() - text.trim_start_matches('\u{feff}').len();
    let text =
        text[skipped..].split("\r\n").map(|part| part.replace('\r', "\n")).collect::<Vec<_>>().join("\r\n");

    let mut drawn = String::new();
    for report in reports {
        for (index, mark) in report.marks.iter().enumerate() {
            let span = match mark.place {
                Place::Rule(rule) => located.heads[rule.index()],
                Place::Alternative(alternative) => alternatives[alternative.index()],
                Place::Item(item) | Place::Operator(item) => items[item.index()],
            };
            let underline = AnnotationKind::Primary.span(span.start - skipped..span.end - skipped);
            let title = if index == 0 { level.clone() } else { Level::NOTE }.primary_title(&mark.message);
            let group = title.element(Snippet::source(&text).path(name).annotation(underline));
            drawn += &(Renderer::plain().render(&[group]) + "\n");
        }
        drawn += "\n";
    }
    drawn
}
