//! The trace to step through. A top-down parser visits its tree in preorder, so each node is one step, and the
//! stack holds the nodes that it has predicted and not yet visited.

use super::markup::{escape, hint, preformatted};
use super::tables::symbol;
use super::tree;
use crate::explanation::analysis::Analysis;
use crate::explanation::input::{Method, Node, Parsed, Step};
use crate::explanation::subject::Subject;
use ll1_core::{Grammar, Symbol, TerminalId};

const MAX_STEPS: usize = 5000;
/// Symbols of the stack and of the input in one row.
const MAX_SHOWN: usize = 12;

pub fn section(subject: &Subject, analysis: &Analysis, parsed: &Parsed<'_>) -> String {
    let mut html = format!("<p>Input: <code>{}</code></p>\n", escape(parsed.input));
    for error in &parsed.errors {
        html += &format!("<div class=\"bad\">{}</div>\n", preformatted(error));
    }
    if parsed.nodes.len() > MAX_STEPS {
        return html + &hint(&format!("The trace is left out: it passes the limit of {MAX_STEPS} steps."));
    } else if parsed.nodes.is_empty() {
        return html + &preformatted(&parsed.trace);
    } else if parsed.method != Method::Table {
        html += &hint("The table cannot make every choice, so a general parser found this derivation.");
    }
    let children = tree::children(&parsed.nodes);
    html + &format!(
        "<div class=\"controls\" hidden><button id=\"first\">Start</button><button id=\"back\">◀ Back</button>\
         <button id=\"next\">Next ▶</button><button id=\"last\">End</button>\
         <input id=\"position\" type=\"range\" min=\"0\" max=\"{}\" value=\"0\" aria-label=\"Step\"><output id=\"count\"></output></div>\n\
         <p id=\"reason\" aria-live=\"polite\"></p>\n\
         <div class=\"player\"><div class=\"scroll\"><table class=\"steps\"><thead><tr><th>Stack</th><th>Input</th><th>Action</th></tr></thead>\n\
         <tbody>\n{}</tbody></table></div>\n<div class=\"scroll\">{}</div></div>\n",
        parsed.nodes.len(),
        rows(&subject.grammar, analysis, parsed, &children),
        tree::picture(&subject.grammar, &parsed.nodes, &children),
    )
}

/// Each row shows the parser before its action.
fn rows(
    grammar: &Grammar,
    analysis: &Analysis,
    Parsed { nodes, errors, .. }: &Parsed<'_>,
    children: &[Vec<usize>],
) -> String {
    let takes_text = |node: &&Node<'_>| matches!(node.step, Step::Match | Step::Skip);
    let tokens: Vec<&Node<'_>> = nodes.iter().filter(takes_text).collect();
    let (mut stack, mut taken, mut rows) = (Vec::from_iter(nodes[0].symbol), 0, String::new());
    let state = |stack: &[Symbol], taken: usize| {
        let texts = tokens[taken..]
            .iter()
            .map(|token| format!("<span class=\"text\">{}</span>", escape(&tree::short(token.text))));
        format!(
            "<td>{}</td><td>{}</td>",
            row_of(stack.iter().rev().map(|&it| symbol(grammar, it))),
            row_of(texts)
        )
    };
    for (node, children) in nodes.iter().zip(children) {
        let before = state(&stack, taken);
        let name = node.symbol.map(|it| grammar.spell(it)).unwrap_or_default();
        let body: Vec<Symbol> = children.iter().filter_map(|&child| nodes[child].symbol).collect();
        let next = tokens[taken..]
            .iter()
            .find_map(|token| token.symbol)
            .unwrap_or(Symbol::Terminal(TerminalId::END));
        let mut cell = String::new();
        let (action, reason) = match (node.step, node.symbol, next) {
            (Step::Expand, Some(Symbol::Rule(rule)), Symbol::Terminal(terminal)) => {
                cell = format!("cell-{}-{}", rule.index(), terminal.index());
                let how = match analysis.table.cell(rule, terminal).len() {
                    0 => "That cell of the table is empty, so recovery chooses",
                    1 => "The table says",
                    _ => "That cell has a conflict; the choice that fits the input is",
                };
                let production = format!("{name} -> {}", grammar.spell_word(&body));
                let reason = format!(
                    "{name} is on top of the stack, and {} comes next. {how} {production}",
                    grammar.spell(next)
                );
                (production, reason)
            }
            (Step::Match, ..) => (
                format!("match {name}"),
                format!("{name} is on top of the stack and comes next, so both go."),
            ),
            (Step::Skip, ..) => (
                format!("error: skip {}", tree::short(node.text)),
                "Nothing on the stack takes this text, so recovery passes over it.".to_owned(),
            ),
            _ => (
                format!("error: pop {name}"),
                format!("{name} is missing from the input, so recovery drops it from the stack."),
            ),
        };
        let class = if matches!(node.step, Step::Pop | Step::Skip) { " class=\"recovery\"" } else { "" };
        rows += &format!(
            "<tr{class} data-cell=\"{cell}\" data-reason=\"{}\">{before}<td>{}</td></tr>\n",
            escape(&reason),
            escape(&action)
        );
        taken += usize::from(takes_text(&node));
        stack.truncate(stack.len().saturating_sub(node.symbol.iter().len()));
        stack.extend(body.iter().rev());
    }
    let (action, reason) = match errors.is_empty() {
        true => ("accept", "The stack and the input are both used up: the input is a sentence."),
        false => ("reject", "The parser has reached the end, but with errors: the input is no sentence."),
    };
    rows + &format!(
        "<tr data-cell=\"\" data-reason=\"{reason}\">{}<td>{action}</td></tr>\n",
        state(&stack, taken)
    )
}

fn row_of(symbols: impl ExactSizeIterator<Item = String>) -> String {
    let end = if symbols.len() > MAX_SHOWN { "… $" } else { "$" };
    symbols.take(MAX_SHOWN).map(|symbol| symbol + " ").collect::<String>() + end
}
