//! Writes a grammar in the token notation.

mod names;
mod pattern;
mod rule;

pub use names::identifier;

use super::expr::Expr;
use super::model::{Grammar, Lexeme, Role};
use crate::source::fits_in_comment;
use names::Identifiers;
use std::collections::BTreeSet;

/// Lines are kept within this, where they can be broken.
const WIDTH: usize = 100;
const INDENT: usize = 4;

pub fn print(grammar: &Grammar, attributes: &[&str]) -> String {
    let names = Identifiers::new(grammar);
    let mut page = Page::default();
    page.comments(0, &grammar.header);
    page.blank_line();
    page.line(0, "ll1::grammar! {");
    for attribute in attributes {
        page.line(INDENT, &format!("#![{attribute}]"));
    }
    page.blank_line();
    for rule in &grammar.rules {
        rule::write(&mut page, rule, &names);
    }
    page.blank_line();
    let parts: BTreeSet<&str> = grammar.lexemes.iter().flat_map(|lexeme| lexeme.pattern.names()).collect();
    for lexeme in &grammar.lexemes {
        write_lexeme(&mut page, lexeme, parts.contains(&*lexeme.name), &names);
    }
    page.blank_line();
    page.comments(INDENT, &grammar.footer);
    format!("{}\n}}\n", page.text.trim_end())
}

/// A skip has no name, so one that another pattern uses is a fragment too.
fn write_lexeme(page: &mut Page, lexeme: &Lexeme, is_used: bool, names: &Identifiers) {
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
    page.leading_comments(&lexeme.comments.before);
    page.commented(INDENT, &declaration, &comments);
}

#[derive(Default)]
struct Page {
    text: String,
}

impl Page {
    fn line(&mut self, indent: usize, text: &str) {
        self.text += format!("{:indent$}{text}", "").trim_end();
        self.text.push('\n');
    }

    fn blank_line(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    fn comments(&mut self, indent: usize, lines: &[String]) {
        for line in lines {
            self.line(indent, &comment(line));
        }
    }

    fn leading_comments(&mut self, lines: &[String]) {
        if !lines.is_empty() {
            self.blank_line();
            self.comments(INDENT, lines);
        }
    }

    /// The first comment ends the text's last line, and the others stand under it.
    fn commented(&mut self, indent: usize, text: &str, comments: &[String]) {
        let Some((first, others)) = comments.split_first() else { return self.line(indent, text) };
        self.line(indent, &format!("{text} {}", comment(first)));
        self.comments(indent + INDENT, others);
    }
}

/// The blank keeps it from being a doc comment.
fn comment(line: &str) -> String {
    format!("// {}", line.replace(|it| !fits_in_comment(it), "\u{fffd}"))
}
