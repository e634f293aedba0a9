//! Lexer modes, and what the user's state has a say in.
//!
//! A token that is declared again in another mode, and a skip with commands, each get a *hidden* terminal. The lexer
//! treats that as any other, and the run time turns it into what it stands for. Hidden terminals come last.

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
