//! The words for a sentence that the lexer misreads.

use super::loss::{LexerFix, Loss, LossKind};
use super::names::{is_literal, name};
use super::{copies, regex};
use crate::compile::{Lexeme, Pattern, Spec};
use crate::diagnostic::Diagnostic;
use crate::explain::listed;
use crate::{RuleId, TerminalId};

pub(super) fn warning(spec: &Spec, loss: &Loss) -> Diagnostic<Lexeme> {
    let Loss { kind, example, .. } = loss;
    let lost = Lexeme::Terminal(example.loser());
    let (winner, loser) = (name(spec, loss.winner, "this `skip`"), name(spec, lost, ""));
    let is_in_gap = loss.taken.end <= example.place().start;
    let summary = match kind {
        LossKind::Swallowed => format!("{winner} can swallow {loser}"),
        LossKind::Misplaced => format!("{winner} beats {loser} at a place where only {loser} can stand"),
        LossKind::Leaked(_) if is_in_gap => {
            format!(
                "{winner} leaks to a place where it cannot stand, and takes text that would be skipped there"
            )
        }
        LossKind::Joined => {
            format!("{winner} runs over {loser} and what follows, which cannot be written apart")
        }
        LossKind::Tied => format!("{winner} wins its tie with {loser}, also where only {loser} fits"),
        LossKind::Leaked(_) => {
            format!("{winner} leaks to a place where it cannot stand, and takes the text of {loser} there")
        }
        LossKind::Shadowed => format!("{loser} cannot be read where {winner} competes, which takes its text"),
        LossKind::Shared => {
            format!("{winner} beats {loser}, though only another reading of the input can take {winner}")
        }
    };
    let quote = |bytes: &[u8]| quote(spec, bytes);
    let start = match example.entry.index() {
        0 => String::new(),
        entry => format!(", as a `{}`,", spec.rules[entry].name),
    };
    let outcome = if loss.is_refused { "is refused" } else { "is misread with no error" };
    let before = match &example.input[..loss.taken.start] {
        [] => "at the start".to_owned(),
        before => format!("after {}", quote(before)),
    };
    let taken = quote(&example.input[loss.taken.clone()]);
    let misreading = match loss.winner {
        Lexeme::Skip(_) => format!("{taken} is skipped"),
        Lexeme::Terminal(_) if is_literal(spec, loss.winner) => format!("the literal {winner} is read"),
        Lexeme::Terminal(_) => format!("{taken} is read as {winner}"),
    };
    let intended = match is_literal(spec, lost) {
        _ if is_in_gap => "being skipped".to_owned(),
        true => loser,
        false => format!("the {loser} {}", quote(&example.input[example.place()])),
    };
    let mut lines = vec![
        summary,
        format!("the input {}{start} {outcome}:", quote(&example.input)),
        format!("    {before}, {misreading}, in place of {intended}"),
    ];
    if let LossKind::Leaked(rule) = kind {
        let rule = &spec.rules[rule.index()].name;
        lines.push(format!(
            "note: {winner} can follow `{rule}` elsewhere, and the lexer does not know which use of `{rule}` it is in"
        ));
    }
    for (index, fix) in loss.fixes.iter().enumerate() {
        lines.push(format!("help: {}{}", if index == 0 { "" } else { "or " }, help(spec, fix)));
    }
    if loss.fixes.is_empty() {
        lines.push("note: no fix was found".to_owned());
    }
    let place = if *kind == LossKind::Shadowed { lost } else { loss.winner };
    let allow = match place {
        Lexeme::Terminal(terminal) => mark(spec, terminal, "allow(lexical)"),
        Lexeme::Skip(_) => "mark the `skip` `#[allow(lexical)]`".to_owned(),
    };
    lines.push(format!("help: if no such input matters, {allow}"));
    let fixes = loss.fixes.iter().map(|fix| fix.apply(spec)).collect();
    Diagnostic { fixes, ..Diagnostic::warning(place, lines.join("\n")) }
}

/// As a Rust literal, so that blanks and line ends show.
pub(super) fn quote(spec: &Spec, bytes: &[u8]) -> String {
    match spec.lexer.is_bytes {
        true => format!("b\"{}\"", bytes.escape_ascii()),
        false => format!("{:?}", String::from_utf8_lossy(bytes)),
    }
}

fn mark(spec: &Spec, terminal: TerminalId, attribute: &str) -> String {
    let name = name(spec, Lexeme::Terminal(terminal), "");
    match is_literal(spec, Lexeme::Terminal(terminal)) {
        true => format!("declare `#[{attribute}] token {name};`"),
        false => format!("mark {name} `#[{attribute}]`"),
    }
}

pub(super) fn help(spec: &Spec, fix: &LexerFix) -> String {
    let name = |terminal| name(spec, Lexeme::Terminal(terminal), "");
    match *fix {
        LexerFix::Scannerless => {
            "write `#![scannerless]` at the top: the parser then takes whichever token fits, and loses nothing".to_owned()
        }
        LexerFix::Skip(_, ref pattern) => {
            format!("narrow the pattern: `skip r\"{}\";`", regex::print(pattern).unwrap_or_default())
        }
        LexerFix::Contextual(terminal) => {
            mark(spec, terminal, "contextual")
                + ": it then competes only where it can follow, and wins ties there"
        }
        LexerFix::Prefer(terminal) => mark(spec, terminal, "prefer"),
        LexerFix::AllContextual(unmarked) => {
            let unmark = unmarked.map(|terminal| format!("take `#[contextual]` off {}", name(terminal)));
            match unmark {
                Some(unmark) if spec.lexer.contextual => unmark,
                _ => format!(
                    "{}write `#![contextual]` at the top: every token then competes only where it can follow",
                    unmark.map(|unmark| unmark + ", and ").unwrap_or_default()
                ),
            }
        }
        LexerFix::NotBefore(terminal, next) => {
            let class = regex::print(&Pattern::Class(vec![(next, next)])).unwrap_or_default();
            mark(spec, terminal, &format!("not_before(r\"{class}\")"))
        }
        LexerFix::Copy { ref rules, caller, item } => {
            let rule_name = |rule: &RuleId| format!("`{}`", spec.rules[rule.index()].name);
            let (callee, names) = (rules[rules.len() - 1], Vec::from_iter(rules.iter().map(rule_name)));
            let uses = copies::uses(&spec.rules[caller.index()], callee);
            let which = match uses.iter().position(|&each| each == item) {
                Some(index) if uses.len() > 1 => format!("use {} of {} in", index + 1, rule_name(&callee)),
                _ => format!("the {} in", rule_name(&callee)),
            };
            let copy = match &names[..] {
                [only] => format!("copy {only} under a new name"),
                _ => format!(
                    "copy {} under new names, so that the copies use each other",
                    listed(&names, "and")
                ),
            };
            format!("{copy}, and put the copy in place of {which} {}", rule_name(&caller))
        }
        LexerFix::Soft { ref keywords, name: token, adds_general } => {
            let to_literal = |(keyword, text): &(TerminalId, String)| match &spec.terminals[keyword.index()] {
                _ if !is_literal(spec, Lexeme::Terminal(*keyword)) => {
                    format!("write {text:?} in place of {}, and ", name(*keyword))
                }
                literal if literal.contextual => format!("take `#[contextual]` off {text:?}, and "),
                _ => String::new(),
            };
            let literals: String = keywords.iter().map(to_literal).collect();
            let old =
                spec.terminals[token.index()].soft_keywords.iter().map(|id| &spec.terminals[id.index()].name);
            let texts: Vec<_> =
                old.chain(keywords.iter().map(|(_, text)| text)).map(|text| format!("{text:?}")).collect();
            let lookahead = if adds_general { ", with `#![general]` at the top" } else { "" };
            format!(
                "let the parser decide: {literals}mark {} `#[soft({})]`{lookahead}",
                name(token),
                texts.join(", ")
            )
        }
    }
}
