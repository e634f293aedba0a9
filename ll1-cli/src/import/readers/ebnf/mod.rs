//! EBNF in the styles of the W3C, ISO and Wirth.
//!
//! EBNF describes characters and knows no tokens, so the result is scannerless. `words` guesses where blanks may
//! stand, `tokens` picks the rules that can be tokens without loss, and `longest` settles ties between tokens.

mod longest;
mod neighbours;
mod patterns;
mod read;
mod style;
mod terminals;
mod tokens;
mod words;

use super::scanner::Result;
use crate::diagnostic::Diagnostic;
use crate::import::expr::Expr;
use crate::import::model::{Grammar, Lexeme, Role, Rule};
use crate::import::regular::{Alphabet, Automata};
use crate::source::{Place, SourceFile};
use patterns::Patterns;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use words::Words;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Whitespace {
    /// It may stand between any two tokens
    Skip,
    /// It stands only where the rules say so
    Keep,
}

pub fn read(source: &Rc<SourceFile>, start: Option<&str>, whitespace: Option<Whitespace>) -> Result<Grammar> {
    let read::File { mut grammar, uses, terminals, pass } = read::read(source)?;
    if grammar.rules.is_empty() {
        return Ok(grammar);
    }
    let start = start.map_or_else(|| grammar.likely_start(), str::to_owned);
    grammar.start_at(&start, &Place::new(source, 0..0))?;
    declare_undefined(&mut grammar, uses);
    let automata =
        &mut Automata::new(Alphabet::new(grammar.rules.iter().chain(&pass).flat_map(Rule::bodies)));
    let mut patterns = Patterns::new(&grammar, automata);
    let mut words = Words::new(&grammar, &patterns, &terminals);
    let pass = pass.filter(|_| whitespace != Some(Whitespace::Keep));
    let skip = pass.map(|rule| skip(rule, &patterns, automata)).transpose()?;
    let is_spaced = skip.is_some()
        || whitespace
            .map_or_else(|| guess_spacing(&mut grammar, &words, &patterns), |it| it == Whitespace::Skip);
    if is_spaced {
        let written = grammar.rules.len();
        words::name_inner_words(&mut grammar, &words, &patterns);
        for rule in &grammar.rules[written..] {
            patterns.0.extend(patterns.of(&rule.body(), automata).map(|it| (rule.name.clone(), it)));
        }
        words.is_spelled.resize(grammar.rules.len(), true);
        words.is_declared.resize(grammar.rules.len(), false);
    } else {
        grammar.attributes.push("no_skip");
    }
    let spelled = grammar.rules.iter().zip(&words.is_spelled).filter(|(_, is_spelled)| **is_spelled);
    let spelled: BTreeSet<String> = spelled.map(|(rule, _)| rule.name.clone()).collect();
    patterns::resolve_exceptions(&mut grammar, &patterns, automata, &|name| {
        !is_spaced || spelled.contains(name)
    });
    tokens::extract(&mut grammar, &words, &patterns, automata, is_spaced);
    if is_spaced {
        longest::prefer(&mut grammar, &patterns, automata, words.is_declared.contains(&true));
    }
    grammar.lexemes.extend(skip);
    super::terminals::declare(&mut grammar);
    Ok(grammar)
}

fn skip(pass: Rule, patterns: &Patterns, automata: &mut Automata) -> Result<Lexeme> {
    let Some(pattern) = patterns.of(&pass.body(), automata) else {
        return Err(Diagnostic::error(
            pass.place,
            "`@pass` must be a small regular expression, with no recursion",
        ));
    };
    Ok(Lexeme { pattern, ..pass.into_lexeme(Role::Skip) })
}

fn guess_spacing(grammar: &mut Grammar, words: &Words, patterns: &Patterns) -> bool {
    let reason = words.reason_to_keep_blanks(grammar, patterns);
    let message = match &reason {
        Some(reason) => {
            format!("white space is not skipped, since {reason}; `--whitespace skip` changes that")
        }
        None => {
            "white space is skipped between tokens; `--whitespace keep` changes that, and a line such as \
                 `@pass [#x9#xA#xD#x20]+ | \"#\" [^#xA]*` skips comments too"
                .to_owned()
        }
    };
    grammar.warn(&grammar.rules[0].place.clone(), message);
    reason.is_none()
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
