//! What a grammar says about its lexer as a whole.

use crate::{TerminalId, TerminalSet};
use std::collections::{BTreeSet, HashMap};

/// What a stretch of text can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Lexeme {
    /// A terminal.
    Terminal(TerminalId),
    /// The skip at this index in the `Spec`. Where several match, the first.
    Skip(usize),
}

impl Lexeme {
    /// None for a skip.
    pub fn terminal(self) -> Option<TerminalId> {
        if let Self::Terminal(terminal) = self { Some(terminal) } else { None }
    }
}

/// The attributes of a grammar that steer its lexer.
#[derive(Clone, Debug, Default)]
pub struct LexerSpec {
    /// `#![bytes]`. In patterns and in the names of literals, the characters U+0000 to U+00FF then stand for bytes.
    pub is_bytes: bool,
    /// `#![contextual]`.
    pub contextual: bool,
    /// Under `#![scannerless]`: the terminals that share a first character with another lexeme.
    pub overlapping: Option<TerminalSet>,
    /// `#![indentation]`.
    pub layout: Option<LayoutSpec>,
    /// `#![partial]`.
    pub is_partial: bool,
    /// The names of the modes after `default`.
    pub modes: Vec<String>,
    /// Whether it declares a `state`.
    pub has_state: bool,
    /// `#![first_wins]`.
    pub first_wins: bool,
    /// For each declared token and skip, how many stand before it.
    pub places: HashMap<Lexeme, usize>,
    /// `#![allow(lexical)]`.
    pub allows_all: bool,
    /// The tokens and skips with `#[allow(lexical)]`.
    pub allowed: BTreeSet<Lexeme>,
}

/// `#![indentation]`. `NEWLINE` is a token of the lexer, and the other two of its terminals have no pattern.
#[derive(Clone, Debug, Default)]
pub struct LayoutSpec {
    /// The terminals after which line ends do not count.
    pub openers: TerminalSet,
    /// The terminals that end that.
    pub closers: TerminalSet,
}
