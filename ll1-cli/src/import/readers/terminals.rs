//! Tokens for a grammar of characters, in which any rule may hold a class or a string without case.

use crate::import::class::Class;
use crate::import::expr::Expr;
use crate::import::identifier::identifier;
use crate::import::model::{Grammar, Lexeme, Names, Role};
use crate::source::Place;
use std::collections::BTreeMap;

/// Declares each pattern once.
pub struct Terminals {
    pub names: Names,
    pub lexemes: Vec<Lexeme>,
    declared: BTreeMap<Expr, String>,
}

impl Terminals {
    pub fn new(names: Names) -> Self {
        Self { names, lexemes: Vec::new(), declared: BTreeMap::new() }
    }

    /// What stands for `pattern` in a rule. A new token is named after `owner`, unless it is a word.
    pub fn symbol(&mut self, pattern: Expr, owner: &str, place: &Place) -> Expr {
        let wanted = match &pattern {
            Expr::Literal(_) | Expr::End => return pattern,
            Expr::Class(Class { ranges, properties, is_negated: false })
                if ranges.len() == 1 && properties.is_empty() =>
            {
                return pattern;
            }
            Expr::Class(class) if *class == Class::any() => "ANY".to_owned(),
            Expr::Class(_) => format!("{owner}_char"),
            Expr::Caseless(text) => text.clone(),
            _ => format!("{owner}_text"),
        };
        let name = self.declared.entry(pattern).or_insert_with_key(|pattern| {
            let name = self.names.fresh(&identifier(&wanted).to_uppercase());
            self.lexemes.push(Lexeme::new(name.clone(), place.clone(), Role::Token, pattern.clone()));
            name
        });
        Expr::Name(name.clone())
    }
}

/// Gives the rules' terminals their tokens, and lets none of them compete.
pub fn declare(grammar: &mut Grammar) {
    let mut terminals = Terminals::new(grammar.taken_names());
    for rule in &mut grammar.rules {
        let (name, place) = (rule.name.clone(), rule.place.clone());
        rule.replace(&mut |part| match part {
            Expr::Class(_) | Expr::Caseless(_) => terminals.symbol(part, &name, &place),
            _ => part,
        });
    }
    grammar.lexemes.append(&mut terminals.lexemes);
    grammar.is_scannerless = true;
}
