//! What `cargo doc` shows of a grammar: its rules, its sets and, if it is small, its table.
//!
//! Each part is one line of raw HTML with the user's text escaped. Markdown never sees that text, so it
//! cannot become a link, a tag or a doc-test. This runs in every build, so the size is bounded.
//! There are no links between the items, since rustdoc would warn if the user exports only some.

#[cfg(test)]
mod tests;

use super::Parser;
use ll1_core::compile::{Notation, Spec};
use ll1_core::{RuleId, Symbol, TerminalId, TerminalSet};
use ll1_runtime::__private::LexerTable;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::HashMap;

/// Rules past this many are listed by name alone.
const MAX_RULES: usize = 1000;
/// A set is cut short after this many terminals.
const MAX_MEMBERS: usize = 100;
/// A table with more rows or columns than this is too large to read.
const MAX_TABLE: (usize, usize) = (40, 20);

pub struct Docs<'a> {
    spec: &'a Spec,
    parser: &'a Parser,
    /// By `TerminalId`, as HTML.
    terminals: Vec<String>,
    /// The terminals on which a rule, or one of its helpers, has an open cell.
    open_cells: HashMap<RuleId, TerminalSet>,
}

impl<'a> Docs<'a> {
    pub fn new(spec: &'a Spec, parser: &'a Parser) -> Self {
        let grammar = &parser.compiled.scheme.grammar;
        let terminal = |id| {
            // The grammar has an index of its names, so it spells faster than the spec can.
            let is_textbook = spec.notation == Notation::Textbook;
            let name =
                if is_textbook { grammar.spell(Symbol::Terminal(id)) } else { spec.print_terminal(id) };
            // A bare `$` is the end of input.
            escape(if name == "$" && id != TerminalId::END { "'$'" } else { &name })
        };
        let mut open_cells = HashMap::<RuleId, TerminalSet>::new();
        for (rule, row) in parser.compiled.open.rows() {
            let owner = parser.compiled.scheme.role(rule).owner;
            open_cells.entry(owner).or_default().insert_all(&row.keys().copied().collect());
        }
        Self { spec, parser, terminals: grammar.terminals().map(terminal).collect(), open_cells }
    }

    /// For the enum `Nonterminal`.
    pub fn all_rules(&self) -> TokenStream {
        let count = self.spec.rules.len();
        let note = format!("Only the first {MAX_RULES} of these {count} rules are written out.");
        let mut docs = if count > MAX_RULES { paragraph(&note) } else { TokenStream::new() };
        #[cfg(feature = "diagrams")]
        docs.extend(paragraph(crate::railroad::STYLE));
        docs.extend(paragraph("`TABLE` is the parse table made from them."));
        docs
    }

    /// For one variant of `Nonterminal`.
    pub fn rule(&self, rule: RuleId) -> TokenStream {
        if rule.index() >= MAX_RULES {
            return TokenStream::new();
        }
        let html = format!("<div><pre>{}</pre>", escape(&self.spec.print_rule(rule)));
        #[cfg(feature = "diagrams")]
        let html = html + &crate::railroad::diagram(self.spec, rule);
        let [first, follow] = self.sets(rule);
        let open = self.open_cells.get(&rule).map_or_else(String::new, |terminals| {
            let end = terminals.contains(TerminalId::END).then_some("$");
            format!("<br>Decided at run time, by reading on, at: {}", self.set(terminals, end))
        });
        paragraph(&format!("{html}<p>FIRST: {first}<br>FOLLOW: {follow}{open}</p></div>"))
    }

    /// For `TABLE`.
    pub fn table(&self) -> TokenStream {
        let grammar = &self.parser.compiled.scheme.grammar;
        if grammar.rules().len() > MAX_TABLE.0 || grammar.terminals().len() > MAX_TABLE.1 {
            return paragraph(
                "It is too large to show here, but it prints with `Display`. \
                 `Nonterminal` shows each rule with its FIRST and FOLLOW sets.",
            );
        }
        let rules = || grammar.rules().take(self.spec.rules.len());
        let written: Vec<String> = rules().map(|rule| self.spec.print_rule(rule)).collect();

        let mut sets = vec![["Rule", "FIRST", "FOLLOW"].map(String::from).to_vec()];
        for rule in rules() {
            let [first, follow] = self.sets(rule);
            sets.push(vec![code(&self.spec.print_rule_name(rule)), first, follow]);
        }

        let raw = self.parser.table.table(LexerTable::EMPTY);
        let bodies = |row: &Vec<String>| {
            // The row says the head already, and the table is wide enough without it.
            let head = format!("{} -> ", row[0]);
            row.iter().map(|cell| code(cell.strip_prefix(&head).unwrap_or(cell))).collect()
        };
        let mut table = html_table(&raw.grid().iter().map(bodies).collect::<Vec<_>>());
        let notes = raw.grid_notes();
        let notes = notes.trim();
        if !notes.is_empty() {
            table += &format!(
                "<pre>{}</pre>",
                escape(&notes.lines().take(MAX_MEMBERS).collect::<Vec<_>>().join("\n"))
            );
        }
        [
            "# Rules",
            &format!("<div><pre>{}</pre></div>", escape(&written.join("\n"))),
            "# FIRST and FOLLOW",
            &html_table(&sets),
            "# Table",
            if grammar.rules().len() > self.spec.rules.len() {
                "What each rule becomes, by the next token. A rule that is not above helps the one it is named after."
            } else {
                "What each rule becomes, by the next token."
            },
            &table,
        ]
        .map(paragraph)
        .into_iter()
        .collect()
    }

    /// FIRST and FOLLOW of a rule as it is written.
    fn sets(&self, rule: RuleId) -> [String; 2] {
        let sets = &self.parser.compiled.original_sets;
        let follow = sets.follow(rule);
        [
            self.set(sets.first(rule), sets.nullable(rule).then_some("ε")),
            self.set(follow, follow.contains(TerminalId::END).then_some("$")),
        ]
    }

    fn set(&self, set: &TerminalSet, last: Option<&str>) -> String {
        let mut terminals = set.iter().filter(|&terminal| terminal != TerminalId::END);
        let shown = terminals.by_ref().take(MAX_MEMBERS);
        let mut members: Vec<&str> =
            shown.map(|terminal| self.terminals[terminal.index()].as_str()).collect();
        members.extend(last);
        match terminals.count() {
            0 if members.is_empty() => "none".to_owned(),
            0 => format!("<code>{}</code>", members.join(" ")),
            more => format!("<code>{}</code> and {more} more", members.join(" ")),
        }
    }
}

/// A paragraph after the ones that are there. The space is the one that `///` would leave.
fn paragraph(text: &str) -> TokenStream {
    let text = format!(" {text}");
    quote!(#[doc = ""] #[doc = #text])
}

/// The first row and the first column are heads.
fn html_table(rows: &[Vec<String>]) -> String {
    let mut html = String::from("<div style=\"overflow-x:auto\"><table style=\"text-align:left\">");
    for (index, row) in rows.iter().enumerate() {
        html += "<tr>";
        for (column, cell) in row.iter().enumerate() {
            let tag = if index == 0 || column == 0 { "th" } else { "td" };
            html += &format!("<{tag}>{cell}</{tag}>");
        }
        html += "</tr>";
    }
    html + "</table></div>"
}

fn code(text: &str) -> String {
    if text.is_empty() {
        String::new()
    } else {
        format!("<code style=\"white-space:pre\">{}</code>", escape(text))
    }
}

/// Text as HTML on one line.
fn escape(text: &str) -> String {
    let mut html = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => html += "&amp;",
            '<' => html += "&lt;",
            '>' => html += "&gt;",
            '\n' => html += "&#10;",
            '\r' => html += "&#13;",
            _ => html.push(character),
        }
    }
    html
}
