//! `mode`, `state`, and what may follow the pattern of a token or a skip: `if`, `until` and commands.

use super::cursor::Cursor;
use super::types::{Before, take_type};
use super::{Command, GrammarReader, Syntax, Until, WrittenLexing};
use crate::model::State;
use crate::report::nearest;
use crate::unknown::unknown_type;
use proc_macro2::{Delimiter, Ident};

/// The run time counts those of one token in a byte.
const MAX_COMMANDS: usize = 255;

const COMMANDS: [&str; 4] = ["push", "pop", "mode", "more"];

/// Whether `mode Name { … }` comes next. With a count in the braces, it is rather two symbols of a rule.
pub(super) fn is_at_mode(cursor: &Cursor) -> bool {
    let starts_declaration = |inside: Cursor| {
        let first = inside.past_attributes();
        inside.is_at_end() || first.is_name() && !first.ahead(1).is_at_end()
    };
    cursor.is_word("mode")
        && cursor.ahead(1).is_name()
        && cursor
            .ahead(2)
            .take_group(Delimiter::Brace)
            .is_some_and(|it| starts_declaration(Cursor::inside(&it)))
}

/// Whether `state name:` comes next. In a rule, that may also be a symbol and a binding.
pub(super) fn is_at_state(cursor: &Cursor) -> bool {
    cursor.is_word("state") && cursor.ahead(1).is_name() && cursor.ahead(2).is_colon()
}

/// Whether a `state` is declared anywhere from `start` on.
pub(super) fn declares_state(start: &Cursor) -> bool {
    let (mut cursor, mut is_first) = (start.clone(), true);
    while !(cursor.is_at_end() || is_first && is_at_state(&cursor.past_attributes())) {
        is_first = cursor.is(";") || cursor.is_group(Delimiter::Brace) || cursor.is_group(Delimiter::Bracket);
        cursor.advance();
    }
    !cursor.is_at_end()
}

/// Whether `word { … }` comes next.
pub(super) fn is_at_block(cursor: &Cursor, word: &str) -> bool {
    cursor.is_word(word) && cursor.ahead(1).is_group(Delimiter::Brace)
}

/// Whether `->` and a command come next.
pub(super) fn is_at_commands(cursor: &Cursor) -> bool {
    cursor.is("->") && COMMANDS.iter().any(|word| cursor.ahead(2).is_word(word))
}

impl GrammarReader<'_> {
    pub(super) fn mode(&mut self, cursor: &mut Cursor, syntax: &mut Syntax) -> Option<()> {
        cursor.advance();
        let (name, braces) = (cursor.take_name()?, cursor.take_group(Delimiter::Brace)?);
        if self.mode.is_some() {
            self.error(name.span(), "a `mode` cannot stand in another\nhelp: put them side by side");
        }
        let (outer, mut inside) = (self.mode.replace(name.clone()), Cursor::inside(&braces));
        while !inside.is_at_end() {
            let mut first = inside.past_attributes();
            first.take_word("override");
            if !["token", "skip", "fragment", "mode"].iter().any(|word| first.is_word(word)) {
                let message =
                    "a `mode` holds only tokens, skips and fragments\nhelp: move this out of the braces";
                self.error(first.span(), message);
            }
            self.declaration(&mut inside, syntax);
        }
        self.mode = outer;
        syntax.modes.push(name);
        Some(())
    }

    pub(super) fn state(&mut self, cursor: &mut Cursor, syntax: &mut Syntax) -> Option<()> {
        let (keyword, name) = (cursor.take_name()?, cursor.take_name()?);
        cursor.take(":");
        let written = self.require(take_type(cursor, Before::Other), cursor, "the type of the state");
        if syntax.state.is_some() {
            let message = "a grammar has only one `state`\nhelp: make it a struct or a tuple that holds both";
            self.error(cursor.since(keyword.span()), message);
        } else if ["text", "rest"].iter().any(|word| name == word) {
            self.error(
                name.span(),
                format!("the blocks that see the state have a `{name}` of their own\nhelp: use another name"),
            );
        }
        let is_variable = name != "_" && self.check_variable(&name).is_some();
        let name = if is_variable { name } else { Ident::new("__state", name.span()) };
        let outcome = written.is_some().then_some(());
        let value_type = written.map_or_else(unknown_type, |it| self.value_type(it));
        syntax.state.get_or_insert(State { name, value_type });
        outcome
    }

    /// What follows a pattern. None after a mistake.
    pub(super) fn lexing(&mut self, cursor: &mut Cursor) -> Option<WrittenLexing> {
        let mut lexing = WrittenLexing { mode: self.mode.clone(), ..WrittenLexing::default() };
        loop {
            if lexing.guard.is_none() && cursor.take_word("if").is_some() {
                let braces = cursor.take_group(Delimiter::Brace);
                lexing.guard =
                    Some(self.require(braces, cursor, "a block after `if`, as in `if { flag }`")?);
            } else if lexing.until.is_none() && cursor.take_word("until").is_some() {
                lexing.until = Some(self.until(cursor)?);
            } else if cursor.is("->") && !cursor.ahead(2).is_group(Delimiter::Brace) && cursor.take("->") {
                lexing.commands = self.commands(cursor)?;
                return Some(lexing);
            } else {
                return Some(lexing);
            }
        }
    }

    fn until(&mut self, cursor: &mut Cursor) -> Option<Until> {
        if let Some(braces) = cursor.take_group(Delimiter::Brace) {
            return Some(Until::Block(braces));
        }
        // A path is written like a type.
        let is_path =
            cursor.is_name() || cursor.is("::") || cursor.is("<") || cursor.is_group(Delimiter::None);
        let function = if is_path { take_type(cursor, Before::Other) } else { None };
        self.require(function, cursor, "a block, or the name of a `fn(&str) -> Option<usize>`, after `until`")
            .map(Until::Function)
    }

    fn commands(&mut self, cursor: &mut Cursor) -> Option<Vec<Command>> {
        let mut commands = Vec::new();
        loop {
            let wanted = "a command after `->`: `push(Mode)`, `pop`, `mode(Mode)` or `more`";
            let word = self.require(cursor.take_name(), cursor, wanted)?;
            let argument = cursor.take_group(Delimiter::Parenthesis).map(|group| {
                let mut inside = Cursor::inside(&group);
                inside.take_name().filter(|_| inside.is_at_end())
            });
            commands.push(match (word.to_string().as_str(), argument) {
                _ if commands.len() == MAX_COMMANDS => {
                    self.error(word.span(), format!("a token can have at most {MAX_COMMANDS} commands"));
                    return None;
                }
                ("push", Some(Some(mode))) => Command::Push(mode),
                ("mode", Some(Some(mode))) => Command::Switch(mode),
                ("pop", None) => Command::Pop,
                ("more", None) => Command::More,
                (other, _) => {
                    self.error(cursor.since(word.span()), bad_command(other));
                    return None;
                }
            });
            if !cursor.take(",") {
                return Some(commands);
            }
        }
    }
}

fn bad_command(word: &str) -> String {
    let help = match word {
        "push" | "mode" => return format!("`{word}` takes the name of one mode\nhelp: write `{word}(Name)`"),
        "pop" | "more" => return format!("`{word}` takes no argument"),
        "skip" | "channel" => "declare the pattern with `skip` in place of `token`".to_owned(),
        "type" => "declare that token again in this mode, with this pattern".to_owned(),
        _ => match nearest(word.trim_end_matches("Mode"), COMMANDS) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => "the commands are `push(Mode)`, `pop`, `mode(Mode)` and `more`".to_owned(),
        },
    };
    format!("`{word}` is no command of the lexer\nhelp: {help}")
}
