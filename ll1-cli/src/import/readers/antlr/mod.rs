//! ANTLR 4.

mod alternatives;
mod characters;
mod files;
mod lazy;
mod predicates;
mod properties;
mod read;
mod syntax;
mod ties;
mod tokens;

use super::scanner::Result;
use crate::import::expr::Expr;
use crate::import::model::{Grammar, Rule};
use crate::source::SourceFile;
pub use files::Open;
use std::collections::BTreeSet;
use std::mem::take;
use std::rc::Rc;

pub fn read(source: &Rc<SourceFile>, open: Open<'_>) -> Result<Grammar> {
    let mut file = files::load(source, open)?;
    let mut grammar = Grammar {
        header: take(&mut file.header),
        footer: take(&mut file.footer),
        rules: take(&mut file.parser_rules),
        warnings: take(&mut file.warnings),
        ..Grammar::default()
    };
    if let Some(start) = likely_start(&grammar.rules) {
        grammar.rules[..=start].rotate_right(1);
    }
    tokens::declare(&mut grammar, file)?;
    ties::put_infix_first(&mut grammar);
    grammar.lexemes.iter_mut().for_each(characters::merge_choices);
    lazy::translate(&mut grammar);
    Ok(grammar)
}

/// ANTLR has no start rule. By convention it ends in `EOF`, and no other rule uses it.
fn likely_start(rules: &[Rule]) -> Option<usize> {
    let used: BTreeSet<&str> =
        rules.iter().flat_map(|rule| rule.names().filter(|&name| name != rule.name)).collect();
    let has_end = |rule: &Rule| rule.bodies().any(|body| body.items().last() == Some(&Expr::End));
    rules.iter().position(|rule| has_end(rule) && !used.contains(rule.name.as_str()))
}
