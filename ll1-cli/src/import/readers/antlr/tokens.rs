//! Turns lexer rules into tokens, skips and fragments, and settles which of them a parser rule means.

use super::characters::in_both_cases;
use super::syntax::{Commands, File, LexerRule, Mention, Outcome, is_token_name};
use crate::diagnostic::Diagnostic;
use crate::import::expr::Expr;
use crate::import::limits::Budget;
use crate::import::model::{Command, Grammar, Lexeme, Names, Role, Rule};
use crate::import::readers::scanner::Result;
use std::collections::{BTreeMap, BTreeSet};

/// A longer choice than this for `~X` or `.` gets a rule of its own.
const MAX_INLINE_TOKENS: usize = 8;

#[derive(Default)]
struct Vocabulary {
    /// The token whose whole rule is this literal.
    by_literal: BTreeMap<String, String>,
    /// For each of ANTLR's token types that the parser can be given, our tokens that stand for it.
    by_type: BTreeMap<String, Vec<String>>,
    /// Those types, in the order of the lexer.
    types: Vec<String>,
}

pub fn declare(grammar: &mut Grammar, file: File) -> Result<()> {
    let mut names = grammar.taken_names();
    let defined: BTreeSet<String> = file.lexer_rules.iter().map(|it| names.fresh(&it.rule.name)).collect();
    let places: BTreeMap<&str, &Mention> =
        file.uses.iter().chain(&file.tokens).rev().map(|it| (&*it.0, it)).collect();
    let rules = grammar.rule_indices();
    let in_parser = grammar
        .rules
        .iter()
        .flat_map(Rule::names)
        .filter(|it| !is_token_name(it) && !rules.contains_key(*it));
    let in_lexer = file.lexer_rules.iter().flat_map(|it| it.rule.names()).filter(|it| !defined.contains(*it));
    if let Some(name) = in_parser.chain(in_lexer).next() {
        return Err(Diagnostic::error(places[name].1.clone(), format!("there is no rule `{name}`")));
    }

    if let Some((name, place)) = file.mode_uses.iter().find(|(name, _)| !file.modes.contains(name)) {
        return Err(Diagnostic::error(place.clone(), format!("there is no mode `{name}`")));
    }

    let mut vocabulary = Vocabulary::default();
    for rule in file.lexer_rules {
        let ignores_case = rule.ignores_case.unwrap_or(file.ignores_case);
        for mut lexeme in vocabulary.add(rule, &mut names) {
            // With one mode, `mode(DEFAULT_MODE)` changes nothing.
            lexeme.commands.retain(|command| *command != Command::Switch(None) || !file.modes.is_empty());
            if ignores_case {
                lexeme.ignores_case = true;
                lexeme.pattern.replace(&mut |part| match part {
                    Expr::Class(class) => Expr::class(in_both_cases(class)),
                    other => other,
                });
            }
            grammar.lexemes.push(lexeme);
        }
    }
    let literals = name_literals(grammar, &vocabulary);
    if file.ignores_case && !literals.is_empty() {
        grammar.attributes.push("ignore_case");
    }
    expand_complements(grammar, &vocabulary, literals, &mut names)?;
    resolve_types(grammar, &vocabulary, &places, &mut names);
    Ok(())
}

impl Vocabulary {
    /// Alternatives with different commands each become a lexeme, and the whole rule a fragment.
    fn add(
        &mut self,
        LexerRule { rule, is_fragment, mode, outcomes, .. }: LexerRule,
        names: &mut Names,
    ) -> Vec<Lexeme> {
        if is_fragment {
            return vec![Lexeme { mode, ..rule.into_lexeme(Role::Fragment) }];
        } else if let [only] = &rule.alternatives[..]
            && let Expr::Literal(text) = &only.body
        {
            self.by_literal.entry(text.clone()).or_insert_with(|| rule.name.clone());
        }
        let name = rule.name.clone();
        let in_mode = |lexeme, (outcome, changes): &Commands| {
            let commands =
                changes.iter().cloned().chain((*outcome == Outcome::More).then_some(Command::More)).collect();
            Lexeme { mode: mode.clone(), commands, ..lexeme }
        };
        if outcomes.iter().all(|outcome| *outcome == outcomes[0]) {
            let role = self.role(&name, &name, &outcomes[0].0);
            return vec![in_mode(rule.into_lexeme(role), &outcomes[0])];
        }
        let mut lexemes = vec![rule.clone().into_lexeme(Role::Fragment)];
        for (body, outcome) in rule.bodies().zip(&outcomes) {
            let part = names.fresh(&name);
            let role = self.role(&name, &part, &outcome.0);
            lexemes.push(in_mode(Lexeme::new(part, rule.place.clone(), role, body.clone()), outcome));
        }
        lexemes
    }

    fn role(&mut self, rule: &str, lexeme: &str, outcome: &Outcome) -> Role {
        let token_type = match outcome {
            Outcome::Hidden | Outcome::More => return Role::Skip,
            Outcome::Token => rule,
            Outcome::Retyped(name) => name,
        };
        if !self.by_type.contains_key(token_type) {
            self.types.push(token_type.to_owned());
        }
        self.by_type.entry(token_type.to_owned()).or_default().push(lexeme.to_owned());
        Role::Token
    }
}

/// Writes `PLUS` for `'+'` where there is a `PLUS: '+';`. Gives the other literals, ANTLR's implicit tokens.
fn name_literals(grammar: &mut Grammar, vocabulary: &Vocabulary) -> Vec<Expr> {
    let (mut seen, mut implicit) = (BTreeSet::new(), Vec::new());
    for rule in &mut grammar.rules {
        rule.replace(&mut |part| {
            let Expr::Literal(text) = &part else { return part };
            if let Some(name) = vocabulary.by_literal.get(text) {
                return Expr::Name(name.clone());
            } else if seen.insert(text.clone()) {
                implicit.push(part.clone());
            }
            part
        });
    }
    implicit
}

/// Writes `~X` and `.` as a choice of all the other tokens.
fn expand_complements(
    grammar: &mut Grammar,
    vocabulary: &Vocabulary,
    literals: Vec<Expr>,
    names: &mut Names,
) -> Result<()> {
    let all: Vec<Expr> =
        literals.iter().cloned().chain(vocabulary.types.iter().cloned().map(Expr::Name)).collect();
    let (mut budget, mut helpers) = (Budget::new(), Vec::<(Vec<Expr>, Rule)>::new());
    let mut has_complement = false;
    for rule in &mut grammar.rules {
        let place = rule.place.clone();
        rule.replace(&mut |part| {
            let Expr::Not(excluded) = part else { return part };
            has_complement = true;
            if let Some((_, helper)) = helpers.iter().find(|(own, _)| *own == excluded) {
                return Expr::Name(helper.name.clone());
            } else if !budget.spend(all.len() * (1 + excluded.len() / 64) + helpers.len()) {
                return Expr::NEVER;
            }
            let others = Expr::choice(all.iter().filter(|token| !excluded.contains(token)).cloned());
            if others.alternatives().len() <= MAX_INLINE_TOKENS {
                return others;
            }
            let name = names.fresh(&match &excluded[..] {
                [] => "any_token".to_owned(),
                [Expr::Name(name)] => format!("not_{}", name.to_lowercase()),
                _ => "other_token".to_owned(),
            });
            let mut helper = Rule::new(name.clone(), place.clone(), others);
            let sign = if excluded.is_empty() { '.' } else { '~' };
            helper.comments.before.push(format!("The tokens that `{sign}` takes in the rule at {place}."));
            helpers.push((excluded, helper));
            Expr::Name(name)
        });
        budget.check(&place)?;
    }
    grammar.rules.extend(helpers.into_iter().map(|(_, helper)| helper));
    if has_complement {
        keep_literals(grammar, literals, names);
    }
    Ok(())
}

/// A literal that stood only in `~'x'` is still a token, which no other may match.
fn keep_literals(grammar: &mut Grammar, mut literals: Vec<Expr>, names: &mut Names) {
    let mut used = BTreeSet::new();
    for body in grammar.rules.iter().flat_map(Rule::bodies) {
        body.visit(&mut |part| used.extend(if let Expr::Literal(text) = part { Some(text) } else { None }));
    }
    literals.retain(|literal| !matches!(literal, Expr::Literal(text) if used.contains(text)));
    if !literals.is_empty() {
        let place = grammar.rules[0].place.clone();
        let mut token = Lexeme::new(names.fresh("EXCLUDED"), place, Role::Token, Expr::choice(literals));
        token.ignores_case = grammar.attributes.contains(&"ignore_case");
        token.comments.after.push("Literals that stand only after a `~`.".to_owned());
        grammar.lexemes.insert(0, token);
    }
}

/// Replaces each token type by the tokens that stand for it, and declares those that the lexer never gives.
fn resolve_types(
    grammar: &mut Grammar,
    vocabulary: &Vocabulary,
    places: &BTreeMap<&str, &Mention>,
    names: &mut Names,
) {
    let lexemes: BTreeMap<String, Lexeme> =
        grammar.lexemes.iter().map(|it| (it.name.clone(), it.clone())).collect();
    let rules = grammar.rule_indices();
    let mut missing: BTreeMap<String, String> = BTreeMap::new();
    for rule in &mut grammar.rules {
        rule.replace(&mut |part| match part {
            Expr::Name(name) if !rules.contains_key(&name) => match vocabulary.by_type.get(&name) {
                Some(tokens) => Expr::choice(tokens.iter().cloned().map(Expr::Name)),
                None => Expr::Name(
                    missing
                        .entry(name)
                        .or_insert_with_key(|name| match lexemes.contains_key(name) {
                            true => names.fresh(&format!("{name}_TOKEN")),
                            false => names.fresh(name),
                        })
                        .clone(),
                ),
            },
            other => other,
        });
    }
    for (name, token) in missing {
        let (place, reason) = match lexemes.get(&name) {
            Some(lexeme) => (
                &lexeme.place,
                match lexeme.role {
                    Role::Skip => "is hidden from the parser",
                    Role::Fragment => "is a fragment",
                    Role::Token => "is given another type",
                },
            ),
            None => (&places[&*name].1, "has no pattern"),
        };
        grammar.warn(place, format!("the token `{name}` {reason}, so it never matches in a parser rule"));
        let mut lexeme = Lexeme::new(token, place.clone(), Role::Token, Expr::NEVER);
        lexeme.comments.after.push(format!("`{name}` {reason}, at {place}."));
        grammar.lexemes.push(lexeme);
    }
    for (name, place) in places.values().filter(|(name, _)| is_token_name(name)) {
        if !lexemes.contains_key(name) && !vocabulary.by_type.contains_key(name) && names.fresh(name) == *name
        {
            grammar.warn(place, format!("left out: the token `{name}`, which has no pattern and no use"));
        }
    }
}
