//! The stack of a fork as its readings see it: some of the parser's frames, then its own.

use crate::format::Op;
use crate::format::ParseTable;
use crate::parser::Frame;
use alloc::vec::Vec;

pub(super) struct SharedStack<'a> {
    pub parser: &'a mut [Frame],
    /// How many of the parser's frames count.
    pub depth: &'a mut usize,
    pub own: &'a mut Vec<Frame>,
}

impl SharedStack<'_> {
    pub fn height(&self) -> usize {
        *self.depth + self.own.len()
    }

    fn frame(&mut self, index: usize) -> &mut Frame {
        match index.checked_sub(*self.depth) {
            Some(index) => &mut self.own[index],
            None => &mut self.parser[index],
        }
    }

    /// The topmost of the lowest `height` frames that has more than actions left, and its index.
    ///
    /// In `if a {} else if b {} else …` each `else` leaves a frame of actions, and a reading that declines the
    /// next `else` passes them all. So the top one remembers how far down they go.
    pub fn top_with_symbols(&mut self, table: &ParseTable<'_>, height: usize) -> Option<(usize, Frame)> {
        let mut below = height;
        while below > 0 {
            let frame = self.frame(below - 1);
            match frame.idle_frames {
                0 if has_only_actions(table, frame.address) => below -= 1,
                0 => break,
                known => below -= usize::from(known),
            }
        }
        if below < height {
            self.frame(height - 1).idle_frames = (height - below).try_into().unwrap_or(u16::MAX);
        }
        below.checked_sub(1).map(|index| (index, *self.frame(index)))
    }

    pub fn truncate(&mut self, height: usize) {
        self.own.truncate(height.saturating_sub(*self.depth));
        *self.depth = height.min(*self.depth);
    }
}

/// Whether the rest of a production holds nothing that recognising needs.
#[inline]
pub(super) fn has_only_actions(table: &ParseTable<'_>, mut address: u32) -> bool {
    loop {
        match table.op(address) {
            Op::Act(_) => address += 1,
            op => return matches!(op, Op::Return { .. }),
        }
    }
}
