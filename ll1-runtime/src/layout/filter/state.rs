//! The part of a reader's position that belongs to the filter.

use super::levels::LevelId;

/// What the filter knows of the text before a position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct LayoutState {
    /// The top of the stack of indentations.
    pub(super) level: LevelId,
    /// How many brackets are open.
    pub(super) brackets: u32,
    /// How many blocks are off the stack, and still need their `DEDENT`.
    pub(super) dedents: u32,
    pub(super) phase: Phase,
    /// Whether the last token is one with which the entry rule ends in the middle of a line.
    pub(super) may_end: bool,
}

/// How far a line has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Phase {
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
    /// The same state with every bracket closed, if any is open.
    pub fn outside_brackets(self) -> Option<Self> {
        (self.brackets > 0).then_some(Self { brackets: 0, ..self })
    }
}
