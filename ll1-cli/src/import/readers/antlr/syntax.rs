//! One `.g4` file, as it is written.

use crate::diagnostic::Diagnostic;
use crate::import::model::{Command, Rule};
use crate::source::Place;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Combined,
    Lexer,
    Parser,
}

/// A name and where it stands.
pub type Mention = (String, Place);

#[derive(Default)]
pub struct File {
    pub kind: Kind,
    pub name: String,
    pub header: Vec<String>,
    pub footer: Vec<String>,
    pub imports: Vec<Mention>,
    pub vocabulary: Option<Mention>,
    pub ignores_case: bool,
    /// From `tokens { … }`.
    pub tokens: Vec<Mention>,
    /// Those that refer to themselves first have their operators marked.
    pub parser_rules: Vec<Rule>,
    pub lexer_rules: Vec<LexerRule>,
    /// The modes that are declared, without the default one.
    pub modes: Vec<String>,
    /// Each mode that a command names.
    pub mode_uses: Vec<Mention>,
    /// Each name that a rule uses.
    pub uses: Vec<Mention>,
    pub warnings: Vec<Diagnostic>,
}

pub struct LexerRule {
    pub rule: Rule,
    pub is_fragment: bool,
    /// Its own option, which goes before the grammar's.
    pub ignores_case: Option<bool>,
    pub mode: Option<String>,
    /// For each alternative.
    pub outcomes: Vec<Commands>,
}

/// All that stands after a `->`.
pub type Commands = (Outcome, Vec<Command>);

/// What the commands after `->` make of a match.
#[derive(Clone, Default, PartialEq, Eq)]
pub enum Outcome {
    #[default]
    Token,
    /// `skip`, or a channel that the parser does not read.
    Hidden,
    More,
    /// `type(NAME)`.
    Retyped(String),
}

pub fn is_token_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}
