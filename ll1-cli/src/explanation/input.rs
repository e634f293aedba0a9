//! The trace and the tree of one input.

use super::subject::{Origin, Subject};
use crate::console::Status;
use crate::diagnostic::Diagnostic;
use ll1_core::compile::{Spec, automaton};
use ll1_core::general::{self, Cyk, Edit, ParseError, ParseTree};
use ll1_core::{Grammar, RuleId, Symbol, TableParser, TerminalId, rewrite};
use ll1_runtime::__private::Lexer;
use ll1_runtime::{NodeKind, Table};

/// A longer trace than this is of no use to a reader, so CYK takes over.
const BACKTRACKING_STEPS: usize = 2000;

pub struct Parsed<'a> {
    pub input: &'a str,
    pub method: Method,
    pub trace: String,
    pub tree: Option<String>,
    /// The tree in preorder, without skipped text.
    pub nodes: Vec<Node<'a>>,
    /// Each ready to print.
    pub errors: Vec<String>,
    pub status: Status,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Method {
    Table,
    Backtracking,
    Cyk,
}

pub struct Node<'a> {
    pub depth: usize,
    pub step: Step,
    /// A symbol of the subject's grammar. Text that is no token has none.
    pub symbol: Option<Symbol>,
    pub text: &'a str,
}

/// What the parser does at a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Step {
    Expand,
    Match,
    /// Recovery gives up a rule, or takes a token to be there.
    Pop,
    /// Recovery passes over text.
    Skip,
}

impl Method {
    pub fn title(self) -> &'static str {
        match self {
            Self::Table => "Trace",
            Self::Backtracking => "Trace, by backtracking",
            Self::Cyk => "Trace, by CYK",
        }
    }
}

pub fn parse<'a>(
    subject: &Subject,
    least_k: Option<usize>,
    input: &'a str,
) -> Result<Parsed<'a>, Diagnostic> {
    match &subject.origin {
        Origin::Macro { parser: Some(parser), .. } => {
            Ok(parse_by_table(parser.as_ref().map_err(Clone::clone)?.table(), &|it| it, input))
        }
        Origin::Macro { parser: None, .. } if !subject.grammar.tests().is_empty() => Err(subject
            .source
            .error("a grammar with tests such as `GLUED` can parse only once it has no errors")),
        Origin::Macro { parser: None, .. } => {
            parse_generally(&subject.grammar, &subject.spec, &|it| it, input)
        }
        Origin::Textbook(_) => {
            // A rule that derives nothing has no place in a table, and changes no verdict.
            let useful = rewrite::remove_useless(&subject.grammar)
                .map_err(|error| Diagnostic::plain(error.to_string()))?;
            let original = |symbol| match symbol {
                Symbol::Rule(rule) => {
                    subject.grammar.rule(useful.rule_name(rule)).map_or(symbol, Symbol::Rule)
                }
                Symbol::Terminal(it) if it != TerminalId::END => {
                    subject.grammar.terminal(useful.terminal_name(it)).map_or(symbol, Symbol::Terminal)
                }
                _ => symbol,
            };
            match least_k.and_then(|k| TableParser::new(&useful, k).ok()) {
                Some(parser) => Ok(parse_by_table(parser.table(), &original, input)),
                None => parse_generally(&useful, &Spec::from_grammar(&useful), &original, input),
            }
        }
    }
}

/// From a symbol of the grammar that is parsed with, to the subject's.
type Original<'a> = &'a dyn Fn(Symbol) -> Symbol;

fn parse_by_table<'a>(
    table: Table<'_, TerminalId, RuleId>,
    original: Original<'_>,
    input: &'a str,
) -> Parsed<'a> {
    let tree = table.run(input).tree();
    let (mut nodes, mut pending) = (Vec::new(), vec![(0, tree.root())]);
    while let Some((depth, node)) = pending.pop() {
        let (step, symbol) = match node.kind() {
            NodeKind::Rule(rule) if node.alternative().is_some() => (Step::Expand, Some(Symbol::Rule(rule))),
            NodeKind::Rule(rule) => (Step::Pop, Some(Symbol::Rule(rule))),
            NodeKind::Token(terminal) => (Step::Match, Some(Symbol::Terminal(terminal))),
            NodeKind::Missing(terminal) => (Step::Pop, Some(Symbol::Terminal(terminal))),
            NodeKind::Skip => continue,
            _ => (Step::Skip, None),
        };
        nodes.push(Node { depth, step, symbol: symbol.map(original), text: &input[node.span().range()] });
        if step != Step::Skip {
            pending.extend(Vec::from_iter(node.children()).into_iter().rev().map(|child| (depth + 1, child)));
        }
    }
    // A student also wants to know what the table expected.
    let explained = |error: &ll1_runtime::Error| match error.message().starts_with(error.summary()) {
        true => error.render(input).to_string(),
        false => format!("{}\n  = note: {}", error.render(input), error.message()),
    };
    let errors: Vec<String> = tree.errors().iter().map(explained).collect();
    let status = if errors.is_empty() { Status::Success } else { Status::Rejected };
    let trace = table.run(input).trace().to_string();
    Parsed { input, method: Method::Table, trace, tree: Some(tree.to_string()), nodes, errors, status }
}

fn parse_generally<'a>(
    grammar: &Grammar,
    spec: &Spec,
    original: Original<'_>,
    input: &'a str,
) -> Result<Parsed<'a>, Diagnostic> {
    let (tokens, texts) = tokens(spec, input)?;
    let run = general::backtrack(grammar, &tokens, BACKTRACKING_STEPS);
    let (method, trace, result) = match &run.result {
        Ok(_) | Err(ParseError::Rejected) => (Method::Backtracking, run.display(grammar), run.result),
        Err(reason) => {
            let result = Cyk::new(grammar).parse(&tokens);
            let steps = result.iter().flat_map(ParseTree::derivation);
            let steps: String = steps.map(|&id| grammar.spell_production(id) + "\n").collect();
            (Method::Cyk, format!("(No backtracking: {reason}.)\n{steps}"), result)
        }
    };
    let (errors, status) = match &result {
        Ok(_) => (Vec::new(), Status::Success),
        Err(error @ ParseError::Rejected) => {
            (vec![format!("error: {error}{}", advice(grammar, &tokens, &texts))], Status::Rejected)
        }
        Err(error) => (vec![format!("error: the input is too much for CYK: {error}")], Status::Failure),
    };
    let mut texts = texts.into_iter();
    let node = |(depth, symbol)| {
        let text = matches!(symbol, Symbol::Terminal(_)).then(|| texts.next()).flatten();
        Node {
            depth,
            step: if text.is_some() { Step::Match } else { Step::Expand },
            symbol: Some(original(symbol)),
            text: text.unwrap_or_default(),
        }
    };
    let nodes = result.iter().flat_map(|tree| tree.nodes(grammar)).map(node).collect();
    Ok(Parsed {
        input,
        method,
        trace,
        tree: result.ok().map(|tree| tree.display(grammar)),
        nodes,
        errors,
        status,
    })
}

/// The terminal and the text of each token, as the macro's lexer cuts them.
fn tokens<'a>(spec: &Spec, input: &'a str) -> Result<(Vec<TerminalId>, Vec<&'a str>), Diagnostic> {
    let has_patterns = spec.terminals.iter().skip(1).all(|it| it.pattern.is_some() && !it.contextual);
    if !has_patterns || !automaton::until_lexemes(spec).is_empty() {
        return Err(Diagnostic::plain(
            "the tokens of this grammar cannot be read without its parser; mend its errors first",
        ));
    }
    let refused =
        |problems: Vec<_>| Diagnostic::plain(ll1_core::explain::lexical::brief(spec, &problems[0]).message);
    let table = automaton::build(spec, &automaton::lone_valid_sets(spec)).map_err(refused)?.encode(spec);
    let table = table.table();
    let mut lexer = Lexer::new(&table, input);
    let (mut terminals, mut texts) = (Vec::new(), Vec::new());
    let mut token = lexer.next(lexer.start(), 0);
    while token.kind != 0 {
        // No production of plain BNF holds the end of input, so it can stand for text that is no terminal.
        let kind = usize::from(token.kind);
        terminals.push(if kind < spec.terminals.len() { TerminalId::new(kind) } else { TerminalId::END });
        texts.push(&input[token.start..token.end]);
        token = lexer.next(token.end, 0);
    }
    Ok((terminals, texts))
}

/// The fewest edits that repair the input, unless finding them is too much work.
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
