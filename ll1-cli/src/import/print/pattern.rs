//! Writes a pattern in the syntax of the `regex` crate.

use super::names::Identifiers;
use crate::import::class::{Class, both_cases, only_character};
use crate::import::expr::{Expr, count_sign};
use crate::import::model::Lexeme;

/// The pattern as a raw string.
pub fn literal(lexeme: &Lexeme, names: &Identifiers) -> String {
    let has = |test: fn(&Expr) -> bool| lexeme.pattern.contains(&test);
    let has_case = lexeme.ignores_case && has(|part| matches!(part, Expr::Literal(text) if is_cased(text)));
    // Classes hold both cases already, and `(?i)` would widen some of them, also inside a fragment.
    let has_class =
        has(|part| matches!(part, Expr::Name(_) | Expr::Class(_)) && *part != Expr::Class(Class::any()));
    let has_dot = has(|part| *part == Expr::Class(Class::any()));
    let flags = [(has_case && !has_class, "i"), (has_dot, "s")]
        .into_iter()
        .filter_map(|(is_on, flag)| is_on.then_some(flag));
    let flags: String = flags.collect();
    let mut writer = PatternWriter { text: String::new(), names, folds_each_literal: has_case && has_class };
    if !flags.is_empty() {
        writer.text = format!("(?{flags})");
    }
    writer.write(&lexeme.pattern);
    let after_quotes = writer.text.split('"').skip(1);
    let hashes = "#".repeat(
        after_quotes.map(|after| 1 + after.len() - after.trim_start_matches('#').len()).max().unwrap_or(0),
    );
    format!("r{hashes}\"{}\"{hashes}", writer.text)
}

fn is_cased(text: &str) -> bool {
    text.to_lowercase() != text.to_uppercase()
}

struct PatternWriter<'a> {
    text: String,
    names: &'a Identifiers,
    /// Whether each literal needs its own `(?i:…)`.
    folds_each_literal: bool,
}

impl PatternWriter<'_> {
    fn write(&mut self, pattern: &Expr) {
        match pattern {
            Expr::Name(name) => self.text += &format!("(?&{})", self.names.plain(name)),
            Expr::Literal(text) => {
                let (open, close) =
                    if self.folds_each_literal && is_cased(text) { ("(?i:", ")") } else { ("", "") };
                self.text += open;
                text.chars().for_each(|character| self.character(character, r"\.+*?()|[]{}^$"));
                self.text += close;
            }
            Expr::Caseless(text) => {
                for character in text.chars() {
                    match character.is_ascii_alphabetic() {
                        true => self.class(&both_cases(character)),
                        false => self.write(&Expr::Literal(character.into())),
                    }
                }
            }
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
                    Expr::Literal(text) => {
                        only_character(text).is_some() || self.folds_each_literal && is_cased(text)
                    }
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
