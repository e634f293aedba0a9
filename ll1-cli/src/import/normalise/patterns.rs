//! A token is never empty, and a skip only as the last resort of its mode.

use super::convert::Converter;
use crate::diagnostic::Diagnostic;
use crate::import::expr::{Count, Expr};
use crate::import::limits::{MAX_GROWTH, too_much_growth};
use crate::import::model::{Command, Comments, Grammar, Lexeme, Names, Role, passable};
use ll1_core::RuleId;
use ll1_core::ebnf::{self, items};
use std::collections::BTreeSet;

pub fn normalise(grammar: &mut Grammar) -> Result<(), Diagnostic> {
    let mut names = grammar.taken_names();
    let lexemes = &mut grammar.lexemes;
    let definitions = || lexemes.iter().map(|lexeme| (lexeme.name.as_str(), &lexeme.pattern));
    let empty_at_end = passable(definitions(), &|leaf| *leaf == Expr::End);
    let mut nullable_tokens = passable(definitions(), &|_| false);
    let mut tokens = Vec::new();
    for (index, lexeme) in lexemes.iter().enumerate() {
        if lexeme.role == Role::Fragment {
            nullable_tokens.remove(&lexeme.name);
        } else if empty_at_end.contains(&lexeme.name) {
            tokens.push(RuleId::new(index));
        }
    }
    let last_resorts = last_resorts(lexemes, &nullable_tokens, &mut names);
    let mut converter = Converter::new(lexemes.iter().map(|lexeme| lexeme.name.clone()).collect());
    let rules = lexemes.iter().map(|it| vec![items::alternative(converter.sequence(&it.pattern))]).collect();
    let after = ebnf::remove_empty(rules, &tokens, MAX_GROWTH)
        .map_err(|_| too_much_growth(&lexemes[tokens[0].index()].place))?;
    for source in after.sources {
        let source = lexemes[source.index()].clone();
        let name = names.fresh(&format!("{}_NONEMPTY", source.name));
        converter.names.push(name.clone());
        tokens.push(RuleId::new(lexemes.len()));
        lexemes.push(Lexeme {
            name,
            role: Role::Fragment,
            comments: Comments::default(),
            commands: Vec::new(),
            ..source
        });
    }
    for token in tokens {
        let pattern = &mut lexemes[token.index()].pattern;
        let alternatives = if stops_at_once(pattern) { &[][..] } else { &after.rules[token.index()] };
        *pattern = Expr::choice(alternatives.iter().map(|one| converter.expr(&one.items)));
    }
    // Another pattern that uses such a token means it as it was written.
    for lexeme in lexemes {
        lexeme.pattern.replace(&mut |part| match &part {
            Expr::Name(name) if nullable_tokens.contains(name) => part.repeat(Count::Optional.greedy()),
            _ => part,
        });
    }
    remove_unmatchable(&mut grammar.lexemes);
    for (skip, is_token) in last_resorts {
        if is_token {
            let message =
                "where this token matches no text, it changes the mode, but the parser is not given it";
            grammar.warn(&skip.place, message);
        }
        let last = grammar.lexemes.iter().rposition(|it| it.mode == skip.mode && it.role != Role::Fragment);
        grammar.lexemes.insert(last.map_or(0, |last| last + 1), skip);
    }
    Ok(())
}

/// For each mode, a skip for the empty match of the first lexeme that has one, if that changes the mode. Each comes with
/// whether that lexeme is a token.
fn last_resorts(lexemes: &[Lexeme], nullable: &BTreeSet<String>, names: &mut Names) -> Vec<(Lexeme, bool)> {
    let mut modes = BTreeSet::new();
    let firsts = lexemes.iter().filter(|it| nullable.contains(&it.name) && modes.insert(&it.mode));
    let skip = |lexeme: &Lexeme| {
        let (name, pattern) = (names.fresh(&format!("{}_EMPTY", lexeme.name)), Expr::Literal(String::new()));
        let skip = Lexeme {
            name,
            role: Role::Skip,
            pattern,
            comments: Comments::default(),
            ignores_case: false,
            ..lexeme.clone()
        };
        (skip, lexeme.role == Role::Token)
    };
    firsts.filter(|it| it.commands.iter().any(|command| *command != Command::More)).map(skip).collect()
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
