//! Modes, commands and guards, and the hidden terminals that they need.

use super::resolver::Resolver;
use super::{Definition, placeholder};
use crate::model::{Extent, TerminalCode};
use crate::parse::{self, Skip, Symbol, Syntax, Token, Until, WrittenLexing, unraw};
use crate::report::{Diagnostics, Location, nearest};
use crate::rust::{descendants, hygiene};
use ll1_core::TerminalId;
use ll1_core::compile::{Command, Guard, Lexeme, Lexing, ModeId, Spec, StandsFor, TerminalSpec};
use proc_macro2::{Ident, TokenStream, TokenTree};

/// The run time keeps a mode in 15 bits, but each also takes starts in the DFA.
const MAX_MODES: usize = 1000;

impl Resolver<'_, '_> {
    /// A mode may have several blocks.
    pub(super) fn declare_modes(&mut self) {
        let lexer = &mut self.resolved.model.spec.lexer;
        lexer.has_state = self.syntax.state.is_some();
        for name in self.syntax.modes.iter().filter(|&name| name != "default") {
            if lexer.modes.len() == MAX_MODES {
                return self
                    .diagnostics
                    .error(name.span(), format!("a grammar can have at most {MAX_MODES} modes"));
            } else if !lexer.modes.contains(&unraw(name)) {
                lexer.modes.push(unraw(name));
            }
        }
        self.needs_built_in_lexer(self.syntax.modes.first().map(|name| name.span().into()), "`mode`");
    }

    fn find_mode(&self, name: &Ident) -> Option<ModeId> {
        let names =
            ["default"].into_iter().chain(self.resolved.model.spec.lexer.modes.iter().map(String::as_str));
        names.into_iter().position(|own| own == unraw(name)).map(ModeId::new)
    }

    pub(super) fn mode_of(&self, written: &WrittenLexing) -> ModeId {
        written.mode.as_ref().and_then(|name| self.find_mode(name)).unwrap_or(ModeId::DEFAULT)
    }

    fn target(&mut self, name: &Ident) -> ModeId {
        self.find_mode(name).unwrap_or_else(|| {
            let modes = self.resolved.model.spec.lexer.modes.iter().map(String::as_str).chain(["default"]);
            let help = match nearest(&unraw(name), modes) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => {
                    format!("declare it: `mode {name} {{ token …; }}`; the first mode is called `default`")
                }
            };
            self.diagnostics.error(name.span(), format!("there is no mode `{name}`\nhelp: {help}"));
            ModeId::DEFAULT
        })
    }

    /// Fills in what follows the pattern.
    pub(super) fn apply_lexing(
        &mut self,
        written: &WrittenLexing,
        spec: &mut TerminalSpec,
        code: &mut TerminalCode,
    ) {
        let commands = written.commands.iter().map(|command| match command {
            parse::Command::Push(name) => Command::Push(self.target(name)),
            parse::Command::Switch(name) => Command::Switch(self.target(name)),
            parse::Command::Pop => Command::Pop,
            parse::Command::More => Command::More,
        });
        let commands: Vec<_> = commands.collect();
        self.needs_built_in_lexer(commands.first().map(|_| code.span.into()), "a command");
        let reads_text = |block: &proc_macro2::Group| !hygiene::mentions(block.stream(), "text").is_empty();
        let guard = written.guard.as_ref().map(|block| Guard { reads_text: reads_text(block), host: None });
        let has_until_with_state = written.until.as_ref().is_some_and(|until| self.sees_state(until));
        spec.has_until = written.until.is_some() && !has_until_with_state;
        spec.lexing =
            Lexing { mode: self.mode_of(written), commands, guard, has_until_with_state, stands_for: None };
        (code.until, code.guard) = (written.until.clone(), written.guard.clone());
    }

    fn sees_state(&self, until: &Until) -> bool {
        matches!((until, &self.syntax.state), (Until::Block(block), Some(state))
            if !hygiene::mentions(block.stream(), &unraw(&state.name)).is_empty())
    }

    /// Whether the lexer can treat it as any skip of its mode.
    pub(super) fn is_plain(&self, Skip { lexing, .. }: &Skip) -> bool {
        lexing.commands.is_empty()
            && lexing.guard.is_none()
            && !lexing.until.as_ref().is_some_and(|it| self.sees_state(it))
    }

    /// The terminal that `token` declares again, in a mode that does not have it yet.
    pub(super) fn redeclared(&self, token: &Token) -> Option<TerminalId> {
        let earlier = match &token.name {
            Symbol::Name(name) => match self.names.get(&unraw(name))? {
                &Definition::Terminal(terminal) => terminal,
                Definition::Rule(_) => return None,
            },
            Symbol::Literal(text) => *self.literals.get(&text.value)?,
        };
        let (spec, mode) = (&self.resolved.model.spec, self.mode_of(&token.lexing));
        let has_it = |index: usize| {
            spec.visible(TerminalId::new(index)) == earlier && spec.terminals[index].lexing.mode == mode
        };
        Some(earlier).filter(|_| !(earlier.index()..spec.terminals.len()).any(has_it))
    }

    /// Runs last, since hidden terminals come after all others.
    pub(super) fn declare_hidden_terminals(&mut self, tokens: &[&Token]) {
        for token in tokens {
            self.declare_token(token);
        }
        let skips = Vec::from_iter(self.syntax.skips.iter().filter(|skip| !self.is_plain(skip)));
        for Skip { keyword, name, pattern, lexing, place, .. } in skips {
            let Some(text) = pattern else { continue };
            let (mut spec, mut code) =
                (placeholder(&format!("skip {}", text.source)), TerminalCode::plain(text.span));
            self.apply_lexing(lexing, &mut spec, &mut code);
            let is_last_resort = text.value.is_empty() && lexing.guard.is_none() && lexing.until.is_none();
            spec.pattern = if is_last_resort { None } else { self.regex(text) };
            self.resolved.model.written_skips.insert(*place, (name.clone(), spec.pattern.clone()));
            spec.lexing.stands_for =
                Some(if is_last_resort { StandsFor::LastResort } else { StandsFor::Skip });
            let lexeme = Lexeme::Terminal(self.add_terminal(spec, code));
            self.resolved.model.spec.lexer.places.insert(lexeme, *place);
            let whole = Extent { first: keyword.span(), last: text.span };
            self.resolved.places.lexemes.insert(lexeme, Location::Tokens(whole));
        }
        self.check_last_resorts();
        if self.has_own_lexer() {
            self.find_hosts();
        }
    }

    /// They take no text, so they must not run in a circle.
    fn check_last_resorts(&mut self) {
        let model = &self.resolved.model;
        let all = model.spec.terminals.iter().map(|it| &it.lexing).zip(&model.terminals);
        let resorts =
            Vec::from_iter(all.filter(|(lexing, _)| lexing.stands_for == Some(StandsFor::LastResort)));
        for (index, (lexing, code)) in resorts.iter().enumerate() {
            let leads_to_another = |command: &Command| match command {
                Command::Push(mode) | Command::Switch(mode) => {
                    resorts.iter().any(|(other, _)| other.mode == *mode)
                }
                _ => false,
            };
            let message = if resorts[..index].iter().any(|(other, _)| other.mode == lexing.mode) {
                "a mode can have only one `skip` with an empty pattern"
            } else if lexing.commands.iter().any(leads_to_another) || lexing.commands == [Command::More] {
                "this `skip` takes no text, and leads to a mode that has such a `skip` too: they could run without end"
            } else {
                continue;
            };
            self.diagnostics.error(code.span, message);
        }
    }

    /// The user's lexer runs before the state is known. So a guarded token is read as the one with the same pattern.
    fn find_hosts(&mut self) {
        let model = &mut self.resolved.model;
        let shapes = Vec::from_iter(model.terminals.iter().map(|it| it.variant.as_ref().map(shape)));
        for terminal in model.spec.guarded() {
            let is_host = |index: &usize| {
                model.terminals[*index].guard.is_none() && shapes[*index] == shapes[terminal.index()]
            };
            let host = (1..shapes.len()).find(is_host).map(TerminalId::new);
            if host.is_none() {
                let message = "with `lexer`, a token whose `if` sees the state needs another for when that is false\n\
                    help: declare one with the same pattern and no `if`";
                self.diagnostics.error(model.terminals[terminal.index()].span, message);
            }
            model.spec.terminals[terminal.index()]
                .lexing
                .guard
                .iter_mut()
                .for_each(|guard| guard.host = host);
        }
    }
}

/// A Rust pattern, without the names of its variables.
fn shape(pattern: &TokenStream) -> Vec<String> {
    let words = descendants(pattern.clone()).filter(|token| !matches!(token, TokenTree::Group(_)));
    let is_variable = |word: &str| word.starts_with(|first: char| first.is_lowercase() || first == '_');
    words
        .map(|word| word.to_string())
        .map(|word| if is_variable(&word) { "_".into() } else { word })
        .collect()
}

/// Refuses the attributes that modes and state cannot go with.
pub(super) fn check_attributes(syntax: &Syntax, spec: &Spec, diagnostics: &mut Diagnostics) {
    let (attributes, has_code) = (&syntax.attributes, spec.lexer.has_state || spec.has_code_with_state());
    let what = if has_code { "`state` or `if`" } else { "modes or commands" };
    if let Some(extent) = attributes.scannerless.filter(|_| spec.is_stateful()) {
        let message = format!(
            "`#![scannerless]` cannot be used with {what}: those steer a competition between tokens, and it has none\n\
             help: `#![contextual]` with `#![general]` settles most overlaps too"
        );
        diagnostics.error(extent, message);
    }
    let reason = match has_code {
        true => "`state` or `if`: the search for the end of a value runs none of your code",
        false if spec.is_stateful() && attributes.indentation.is_some() => {
            "both modes and `#![indentation]`: the search for the end of a value follows only one of them"
        }
        false => return,
    };
    if let Some(extent) = attributes.partial {
        diagnostics.error(extent, format!("`#![partial]` cannot be used with {reason}"));
    }
}
