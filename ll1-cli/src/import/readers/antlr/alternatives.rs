//! Reads the alternatives of a rule, the lexer's or the parser's.

use super::characters;
use super::predicates;
use super::read::{AntlrParser, mode_named};
use super::syntax::{Commands, Mention, Outcome, is_token_name};
use crate::diagnostic::Diagnostic;
use crate::import::class::Class;
use crate::import::expr::{Count, Expr, Repetition};
use crate::import::model::{Alternative, Command};
use crate::import::readers::scanner::Result;
use ll1_core::compile::{Fixity, Operator};

impl AntlrParser<'_> {
    pub fn rule_alternatives(&mut self, rule: &str) -> Result<(Vec<Alternative>, Vec<Commands>)> {
        let (mut alternatives, mut outcomes, mut fixities) = (Vec::new(), Vec::new(), Vec::new());
        loop {
            let is_right = self.element_options()?.is_some();
            let mut items = self.elements()?;
            // In `e (op e)` the last `e` is no operand, and takes all that follows. A label keeps the parentheses.
            if let [first, .., last @ Expr::Sequence(_)] = &mut items[..]
                && !self.is_lexical
                && first.is_name(rule)
                && last.items().last().is_some_and(|it| it.is_name(rule))
            {
                *last = last.clone().labelled("_".to_owned());
            }
            fixities.push(fixity(rule, &items, is_right).filter(|_| !self.is_lexical));
            outcomes.push(if self.is_lexical { self.commands()? } else { Commands::default() });
            if self.scanner.take("#")? {
                self.scanner.comment(format!("#{}", self.word()));
                self.name("the label of the alternative")?;
            }
            let comments = self.scanner.take_comments();
            alternatives.push(Alternative { comments, ..Alternative::new(Expr::sequence(items)) });
            if !self.scanner.take("|")? {
                break;
            }
        }
        // Only in a left-recursive rule does an earlier alternative bind tighter than a later one.
        if fixities.iter().flatten().any(|&fixity| fixity != Fixity::Prefix) {
            let operators =
                alternatives.iter_mut().zip(fixities).rev().filter_map(|(it, fixity)| Some((it, fixity?)));
            for (precedence, (alternative, fixity)) in (1..).zip(operators) {
                alternative.operator = Some(Operator { fixity, precedence });
            }
        }
        Ok((alternatives, outcomes))
    }

    /// Takes `<name = value, …>`, and gives the place of an `assoc = right` in it.
    fn element_options(&mut self) -> Result<Option<Mention>> {
        let mut right = None;
        if self.scanner.take("<")? {
            while !self.scanner.take(">")? {
                let (name, place) = self.name("an option or `>`")?;
                let value = if self.scanner.take("=")? { Some(self.option_value()?) } else { None };
                match name.as_str() {
                    "assoc" => right = value.filter(|(value, _)| value == "right"),
                    _ => self.scanner.leave_out(place, &format!("the option `{name}`"))?,
                }
                self.scanner.take(",")?;
            }
        }
        Ok(right)
    }

    fn commands(&mut self) -> Result<Commands> {
        let (mut outcome, mut changes) = (Outcome::Token, Vec::new());
        let mut has_more = self.scanner.take("->")?;
        while has_more {
            let (command, place) = self.name("a lexer command")?;
            let mut argument = None;
            if self.scanner.take("(")? {
                argument = Some(self.name("a name or a number")?);
                self.scanner.expect(")")?;
            }
            // ANTLR finds a command's template by this name, whatever the case of its first letter.
            match (command.to_lowercase().as_str(), argument) {
                ("channel", Some((name, _))) if name == "0" || name == "DEFAULT_TOKEN_CHANNEL" => {}
                ("skip", None) | ("channel", Some(_)) => outcome = Outcome::Hidden,
                ("type", Some(_)) if outcome == Outcome::Hidden => {}
                ("type", Some(token)) => {
                    outcome = Outcome::Retyped(token.0.clone());
                    self.file.uses.push(token);
                }
                ("more", None) => outcome = Outcome::More,
                ("popmode", None) => changes.push(Command::Pop),
                (word @ ("mode" | "pushmode"), Some(mention)) => {
                    let mode = mode_named(&mention.0);
                    self.file.mode_uses.extend(mode.is_some().then_some(mention));
                    changes.push(if word == "mode" { Command::Switch(mode) } else { Command::Push(mode) });
                }
                _ => {
                    return Err(Diagnostic::error(
                        place,
                        format!("`{command}` is no lexer command, written so"),
                    ));
                }
            }
            has_more = self.scanner.take(",")?;
        }
        Ok((outcome, changes))
    }

    /// A group stays one item here, even if it holds only one.
    fn elements(&mut self) -> Result<Vec<Expr>> {
        let mut items = Vec::new();
        loop {
            match self.scanner.peek() {
                Some('{') => self.action()?,
                Some('(' | '\'' | '[' | '.' | '~') => items.push(self.element()?),
                // A name before a colon starts the next rule, whose `;` is missing.
                _ if self.word().is_empty() || self.is_word_before(":") => return Ok(items),
                _ => items.push(self.element()?),
            }
        }
    }

    fn action(&mut self) -> Result<()> {
        let place = self.scanner.code('{', '}')?;
        if self.scanner.take("?")? {
            let form = predicates::form(&place.file.text[place.range.clone()], self.is_lexical);
            self.scanner.comment(format!("Left out: a predicate, which counts as true at {place}"));
            self.scanner.warn(place, format!("left out: a predicate, which counts as true\nhelp: {form}"))?;
        } else {
            self.scanner.leave_out(place, "an action")?;
        }
        self.element_options().map(drop)
    }

    fn element(&mut self) -> Result<Expr> {
        let mut label = None;
        if !self.word().is_empty() && (self.is_word_before("=") || self.is_word_before("+=")) {
            label = Some(self.name("a label")?.0).filter(|_| !self.is_lexical);
            self.scanner.take("+")?;
            self.scanner.expect("=")?;
        }
        let is_group = self.scanner.is("(");
        let mut element = self.atom()?;
        if let Some((_, place)) = self.element_options()? {
            self.scanner.warn(
                place,
                "`assoc` has no effect on a token, in ANTLR either; it goes before the alternative",
            )?;
        }
        if let Some(count) = self.scanner.peek().and_then(Count::from_sign) {
            self.scanner.advance(1)?;
            element = element.repeat(Repetition { count, is_lazy: self.scanner.take("?")? });
        }
        Ok(match label {
            Some(label) => element.labelled(label),
            None if is_group && matches!(element.unlabelled(), Expr::Name(_)) => {
                Expr::Sequence(vec![element])
            }
            None => element,
        })
    }

    fn atom(&mut self) -> Result<Expr> {
        match self.scanner.peek() {
            Some('(') => self.group(),
            Some('\'') => self.literal_or_range(),
            Some('[') if self.is_lexical => Ok(Expr::class(characters::set(&mut self.scanner)?)),
            Some('[') => Err(self.scanner.error(1, "a set of characters can only stand in a lexer rule")),
            Some('.') => {
                self.scanner.advance(1)?;
                Ok(if self.is_lexical { Expr::Class(Class::any()) } else { Expr::Not(Vec::new()) })
            }
            Some('~') => self.complement(),
            _ => {
                let (name, place) = self.name("a name, a literal or a group")?;
                if !is_token_name(&name) && !self.is_lexical && self.scanner.is("[") {
                    let place = self.scanner.code('[', ']')?;
                    self.scanner.leave_out(place, &format!("the arguments of `{name}`"))?;
                }
                if name == "EOF" {
                    return Ok(Expr::End);
                } else if self.is_lexical && !is_token_name(&name) {
                    return Err(Diagnostic::error(
                        place,
                        format!("a lexer rule cannot use the parser rule `{name}`"),
                    ));
                }
                self.file.uses.push((name.clone(), place));
                Ok(Expr::Name(name))
            }
        }
    }

    fn group(&mut self) -> Result<Expr> {
        self.scanner.open_group("(")?;
        if self.word() == "options" && self.is_word_before("{") {
            self.options()?;
        }
        while self.scanner.is("@") {
            self.named_action()?;
        }
        self.scanner.take(":")?;
        let mut alternatives = Vec::new();
        loop {
            self.element_options()?;
            alternatives.push(Expr::sequence(self.elements()?));
            if !self.scanner.take("|")? {
                self.scanner.close_group(")")?;
                return Ok(Expr::choice(alternatives));
            }
        }
    }

    fn literal_or_range(&mut self) -> Result<Expr> {
        let place = self.scanner.cursor.place(1);
        let first = characters::literal(&mut self.scanner)?;
        if !self.scanner.take("..")? {
            let text: Option<String> = first.into_iter().map(char::from_u32).collect();
            return Ok(text.map_or(Expr::NEVER, Expr::literal));
        } else if !self.scanner.is("'") {
            return Err(self.scanner.expected("the last character of the range"));
        }
        match (&first[..], &characters::literal(&mut self.scanner)?[..]) {
            _ if !self.is_lexical => Err(Diagnostic::error(place, "a range can only stand in a lexer rule")),
            (&[first], &[last]) if first <= last => Ok(Expr::class(Class::range(first, last))),
            _ => Err(Diagnostic::error(
                place,
                "a range goes from one character up to another, as in `'a'..'z'`",
            )),
        }
    }

    fn complement(&mut self) -> Result<Expr> {
        let place = self.scanner.advance(1)?;
        if self.scanner.is("~") {
            return Err(self.scanner.expected("a set"));
        }
        let members = self.atom()?.into_alternatives();
        let refusal =
            |what| Diagnostic::error(place.clone(), format!("`~` takes {what}, or a choice of such"));
        if !self.is_lexical {
            let is_token = |member: &Expr| match member {
                Expr::Name(name) => is_token_name(name),
                _ => matches!(member, Expr::Literal(_) | Expr::End),
            };
            return if members.iter().all(is_token) {
                Ok(Expr::Not(members))
            } else {
                Err(refusal("a token"))
            };
        }
        let mut class = Class::any();
        for member in members {
            match member {
                Expr::Literal(text) if text.chars().count() == 1 => {
                    class.ranges.extend(text.chars().zip(text.chars()))
                }
                Expr::Class(member) if !member.is_negated => {
                    class.ranges.extend(member.ranges);
                    class.properties.extend(member.properties);
                }
                Expr::End => {}
                _ => return Err(refusal("a character, a range or a set")),
            }
        }
        Ok(Expr::class(class))
    }
}

/// How the rule itself stands at the ends of an alternative.
fn fixity(rule: &str, items: &[Expr], is_right: bool) -> Option<Fixity> {
    let [first, .., last] = items else { return None };
    match (first.is_name(rule), last.is_name(rule)) {
        (true, true) if !is_right => Some(Fixity::Left),
        (true, false) => Some(Fixity::Postfix),
        (true, true) => Some(Fixity::Right),
        (false, true) => Some(Fixity::Prefix),
        (false, false) => None,
    }
}
