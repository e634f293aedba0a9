//! A token or a skip is never empty.

use super::nonempty::Emptiness;
use crate::import::expr::{Count, Expr};
use crate::import::limits::Budget;
use crate::import::model::{Grammar, Lexeme, Role, passable};
use crate::import::scanner::Result;
use std::collections::BTreeMap;

pub fn mend(grammar: &mut Grammar) -> Result<()> {
    let definitions = || grammar.lexemes.iter().map(|lexeme| (lexeme.name.as_str(), &lexeme.pattern));
    let emptiness = Emptiness {
        nullable: passable(definitions(), &|_| false),
        empty_at_end: passable(definitions(), &|leaf| *leaf == Expr::End),
    };
    let originals: BTreeMap<String, Lexeme> = grammar
        .lexemes
        .iter()
        .filter(|it| emptiness.empty_at_end.contains(&it.name))
        .map(|it| (it.name.clone(), it.clone()))
        .collect();
    let (mut budget, mut names) = (Budget::new(), grammar.taken_names());
    // A fragment for the part of each name that is not empty, and those whose patterns are still to be made.
    let (mut helpers, mut pending) = (BTreeMap::new(), Vec::<usize>::new());
    let is_token = |lexeme: &Lexeme| lexeme.role != Role::Fragment && originals.contains_key(&lexeme.name);
    let tokens: Vec<usize> =
        (0..grammar.lexemes.len()).filter(|&index| is_token(&grammar.lexemes[index])).collect();
    pending.extend(&tokens);
    while let Some(index) = pending.pop() {
        let Lexeme { pattern, place, .. } = grammar.lexemes[index].clone();
        let mut of_name = |name: &str, _: &mut Budget| {
            let helper = helpers.entry(name.to_owned()).or_insert_with(|| {
                let helper = names.fresh(&format!("{name}_NONEMPTY"));
                pending.push(grammar.lexemes.len());
                grammar.lexemes.push(Lexeme {
                    name: helper.clone(),
                    role: Role::Fragment,
                    comments: Default::default(),
                    ..originals[name].clone()
                });
                helper
            });
            Expr::Name(helper.clone())
        };
        let nonempty = if stops_at_once(&pattern) {
            Expr::NEVER
        } else {
            emptiness.nonempty(&pattern, &mut budget, &mut of_name)
        };
        grammar.lexemes[index].pattern = nonempty;
        budget.check(&place)?;
    }
    // Another pattern that uses such a token means it as it was written.
    let was_nullable =
        |name: &String| emptiness.nullable.contains(name) && originals[name].role != Role::Fragment;
    for lexeme in &mut grammar.lexemes {
        lexeme.pattern.replace(&mut |part| match &part {
            Expr::Name(name) if was_nullable(name) => part.repeat(Count::Optional.greedy()),
            _ => part,
        });
    }
    remove_unmatchable(&mut grammar.lexemes);
    Ok(())
}

/// A pattern that needs one that matches nothing, such as a range of surrogates, matches nothing too.
fn remove_unmatchable(lexemes: &mut [Lexeme]) {
    let definitions = lexemes.iter().map(|lexeme| (lexeme.name.as_str(), &lexeme.pattern));
    let matchable = passable(definitions, &|leaf| !matches!(leaf, Expr::Name(_)));
    let is_lost = |part: &Expr| matches!(part, Expr::Name(name) if !matchable.contains(name));
    for lexeme in lexemes {
        lexeme.pattern.replace(&mut |part| if is_lost(&part) { Expr::NEVER } else { part });
    }
}

/// `.*?` alone prefers the empty text, and so takes nothing.
fn stops_at_once(pattern: &Expr) -> bool {
    pattern
        .items()
        .iter()
        .all(|item| matches!(item, Expr::Repeat(_, it) if it.is_lazy && it.count != Count::Plus))
}
