//! Places between tokens. Each holds all that its source must remember, so a peek or a speculative parser copies it.

use crate::Span;
use crate::stacks::StackId;
use alloc::vec::Vec;

/// A place between two tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    /// In bytes; with the user's own lexer, a token's index.
    pub(crate) offset: usize,
    /// It never changes in a grammar without `#![indentation]` or modes.
    pub(crate) layout: LayoutState,
    /// The `do`s that have run, which stand for the user's state.
    pub(crate) history: StackId,
    /// The last token that was matched, for the `text` of a `do`. Other grammars may leave it empty.
    pub(crate) last: Span,
}

impl Position {
    /// The position at `offset`, at the start of a line and outside all blocks and brackets.
    pub(crate) fn new(offset: usize) -> Self {
        Self { offset, ..Self::default() }
    }

    /// Where a parser that stands here goes on in `other`. Only its own moves change the user's state.
    pub(crate) fn moved_to(self, other: Self) -> Self {
        Self { history: self.history, last: self.last, ..other }
    }
}

/// What the filters of the layout and the modes know of the text before a position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct LayoutState {
    /// The top of the stack of indentations.
    pub level: LevelId,
    /// How many brackets are open.
    pub brackets: u32,
    /// How many blocks are off the stack, and still need their `DEDENT`.
    pub dedents: u32,
    pub phase: Phase,
    /// Whether the last token is one with which the entry rule ends in the middle of a line.
    pub may_end: bool,
    pub modes: StackId,
    /// The modes without the commands of the last token.
    pub modes_if_skipped: StackId,
}

/// A [`LayoutState`] in a valid text, with its stacks spelt out so that it outlives its source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SavedLayout {
    /// Its stacks are empty.
    pub state: LayoutState,
    /// That of the innermost block. Those of the others are its first `widths` bytes.
    pub indentation: Vec<u8>,
    /// These two go from the top down.
    pub widths: Vec<usize>,
    pub modes: Vec<u16>,
}

impl SavedLayout {
    /// The most bytes of indentation, and the most modes, that are saved.
    pub const MAX_SIZE: usize = 256;

    pub fn new(state: LayoutState) -> Self {
        let (level, modes, modes_if_skipped) = Default::default();
        let state = LayoutState { level, modes, modes_if_skipped, ..state };
        Self { state, indentation: Vec::new(), widths: Vec::new(), modes: Vec::new() }
    }
}

/// How far a line has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Phase {
    /// Its indentation is still to be read.
    #[default]
    LineStart,
    /// The same, right after an `INDENT` that recovery assumed. The line belongs to that block.
    AssumedStart,
    /// Its indentation is read, and the parser has matched none of its tokens.
    Indented,
    /// It has a token, so its end counts.
    InLine,
}

impl LayoutState {
    /// Passes a token. `brackets` tells for each kind how it changes the number of open ones.
    #[inline(always)]
    pub fn count_bracket(&mut self, brackets: &[u8], kind: u16) {
        // With no branch on the kind, which the processor could not foresee.
        let change = brackets.get(usize::from(kind)).map_or(0, |&change| change as i8);
        self.brackets = (self.brackets as i32).wrapping_add(change.into()).max(0) as u32;
    }

    /// The same state with every bracket closed, if any is open.
    pub fn outside_brackets(self) -> Option<Self> {
        (self.brackets > 0).then_some(Self { brackets: 0, ..self })
    }
}

/// A stack of indentations, by its top. The default is that of the lines which are not indented.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct LevelId(pub u32);

impl LevelId {
    pub const ROOT: Self = Self(0);
}
