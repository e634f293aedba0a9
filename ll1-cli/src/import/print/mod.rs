//! Writes a grammar in the token notation.

pub mod lines;
pub mod names;
pub mod pattern;
mod rule;

use super::expr::Expr;
use super::model::{Command, Grammar, Lexeme, Role};
use crate::source::Place;
use lines::{INDENT, Lines};
use names::Identifiers;
use std::collections::{BTreeMap, BTreeSet};

pub fn print(grammar: &Grammar, attributes: &[&str]) -> String {
    let names = Identifiers::new(grammar);
    let mut output = Lines::default();
    output.comments(0, &grammar.header);
    output.blank_line();
    output.line(0, "ll1::grammar! {");
    for attribute in attributes {
        output.line(INDENT, &format!("#![{attribute}]"));
    }
    output.blank_line();
    for rule in &grammar.rules {
        rule::write(&mut output, rule, &names);
    }
    output.blank_line();
    let parts: BTreeSet<&str> = grammar.lexemes.iter().flat_map(|lexeme| lexeme.pattern.names()).collect();
    for lexemes in grammar.lexemes.chunk_by(|left, right| left.mode == right.mode) {
        let indent = if lexemes[0].mode.is_some() { 2 * INDENT } else { INDENT };
        if let Some(mode) = &lexemes[0].mode {
            output.blank_line();
            output.line(INDENT, &format!("mode {} {{", names::mode(Some(mode))));
        }
        for lexeme in lexemes {
            write_lexeme(&mut output, (lexeme, indent), parts.contains(&*lexeme.name), &names);
        }
        if lexemes[0].mode.is_some() {
            output.line(INDENT, "}");
        }
    }
    let targets =
        grammar.lexemes.iter().flat_map(|lexeme| &lexeme.commands).filter_map(|command| match command {
            Command::Push(mode) | Command::Switch(mode) => mode.as_ref(),
            _ => None,
        });
    let filled = BTreeSet::from_iter(grammar.lexemes.iter().filter_map(|lexeme| lexeme.mode.as_ref()));
    for &empty in BTreeSet::from_iter(targets).difference(&filled) {
        output.line(INDENT, &format!("mode {} {{}}", names::mode(Some(empty))));
    }
    output.blank_line();
    output.comments(INDENT, &grammar.footer);
    format!("{}\n}}\n", output.text.trim_end())
}

pub fn origins(grammar: &Grammar) -> BTreeMap<String, Place> {
    let names = Identifiers::new(grammar);
    grammar.rules.iter().map(|rule| (names.plain(&rule.name).to_owned(), rule.place.clone())).collect()
}

/// A skip has no name, so one that another pattern uses is a fragment too.
fn write_lexeme(output: &mut Lines, (lexeme, indent): (&Lexeme, usize), is_used: bool, names: &Identifiers) {
    let (name, pattern) = (names.symbol(&lexeme.name), pattern::literal(lexeme, names));
    let mut comments = lexeme.comments.after.clone();
    let commands = lexeme.commands.iter().map(|command| match command {
        Command::Push(mode) => format!("push({})", names::mode(mode.as_ref())),
        Command::Switch(mode) => format!("mode({})", names::mode(mode.as_ref())),
        Command::Pop => "pop".to_owned(),
        Command::More => "more".to_owned(),
    });
    let commands = Vec::from_iter(commands).join(", ");
    let commands = if commands.is_empty() { commands } else { format!(" -> {commands}") };
    let declaration = match lexeme.role {
        Role::Token if lexeme.pattern == Expr::NEVER => format!("#[allow(unused)] token {name};"),
        Role::Token => format!("token {name} = {pattern}{commands};"),
        Role::Skip if is_used => {
            format!("fragment {name} = {pattern}; skip r\"(?&{})\"{commands};", names.plain(&lexeme.name))
        }
        Role::Skip if lexeme.pattern != Expr::NEVER => {
            comments.insert(0, lexeme.name.clone());
            format!("skip {pattern}{commands};")
        }
        Role::Skip | Role::Fragment => format!("fragment {name} = {pattern};"),
    };
    let not_before = lexeme.not_before.clone().filter(|class| !class.is_empty()).map(|class| {
        let class = Lexeme { pattern: Expr::Class(class), ..lexeme.clone() };
        format!("#[not_before({})] ", pattern::literal(&class, names))
    });
    let declaration = not_before.unwrap_or_default() + &declaration;
    output.leading_comments(indent, &lexeme.comments.before);
    output.commented(indent, &declaration, &comments);
}
