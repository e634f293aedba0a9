//! The sets and the parse table.

use super::markup::{MAX_LISTED, cut_note, escape, hint};
use crate::explanation::analysis::Analysis;
use crate::explanation::subject::Subject;
use ll1_core::{Grammar, ProductionId, Symbol, TerminalId, TerminalSet};

/// A browser is slow with more, and nobody reads them.
const MAX_CELLS: usize = 100_000;

pub fn symbol(grammar: &Grammar, symbol: Symbol) -> String {
    let class = if matches!(symbol, Symbol::Rule(_)) { "rule" } else { "terminal" };
    format!("<span class=\"{class}\">{}</span>", escape(&grammar.spell(symbol)))
}

/// The end of input comes last, as in the books.
fn in_order(terminals: impl Iterator<Item = TerminalId>) -> Vec<TerminalId> {
    let mut terminals: Vec<TerminalId> = terminals.collect();
    terminals.sort_by_key(|&terminal| terminal == TerminalId::END);
    terminals
}

pub fn sets(Subject { grammar, spec, .. }: &Subject, Analysis { sets, .. }: &Analysis) -> String {
    let members = |set: &TerminalSet| {
        in_order(set.iter())
            .into_iter()
            .map(|it| symbol(grammar, Symbol::Terminal(it)))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let has_helpers = grammar.rules().len() > spec.rules.len();
    let mut rows = String::new();
    for rule in grammar.rules().take(MAX_LISTED) {
        let (name, empty) =
            (symbol(grammar, Symbol::Rule(rule)), if sets.nullable(rule) { " ε" } else { "" });
        let bodies = grammar.alternatives(rule).iter().map(|production| grammar.spell_word(&production.body));
        let bodies =
            has_helpers.then(|| format!("<td>{}</td>", escape(&bodies.collect::<Vec<_>>().join(" | "))));
        let (bodies, first, follow) =
            (bodies.unwrap_or_default(), members(sets.first(rule)), members(sets.follow(rule)));
        rows += &format!("<tr><th>{name}</th>{bodies}<td>{first}{empty}</td><td>{follow}</td></tr>\n");
    }
    let mut text = "FIRST is what a rule can start with, and has ε if it can be empty. FOLLOW is what can come after it; $ is the end of the input.".to_owned();
    if has_helpers {
        text += " Each group, option, list and set of operators is a rule of its own here.";
    }
    let bodies = if has_helpers { "<th>As plain BNF</th>" } else { "" };
    format!(
        "{}<div class=\"scroll\"><table class=\"sets\"><thead><tr><th>Rule</th>{bodies}<th>FIRST</th><th>FOLLOW</th></tr></thead>\n<tbody>\n{rows}</tbody></table></div>{}",
        hint(&text),
        cut_note(grammar.rules().len())
    )
}

/// The cell of rule 2 and terminal 5 has the id `cell-2-5`.
pub fn predictions(Subject { grammar, .. }: &Subject, analysis: &Analysis) -> String {
    if grammar.rules().len() * grammar.terminals().len() > MAX_CELLS {
        return hint(&format!("The table is left out: it passes the limit of {MAX_CELLS} cells."));
    }
    let terminals = in_order(grammar.terminals());
    let heads: String =
        terminals.iter().map(|&it| format!("<th>{}</th>", symbol(grammar, Symbol::Terminal(it)))).collect();
    let mut rows = String::new();
    for rule in grammar.rules() {
        rows += &format!("<tr><th>{}</th>", symbol(grammar, Symbol::Rule(rule)));
        for &terminal in &terminals {
            let cell = analysis.table.cell(rule, terminal);
            let spell =
                |&alternative: &usize| escape(&grammar.spell_production(ProductionId { rule, alternative }));
            let text = cell.iter().map(spell).collect::<Vec<_>>().join("<br>");
            let class = if cell.len() > 1 { " class=\"conflict\" title=\"A conflict\"" } else { "" };
            rows += &match cell {
                [] => "<td></td>".to_owned(),
                _ => format!("<td id=\"cell-{}-{}\"{class}>{text}</td>", rule.index(), terminal.index()),
            };
        }
        rows += "</tr>\n";
    }
    let mut text = "The rule on top of the stack picks the row, and the next token the column. An empty cell is an error.".to_owned();
    if !analysis.conflicts.is_empty() {
        text += " A red cell is a conflict: one token does not tell its productions apart.";
    }
    format!(
        "{}<div class=\"scroll\"><table class=\"predictions\"><thead><tr><th></th>{heads}</tr></thead>\n<tbody>\n{rows}</tbody></table></div>",
        hint(&text)
    )
}
