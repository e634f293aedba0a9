//! The trace and the tree of one input.

use crate::section;
use ll1_core::compile::automaton::LexerProblem;
use ll1_core::compile::{Spec, automaton};
use ll1_core::general::{self, Cyk, Edit, ParseError};
use ll1_core::{Grammar, Symbol, TableParser, TerminalId, TerminalSet, rewrite};
use ll1_runtime::__private::Lexer;

/// A longer trace than this is of no use to a reader, so CYK takes over.
const BACKTRACKING_STEPS: usize = 2000;

/// An input that is not a sentence is an error.
pub fn report(
    grammar: &Grammar,
    least_k: Option<usize>,
    input: &str,
    output: &mut String,
) -> Result<(), String> {
    // A rule that derives nothing has no place in a table, and changes no verdict.
    let useful = rewrite::remove_useless(grammar).map_err(|error| format!("error: {error}"))?;
    let Some(parser) = least_k.and_then(|k| TableParser::new(&useful, k).ok()) else {
        return parse_generally(&useful, input, output);
    };
    let tree = parser.table().run(input).tree();
    section(output, "Trace", parser.table().run(input).trace());
    section(output, "Tree", &tree);
    let errors: Vec<String> = tree.errors().iter().map(|error| error.render(input).to_string()).collect();
    if errors.is_empty() { Ok(()) } else { Err(errors.join("\n")) }
}

fn parse_generally(grammar: &Grammar, input: &str, output: &mut String) -> Result<(), String> {
    let (tokens, texts) = tokens(grammar, input)?;
    let run = general::backtrack(grammar, &tokens, BACKTRACKING_STEPS);
    let result = match &run.result {
        Ok(_) | Err(ParseError::Rejected) => {
            section(output, "Trace, by backtracking", run.display(grammar));
            run.result
        }
        Err(reason) => {
            let result = Cyk::new(grammar).parse(&tokens);
            let steps = result.iter().flat_map(|tree| tree.derivation());
            let steps: String = steps.map(|&id| grammar.spell_production(id) + "\n").collect();
            section(output, "Trace, by CYK", format!("(No backtracking: {reason}.)\n{steps}"));
            result
        }
    };
    match result {
        Ok(tree) => {
            section(output, "Tree", tree.display(grammar));
            Ok(())
        }
        Err(error @ ParseError::Rejected) => {
            Err(format!("error: {error}{}", advice(grammar, &tokens, &texts)))
        }
        Err(error) => Err(format!("error: the input is too much for CYK: {error}")),
    }
}

/// The terminal and the text of each token, as the macro's lexer cuts them.
fn tokens<'a>(grammar: &Grammar, input: &'a str) -> Result<(Vec<TerminalId>, Vec<&'a str>), String> {
    let spec = Spec::from_grammar(grammar);
    let automaton = automaton::build(&spec, &[TerminalSet::new()]);
    let refused = |problems: Vec<LexerProblem>| match problems[0] {
        LexerProblem::TooLarge { limit, .. } => {
            format!("error: a lexer for these terminals would need {limit}")
        }
        _ => "error: no lexer can read these terminals".to_owned(),
    };
    let table = automaton.map_err(refused)?.encode(&spec);
    let mut lexer = Lexer::new(&table.table(), input);
    let (mut terminals, mut texts) = (Vec::new(), Vec::new());
    let mut token = lexer.next(lexer.start(), 0);
    while token.kind != 0 {
        // No production holds the end of input, so it can stand for text that is no terminal.
        terminals.push(grammar.terminals().nth(token.kind.into()).unwrap_or(TerminalId::END));
        texts.push(&input[token.start..token.end]);
        token = lexer.next(token.end, 0);
    }
    Ok((terminals, texts))
}

/// The fewest edits that mend the input, unless finding them is too much work.
fn advice(grammar: &Grammar, tokens: &[TerminalId], texts: &[&str]) -> String {
    let Ok(repair) = general::repair(grammar, tokens) else { return String::new() };
    let token = |position: usize| format!("token {}, `{}`", position + 1, texts[position].escape_debug());
    let name = |terminal| grammar.terminal_name(terminal);
    // Blanks part the terminals here, so one that has a blank of its own needs quotes.
    let spell = |&terminal: &TerminalId| match name(terminal) {
        text if text.contains(char::is_whitespace) => grammar.spell(Symbol::Terminal(terminal)),
        text => text.to_owned(),
    };
    let sentence: Vec<String> = repair.sentence.iter().map(spell).collect();
    let sentence = if sentence.is_empty() { "ε".to_owned() } else { sentence.join(" ") };
    let mut advice = format!("\nthe nearest sentence is `{sentence}`:");
    for edit in repair.edits {
        advice += &match edit {
            Edit::Insert(position, new) if position == texts.len() => {
                format!("\n  insert `{}` at the end", name(new))
            }
            Edit::Insert(position, new) => format!("\n  insert `{}` before {}", name(new), token(position)),
            Edit::Delete(position) => format!("\n  delete {}", token(position)),
            Edit::Replace(position, new) => format!("\n  replace {}, by `{}`", token(position), name(new)),
        };
    }
    advice
}
