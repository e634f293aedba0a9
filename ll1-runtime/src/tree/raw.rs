//! A node as it is stored.

/// It has no end. A tree is lossless, so a node ends where the next one after its descendants starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct RawNode {
    pub start: u32,
    /// How many nodes lie under it, and `FLOATS`.
    extent: u32,
    /// Its rule or terminal.
    pub symbol: u16,
    /// For a rule, its alternative. Else one of the constants.
    pub tag: u16,
}

const _: () = assert!(size_of::<RawNode>() == 12);

impl RawNode {
    pub const TOKEN: u16 = u16::MAX;
    pub const SKIP: u16 = u16::MAX - 1;
    pub const ERROR: u16 = u16::MAX - 2;
    pub const MISSING: u16 = u16::MAX - 3;
    pub const ABANDONED: u16 = u16::MAX - 4;
    /// While the tree is built: a place that is kept for a rule's node.
    pub const RESERVED: u16 = u16::MAX - 5;

    /// Marks a node that has no token, and so no place of its own.
    const FLOATS: u32 = 1 << 31;

    /// The most nodes of one tree.
    pub const MAX_COUNT: usize = Self::FLOATS as usize - 1;

    #[inline(always)]
    pub fn new(symbol: u16, tag: u16, start: u32, size: usize) -> Self {
        Self { start, extent: size as u32, symbol, tag }
    }

    pub fn floating(self) -> Self {
        Self { extent: self.extent | Self::FLOATS, ..self }
    }

    pub fn with_size(self, size: usize) -> Self {
        Self { extent: self.extent & Self::FLOATS | size as u32, ..self }
    }

    /// How many nodes lie under it.
    #[inline(always)]
    pub fn size(self) -> usize {
        (self.extent & !Self::FLOATS) as usize
    }

    /// Whether it is skipped text or an error.
    #[inline(always)]
    pub fn is_extra(self) -> bool {
        matches!(self.tag, Self::SKIP | Self::ERROR)
    }

    #[inline(always)]
    pub fn is_floating(self) -> bool {
        self.extent & Self::FLOATS != 0
    }

    /// Whether a node that starts with it starts where it does.
    #[inline(always)]
    pub fn is_solid(self) -> bool {
        !self.is_extra() && !self.is_floating()
    }
}
