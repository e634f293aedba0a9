//! Writes a grammar in the token notation.

mod lines;
mod names;
mod pattern;
mod rule;

use super::expr::Expr;
use super::model::{Grammar, Lexeme, Role};
use lines::{INDENT, Lines};
use names::Identifiers;
use std::collections::BTreeSet;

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
    for lexeme in &grammar.lexemes {
        write_lexeme(&mut output, lexeme, parts.contains(&*lexeme.name), &names);
    }
    output.blank_line();
    output.comments(INDENT, &grammar.footer);
    format!("{}\n}}\n", output.text.trim_end())
}

/// A skip has no name, so one that another pattern uses is a fragment too.
fn write_lexeme(output: &mut Lines, lexeme: &Lexeme, is_used: bool, names: &Identifiers) {
    let (name, pattern) = (names.symbol(&lexeme.name), pattern::literal(lexeme, names));
    let mut comments = lexeme.comments.after.clone();
    let declaration = match lexeme.role {
        Role::Token if lexeme.pattern == Expr::NEVER => format!("#[allow(unused)] token {name};"),
        Role::Token => format!("token {name} = {pattern};"),
        Role::Skip if is_used => {
            format!("fragment {name} = {pattern}; skip r\"(?&{})\";", names.plain(&lexeme.name))
        }
        Role::Skip if lexeme.pattern != Expr::NEVER => {
            comments.insert(0, lexeme.name.clone());
            format!("skip {pattern};")
        }
        Role::Skip | Role::Fragment => format!("fragment {name} = {pattern};"),
    };
    output.leading_comments(&lexeme.comments.before);
    output.commented(INDENT, &declaration, &comments);
}
