//! The stack of a speculative parser as its readings see it: some of the parser's frames, then its own.

use crate::parser::machine::Frame;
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

    pub fn frame(&mut self, index: usize) -> &mut Frame {
        match index.checked_sub(*self.depth) {
            Some(index) => &mut self.own[index],
            None => &mut self.parser[index],
        }
    }

    pub fn truncate(&mut self, height: usize) {
        self.own.truncate(height.saturating_sub(*self.depth));
        *self.depth = height.min(*self.depth);
    }
}
