//! Puts new nodes into a finished tree, and tells what they have changed.

use super::data::Nodes;
use super::raw::RawNode;
use crate::Span;
use crate::input::Change;
use alloc::vec::Vec;
use core::mem::replace;
use core::ops::Range;

impl Nodes {
    /// Replaces some siblings, which have these ranks in postorder, by the children of the root of `part`. Both start with
    /// the same skipped text and the same token. It gives the span that has changed.
    ///
    /// It changes nothing if either has an empty node before that token, since the place of that depends on its parent.
    pub fn splice(&mut self, ranks: Range<usize>, part: &Nodes, change: Change) -> Option<Span> {
        let skips = part[1..].iter().take_while(|node| node.is_extra()).count();
        let new = Nodes::new(part[1 + skips..].to_vec(), part.end);
        let start = new.first().filter(|first| first.is_solid())?.start;
        let mut ancestors = self.path_to(start as usize);
        // A node's rank is its index, less its ancestors and plus its descendants.
        let is_inside = |(depth, &index): (usize, &usize)| index - depth + self[index].size() < ranks.end;
        let depth = ancestors.iter().enumerate().position(is_inside)?;
        let first = Some(ancestors[depth]).filter(|first| first - depth == ranks.start + skips)?;
        ancestors.truncate(depth);
        let old = first..first + ranks.len() - skips;
        if self.len() - old.len() + new.len() > RawNode::MAX_COUNT {
            return None;
        }

        self.shift_from(old.end);
        let old_end = self.start(old.end) as u32;
        let changed = new.changed_since(&Nodes::new(self[old.clone()].to_vec(), old_end), change);
        let (growth, Nodes { array, end, shifted, shift }) = (new.end.wrapping_sub(old_end), self);
        (*end, *shifted, *shift) = (end.wrapping_add(growth), first + new.len(), shift.wrapping_add(growth));
        for index in ancestors {
            array[index] = array[index].with_size(array[index].size() - old.len() + new.len());
        }
        array.splice(old, new.array);
        Some(changed)
    }

    /// Makes `index` the first that is shifted, and moves no node.
    fn shift_from(&mut self, index: usize) {
        let (between, shift) = match replace(&mut self.shifted, index) {
            _ if self.shift == 0 => return,
            old if old < index => (old..index, self.shift),
            old => (index..old, self.shift.wrapping_neg()),
        };
        self.array[between].iter_mut().for_each(|node| node.start = node.start.wrapping_add(shift));
    }

    /// A copy that can take `room` more nodes and stay where it is.
    pub fn copy_with_room(&self, room: usize) -> Self {
        let mut array = Vec::with_capacity(self.len() + room);
        array.extend_from_slice(self);
        Self { array, ..*self }
    }

    /// The indices from the root down to the leaf that holds the byte at `offset`.
    fn path_to(&self, offset: usize) -> Vec<usize> {
        let (leaf, mut path, mut index) = (self.count_before(offset + 1) - 1, Vec::new(), 0);
        while index <= leaf {
            match index + self[index].size() {
                last if last < leaf => index = last,
                _ => path.push(index),
            }
            index += 1;
        }
        path
    }

    /// An offset that has at least `count` tokens between it and `offset`, or else 0.
    pub fn tokens_back(&self, offset: usize, count: usize) -> usize {
        let mut earlier = (0..self.count_before(offset)).filter(|&index| self[index].tag == RawNode::TOKEN);
        earlier.nth_back(count).map_or(0, |index| self.start(index))
    }

    /// How many tokens start in `range`.
    pub fn tokens_in(&self, range: Range<usize>) -> usize {
        let inside = self.count_before(range.start)..self.count_before(range.end);
        inside.filter(|&index| self[index].tag == RawNode::TOKEN).count()
    }

    /// A span that holds `change`, and all nodes that differ from the `old` ones.
    pub fn changed_since(&self, old: &Self, change: Change) -> Span {
        let is_alike = |new: RawNode, old: RawNode| (new.symbol, new.tag) == (old.symbol, old.tag);
        let is_kept_before = |&index: &usize| {
            let (span, old_span, size) = (self.span(index), old.span(index), self[index].size());
            let is_before = span.end <= change.start && span == old_span && size == old[index].size();
            let is_around = size > 0
                && span.start <= change.start
                && old_span.end >= change.old_end
                && span == Span::new(old_span.start, change.moved(old_span.end));
            is_alike(self[index], old[index]) && (is_before || is_around)
        };
        let shorter = self.len().min(old.len());
        let before = (0..shorter).take_while(is_kept_before).count();
        let is_kept_after = |from_end: &usize| {
            let (index, old_index) = (self.len() - from_end, old.len() - from_end);
            is_alike(self[index], old[old_index])
                && self[index].size() == old[old_index].size()
                && old.start(old_index) >= change.old_end
                && self.start(index) == change.moved(old.start(old_index))
        };
        let after = (1..shorter - before + 1).take_while(is_kept_after).count();

        let moved =
            |Span { start, end }| Span::new(start.min(change.start), change.moved(end.max(change.old_end)));
        let added = (before..self.len() - after).map(|index| self.span(index));
        let removed = (before..old.len() - after).map(|index| moved(old.span(index)));
        let hull = |all: Span, span: Span| Span::new(all.start.min(span.start), all.end.max(span.end));
        added.chain(removed).fold(Span::new(change.start, change.new_end), hull)
    }
}
