//! The words for tokens that give no lexer.

use super::fixes::Trials;
use super::loss::LexerFix;
use super::names::{is_literal, name, terminal};
use super::ties;
use super::warnings::help;
use crate::compile::automaton::{Lexeme, LexerProblem};
use crate::compile::{Compiled, Pattern, Spec};
use crate::diagnostic::Diagnostic;
use crate::explain::listed;

/// How many of the tokens that hide another are named.
const MAX_NAMED: usize = 5;

/// An error for each problem. The fixes for ties are checked if the rules have been `compiled`.
pub fn errors(
    spec: &Spec,
    compiled: Option<&Compiled>,
    problems: &[LexerProblem],
) -> Vec<Diagnostic<Lexeme>> {
    let is_tie = |problem: &_| matches!(problem, LexerProblem::Tie { .. } | LexerProblem::Hidden { .. });
    let compiled = compiled.filter(|_| problems.iter().all(is_tie));
    let mut trials = compiled.map_or(Trials::NONE, |compiled| Trials::new(compiled, 0));
    problems.iter().map(|problem| error(spec, problem, &mut trials)).collect()
}

fn error(spec: &Spec, problem: &LexerProblem, trials: &mut Trials) -> Diagnostic<Lexeme> {
    let lexeme = problem.lexeme();
    let subject = name(spec, lexeme, "this `skip`");
    let message = match problem {
        LexerProblem::MatchesEmpty(_) => format!(
            "{subject} can match nothing: its pattern accepts the empty text\nhelp: {}",
            match lexeme {
                Lexeme::Terminal(_) => format!(
                    "make it take at least one character (`+` for `*`), and write `{}?` in the rules",
                    subject.trim_matches('`')
                ),
                Lexeme::Skip(_) =>
                    "make it take at least one character (`+` for `*`); it is optional anyway".into(),
            }
        ),
        LexerProblem::MatchesNothing(_) => {
            let pattern = match lexeme {
                Lexeme::Terminal(id) => spec.terminals[id.index()].pattern.as_ref(),
                Lexeme::Skip(index) => Some(&spec.skips[index].pattern),
            };
            let cause = match pattern {
                Some(pattern) if pattern.matches_something() => "after `\\z`, the end of the input",
                Some(Pattern::Recursive(_)) => "from a class that is empty, or always refers to itself",
                _ => "from a class that is empty",
            };
            format!("{subject} never matches: its pattern needs a character {cause}")
        }
        LexerProblem::LeftRecursive(_) => format!(
            "the pattern of {subject} is left-recursive: a fragment in it can come back to itself without reading a character\n\
             help: put a character before the `(?&…)`, or write a repetition: `a(ba)*` for `a|(?&A)ba`"
        ),
        LexerProblem::Hidden { by, sample, .. } => {
            hidden(spec, lexeme, by, sample) + &scannerless(spec, lexeme)
        }
        LexerProblem::Tie { first, sample, .. } => {
            let other = name(spec, *first, "another `skip`");
            let mut error = Diagnostic::error(lexeme, format!("{other} and {subject} both match {sample:?}"));
            error.add_label(*first, format!("the other pattern that matches {sample:?}"));
            let is_open = |it| !is_literal(spec, it) && terminal(spec, it).is_none_or(|it| !it.preferred);
            if !(is_open(*first) && ties::add_fixes(spec, [*first, lexeme], trials, &mut error)) {
                error.add_line(tie_help(spec, *first, lexeme) + &scannerless(spec, *first));
            }
            return error;
        }
        LexerProblem::TooLarge { limit, .. } => format!(
            "{subject} makes the lexer too large: it would need {limit}\n\
             help: counted repetitions such as `{{30}}` cost most; match a looser pattern and check the text in \
             an action, or hand over to a function with `until`"
        ),
    };
    Diagnostic::error(lexeme, message)
}

/// One line for a problem, where no source can be shown.
pub fn brief(spec: &Spec, problem: &LexerProblem) -> Diagnostic<Lexeme> {
    let message = match problem {
        LexerProblem::TooLarge { limit, .. } => {
            format!("the terminals are too many or too long for a lexer: it would need {limit}")
        }
        _ => {
            let name = terminal(spec, problem.lexeme()).map_or("skip", |terminal| &terminal.name);
            format!("the lexer could never read the terminal {name:?}")
        }
    };
    Diagnostic::error(problem.lexeme(), message)
}

/// One more line of help, unless it cannot serve. Skips compete with each other in any grammar.
fn scannerless(spec: &Spec, lexeme: Lexeme) -> String {
    let serves = spec.can_be_scannerless() && lexeme.terminal().is_some();
    if serves { format!("\nhelp: or {}", help(spec, &LexerFix::Scannerless)) } else { String::new() }
}

fn hidden(spec: &Spec, lexeme: Lexeme, by: &[Lexeme], sample: &str) -> String {
    let subject = name(spec, lexeme, "this `skip`");
    let mut winners: Vec<_> =
        by.iter().take(MAX_NAMED).map(|&winner| name(spec, winner, "a `skip`")).collect();
    if by.len() > MAX_NAMED {
        winners.push(format!("{} more", by.len() - MAX_NAMED));
    }
    let is_ordinary = terminal(spec, lexeme).is_some_and(|terminal| !terminal.contextual);
    let help = if is_literal(spec, lexeme) || !is_ordinary {
        "help: remove it, or make the other patterns leave it some text".to_owned()
    } else {
        format!("help: mark {subject} `#[contextual]`, and it wins wherever the grammar can take it")
    };
    let reason = if by.iter().any(|&winner| is_literal(spec, winner)) {
        "note: a literal beats a pattern of the same length\n"
    } else {
        ""
    };
    format!(
        "{subject} is hidden: every text that it matches, such as {sample:?}, is read as {}\n{reason}{help}",
        listed(&winners, "or")
    )
}

fn tie_help(spec: &Spec, first: Lexeme, second: Lexeme) -> String {
    match (terminal(spec, first), terminal(spec, second)) {
        _ if is_literal(spec, first) && is_literal(spec, second) => {
            "help: under `#![ignore_case]` they are the same literal, so spell them alike".to_owned()
        }
        (Some(first), Some(_)) if first.preferred => {
            "help: both are marked `#[prefer]`; keep it only on the one that should win".to_owned()
        }
        (Some(_), Some(_)) => {
            "help: mark the one that should win `#[prefer]`, which may lose input".to_owned()
        }
        (Some(token), None) => {
            format!(
                "help: mark `{}` `#[prefer]` to let it win, or make the `skip` leave that text out",
                token.name
            )
        }
        _ => "help: one of them hands over with `until`, so make the other leave that text out".to_owned(),
    }
}
