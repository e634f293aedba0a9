//! What a grammar with `#![indentation]` adds to its lexer's table.

/// An entry rule and a terminal, each a little-endian `u16`.
pub(crate) type Ending = [u8; 4];

/// The data of the layout's filter.
#[derive(Clone, Copy, Debug)]
pub struct LayoutTable<'a> {
    /// For each terminal, as an `i8`: 1 if it opens a bracket, -1 if it closes one, or else 0.
    pub(crate) brackets: &'a [u8],
    /// Pairs of an entry rule and a terminal with which it ends in the middle of a line, sorted by rule. The
    /// input's last line end does not count after such a terminal.
    endings: &'a [Ending],
}

impl<'a> LayoutTable<'a> {
    /// Takes the bytes of the fields of these names.
    pub const fn new(brackets: &'a [u8], endings: &'a [u8]) -> Self {
        Self { brackets, endings: endings.as_chunks().0 }
    }

    pub(crate) fn endings_of(self, rule: u16) -> &'a [Ending] {
        let rule_of = |&[low, high, ..]: &Ending| u16::from_le_bytes([low, high]);
        let from_rule = &self.endings[self.endings.partition_point(|ending| rule_of(ending) < rule)..];
        &from_rule[..from_rule.partition_point(|ending| rule_of(ending) == rule)]
    }
}
