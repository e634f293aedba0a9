//! Questions about the modes and guards of a `Spec`.

use super::{Command, Lexeme, Lexing, ModeId, Spec, StandsFor};
use crate::TerminalId;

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
