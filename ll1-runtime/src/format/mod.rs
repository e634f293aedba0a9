//! The parse table as data: a few arrays of bytes, since those compile fastest.
//!
//! Productions are code for the machine in `parser`. Rows and sets are dense between their first and last
//! member, so that a large grammar with few choices stays small.
#![allow(missing_docs, reason = "only the encoder uses it")]

mod names;
mod open;
mod records;
mod roles;
mod soft;
mod token_tests;

pub(crate) use names::Names;
pub use names::{GAP_IS_TESTED, IS_LITERAL};
pub use open::Edge;
pub(crate) use open::OpenCell;
pub use records::*;
pub(crate) use roles::opened_bracket;

/// The first terminal of a row of gaps. Given to a `Peek` as the valid-token set, it asks for a gap.
pub const GAP: u16 = NONE - 1;

/// How many terminals, rules, lexer valid-token sets or productions a table can number, and how many items an
/// alternative can have. Rows that peek count as productions.
pub const MAX_TABLE_INDEX: usize = 65_000;

/// How many cells a table may have, not counting the empty ones at either end of a row.
pub const MAX_TABLE_CELLS: usize = 8_000_000;

/// How many arrays a table has.
pub const SECTIONS: usize = 12;

/// A grammar's predictive table, with indices in place of the generated enums.
///
/// Rules are those of the scheme: the user's first, then the helpers.
#[derive(Clone, Copy, Debug)]
pub struct ParseTable<'a> {
    pub(crate) names: Names<'a>,
    /// How many rules the user wrote.
    pub(crate) user_rules: u16,
    /// The most tokens that a decision reads.
    pub(crate) lookahead: u16,
    /// A production; or, counting on from the last of those, a row that peeks or is open; or `NONE`.
    cells: &'a [[u8; 2]],
    /// One for each rule, then those that peek: first terminal, length, offset in `cells`.
    /// The cell before a row that peeks holds its lexer valid-token set.
    rows: &'a [Record],
    /// The states of the lookahead DFAs. Each is like a row that peeks, but its cells are [`Edge`]s.
    states: &'a [Record],
    /// Guard, alternative as written, address in `code`.
    productions: &'a [Record],
    /// It starts with a call and a return for each of the user's rules.
    code: &'a [Record],
    actions: &'a [Record],
    rules: &'a [Record],
    /// FIRST, then FOLLOW, for each rule, and the terminals of each test: first byte, length, offset in `bits`.
    sets: &'a [Record],
    bits: &'a [u8],
    /// In a grammar with `do`, by rule: the production that can lead to one before any token, or `NONE`.
    detours: &'a [[u8; 2]],
}

/// What a cell holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cell {
    Empty,
    Production(u16),
    /// The row for the token after.
    Peek(usize),
    /// The row of the alternatives that `#[lookahead(any)]` follows at once.
    Open(usize),
    /// The row for the gap before the token.
    Gap(usize),
}

/// What the table says of a rule and the next tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Choice {
    Take(u16),
    Stuck,
    /// The row of an open cell.
    Open(usize),
}

impl<'a> ParseTable<'a> {
    /// Puts together what `compile::encode` made.
    pub(crate) const fn new(
        user_rules: u16,
        lookahead: u16,
        text: &'a str,
        sections: [&'a [u8]; SECTIONS],
    ) -> Self {
        let [cells, rows, states, productions, code, actions, rules, sets, bits, starts, terminals, detours] =
            sections;
        Self {
            names: Names::new(text, starts, terminals),
            user_rules,
            lookahead,
            cells: cells.as_chunks().0,
            rows: rows.as_chunks().0,
            states: states.as_chunks().0,
            productions: productions.as_chunks().0,
            code: code.as_chunks().0,
            actions: actions.as_chunks().0,
            rules: rules.as_chunks().0,
            sets: sets.as_chunks().0,
            bits,
            detours: detours.as_chunks().0,
        }
    }

    pub fn terminal_count(&self) -> u16 {
        self.names.terminal_count()
    }

    pub fn rule_count(&self) -> u16 {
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
        self.decode_cell(self.cells[offset as usize + usize::from(column)])
    }

    /// The filled cells of a rule: each one's terminal, and its production unless that takes more to decide.
    pub fn row(&self, rule: u16) -> impl Iterator<Item = (u16, Option<u16>)> {
        let (first, length, _) = fields(self.rows[usize::from(rule)]);
        (first..first + length).filter_map(move |terminal| match self.cell(rule.into(), terminal) {
            Cell::Empty => None,
            Cell::Production(production) => Some((terminal, Some(production))),
            _ => Some((terminal, None)),
        })
    }

    pub fn instruction_count(&self) -> usize {
        self.code.len()
    }

    pub fn production_count(&self) -> u16 {
        self.productions.len() as u16
    }

    #[inline(always)]
    fn decode_cell(&self, bytes: [u8; 2]) -> Cell {
        let cell = u16::from_le_bytes(bytes);
        match usize::from(cell).checked_sub(self.productions.len()).map(|row| self.rules.len() + row) {
            None => Cell::Production(cell),
            Some(_) if cell == NONE => Cell::Empty,
            Some(row) if fields(self.rows[row]).0 == NONE => Cell::Open(row),
            Some(row) if fields(self.rows[row]).0 == GAP => Cell::Gap(row),
            Some(row) => Cell::Peek(row),
        }
    }

    /// The production of `rule` for the next token, and for those after it that `peek` reads.
    #[inline(always)]
    pub(crate) fn decide(&self, rule: u16, kind: u16, peek: &mut Peek<'_>) -> Choice {
        match self.cell(rule.into(), kind) {
            Cell::Production(production) => Choice::Take(production),
            // A token that never ends is at fault, whatever a `do` could make of its text.
            Cell::Empty => {
                self.detour(rule).filter(|_| kind != crate::UNTERMINATED).map_or(Choice::Stuck, Choice::Take)
            }
            Cell::Open(row) => Choice::Open(row),
            cell => self.decide_deeply(cell, peek),
        }
    }

    /// Whether any production has a `do`.
    pub fn has_effects(&self) -> bool {
        !self.detours.is_empty()
    }

    /// What a rule takes on a token that fits none of its productions, since a `do` may yet change that token.
    #[inline]
    pub fn detour(&self, rule: u16) -> Option<u16> {
        self.detours.get(usize::from(rule)).map(|&bytes| u16::from_le_bytes(bytes)).filter(|&it| it != NONE)
    }

    /// The valid-token set in which the token is read that a row peeks at.
    #[inline(always)]
    pub(crate) fn peeking_valid_set(&self, row: usize) -> u16 {
        u16::from_le_bytes(self.cells[fields(self.rows[row]).2 as usize - 1])
    }

    #[inline(never)]
    fn decide_deeply(&self, mut cell: Cell, peek: &mut Peek<'_>) -> Choice {
        let mut distance = 0;
        loop {
            cell = match cell {
                Cell::Production(production) => return Choice::Take(production),
                Cell::Empty => return Choice::Stuck,
                Cell::Open(row) => return Choice::Open(row),
                Cell::Gap(row) => self.gap_cell(row, peek(distance, GAP)),
                Cell::Peek(row) => {
                    let valid_set = self.peeking_valid_set(row);
                    distance += 1;
                    self.cell(row, peek(distance, valid_set))
                }
            };
        }
    }

    #[inline(always)]
    pub fn production(&self, production: u16) -> RawProduction {
        let (guard, alternative, address) = fields(self.productions[usize::from(production)]);
        RawProduction { guard, alternative, address }
    }

    #[inline(always)]
    pub fn op(&self, address: u32) -> Op {
        Op::decode(self.code[address as usize])
    }

    /// The symbols from `address` to the end of its production, each with its own address.
    pub(crate) fn symbols(&self, address: u32) -> impl Iterator<Item = (u32, RawSymbol)> + use<'a> {
        let ops = (address..).zip(self.code[address as usize..].iter().map(|&record| Op::decode(record)));
        ops.take_while(|(_, op)| !matches!(op, Op::Return { .. }))
            .filter_map(|(address, op)| Some((address, op.symbol()?)))
    }

    /// The head of a production, and whether it is a non-associative operator.
    pub fn head(&self, production: u16) -> (u16, bool) {
        let (head, is_non_associative, _) = self.ending(production);
        (head, is_non_associative)
    }

    /// The place of a production in a tie with the others of its rule, or `NONE` if there are none.
    pub(crate) fn rank(&self, production: u16) -> u16 {
        self.ending(production).2
    }

    /// The fields of a production's `Return`.
    #[inline(never)]
    fn ending(&self, production: u16) -> (u16, bool, u16) {
        let mut address = self.production(production).address;
        loop {
            if let Op::Return { head, is_non_associative, rank } = self.op(address) {
                return (head, is_non_associative, rank);
            }
            address += 1;
        }
    }

    #[inline(always)]
    pub fn action(&self, id: u32) -> RawAction {
        let (inputs, delay, rest) = fields(self.actions[id as usize]);
        RawAction { inputs, delay, rule: rest as u16, detail: (rest >> 16) as u16 }
    }

    #[inline]
    pub fn rule(&self, rule: u16) -> RawRule {
        let (owner, exit_production, rest) = fields(self.rules[usize::from(rule)]);
        RawRule { owner, exit_production, valid_set: rest as u16, flags: (rest >> 16) as u16 }
    }

    pub fn is_user_rule(&self, rule: u16) -> bool {
        rule < self.user_rules
    }

    pub(crate) fn starts_with(&self, rule: u16, terminal: u16) -> bool {
        self.holds(2 * usize::from(rule), terminal)
    }

    pub(crate) fn is_followed_by(&self, rule: u16, terminal: u16) -> bool {
        self.holds(2 * usize::from(rule) + 1, terminal)
    }

    /// Adds FIRST of `rule` to a set with a bit for each terminal.
    pub(crate) fn add_first(&self, rule: u16, set: &mut [u8]) {
        let (first, length, offset) = fields(self.sets[2 * usize::from(rule)]);
        let bits = &self.bits[offset as usize..][..length.into()];
        set[first.into()..].iter_mut().zip(bits).for_each(|(byte, bits)| *byte |= bits);
    }

    #[inline(never)]
    fn holds(&self, set: usize, terminal: u16) -> bool {
        let (first, length, offset) = fields(self.sets[set]);
        let byte = (terminal / 8).wrapping_sub(first);
        byte < length && self.bits[offset as usize + usize::from(byte)] >> (terminal % 8) & 1 == 1
    }
}

/// Gives the kind of the token this far past the next, read in this valid-token set. It is asked for 1, then 2, and
/// so on. With [`GAP`] for the set, it gives the gap before the token that it gave last, or at 0 before the next.
pub(crate) type Peek<'a> = dyn FnMut(usize, u16) -> u16 + 'a;
