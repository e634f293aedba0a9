//! Reading and analysing a grammar, and one ten times its size.

use crate::options::{Input, Options};
use crate::race::{heading, rounds, seconds};
use crate::random::Random;
use ll1_core::{Conflict, Grammar, PredictiveTable, Production, RuleId, Sets, Symbol};
use std::fmt::Write;

pub fn run(options: &Options) {
    if !options.includes("ll1") {
        return;
    }
    heading("Grammar", &["rules", "terminals", "conflicts", "reading, ms", "analysis, ms", "factor"]);
    for input in options.inputs("bnf", || vec![Input::new("layered", layered_grammar())]) {
        let grammar: Grammar = input
            .text
            .parse()
            .unwrap_or_else(|error| crate::output::fail(&format!("{}:{error}", input.name)));
        let larger = [tenfold(&grammar, false), tenfold(&grammar, true)];
        let grammars = [&grammar, &larger[0], &larger[1]];
        let texts = grammars.map(Grammar::to_string);
        let times = rounds(options, 2, grammars.len(), |job, size| match job {
            0 => seconds(|| texts[size].parse::<Grammar>()) * 1e3,
            _ => seconds(|| analyse(grammars[size])) * 1e3,
        });
        for (size, label) in ["", ", 10× the rules", ", 10× the rules and terminals"].into_iter().enumerate()
        {
            let (rules, terminals) = (grammars[size].rules().len(), grammars[size].terminals().len());
            let conflicts = analyse(grammars[size]).0.len();
            let (reading, analysis) = (times[0][size], times[1][size]);
            let factor = analysis / times[1][0];
            println!(
                "| {}{label} | {rules} | {terminals} | {conflicts} | {reading:.2} | {analysis:.2} | {factor:.1} |",
                input.name
            );
        }
    }
}

/// Nullable, FIRST, FOLLOW, the table and its conflicts, left recursion, and useless rules.
fn analyse(grammar: &Grammar) -> (Vec<Conflict>, Vec<Vec<RuleId>>, Vec<RuleId>) {
    let sets = Sets::new(grammar);
    let conflicts = PredictiveTable::new(grammar, &sets).conflicts();
    (conflicts, sets.left_recursive_rules(grammar), grammar.useless_rules())
}

/// Ten copies under a new start, each behind a terminal of its own.
fn tenfold(grammar: &Grammar, own_terminals: bool) -> Grammar {
    let mut larger = Grammar::new("copies");
    for copy in 0..10 {
        let rules: Vec<RuleId> = grammar
            .rules()
            .map(|rule| larger.add_rule(&format!("{}_{copy}", grammar.rule_name(rule))))
            .collect();
        let opener = Symbol::Terminal(larger.add_terminal(&format!("copy{copy}")));
        let body = vec![opener, Symbol::Rule(rules[grammar.start().index()])];
        larger.add_production(larger.start(), Production::new(body));
        let suffix = if own_terminals { format!("_copy{copy}") } else { String::new() };
        for (id, production) in grammar.productions() {
            let body = production.body.iter().map(|&symbol| match symbol {
                Symbol::Rule(rule) => Symbol::Rule(rules[rule.index()]),
                Symbol::Terminal(terminal) => {
                    let name = format!("{}{suffix}", grammar.terminal_name(terminal));
                    Symbol::Terminal(larger.terminal(&name).unwrap_or_else(|| larger.add_terminal(&name)))
                }
                Symbol::Action(_) => symbol,
            });
            let production = Production::new(body.collect());
            larger.add_production(rules[id.rule.index()], production);
        }
    }
    larger
}

/// About as large as Python's: forty statements over twenty levels of operators.
fn layered_grammar() -> String {
    let mut random = Random::new(1);
    let mut text = String::from("block -> statement block | ε\n");
    for kind in 0..40 {
        _ = writeln!(text, "statement -> keyword{kind} part{kind}_0 end");
        for part in 0..8 {
            let inner = if part == 0 { "{ block }".to_owned() } else { format!("level{}", random.below(20)) };
            _ = writeln!(text, "part{kind}_{part} -> clause{part} {inner} part{kind}_{} | ε", part + 1);
        }
        _ = writeln!(text, "part{kind}_8 -> ε");
    }
    for level in 0..20 {
        _ = writeln!(text, "level{level} -> level{} more{level}", level + 1);
        _ = writeln!(text, "more{level} -> operator{level} level{level} | ε");
    }
    text + "level20 -> name | number | ( level0 )\n"
}
