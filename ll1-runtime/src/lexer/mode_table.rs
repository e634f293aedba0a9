//! What a grammar with modes, commands or guards adds to its lexer's table.
//!
//! The DFA has its starts in *lanes*: one for each mode, then one for each guarded token alone. A lane has a start for
//! each valid-token set, and the fallback sets of all lanes come last. A kind that the DFA accepts stands for a
//! [`Definition`], of which a terminal may have one in each mode.

use crate::RawInput;
use crate::format::{NONE, Record};
use crate::token::UNDECIDED;

/// What a definition with `more` gives.
pub const MORE: u16 = UNDECIDED;

/// The `if` of the token of this kind, in a grammar with no `state`.
pub type PlainGuard = fn(u16, RawInput<'_>) -> bool;

/// The arrays are little-endian.
#[derive(Clone, Copy, Debug)]
pub struct ModeTable<'a> {
    set_count: u16,
    /// By mode: the kind of the skip that takes no text, or `NONE`.
    last_resorts: &'a [[u8; 2]],
    /// By kind.
    definitions: &'a [Record],
    commands: &'a [[u8; 2]],
    /// By lane past the modes': the kind, then that of its *twin*, which has the same pattern and no guard.
    guards: &'a [[u8; 4]],
    pub(crate) plain_guard: Option<PlainGuard>,
}

/// One pattern of a token or a skip, in one mode.
#[derive(Clone, Copy, Debug)]
pub struct Definition {
    /// A terminal, `SKIP` or `MORE`.
    pub gives: u16,
    /// The mode in which it competes.
    pub mode: u16,
    /// The index of its first command.
    pub first_command: u16,
    /// How many it has.
    pub command_count: u8,
    /// Whether its guard looks at the text. If not, the guard is asked first.
    pub guard_reads_text: bool,
    /// Whether the user's state has a say in its end.
    pub has_until: bool,
    /// Whether its terminal is always just this lexeme, so that generated code may scan it as if there were no modes.
    pub is_direct: bool,
}

impl Definition {
    /// Its record.
    pub fn encode(self) -> Record {
        let [[a, b], [c, d], [e, f]] = [self.gives, self.mode, self.first_command].map(u16::to_le_bytes);
        let flags =
            u8::from(self.guard_reads_text) | u8::from(self.has_until) << 1 | u8::from(self.is_direct) << 2;
        [a, b, c, d, e, f, self.command_count, flags]
    }

    #[inline(always)]
    fn decode([a, b, c, d, e, f, command_count, flags]: Record) -> Self {
        let [gives, mode, first_command] = [[a, b], [c, d], [e, f]].map(u16::from_le_bytes);
        let [guard_reads_text, has_until, is_direct] = [1, 2, 4].map(|bit| flags & bit != 0);
        Self { gives, mode, first_command, command_count, guard_reads_text, has_until, is_direct }
    }
}

/// A change to the stack of modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeCommand {
    /// `push(M)`.
    Push(u16),
    /// `pop`.
    Pop,
    /// `mode(M)`.
    Switch(u16),
}

impl ModeCommand {
    /// Its two bytes.
    pub fn encode(self) -> [u8; 2] {
        u16::to_le_bytes(match self {
            Self::Push(mode) => mode << 1,
            Self::Switch(mode) => mode << 1 | 1,
            Self::Pop => NONE,
        })
    }

    fn decode(bytes: [u8; 2]) -> Self {
        match u16::from_le_bytes(bytes) {
            NONE => Self::Pop,
            word if word & 1 == 0 => Self::Push(word >> 1),
            word => Self::Switch(word >> 1),
        }
    }
}

impl<'a> ModeTable<'a> {
    /// Takes the number of starts in a lane, and the bytes of the arrays in the order of the fields.
    pub const fn new(set_count: u16, arrays: [&'a [u8]; 4], plain_guard: Option<PlainGuard>) -> Self {
        let [last_resorts, definitions, commands, guards] = arrays;
        Self {
            set_count,
            last_resorts: last_resorts.as_chunks().0,
            definitions: definitions.as_chunks().0,
            commands: commands.as_chunks().0,
            guards: guards.as_chunks().0,
            plain_guard,
        }
    }

    pub(crate) fn mode_count(&self) -> u16 {
        self.last_resorts.len() as u16
    }

    /// The start of a valid-token set in a lane.
    #[inline(always)]
    pub(crate) fn start(&self, lane: u16, valid_set: u16) -> u16 {
        lane * self.set_count + valid_set
    }

    /// The fallback of the lane that `start` is in.
    pub(super) fn fallback(&self, start: u16) -> u16 {
        let first = self.start(self.mode_count() + self.guards.len() as u16, 0);
        if start < first { first + start / self.set_count } else { start }
    }

    pub(crate) fn last_resort(&self, mode: u16) -> Option<u16> {
        Some(u16::from_le_bytes(self.last_resorts[usize::from(mode)])).filter(|&kind| kind != NONE)
    }

    /// None for a plain skip, and for text that is no lexeme.
    #[inline(always)]
    pub(crate) fn definition(&self, kind: u16) -> Option<Definition> {
        self.definitions.get(usize::from(kind)).copied().map(Definition::decode)
    }

    pub(crate) fn definition_in(&self, mode: u16, terminal: u16) -> Option<Definition> {
        let mut later =
            self.definitions.get(usize::from(terminal)..)?.iter().copied().map(Definition::decode);
        later.find(|it| (it.gives, it.mode) == (terminal, mode))
    }

    pub(crate) fn commands(&self, definition: Definition) -> impl Iterator<Item = ModeCommand> + use<'a> {
        let own = &self.commands[definition.first_command.into()..][..definition.command_count.into()];
        own.iter().copied().map(ModeCommand::decode)
    }

    /// The lane and the kind of each guarded token, and the kind of its twin or `NONE`. The winner of a tie is first.
    #[inline(always)]
    pub(crate) fn guards(&self) -> impl Iterator<Item = (u16, u16, u16)> + use<'a> {
        let decode = |(lane, &[a, b, c, d]): (u16, &[u8; 4])| {
            (lane, u16::from_le_bytes([a, b]), u16::from_le_bytes([c, d]))
        };
        (self.mode_count()..).zip(self.guards).map(decode)
    }

    /// Whether the user's code has a say in any token.
    #[inline(always)]
    pub(crate) fn has_guards(&self) -> bool {
        !self.guards.is_empty()
    }

    /// Whether a lexeme of this kind is, or may become, one that is `wanted`.
    pub(super) fn may_give(&self, kind: u16, wanted: &dyn Fn(u16) -> bool) -> bool {
        let gives = self.definition(kind).map_or(kind, |it| it.gives);
        gives == MORE || wanted(gives)
    }
}
