//! Parts the literals and classes of the rules into terminals that never compete for a character.
//!
//! With `[a-f]` and `[a-z]`, the tokens are `[a-f]` and `[g-z]`, and the second class is a choice of the two.

use crate::import::class::{Class, only_character, overlap, set_of};
use crate::import::expr::Expr;
use crate::import::limits::Budget;
use crate::import::model::{Grammar, Lexeme, Role, Rule};
use crate::import::readers::scanner::Result;
use crate::source::Place;
use regex_syntax::hir::ClassUnicode;
use std::collections::BTreeSet;

pub fn partition(grammar: &mut Grammar, is_spaced: bool) -> Result<()> {
    let start = grammar.rules[0].place.clone();
    split_literals(grammar, is_spaced);
    let (literals, classes) = terminals(&grammar.rules);
    let singles: BTreeSet<char> = literals.iter().filter_map(|text| only_character(text)).collect();
    let taken = ClassUnicode::new(singles.iter().flat_map(|&single| set_of(single).ranges().to_vec()));

    let (mut budget, mut atoms) = (Budget::new(), Vec::<(ClassUnicode, String, Place)>::new());
    for (mut rest, owner) in classes {
        budget.spend(atoms.len() + singles.len());
        budget.check(&start)?;
        rest.difference(&taken);
        for index in 0..atoms.len() {
            let (mut inside, mut outside) = (atoms[index].clone(), atoms[index].clone());
            inside.0.intersect(&rest);
            outside.0.difference(&rest);
            rest.difference(&inside.0);
            if !inside.0.ranges().is_empty() && !outside.0.ranges().is_empty() {
                atoms[index] = outside;
                atoms.push(inside);
            }
        }
        if !rest.ranges().is_empty() {
            atoms.push((rest, format!("{}_char", owner.name), owner.place.clone()));
        }
    }

    let mut names = grammar.taken_names();
    let mut parts: Vec<(ClassUnicode, Expr)> =
        singles.iter().map(|&it| (set_of(it), Expr::Literal(it.into()))).collect();
    for (set, name, place) in atoms {
        let symbol = match set.ranges() {
            [only] if only.start() == only.end() => Expr::Literal(only.start().into()),
            _ => {
                let name = names.fresh(&name.to_uppercase());
                grammar.lexemes.push(Lexeme::new(
                    name.clone(),
                    place,
                    Role::Token,
                    Expr::class(Class::from_set(&set)),
                ));
                Expr::Name(name)
            }
        };
        parts.push((set, symbol));
    }
    for rule in &mut grammar.rules {
        rule.replace(&mut |part| {
            let Expr::Class(class) = &part else { return part };
            let set = class.to_set();
            Expr::choice(
                parts.iter().rev().filter(|(atom, _)| overlap(atom, &set)).map(|(_, symbol)| symbol.clone()),
            )
        });
    }
    Ok(())
}

/// The literals, and each class with its rule.
fn terminals(rules: &[Rule]) -> (BTreeSet<String>, Vec<(ClassUnicode, &Rule)>) {
    let (mut literals, mut classes) = (BTreeSet::new(), Vec::new());
    for rule in rules {
        for body in rule.bodies() {
            body.visit(&mut |part| match part {
                Expr::Literal(text) => drop(literals.insert(text.clone())),
                Expr::Class(class) => classes.push((class.to_set(), rule)),
                _ => {}
            });
        }
    }
    (literals, classes)
}

/// Writes `"ab"` as `"a" "b"` where other terminals can spell it too, since the longest match would hide them.
/// Where blanks part the tokens, `"=="` and `"=" "="` differ, and only the letters of names are such a danger.
fn split_literals(grammar: &mut Grammar, is_spaced: bool) {
    let (literals, classes) = terminals(&grammar.rules);
    let in_classes = ClassUnicode::new(classes.iter().flat_map(|(set, _)| set.iter().copied()));
    let is_terminal = |character: char| {
        overlap(&in_classes, &set_of(character)) || literals.contains(&character.to_string())
    };
    let has_alphabet =
        ('a'..='z').all(is_terminal) || ('A'..='Z').all(is_terminal) || ('0'..='9').all(is_terminal);
    let has_prefix =
        |text: &str| text.char_indices().skip(1).take(64).any(|(end, _)| literals.contains(&text[..end]));
    // A literal that is split can in turn spell the start of another.
    let mut split: BTreeSet<&str> = BTreeSet::new();
    let mut loose: BTreeSet<char> = BTreeSet::new();
    loop {
        let is_spelled = |text: &&str| match is_spaced {
            true => has_alphabet && text.chars().all(|it| it.is_alphanumeric() && is_terminal(it)),
            false => {
                text.starts_with(|first| is_terminal(first) || loose.contains(&first)) || has_prefix(text)
            }
        };
        let more: Vec<&str> = literals
            .iter()
            .map(String::as_str)
            .filter(|text| !split.contains(text))
            .filter(is_spelled)
            .collect();
        if more.is_empty() {
            break;
        }
        loose.extend(more.iter().flat_map(|text| text.chars()));
        split.extend(more);
    }
    for rule in &mut grammar.rules {
        rule.replace(&mut |part| match &part {
            Expr::Literal(text) if split.contains(text.as_str()) => {
                Expr::sequence(text.chars().map(|it| Expr::Literal(it.into())))
            }
            _ => part,
        });
    }
}
