//! Patterns for the regular parts of a PEG. Each is checked to match just what the PEG does, on every input.

use crate::import::expr::Expr;
use crate::import::regular::{Automata, Semantics};
use regex_syntax::hir::ClassUnicode;

/// The size of a pattern that comes from a DFA. A larger token would be unreadable, and rules can say the same.
const MAX_TOKEN_SIZE: usize = 120;
const MAX_TEST_SIZE: usize = 5_000;

/// A pattern whose longest match is what the PEG takes. It keeps the form as written, where that is right.
pub fn token(automata: &mut Automata, peg: &Expr) -> Option<Expr> {
    let (exact, plain) = (automata.as_token(peg)?, without_tests(automata, peg.clone()));
    if automata.language(&plain)? == exact {
        Some(plain)
    } else {
        exact.to_pattern(&automata.alphabet, MAX_TOKEN_SIZE)
    }
}

/// A pattern that matches just where the PEG does, or else just where it does not; and whether it is the former.
pub fn test(automata: &mut Automata, peg: &Expr) -> Option<(Expr, bool)> {
    let (exact, plain) = (automata.successes(peg, Semantics::Peg)?, without_tests(automata, peg.clone()));
    if let Some(always_holds) = exact.verdict() {
        return Some((Expr::NEVER, !always_holds));
    } else if automata.successes(&plain, Semantics::Regular)? == exact {
        return Some((plain, true));
    }
    let both = [(exact.clone(), true), (exact.complement(), false)];
    let patterns = both
        .into_iter()
        .filter_map(|(dfa, is_same)| Some((dfa.to_test(&automata.alphabet, MAX_TEST_SIZE)?, is_same)));
    patterns.min_by_key(|(pattern, _)| pattern.size())
}

/// The characters before which a test fails, if the next one decides, and it holds at the end of the input.
pub fn forbidden_next(automata: &mut Automata, test: &Expr) -> Option<ClassUnicode> {
    let holds = automata.successes(test, Semantics::Peg).filter(|it| it.accepts_empty())?;
    holds.complement().deciding_characters(&automata.alphabet)
}

/// `!"a" ~ ANY` becomes `[^a]`, and other tests are dropped.
fn without_tests(automata: &mut Automata, peg: Expr) -> Expr {
    let narrowed = peg.map(&mut |part| {
        let Expr::Sequence(items) = part else { return merged(part) };
        let mut reversed: Vec<Expr> = Vec::new();
        for item in items.into_iter().rev() {
            let next = reversed.last().filter(|_| matches!(item, Expr::Test(..))).and_then(Expr::as_set);
            let narrowed = next.and_then(|mut set| {
                set.intersect(
                    &automata.successes(&item, Semantics::Peg)?.deciding_characters(&automata.alphabet)?,
                );
                reversed.pop();
                Some(Expr::from_set(&set))
            });
            reversed.push(narrowed.unwrap_or(item));
        }
        Expr::sequence(reversed.into_iter().rev())
    });
    narrowed.map(&mut |part| if matches!(part, Expr::Test(..) | Expr::End) { Expr::EMPTY } else { part })
}

/// A choice of characters as one class. Unicode properties keep their names.
fn merged(expr: Expr) -> Expr {
    let has_property = expr.contains(&|it| matches!(it, Expr::Class(class) if !class.properties.is_empty()));
    expr.as_set()
        .filter(|_| matches!(expr, Expr::Choice(_)) && !has_property)
        .map_or(expr, |set| Expr::from_set(&set))
}
