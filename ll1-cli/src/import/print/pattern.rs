//! Writes a pattern in the syntax of the `regex` crate.

use super::names::Identifiers;
use crate::import::class::{Class, only_character};
use crate::import::expr::{Expr, count_sign};
use crate::import::model::Lexeme;

/// Outside a class.
const SPECIAL: &str = r"\.+*?()|[]{}^$";

/// The pattern as a raw string.
pub fn literal(lexeme: &Lexeme, names: &Identifiers) -> String {
    let has_dot = lexeme.pattern.contains(&|part| *part == Expr::Class(Class::any()));
    let text = if has_dot { "(?s)" } else { "" }.to_owned();
    let mut writer = PatternWriter { text, names, ignores_case: lexeme.ignores_case };
    writer.write(&lexeme.pattern);
    raw_string(&writer.text)
}

pub fn raw_string(text: &str) -> String {
    let after_quotes = text.split('"').skip(1);
    let hashes = "#".repeat(
        after_quotes.map(|after| 1 + after.len() - after.trim_start_matches('#').len()).max().unwrap_or(0),
    );
    format!("r{hashes}\"{text}\"{hashes}")
}

fn is_cased(text: &str) -> bool {
    text.to_lowercase() != text.to_uppercase()
}

struct PatternWriter<'a> {
    text: String,
    names: &'a Identifiers,
    ignores_case: bool,
}

impl PatternWriter<'_> {
    fn write(&mut self, pattern: &Expr) {
        match pattern {
            Expr::Name(name) => self.text += &format!("(?&{})", self.names.plain(name)),
            Expr::Literal(text) if self.ignores_case && is_cased(text) => self.caseless(text, true),
            Expr::Literal(text) => text.chars().for_each(|character| self.character(character, SPECIAL)),
            Expr::Caseless(text) => self.caseless(text, false),
            Expr::Counted(body, least, most) => {
                self.grouped(body, !matches!(**body, Expr::Name(_) | Expr::Class(_)));
                self.text += &count_sign(*least, *most);
            }
            Expr::Class(class) => self.class(class),
            Expr::End => self.text += r"\z",
            Expr::Choice(parts) if parts.is_empty() => self.text += r"[^\s\S]",
            Expr::Choice(parts) => {
                for (index, part) in parts.iter().enumerate() {
                    self.text += if index > 0 { "|" } else { "" };
                    self.write(part);
                }
            }
            Expr::Repeat(body, repetition) => {
                let is_atom = match &**body {
                    Expr::Literal(text) => only_character(text).is_some(),
                    other => matches!(other, Expr::Name(_) | Expr::Class(_)),
                };
                self.grouped(body, !is_atom);
                self.text += repetition.sign();
            }
            _ => {
                pattern.children().iter().for_each(|part| self.grouped(part, matches!(part, Expr::Choice(_))))
            }
        }
    }

    /// Unicode's `(?i)` would take more, such as the Kelvin sign for `k`.
    fn caseless(&mut self, text: &str, is_unicode: bool) {
        let characters = Vec::from_iter(text.chars());
        for run in characters.chunk_by(|left, right| left.is_ascii() && right.is_ascii()) {
            let cases = [run[0].to_lowercase().to_string(), run[0].to_uppercase().to_string()];
            match cases.map(|it| only_character(&it).unwrap_or(run[0])) {
                _ if run[0].is_ascii() => {
                    self.text += "(?i-u:";
                    run.iter().for_each(|&character| self.character(character, SPECIAL));
                    self.text.push(')');
                }
                [lower, upper] if is_unicode && lower != upper => {
                    self.class(&Class { ranges: vec![(lower, lower), (upper, upper)], ..Class::default() });
                }
                _ => self.character(run[0], SPECIAL),
            }
        }
    }

    fn grouped(&mut self, pattern: &Expr, needs_group: bool) {
        self.text += if needs_group { "(" } else { "" };
        self.write(pattern);
        self.text += if needs_group { ")" } else { "" };
    }

    fn class(&mut self, class: &Class) {
        const SPECIAL: &str = r"\[]^-&~";
        if *class == Class::any() {
            return self.text.push('.');
        }
        self.text += if class.is_negated { "[^" } else { "[" };
        for &(first, last) in &class.ranges {
            self.character(first, SPECIAL);
            if first != last {
                self.text.push('-');
                self.character(last, SPECIAL);
            }
        }
        self.text += &class.properties.concat();
        self.text.push(']');
    }

    fn character(&mut self, character: char, special: &str) {
        match character {
            '\n' | '\r' | '\t' => self.text.extend(character.escape_default()),
            _ if special.contains(character) => self.text.extend(['\\', character]),
            ' '..='~' => self.text.push(character),
            // A letter reads well in a word, and a code at the end of a range.
            _ if character.is_alphanumeric() && !special.contains('-') => self.text.push(character),
            _ => self.text += &format!("\\u{{{:X}}}", u32::from(character)),
        }
    }
}
