//! A lexer's table that owns its arrays.

use super::OwnedModeTable;
use ll1_runtime::__private::{LayoutTable, LexerTable, Memo, Overlaps, Simulator, Until, walk_table};

/// The arrays of a [`LexerTable`], for a grammar that is read at run time.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "the fields are those of `LexerTable`")]
pub struct OwnedLexerTable {
    pub ascii: [u8; 128],
    pub ranges: Vec<u8>,
    pub rows: Vec<u8>,
    pub width: usize,
    pub loops: Vec<u8>,
    pub starts: Vec<u8>,
    pub until: Vec<Until>,
    pub memo: Option<Memo>,
    pub simulator: Option<Simulator>,
    pub program: Vec<u8>,
    pub fallback_valid_set: Option<u16>,
    /// The `members` of the overlaps.
    pub members: Vec<u8>,
    pub layout: Option<Vec<u8>>,
    /// The `endings` of the layout.
    pub endings: Vec<u8>,
    pub modes: Option<OwnedModeTable>,
}

impl OwnedLexerTable {
    /// The table that a `Lexer` reads.
    pub fn table(&self) -> LexerTable<'_> {
        let Self {
            ascii,
            ranges,
            rows,
            width,
            loops,
            starts,
            until,
            memo,
            simulator,
            program,
            fallback_valid_set,
            members,
            layout,
            endings,
            modes,
        } = self;
        LexerTable {
            scan: walk_table,
            ascii,
            ranges,
            rows,
            width: *width,
            loops,
            starts,
            until,
            memo: *memo,
            simulator: *simulator,
            program,
            fallback_valid_set: *fallback_valid_set,
            overlaps: (!members.is_empty()).then(|| Overlaps::new(members)),
            layout: layout.as_deref().map(|brackets| LayoutTable::new(brackets, endings)),
            modes: modes.as_ref().map(OwnedModeTable::table),
        }
    }
}
