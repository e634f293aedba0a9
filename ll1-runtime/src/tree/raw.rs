//! A node as it is stored.

use crate::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RawNode {
    pub start: u32,
    pub end: u32,
    /// How many nodes lie under it.
    pub size: u32,
    /// Its rule or terminal.
    pub symbol: u16,
    /// For a rule, its alternative. Else one of the constants.
    pub tag: u16,
}

const _: () = assert!(size_of::<RawNode>() == 16);

impl RawNode {
    pub const TOKEN: u16 = u16::MAX;
    pub const SKIP: u16 = u16::MAX - 1;
    pub const ERROR: u16 = u16::MAX - 2;
    pub const MISSING: u16 = u16::MAX - 3;
    pub const ABANDONED: u16 = u16::MAX - 4;

    pub fn empty(symbol: u16, tag: u16) -> Self {
        Self { start: 0, end: 0, size: 0, symbol, tag }
    }

    pub fn span(self) -> Span {
        Span::new(self.start as usize, self.end as usize)
    }
}
