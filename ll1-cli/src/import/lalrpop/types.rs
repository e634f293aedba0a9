//! The type of each rule, as lalrpop infers it.

use super::code::tuple;
use super::plain::{Rule, Symbol};
use super::syntax::{Binding, File, Item, TypePart, selected};
use super::tokens::Tokens;
use crate::diagnostic::Diagnostic;
use crate::import::expr::Count;
use crate::source::Place;
use ll1_core::RuleId;

/// In bytes.
const MAX_LENGTH: usize = 10_000;

pub struct Types<'a> {
    pub location: &'a str,
    pub token: &'a str,
    pub error: &'a str,
    /// The three arguments of a `ParseError`.
    pub arguments: String,
    /// By their short names if the file uses those, which may otherwise be missing or mean another type.
    list: &'static str,
    pub option: &'static str,
    tokens: &'a Tokens,
    rules: Vec<Option<String>>,
}

pub fn check_length(its_type: &str, place: &Place) -> Result<(), Diagnostic> {
    match its_type.len() > MAX_LENGTH {
        true => {
            Err(Diagnostic::error(place.clone(), format!("the type passes the limit of {MAX_LENGTH} bytes")))
        }
        false => Ok(()),
    }
}

impl<'a> Types<'a> {
    pub fn infer(
        file: &'a File,
        text: &str,
        rules: &[Rule<'_>],
        tokens: &'a Tokens,
    ) -> Result<Self, Diagnostic> {
        let (location, token) = match &file.token_type {
            Some(token) => (file.location_type.as_deref().unwrap_or("()"), &**token),
            None => ("usize", "Token<'input>"),
        };
        let error = file.error_type.as_deref().unwrap_or("&'static str");
        let arguments = format!("{location}, {token}, {error}");
        let list = if text.contains(": Vec<") { "Vec" } else { "alloc::vec::Vec" };
        let option = if text.contains(": Option<") { "Option" } else { "core::option::Option" };
        let mut types =
            Self { list, option, location, token, error, arguments, tokens, rules: vec![None; rules.len()] };
        let (mut pending, mut waiting) = (Vec::from_iter(0..rules.len()), vec![Vec::new(); rules.len()]);
        while let Some(index) = pending.pop() {
            for attempt in types.attempts(index, &rules[index]) {
                match attempt {
                    Err(needed) => waiting[needed.index()].push(index),
                    Ok(found) => {
                        check_length(&found, &rules[index].written.place)?;
                        types.rules[index] = Some(found);
                        waiting[index].dedup();
                        pending.append(&mut waiting[index]);
                    }
                }
            }
        }
        let Some(unknown) = types.rules.iter().position(Option::is_none) else { return Ok(types) };
        let written = rules[unknown].written;
        let message =
            format!("the type of `{}` cannot be inferred\nhelp: write it after a `:`", written.name);
        Err(Diagnostic::error(written.place.clone(), message))
    }

    /// The type of a rule that has none yet, or else the rules that could tell it.
    fn attempts(&self, index: usize, rule: &Rule<'_>) -> Vec<Result<String, RuleId>> {
        if self.rules[index].is_some() {
            return Vec::new();
        } else if let Some(parts) = &rule.declared_type {
            let texts = within_limit(parts.iter().map(|part| match part {
                TypePart::Text(text) | TypePart::Word(text) => Ok(text.clone()),
                TypePart::Of(symbol) => self.of_symbol(symbol),
            }));
            return vec![texts.map(|texts| texts.concat())];
        }
        let is_named = |item: &Item<Symbol>| matches!(item.binding, Binding::Pattern(_));
        let plain =
            rule.alternatives.iter().filter(|it| it.action.is_none() && !it.items.iter().any(is_named));
        let mut needed = Vec::new();
        for attempt in plain.map(|alternative| self.of_items(&alternative.items)) {
            if attempt.is_ok() {
                return vec![attempt];
            }
            needed.push(attempt);
        }
        needed
    }

    fn of_items(&self, items: &[Item<Symbol>]) -> Result<String, RuleId> {
        Ok(tuple(&within_limit(
            selected(items).into_iter().map(|index| self.of_symbol(&items[index].symbol)),
        )?))
    }

    fn of_symbol(&self, symbol: &Symbol) -> Result<String, RuleId> {
        Ok(match symbol {
            Symbol::Terminal(terminal) => match self.tokens.all.get(terminal) {
                Some(token) => token.value_type.as_deref().unwrap_or(self.token).to_owned(),
                None => "&'input str".to_owned(),
            },
            Symbol::Rule(rule) => self.rules[rule.index()].clone().ok_or(*rule)?,
            Symbol::Group(items) => self.of_items(items)?,
            Symbol::Repeat(element, Count::Optional) => {
                format!("{}<{}>", self.option, self.of_symbol(element)?)
            }
            Symbol::Repeat(element, _) => format!("{}<{}>", self.list, self.of_symbol(element)?),
            Symbol::Location(_) => self.location.to_owned(),
            Symbol::Error => self.recovery(),
        })
    }

    pub fn of_rule(&self, rule: RuleId) -> &str {
        self.rules[rule.index()].as_deref().expect("each rule has its type")
    }

    pub fn is_unit(&self, symbol: &Symbol) -> bool {
        self.of_symbol(symbol).is_ok_and(|it| it.replace(' ', "") == "()")
    }

    /// What `!` gives.
    pub fn recovery(&self) -> String {
        format!("::lalrpop_util::ErrorRecovery<{}>", self.arguments)
    }
}

/// It stops once they are too long, which the rule then reports.
fn within_limit(texts: impl Iterator<Item = Result<String, RuleId>>) -> Result<Vec<String>, RuleId> {
    let mut length = 0;
    let has_room = |text: &Result<String, RuleId>| {
        let before = length;
        length += text.as_ref().map_or(0, String::len);
        before <= MAX_LENGTH
    };
    texts.take_while(has_room).collect()
}
