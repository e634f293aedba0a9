//! Lexer modes, and what the user's state has a say in.
//!
//! A token that is declared again in another mode, and a skip with commands, each get a *hidden* terminal. The lexer
//! treats that as any other, and the run time turns it into what it stands for. Hidden terminals come last.

use super::{Lexeme, Spec};
use crate::TerminalId;
use crate::analysis::ids::id;
pub use ll1_runtime::__private::format::{Capture, Effect};

id! {
    /// A mode of the lexer.
    ModeId
}

impl ModeId {
    /// `default`, where input starts.
    pub const DEFAULT: Self = Self::new(0);
}

/// What stands after the `->` of a token or a skip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// `push(M)`.
    Push(ModeId),
    /// `pop`.
    Pop,
    /// `mode(M)`.
    Switch(ModeId),
    /// `more`.
    More,
}

/// What a hidden terminal stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StandsFor {
    /// This terminal, in another mode.
    Token(TerminalId),
    /// Skipped text.
    Skip,
    /// A skip with an empty pattern. Its commands run where nothing else in its mode matches.
    LastResort,
}

/// Where a terminal competes, and what it does to the lexer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lexing {
    /// Its mode.
    pub mode: ModeId,
    /// In order.
    pub commands: Vec<Command>,
    /// Its `if`.
    pub guard: Option<Guard>,
    /// Whether the pattern only opens it, and a block that sees the state finds its end.
    pub has_until_with_state: bool,
    /// Set if it is hidden.
    pub stands_for: Option<StandsFor>,
}

/// `if { … }`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Guard {
    /// Whether it names `text`.
    pub reads_text: bool,
    /// With the user's own lexer: the token that it is without the guard.
    pub host: Option<TerminalId>,
}

impl Default for Lexing {
    fn default() -> Self {
        Self {
            mode: ModeId::DEFAULT,
            commands: Vec::new(),
            guard: None,
            has_until_with_state: false,
            stands_for: None,
        }
    }
}

impl Spec {
    /// Whether the parsers need the filter of modes and state.
    pub fn is_stateful(&self) -> bool {
        self.lexer.has_state
            || self.mode_count() > 1
            || self.terminals.iter().any(|it| it.lexing != Lexing::default())
    }

    /// Whether any token has an `if`, or an `until` that sees the state.
    pub fn has_code_with_state(&self) -> bool {
        self.terminals.iter().any(|it| it.lexing.guard.is_some() || it.lexing.has_until_with_state)
    }

    /// With `default`.
    pub fn mode_count(&self) -> usize {
        1 + self.lexer.modes.len()
    }

    /// How many terminals are not hidden.
    pub fn visible_terminal_count(&self) -> usize {
        self.terminals.iter().take_while(|it| it.lexing.stands_for.is_none()).count()
    }

    /// The terminal that rules know this one as.
    pub fn visible(&self, terminal: TerminalId) -> TerminalId {
        match self.terminals[terminal.index()].lexing.stands_for {
            Some(StandsFor::Token(token)) => token,
            _ => terminal,
        }
    }

    /// The mode in which it competes.
    pub fn mode_of(&self, lexeme: Lexeme) -> ModeId {
        match lexeme {
            Lexeme::Terminal(terminal) => self.terminals[terminal.index()].lexing.mode,
            Lexeme::Skip(skip) => self.skips[skip].mode,
        }
    }

    /// By terminal: whether it is always one lexeme of its own pattern, and never gives way to a last resort.
    pub fn direct_terminals(&self) -> Vec<bool> {
        let all = || self.terminals.iter().map(|terminal| &terminal.lexing);
        let mut is_open = vec![false; self.mode_count()];
        for lexing in all() {
            let is_last_resort = lexing.stands_for == Some(StandsFor::LastResort);
            is_open[lexing.mode.index()] |= is_last_resort;
            match lexing.commands.iter().rfind(|&&command| command != Command::More) {
                _ if !lexing.commands.contains(&Command::More) => {}
                None => is_open[lexing.mode.index()] = true,
                Some(Command::Push(mode) | Command::Switch(mode)) => is_open[mode.index()] = true,
                Some(_) => is_open.fill(true),
            }
        }
        if all().any(|it| it.commands.contains(&Command::More))
            && all().any(|it| it.stands_for == Some(StandsFor::LastResort))
        {
            is_open.fill(true);
        }
        let is_direct =
            |lexing: &Lexing| !is_open[lexing.mode.index()] && !lexing.commands.contains(&Command::More);
        let mut direct = Vec::from_iter(all().map(is_direct));
        for hidden in (self.visible_terminal_count()..direct.len()).chain([TerminalId::END.index()]) {
            (direct[hidden], direct[self.visible(TerminalId::new(hidden)).index()]) = (false, false);
        }
        direct
    }

    /// The terminals with an `if`, in the order in which they win a tie.
    pub fn guarded(&self) -> Vec<TerminalId> {
        let all = (0..self.terminals.len()).filter(|&index| self.terminals[index].lexing.guard.is_some());
        let mut guarded = Vec::from_iter(all.map(TerminalId::new));
        guarded.sort_by_key(|&terminal| self.lexer.places.get(&Lexeme::Terminal(terminal)));
        guarded
    }
}
