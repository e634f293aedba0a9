//! The NFA as data: words of four bytes, little-endian. An address is the index of a word.
//!
//! | Words | Hold |
//! |---|---|
//! | 3 | The address of the entries, the address of the nodes, and the number of nodes |
//! | 1 for each valid-token set | The address of the set of its entries |
//! | [`ENTRY_WIDTH`] for each entry | A token or skip: see `Entry`. Of two that match the same text, the earlier wins. |
//! | 2 for each node | An operation in the low bits of the first, and its two operands |
//! | The rest | Sets, as bits, and the targets of forks |

/// How many words an entry has.
pub const ENTRY_WIDTH: usize = 5;
/// A flag of an entry: it gives its first match, and not its longest.
pub const LAZY: u32 = 1;
/// A flag of an entry: where it matches, no skip does.
pub const CONTEXTUAL: u32 = 2;
/// A flag of an entry: it matches only at the start of a line.
pub const ANCHORED: u32 = 4;

/// How many bits of a node's first word hold its operation.
pub const OPERATION_BITS: u32 = 3;
/// Reads a character. Its operands are the address of a set of classes, and the next node.
pub const READ: u32 = 0;
/// Goes on to several nodes. Its operands are the address of their list, and its length.
pub const FORK: u32 = 1;
/// Goes on to its second operand, at the end of the input only.
pub const AT_END: u32 = 2;
/// Matches a fragment. Its operands are the fragment's first node, and the node to come back to.
pub const CALL: u32 = 3;
/// Returns from a fragment, or else ends a match.
pub const ACCEPT: u32 = 4;

const HEADER: u32 = 3;

#[derive(Clone, Copy)]
pub(crate) struct Program<'a>(&'a [[u8; 4]]);

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub root: u32,
    /// The set of classes that it may not stand before, or 0.
    pub guard: u32,
    /// The low half of the fourth word.
    pub kind: u16,
    /// Its high half: an index into `LexerTable::until`.
    pub until: u16,
    pub flags: u32,
}

impl<'a> Program<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    #[inline]
    pub fn word(self, address: u32) -> u32 {
        u32::from_le_bytes(self.0[address as usize])
    }

    #[inline]
    pub fn contains(self, set: u32, member: u32) -> bool {
        self.word(set + member / 32) >> (member % 32) & 1 == 1
    }

    pub fn node_count(self) -> usize {
        self.word(2) as usize
    }

    /// A node's operation and operands.
    #[inline]
    pub fn node(self, node: u32) -> (u32, u32, u32) {
        let address = self.word(1) + 2 * node;
        let head = self.word(address);
        (head % (1 << OPERATION_BITS), head >> OPERATION_BITS, self.word(address + 1))
    }

    /// The kind and the first node of each entry.
    pub fn roots(self) -> impl Iterator<Item = (u16, u32)> {
        (self.word(0)..self.word(1))
            .step_by(ENTRY_WIDTH)
            .map(move |it| (self.word(it + 3) as u16, self.word(it)))
    }

    /// The entries that compete in `valid_set` and can start with a character of this class, best first.
    pub(super) fn entries(self, valid_set: u16, class: u32) -> impl Iterator<Item = Entry> {
        let (first, members) = (self.word(0), self.word(HEADER + u32::from(valid_set)));
        let records = self.0[first as usize..self.word(1) as usize].as_chunks::<ENTRY_WIDTH>().0;
        (0..).zip(records).filter_map(move |(index, record)| {
            let [root, first, guard, kind, flags] = record.map(u32::from_le_bytes);
            let entry = Entry { root, guard, kind: kind as u16, until: (kind >> 16) as u16, flags };
            (self.contains(first, class) && self.contains(members, index)).then_some(entry)
        })
    }
}
