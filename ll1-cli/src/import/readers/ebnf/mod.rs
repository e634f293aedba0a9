//! EBNF in the styles of the W3C, ISO and Wirth.
//!
//! EBNF describes characters and knows no tokens. `tokens` picks the rules that can be tokens without loss, and
//! `alphabet` parts what is left into terminals that do not overlap.

mod alphabet;
mod overlap;
mod read;
mod sets;
mod style;
mod terminals;
mod tokens;

use super::scanner::Result;
use crate::import::expr::Expr;
use crate::import::model::{Grammar, Lexeme, Role};
use crate::source::{Place, SourceFile};
use std::collections::BTreeMap;
use std::rc::Rc;

pub fn read(source: &Rc<SourceFile>, start: Option<&str>) -> Result<Grammar> {
    let (mut grammar, uses) = read::read(source)?;
    if grammar.rules.is_empty() {
        return Ok(grammar);
    }
    let start = start.map_or_else(|| grammar.likely_start(), str::to_owned);
    grammar.start_at(&start, &Place::new(source, 0..0))?;
    declare_undefined(&mut grammar, uses);
    sets::resolve_exceptions(&mut grammar);
    let is_spaced = tokens::extract(&mut grammar);
    alphabet::partition(&mut grammar, is_spaced)?;
    if !is_spaced {
        grammar.attributes.push("no_skip");
    }
    if !grammar.lexemes.is_empty() || is_spaced {
        grammar.attributes.push("contextual");
    }
    Ok(grammar)
}

/// A name with no rule, a special sequence, and a rule that is only prose each become a token.
fn declare_undefined(grammar: &mut Grammar, uses: BTreeMap<String, Place>) {
    let defined = grammar.rule_indices();
    let prose: Vec<_> = grammar.rules.extract_if(1.., |rule| rule.body() == Expr::NEVER).collect();
    let undefined = uses.into_iter().filter(|(name, _)| !defined.contains_key(name));
    let undefined = undefined.map(|(name, place)| Lexeme::new(name, place, Role::Token, Expr::NEVER));
    for mut token in prose.into_iter().map(|rule| rule.into_lexeme(Role::Token)).chain(undefined) {
        if token.name == "EOF" {
            let mut to_end = |part: Expr| if part.is_name("EOF") { Expr::End } else { part };
            grammar.rules.iter_mut().for_each(|rule| rule.replace(&mut to_end));
        } else {
            token.pattern = Expr::Literal(crate::import::identifier::identifier(&token.name));
            grammar.add_placeholder(token);
        }
    }
}
