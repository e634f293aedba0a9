//! Sets and tables as text.

use super::{Grammar, PredictiveTable, RuleId, Sets, TerminalId, TerminalSet};
use ll1_runtime::__private::pretty::{MAX_GRID, grid, padded};
use std::iter;

impl Sets {
    /// FIRST of each rule, with `ε` if it is nullable, and then FOLLOW of each.
    ///
    /// ```
    /// use ll1_core::{Grammar, Sets};
    ///
    /// let grammar: Grammar = "S → aSb | λ".parse()?;
    /// assert_eq!(Sets::new(&grammar).display(&grammar), "FIRST(S)  = { a ε }\n\nFOLLOW(S) = { b $ }\n");
    /// # Ok::<(), ll1_core::NotationErrors>(())
    /// ```
    pub fn display(&self, grammar: &Grammar) -> String {
        let widest = grammar.rules().map(|rule| grammar.spell_rule(rule).chars().count()).max().unwrap_or(0);
        let columns = column_names(grammar);
        let line = |name: &str, rule, set: &TerminalSet, is_nullable: bool| {
            let label = padded(&format!("{name}({})", grammar.spell_rule(rule)), widest + "FOLLOW()".len());
            let members = end_last(set.iter()).flat_map(|terminal| [&columns[terminal.index()], " "]);
            format!("{label} = {{ {}{}}}\n", members.collect::<String>(), if is_nullable { "ε " } else { "" })
        };
        let first = grammar.rules().map(|rule| line("FIRST", rule, self.first(rule), self.nullable(rule)));
        let follow = grammar.rules().map(|rule| line("FOLLOW", rule, self.follow(rule), false));
        first.chain(["\n".to_owned()]).chain(follow).collect()
    }
}

impl PredictiveTable {
    /// The table as a grid, or as a list of its filled cells if it is large. `;` parts conflicting alternatives.
    ///
    /// ```
    /// use ll1_core::{Grammar, PredictiveTable, Sets};
    ///
    /// let grammar: Grammar = "S → aSb | λ".parse()?;
    /// let text = PredictiveTable::new(&grammar, &Sets::new(&grammar)).display(&grammar);
    /// assert_eq!(text.lines().collect::<Vec<_>>(), [
    ///     "  | a          | b      | $",
    ///     "S | S -> a S b | S -> ε | S -> ε",
    /// ]);
    /// # Ok::<(), ll1_core::NotationErrors>(())
    /// ```
    pub fn display(&self, grammar: &Grammar) -> String {
        let (columns, productions) = (column_names(grammar), spelled_productions(grammar));
        let cell = |rule: RuleId, terminal| {
            let alternatives = self.cell(rule, terminal).iter();
            alternatives
                .map(|&index| productions[rule.index()][index].as_str())
                .collect::<Vec<_>>()
                .join("; ")
        };
        if grammar.rules().len().saturating_mul(grammar.terminals().len()) > MAX_GRID {
            let list = |rule| {
                let filled = end_last(self.row(rule).map(|(terminal, _)| terminal));
                let lines = filled.map(|terminal| {
                    format!("  on {}: {}\n", columns[terminal.index()], cell(rule, terminal))
                });
                grammar.spell_rule(rule) + "\n" + &lines.collect::<String>()
            };
            return grammar.rules().map(list).collect();
        }
        let heads = end_last(grammar.terminals()).map(|terminal| columns[terminal.index()].clone());
        let mut rows = vec![iter::once(String::new()).chain(heads).collect()];
        for rule in grammar.rules() {
            let cells = end_last(grammar.terminals()).map(|terminal| cell(rule, terminal));
            rows.push(iter::once(grammar.spell_rule(rule)).chain(cells).collect());
        }
        grid(&rows) + "\n"
    }
}

/// The end of input has the first id, but the books put it last.
fn end_last(terminals: impl Iterator<Item = TerminalId>) -> impl Iterator<Item = TerminalId> {
    let mut terminals = terminals.peekable();
    let end = terminals.next_if_eq(&TerminalId::END);
    terminals.chain(end)
}

/// By `TerminalId`. Here a bare `$` is the end of input, so a terminal of that name needs quotes.
///
/// Spelling a name means reading it back to see whether it needs quotes, which is too slow to do at every use.
pub(super) fn column_names(grammar: &Grammar) -> Vec<String> {
    let column = |terminal| {
        let name = grammar.spell_terminal(terminal);
        if name == "$" && terminal != TerminalId::END { "'$'".to_owned() } else { name }
    };
    grammar.terminals().map(column).collect()
}

/// By `RuleId`, then by alternative.
pub(super) fn spelled_productions(grammar: &Grammar) -> Vec<Vec<String>> {
    let mut productions = vec![Vec::new(); grammar.rules().len()];
    for (id, _) in grammar.productions() {
        productions[id.rule.index()].push(grammar.spell_production(id));
    }
    productions
}
