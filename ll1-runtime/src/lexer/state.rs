//! A lexer and its table. Each names the other, since the table points to the code that its grammar needs.

use super::failures::Failures;
use super::layout::LayoutTable;
use super::mode_table::ModeTable;
use crate::token::INVALID;
use crate::{RawInput, Span, Token};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::Any;
use core::fmt;

/// Finds the end of a token that no pattern can match: given the input from its start, its length.
#[derive(Clone, Copy, Debug)]
pub enum Until {
    /// In a grammar for text.
    Text(fn(&str) -> Option<usize>),
    /// In a grammar with `#![bytes]`.
    Bytes(fn(&[u8]) -> Option<usize>),
}

impl Until {
    pub(super) fn length(self, rest: RawInput<'_>) -> Option<usize> {
        match self {
            Self::Text(function) => function(crate::Input::from_raw(rest)),
            Self::Bytes(function) => function(rest.as_bytes()),
        }
    }
}

/// Walks the DFA from a position and a state, without going where an earlier walk failed.
#[derive(Clone, Copy, Debug)]
pub struct Memo(pub(super) fn(&mut Lexer<'_>, usize, u16) -> Walk);

/// Finds the best match at a position in a valid-token set. The last argument picks the kinds that count for `is_cut`.
#[derive(Clone, Copy, Debug)]
pub struct Simulator(pub(super) fn(&mut Lexer<'_>, usize, u16, &dyn Fn(u16) -> bool) -> Match);

/// The tokens that may overlap under `#![scannerless]`.
#[derive(Clone, Copy, Debug)]
pub struct Overlaps<'a> {
    pub(super) members: &'a [u8],
    /// As a `Scan`, but none if nothing matches.
    pub(super) scan: fn(&mut Lexer<'_>, usize, u16) -> Option<(u16, usize)>,
    pub(super) settle: fn(&mut Lexer<'_>, Token, u16) -> Token,
}

/// Gives the kind and the end of the lexeme at a position, in a valid-token set, if it ends just where the DFA stops
/// and has no `until` function, as nearly all do. For any other it may give the kind `UNDECIDED`.
pub type Scan = fn(&Lexer<'_>, usize, u16) -> (u16, usize);

/// A DFA over classes of characters. Its arrays are bytes, little-endian, since those compile fastest.
#[derive(Clone, Copy, Debug)]
pub struct LexerTable<'a> {
    /// [`walk_table`](super::walk_table), or the same as generated code.
    pub scan: Scan,
    /// The class of each ASCII character.
    pub ascii: &'a [u8; 128],
    /// The other characters, in sorted runs: three bytes for the first character, two for the class.
    pub ranges: &'a [u8],
    /// For each state, a row of two-byte cells: its kind, `until`, body and loop, then each class's next state.
    pub rows: &'a [u8],
    /// How many cells a row has.
    pub width: usize,
    /// For each loop, 256 bytes: 1 for each byte of the input that leaves its state as it is. They only
    /// speed `walk_table` up, and may be left out.
    pub loops: &'a [u8],
    /// The start of each valid-token set, in two bytes.
    pub starts: &'a [u8],
    /// The `until` functions: those of terminals in order, then those of skips.
    pub until: &'a [Until],
    /// Set only if a token can fail after any length, so that other grammars do not link the code.
    pub memo: Option<Memo>,
    /// Set only if the DFA cannot always decide, for the same reason.
    pub simulator: Option<Simulator>,
    /// The NFA that the simulator runs.
    pub program: &'a [u8],
    /// The valid-token set to try where nothing matches, in which all tokens compete. It is the last, of the last lane.
    pub fallback_valid_set: Option<u16>,
    /// Set under `#![scannerless]`, if any tokens overlap.
    pub overlaps: Option<Overlaps<'a>>,
    /// Set under `#![indentation]`. The parsers apply it, and the lexer does not.
    pub layout: Option<LayoutTable<'a>>,
    /// Set in a grammar with modes, commands, guards or a `state`. The parsers apply it too.
    pub modes: Option<ModeTable<'a>>,
}

/// How far the DFA has come.
#[derive(Clone, Copy)]
pub(super) struct Walk {
    pub state: u16,
    pub position: usize,
    /// The last accepting state that it came to, or `NONE`.
    pub accepted: u16,
    /// Where that was; before any, where the walk began.
    pub end: usize,
}

impl Walk {
    #[inline]
    pub fn new(position: usize, state: u16) -> Self {
        Self { state, position, accepted: LexerTable::NONE, end: position }
    }
}

/// The best match at some position.
#[derive(Clone, Copy)]
pub(super) struct Match {
    /// `INVALID` if there is none.
    pub(super) kind: u16,
    /// An index into `LexerTable::until`, or `NONE`.
    pub(super) until: u16,
    pub(super) end: usize,
    /// How far the search for it read.
    pub(super) stop: usize,
    /// Whether more input could change it.
    pub(super) is_cut: bool,
}

impl Match {
    pub fn none(position: usize) -> Self {
        Self { kind: INVALID, until: LexerTable::NONE, end: position, stop: position, is_cut: false }
    }
}

/// Reads lexemes at any character boundary of one input. An answer never depends on earlier calls.
#[derive(Clone, Debug)]
pub struct Lexer<'a> {
    pub(super) table: &'a LexerTable<'a>,
    /// What is split into lexemes.
    pub(super) parsed: RawInput<'a>,
    /// The same, or more of it: see [`Self::look_into`].
    pub(super) input: RawInput<'a>,
    /// These two are as in a `Window`.
    pub(super) start: usize,
    pub(super) known: &'a [(u16, Token)],
    pub(super) failures: Failures,
    /// The simulator's `Threads`, once it has run.
    pub(super) cache: Cache,
    /// The long walks of overlapping tokens.
    pub(super) walks: Cache,
    pub(super) unclosed: Unclosed,
    /// The earliest lexeme that fell back from a walk to the end of the input, or `usize::MAX`.
    pub(super) first_cut: usize,
    /// The last offset that it has looked at, if its `scan` is `walk_table`. An `until` function may look anywhere.
    pub(crate) reach: usize,
}

/// The strings and comments that never close, among the lexemes read so far.
#[derive(Clone, Debug, Default)]
pub(super) struct Unclosed {
    /// From where each opens to where it breaks off, in order.
    pub spans: Vec<Span>,
    /// Where the last failed match stopped. Others that stop there are inside it.
    pub checked: usize,
}

/// A value that only some lexers need. Its type is erased, so that the others link no code to drop it.
#[derive(Default)]
pub(super) struct Cache(Option<Box<dyn Any + Send + Sync>>);

impl Cache {
    pub fn get<T: Any>(&self) -> Option<&T> {
        self.0.as_ref()?.downcast_ref()
    }

    pub fn get_or_insert_with<T: Any + Send + Sync>(&mut self, new: impl FnOnce() -> T) -> &mut T {
        self.0.get_or_insert_with(|| Box::new(new())).downcast_mut().expect("a cache holds one type")
    }
}

impl Clone for Cache {
    /// No answer depends on it.
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl fmt::Debug for Cache {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Cache")
    }
}
