//! A parser that runs ahead of the real one, on top of its stack, and builds nothing.

use super::machine::Machine;
use super::token_stream::Cursor;
use crate::format::ParseTable;
use alloc::boxed::Box;
use core::any::Any;

/// A trial run. It is good until the real parser moves.
#[derive(Clone)]
pub(crate) struct SpeculativeParser {
    pub machine: Machine,
    /// How many of the real parser's frames lie under its own.
    pub depth: usize,
    pub cursor: Cursor,
    /// Whether GLL keeps every reading that might win a tie, as it does for the real parser. A trial only asks what
    /// fits, so there a reading is dropped as soon as any other takes all that it could.
    pub breaks_ties: bool,
    /// Set at its first open cell.
    pub readings: Option<Box<dyn Readings>>,
}

/// The part of GLL's state that belongs to one speculative parser.
pub(crate) trait Readings: Any + Send + Sync {
    /// False once the readings have joined.
    fn is_open(&self) -> bool;

    /// Whether the address at which each reading stands passes `test`.
    fn all_stand_at(&self, test: &dyn Fn(u32) -> bool) -> bool;

    fn boxed_clone(&self) -> Box<dyn Readings>;
}

impl Clone for Box<dyn Readings> {
    fn clone(&self) -> Self {
        self.boxed_clone()
    }
}

impl SpeculativeParser {
    pub fn new(machine: Machine, depth: usize, cursor: Cursor) -> Self {
        Self { machine, depth, cursor, breaks_ties: false, readings: None }
    }

    /// Whether it follows several readings. Its `machine` then stands where they parted.
    pub fn is_in_gll(&self) -> bool {
        self.readings.as_ref().is_some_and(|readings| readings.is_open())
    }

    /// Whether its last token is a soft keyword that every reading has taken as a name.
    pub fn has_taken_name(&self, table: &ParseTable<'_>) -> bool {
        match &self.readings {
            Some(readings) if readings.is_open() => {
                readings.all_stand_at(&|address| table.is_taken_as_name(address))
            }
            _ => table.is_taken_as_name(self.machine.top.address),
        }
    }

    pub fn height(&self) -> usize {
        self.depth + self.machine.frames.len()
    }
}

/// Adds a word to a hash, with the last steps of SplitMix64.
pub(super) fn mix(hash: u64, word: u64) -> u64 {
    let mixed = (hash.rotate_left(31) ^ word).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB)
}
