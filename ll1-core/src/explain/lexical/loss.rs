//! The facts behind a lexical warning.

use crate::compile::{ItemId, Lexeme, Pattern};
use crate::{RuleId, TerminalId};
use std::ops::Range;

/// A sentence of the grammar that its lexer misreads.
#[derive(Clone, Debug)]
pub(super) struct Loss {
    /// Why the lexer misreads it.
    pub kind: LossKind,
    /// What the lexer reads in place of the lost token.
    pub winner: Lexeme,
    /// The bytes of the example that the winner takes.
    pub taken: Range<usize>,
    /// The sentence.
    pub example: Example,
    /// Whether the parser refuses it. If not, it reads another sentence, with no error.
    pub is_refused: bool,
    /// Changes with which the example is read as it should be, and no new loss is found.
    pub fixes: Vec<LexerFix>,
}

/// Why a lexer misreads a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum LossKind {
    /// A skip takes the token along with the text around it.
    Swallowed,
    /// A token that cannot stand there matches more.
    Misplaced,
    /// A contextual token competes where it cannot stand, since it can follow this rule elsewhere.
    Leaked(RuleId),
    /// Another token takes the whole text of a literal, where the literal can stand.
    Shadowed,
    /// A token that only another derivation can take wins, as all derivations share the lexer.
    Shared,
    /// Nothing can stand between the token and the next, and another token matches across them.
    Joined,
    /// An attribute settles a tie between two patterns against it.
    Tied,
}

/// A sentence, spelled out.
#[derive(Clone, Debug)]
pub(super) struct Example {
    /// The rule that it is a sentence of.
    pub entry: RuleId,
    /// Its text: UTF-8, unless the grammar is for bytes.
    pub input: Vec<u8>,
    /// Its tokens, and where each stands in the text.
    pub tokens: Vec<(TerminalId, Range<usize>)>,
    /// The index of the token that is lost.
    pub lost: usize,
}

impl Example {
    /// The token that is lost.
    pub fn loser(&self) -> TerminalId {
        self.tokens[self.lost].0
    }

    /// Where the lost token stands.
    pub fn place(&self) -> Range<usize> {
        self.tokens[self.lost].1.clone()
    }
}

impl Loss {
    /// The winner and the token that is lost.
    pub fn contest(&self) -> (Lexeme, TerminalId) {
        (self.winner, self.example.loser())
    }
}

/// A change to a grammar's tokens.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum LexerFix {
    /// Adds `#![scannerless]`.
    Scannerless,
    /// Gives the skip at this index another pattern.
    Skip(usize, Pattern),
    /// Marks a terminal `#[contextual]`.
    Contextual(TerminalId),
    /// Marks a terminal `#[prefer]`.
    Prefer(TerminalId),
    /// Adds `#![contextual]`, and takes the attribute `#[contextual]` off this terminal.
    AllContextual(Option<TerminalId>),
    /// Marks a terminal `#[not_before]` this character.
    NotBefore(TerminalId, char),
    /// Copies some rules for one use.
    Copy {
        /// Each is used by the next.
        rules: Vec<RuleId>,
        /// The rule that uses the last of them.
        caller: RuleId,
        /// The use in `caller`.
        item: ItemId,
    },
    /// Makes keywords plain literals, which the token `name` also takes.
    Soft {
        /// Each with its text.
        keywords: Vec<(TerminalId, String)>,
        /// The token for names.
        name: TerminalId,
        /// Whether it also adds `#![general]`.
        adds_general: bool,
    },
}
