//! The records of a table: instructions, productions, actions and rules.

/// An absent index.
pub const NONE: u16 = u16::MAX;

/// Eight bytes, little-endian.
pub type Record = [u8; 8];

/// One instruction of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// Takes a token, and sets the lexer's valid-token set for the next.
    Match {
        terminal: u16,
        valid_set: u16,
    },
    Call(Call),
    /// Runs the action with this id.
    Act(u32),
    /// Fails if `tail` would take a non-associative operator of this level.
    CheckNonAssoc {
        tail: u16,
        level: u16,
    },
    /// Fails unless the next token passes.
    Test(RawTest),
    /// Changes the user's state, and sets the valid-token set in which the next token is read again.
    Do {
        effect: Effect,
        valid_set: u16,
    },
    /// Ends a production of `head`.
    Return {
        head: u16,
        is_non_associative: bool,
        /// The place of the production in a tie with the others of `head`, or `NONE` if there are none.
        rank: u16,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Call {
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

/// `GLUED`, `LINE_BREAK`, `&X` or the opposite of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RawTest {
    /// The number of its name, and of its set of terminals. That set is empty in a test of the gap.
    pub id: u32,
    /// A bit for each `Gap` that passes.
    pub gaps: u8,
    /// Whether the terminals that pass are those outside its set.
    pub is_negated: bool,
    /// Whether only GLL makes it, as it does `&X` where `X` overlaps. Its plan takes a parser past the test.
    pub is_for_gll: bool,
}

impl RawTest {
    /// Whether it tests the gap, and not the token.
    pub fn is_of_gap(self) -> bool {
        self.gaps.count_ones() < 4
    }
}

/// A `do`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Effect {
    /// The number of its block.
    pub id: u16,
    pub capture: Capture,
}

/// What the `text` of a `do` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Capture {
    /// The block does not name it.
    Nothing,
    /// The last token.
    Token,
    /// All since the matching `ItemStart`.
    Item,
    /// This one runs no block. It stands before the item.
    ItemStart,
}

/// A terminal or a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RawSymbol {
    Terminal(u16),
    Rule(u16),
}

impl Op {
    pub fn encode(self) -> Record {
        let (tag, flags, first, second) = match self {
            Self::Match { terminal, valid_set } => (0, 0, terminal, valid_set.into()),
            Self::Call(Call { rule, level, flags }) => (1, flags, rule, level.into()),
            Self::Act(id) => (2, 0, 0, id),
            Self::Return { head, is_non_associative, rank } => {
                (3, is_non_associative.into(), head, rank.into())
            }
            Self::CheckNonAssoc { tail, level } => (4, 0, tail, level.into()),
            Self::Test(RawTest { id, gaps, is_negated, is_for_gll }) => {
                (6, gaps, u16::from_le_bytes([is_negated.into(), is_for_gll.into()]), id)
            }
            Self::Do { effect, valid_set } => (8, effect.capture as u8, valid_set, effect.id.into()),
        };
        record(u16::from_le_bytes([tag, flags]), first, second)
    }

    #[inline(always)]
    pub(super) fn decode(record: Record) -> Self {
        let (_, first, second) = fields(record);
        // Testing a bit first makes branches of this. They are predicted better than a jump through a table.
        match (record[0] & 1 != 0, record[0]) {
            (true, 1) => Self::Call(Call { rule: first, level: second as u16, flags: record[1] }),
            (true, _) => {
                Self::Return { head: first, is_non_associative: record[1] != 0, rank: second as u16 }
            }
            (false, 2) => Self::Act(second),
            (false, 0) => Self::Match { terminal: first, valid_set: second as u16 },
            (false, 4) => Self::CheckNonAssoc { tail: first, level: second as u16 },
            (false, 8) => {
                let captures = [Capture::Nothing, Capture::Token, Capture::Item, Capture::ItemStart];
                let effect = Effect { id: second as u16, capture: captures[usize::from(record[1] % 4)] };
                Self::Do { effect, valid_set: first }
            }
            (false, _) => Self::Test(RawTest {
                id: second,
                gaps: record[1],
                is_negated: record[2] != 0,
                is_for_gll: record[3] != 0,
            }),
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
pub struct RawProduction {
    /// The highest operator level at which it may be taken.
    pub guard: u16,
    pub alternative: u16,
    pub address: u32,
}

/// What an action does to the slots.
#[derive(Clone, Copy)]
pub struct RawAction {
    pub inputs: u16,
    pub delay: u16,
    /// The rule whose alternative it ends, or `NONE`.
    pub rule: u16,
    /// The alternative as written. With no rule: `APPEND`, `SEPARATE`, `NONE`, or what [`Self::as_name`] gives.
    pub detail: u16,
}

impl RawAction {
    pub const APPEND: u16 = NONE - 1;
    pub const SEPARATE: u16 = NONE - 2;

    /// The token that it turns a soft keyword into, if that is what it does.
    #[inline(always)]
    pub fn as_name(self) -> Option<u16> {
        (self.rule == NONE && self.detail < Self::SEPARATE).then_some(self.detail)
    }
}

#[derive(Clone, Copy)]
pub struct RawRule {
    /// The user's rule that it is, or that it helps. With `#[node(…)]`, the one whose nodes that makes.
    pub owner: u16,
    /// A production that ends: one that derives nothing, if there is any.
    pub exit_production: u16,
    /// The lexer's valid-token set when parsing starts here.
    pub valid_set: u16,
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
    /// It is the loop that takes the operators after an operand.
    pub const OPERATOR_TAIL: u16 = 32;

    /// It is the helper that takes a token or its soft keywords. Its exit production takes the token.
    pub const NAME: u16 = 64;

    /// It can be empty before every token that can follow it: no `#[prefer]` or `#[lookahead(k)]` commits it to more.
    pub const OPTIONAL: u16 = 128;

    /// `#[hidden]`.
    pub const HIDDEN: u16 = 256;
    /// It is an entry point of a grammar that has a hidden rule.
    pub const HIDES: u16 = 512;

    pub fn has(self, flag: u16) -> bool {
        self.flags & flag != 0
    }
}

pub fn record(first: u16, second: u16, third: u32) -> Record {
    (u64::from(first) | u64::from(second) << 16 | u64::from(third) << 32).to_le_bytes()
}

#[inline(always)]
pub(super) fn fields(record: Record) -> (u16, u16, u32) {
    let word = u64::from_le_bytes(record);
    (word as u16, (word >> 16) as u16, (word >> 32) as u32)
}
