//! The parse table as data: a few arrays of bytes, since those compile fastest.
//!
//! Productions are code for the machine in `parser`. Rows and sets are dense between their first and last
//! member, so that a large grammar with few choices stays small.

use crate::runtime::LexerTable;

/// An absent index.
pub(crate) const NONE: u16 = u16::MAX;

/// How many arrays a table has.
pub const SECTIONS: usize = 10;

/// Eight bytes, little-endian.
type Record = [u8; 8];

/// A grammar's table, with indices in place of the generated enums.
///
/// Rules are those of the scheme: the user's first, then the helpers.
#[derive(Clone, Copy, Debug)]
pub struct RawTable<'a> {
    /// The lexer.
    pub lexer: LexerTable<'a>,
    pub(crate) names: Names<'a>,
    /// How many rules the user wrote.
    pub(crate) written_rules: u16,
    /// The most tokens that a decision reads.
    pub(crate) lookahead: u16,
    /// A production; or, counting on from the last of those, a row that peeks; or `NONE`.
    cells: &'a [[u8; 2]],
    /// One for each rule, then those that peek: first terminal, length, offset in `cells`.
    /// The cell before a row that peeks holds its lexer mode.
    rows: &'a [Record],
    /// Guard, alternative as written, address in `code`.
    productions: &'a [Record],
    /// It starts with a call and a return for each of the user's rules.
    code: &'a [Record],
    actions: &'a [Record],
    rules: &'a [Record],
    /// FIRST, then FOLLOW, for each rule: first byte, length, offset in `bits`.
    sets: &'a [Record],
    bits: &'a [u8],
}

/// What the terminals and rules are called.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Names<'a> {
    text: &'a str,
    /// Where each name starts in `text`: three for each terminal, two for each rule, and the notes.
    starts: &'a [[u8; 4]],
    /// For each terminal: whether it is a literal, and which terminal has that rank in messages.
    terminals: &'a [[u8; 4]],
}

/// One instruction of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    /// Takes a token, and sets the lexer's mode for the next.
    Match {
        terminal: u16,
        mode: u16,
    },
    Call(Call),
    /// Runs the action with this id.
    Act(u32),
    /// Fails if `tail` would take a non-associative operator of this level.
    Unchained {
        tail: u16,
        level: u16,
    },
    /// Ends a production of `head`.
    Return {
        head: u16,
        is_non_associative: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Call {
    pub rule: u16,
    /// The operator level to run at, or `NONE` for the caller's.
    pub level: u16,
    pub flags: u8,
}

impl Call {
    /// Nothing follows it, so it needs no frame.
    pub const IS_LAST: u8 = 1;
    /// Symbols follow it, other than the loop that stands for operators or left recursion.
    pub const HAS_MORE: u8 = 2;
    /// The rule has an `error` alternative.
    pub const RECOVERS: u8 = 4;

    #[inline]
    pub fn has(self, flag: u8) -> bool {
        self.flags & flag != 0
    }
}

/// A terminal or a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RawSymbol {
    Terminal(u16),
    Rule(u16),
}

impl Op {
    #[cfg(feature = "__compile")]
    pub fn encode(self) -> Record {
        let (tag, flags, first, second) = match self {
            Self::Match { terminal, mode } => (0, 0, terminal, mode.into()),
            Self::Call(Call { rule, level, flags }) => (1, flags, rule, level.into()),
            Self::Act(id) => (2, 0, 0, id),
            Self::Return { head, is_non_associative } => (3, is_non_associative.into(), head, 0),
            Self::Unchained { tail, level } => (4, 0, tail, level.into()),
        };
        record(u16::from_le_bytes([tag, flags]), first, second)
    }

    #[inline(always)]
    fn decode(record: Record) -> Self {
        let (_, first, second) = fields(record);
        match record[0] {
            0 => Self::Match { terminal: first, mode: second as u16 },
            1 => Self::Call(Call { rule: first, level: second as u16, flags: record[1] }),
            2 => Self::Act(second),
            3 => Self::Return { head: first, is_non_associative: record[1] != 0 },
            _ => Self::Unchained { tail: first, level: second as u16 },
        }
    }

    pub fn symbol(self) -> Option<RawSymbol> {
        match self {
            Self::Match { terminal, .. } => Some(RawSymbol::Terminal(terminal)),
            Self::Call(call) => Some(RawSymbol::Rule(call.rule)),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct RawProduction {
    /// The highest operator level at which it may be taken.
    pub guard: u16,
    pub alternative: u16,
    pub address: u32,
}

/// What an action does to the slots.
#[derive(Clone, Copy)]
pub(crate) struct RawAction {
    pub inputs: u16,
    pub delay: u16,
    /// The rule whose alternative it ends, or `NONE`.
    pub rule: u16,
    /// The alternative as written. With no rule: `APPEND`, `SEPARATE` or `NONE`.
    pub detail: u16,
}

impl RawAction {
    pub const APPEND: u16 = NONE - 1;
    pub const SEPARATE: u16 = NONE - 2;
}

#[derive(Clone, Copy)]
pub(crate) struct RawRule {
    /// The user's rule that it is, or that it helps.
    pub owner: u16,
    /// A production that ends: one that derives nothing, if there is any.
    pub way_out: u16,
    /// The lexer's mode when parsing starts here.
    pub mode: u16,
    pub flags: u16,
}

impl RawRule {
    pub const NULLABLE: u16 = 1;
    pub const ENTRY: u16 = 2;
    pub const RECURSIVE: u16 = 4;
    /// It has an `error` alternative.
    pub const RECOVERS: u16 = 8;
    /// No production calls it: its productions went into its operator rule.
    pub const MERGED: u16 = 16;

    pub fn has(self, flag: u16) -> bool {
        self.flags & flag != 0
    }
}

/// What a cell holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cell {
    Empty,
    Production(u16),
    /// The row for the token after.
    Peek(usize),
}

#[cfg(feature = "__compile")]
pub(crate) fn record(first: u16, second: u16, third: u32) -> Record {
    (u64::from(first) | u64::from(second) << 16 | u64::from(third) << 32).to_le_bytes()
}

#[inline(always)]
fn fields(record: Record) -> (u16, u16, u32) {
    let word = u64::from_le_bytes(record);
    (word as u16, (word >> 16) as u16, (word >> 32) as u32)
}

impl<'a> RawTable<'a> {
    /// Puts together what `compile::encode` made.
    pub const fn new(
        lexer: LexerTable<'a>,
        written_rules: u16,
        lookahead: u16,
        text: &'a str,
        sections: [&'a [u8]; SECTIONS],
    ) -> Self {
        let [cells, rows, productions, code, actions, rules, sets, bits, starts, terminals] = sections;
        Self {
            lexer,
            names: Names { text, starts: starts.as_chunks().0, terminals: terminals.as_chunks().0 },
            written_rules,
            lookahead,
            cells: cells.as_chunks().0,
            rows: rows.as_chunks().0,
            productions: productions.as_chunks().0,
            code: code.as_chunks().0,
            actions: actions.as_chunks().0,
            rules: rules.as_chunks().0,
            sets: sets.as_chunks().0,
            bits,
        }
    }

    pub(crate) fn terminal_count(&self) -> u16 {
        self.names.terminals.len() as u16
    }

    pub(crate) fn rule_count(&self) -> u16 {
        self.rules.len() as u16
    }

    /// The kind of any token may stand for `terminal`.
    #[inline(always)]
    pub(crate) fn cell(&self, row: usize, terminal: u16) -> Cell {
        let (first, length, offset) = fields(self.rows[row]);
        let column = terminal.wrapping_sub(first);
        if column >= length {
            return Cell::Empty;
        }
        let cell = u16::from_le_bytes(self.cells[offset as usize + usize::from(column)]);
        match usize::from(cell).checked_sub(self.productions.len()) {
            None => Cell::Production(cell),
            Some(_) if cell == NONE => Cell::Empty,
            Some(peek) => Cell::Peek(self.rules.len() + peek),
        }
    }

    /// The production of `rule` for the next token, and for those after it that `peek` reads.
    #[inline(always)]
    pub(crate) fn decide(&self, rule: u16, kind: u16, peek: &mut Peek<'_>) -> Option<u16> {
        match self.cell(rule.into(), kind) {
            Cell::Production(production) => Some(production),
            Cell::Empty => None,
            Cell::Peek(row) => self.decide_deeply(row, peek),
        }
    }

    #[inline(never)]
    fn decide_deeply(&self, mut row: usize, peek: &mut Peek<'_>) -> Option<u16> {
        let mut distance = 1;
        loop {
            let mode = u16::from_le_bytes(self.cells[fields(self.rows[row]).2 as usize - 1]);
            match self.cell(row, peek(distance, mode)) {
                Cell::Production(production) => return Some(production),
                Cell::Empty => return None,
                Cell::Peek(deeper) => row = deeper,
            }
            distance += 1;
        }
    }

    #[inline(always)]
    pub(crate) fn production(&self, production: u16) -> RawProduction {
        let (guard, alternative, address) = fields(self.productions[usize::from(production)]);
        RawProduction { guard, alternative, address }
    }

    #[inline(always)]
    pub(crate) fn op(&self, address: u32) -> Op {
        Op::decode(self.code[address as usize])
    }

    /// The symbols from `address` to the end of its production, each with its own address.
    pub(crate) fn symbols(&self, address: u32) -> impl Iterator<Item = (u32, RawSymbol)> + use<'a> {
        let ops = (address..).zip(self.code[address as usize..].iter().map(|&record| Op::decode(record)));
        ops.take_while(|(_, op)| !matches!(op, Op::Return { .. }))
            .filter_map(|(address, op)| Some((address, op.symbol()?)))
    }

    /// The head of a production, and whether it is a non-associative operator.
    #[inline(never)]
    pub(crate) fn head(&self, production: u16) -> (u16, bool) {
        let mut address = self.production(production).address;
        loop {
            if let Op::Return { head, is_non_associative } = self.op(address) {
                return (head, is_non_associative);
            }
            address += 1;
        }
    }

    #[inline(always)]
    pub(crate) fn action(&self, id: u32) -> RawAction {
        let (inputs, delay, rest) = fields(self.actions[id as usize]);
        RawAction { inputs, delay, rule: rest as u16, detail: (rest >> 16) as u16 }
    }

    #[inline]
    pub(crate) fn rule(&self, rule: u16) -> RawRule {
        let (owner, way_out, rest) = fields(self.rules[usize::from(rule)]);
        RawRule { owner, way_out, mode: rest as u16, flags: (rest >> 16) as u16 }
    }

    pub(crate) fn is_written(&self, rule: u16) -> bool {
        rule < self.written_rules
    }

    pub(crate) fn starts_with(&self, rule: u16, terminal: u16) -> bool {
        self.holds(2 * usize::from(rule), terminal)
    }

    pub(crate) fn is_followed_by(&self, rule: u16, terminal: u16) -> bool {
        self.holds(2 * usize::from(rule) + 1, terminal)
    }

    #[inline(never)]
    fn holds(&self, set: usize, terminal: u16) -> bool {
        let (first, length, offset) = fields(self.sets[set]);
        let byte = (terminal / 8).wrapping_sub(first);
        byte < length && self.bits[offset as usize + usize::from(byte)] >> (terminal % 8) & 1 == 1
    }
}

/// Gives the kind of the token this far past the next, read in this mode. It is asked for 1, then 2, and so on.
pub(crate) type Peek<'a> = dyn FnMut(usize, u16) -> u16 + 'a;

impl<'a> Names<'a> {
    #[inline(never)]
    fn get(&self, index: usize) -> &'a str {
        let start = |index: usize| u32::from_le_bytes(self.starts[index]) as usize;
        self.text.get(start(index)..start(index + 1)).unwrap_or_default()
    }

    /// A literal's text, a token's name, or `$`.
    pub fn terminal(&self, terminal: u16) -> &'a str {
        self.get(3 * usize::from(terminal))
    }

    /// A terminal as a production shows it.
    pub fn printed(&self, terminal: u16) -> &'a str {
        self.get(3 * usize::from(terminal) + 1)
    }

    /// A terminal as it is shown where a bare `$` is the end of input.
    pub fn beside_end(&self, terminal: u16) -> &'a str {
        match self.printed(terminal) {
            "$" if terminal != 0 => "'$'",
            printed => printed,
        }
    }

    /// A terminal as a message calls it.
    pub fn worded(&self, terminal: u16) -> &'a str {
        self.get(3 * usize::from(terminal) + 2)
    }

    pub fn rule(&self, rule: u16) -> &'a str {
        self.get(3 * self.terminals.len() + 2 * usize::from(rule))
    }

    /// From a rule's `#[name]`.
    #[inline(never)]
    pub fn label(&self, rule: u16) -> Option<&'a str> {
        Some(self.get(3 * self.terminals.len() + 2 * usize::from(rule) + 1)).filter(|label| !label.is_empty())
    }

    pub fn symbol(&self, symbol: RawSymbol) -> &'a str {
        match symbol {
            RawSymbol::Terminal(terminal) => self.printed(terminal),
            RawSymbol::Rule(rule) => self.rule(rule),
        }
    }

    /// What the printed table says below its cells.
    pub fn notes(&self) -> &'a str {
        self.get(self.starts.len() - 2)
    }

    pub fn is_literal(&self, terminal: u16) -> bool {
        self.terminals[usize::from(terminal)][0] != 0
    }

    /// Every terminal, sorted by name, with the end of input last.
    pub fn sorted(&self) -> impl Iterator<Item = u16> + use<'a> {
        self.terminals.iter().map(|&[_, _, low, high]| u16::from_le_bytes([low, high]))
    }
}
