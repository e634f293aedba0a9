//! A token or a skip is never empty.

use super::convert::Converter;
use crate::diagnostic::Diagnostic;
use crate::import::expr::{Count, Expr};
use crate::import::limits::{MAX_GROWTH, too_much_growth};
use crate::import::model::{Comments, Grammar, Lexeme, Role, passable};
use ll1_core::RuleId;
use ll1_core::ebnf::{self, items};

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
    let mut converter = Converter::new(lexemes.iter().map(|lexeme| lexeme.name.clone()).collect());
    let rules = lexemes.iter().map(|it| vec![items::alternative(converter.sequence(&it.pattern))]).collect();
    let after = ebnf::remove_empty(rules, &tokens, MAX_GROWTH)
        .map_err(|_| too_much_growth(&lexemes[tokens[0].index()].place))?;
    for source in after.sources {
        let source = lexemes[source.index()].clone();
        let name = names.fresh(&format!("{}_NONEMPTY", source.name));
        converter.names.push(name.clone());
        tokens.push(RuleId::new(lexemes.len()));
        lexemes.push(Lexeme { name, role: Role::Fragment, comments: Comments::default(), ..source });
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
