//! Puts new nodes into a finished tree, and tells what they have changed.

use super::data::Nodes;
use super::raw::RawNode;
use crate::Span;
use crate::input::Change;
use alloc::vec::Vec;
use core::ops::Range;

impl Nodes {
    /// Replaces some siblings, which have these ranks in postorder, by the children of the root of `part`. Both start with
    /// the same skipped text and the same token. It gives the span that has changed.
    ///
    /// It changes nothing if either has an empty node before that token, since the place of that depends on its parent.
    pub fn splice(&mut self, ranks: Range<usize>, part: &Nodes, change: Change) -> Option<Span> {
        let skips = part[1..].iter().take_while(|node| node.is_extra()).count();
        let new = Nodes { array: part[1 + skips..].to_vec(), end: part.end };
        let start = new.first().filter(|first| first.is_solid())?.start;
        let mut ancestors = self.path_to(start);
        // A node's rank is its index, less its ancestors and plus its descendants.
        let is_inside = |(depth, &index): (usize, &usize)| index - depth + self[index].size() < ranks.end;
        let depth = ancestors.iter().enumerate().position(is_inside)?;
        let first = Some(ancestors[depth]).filter(|first| first - depth == ranks.start + skips)?;
        ancestors.truncate(depth);
        let old = first..first + ranks.len() - skips;
        if self.len() - old.len() + new.len() > RawNode::MAX_COUNT {
            return None;
        }

        let Nodes { array, end } = self;
        let old_end = array.get(old.end).map_or(*end, |next| next.start);
        let changed = new.changed_since(&Nodes { array: array[old.clone()].to_vec(), end: old_end }, change);
        let growth = new.end.wrapping_sub(old_end);
        if growth != 0 {
            array[old.end..].iter_mut().for_each(|node| node.start = node.start.wrapping_add(growth));
            *end = end.wrapping_add(growth);
        }
        for index in ancestors {
            array[index] = array[index].with_size(array[index].size() - old.len() + new.len());
        }
        array.splice(old, new.array);
        Some(changed)
    }

    /// A copy that can take `room` more nodes and stay where it is.
    pub fn copy_with_room(&self, room: usize) -> Self {
        let mut array = Vec::with_capacity(self.len() + room);
        array.extend_from_slice(self);
        Self { array, end: self.end }
    }

    /// The indices from the root down to the leaf that holds the byte at `offset`.
    fn path_to(&self, offset: u32) -> Vec<usize> {
        let (leaf, mut path, mut index) = (self.partition_point(|it| it.start <= offset) - 1, Vec::new(), 0);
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
        let earlier = &self[..self.partition_point(|node| (node.start as usize) < offset)];
        earlier
            .iter()
            .filter(|node| node.tag == RawNode::TOKEN)
            .nth_back(count)
            .map_or(0, |it| it.start as usize)
    }

    /// How many tokens start in `range`.
    pub fn tokens_in(&self, range: Range<usize>) -> usize {
        let later = &self[self.partition_point(|node| (node.start as usize) < range.start)..];
        let inside = later.iter().take_while(|node| (node.start as usize) < range.end);
        inside.filter(|node| node.tag == RawNode::TOKEN).count()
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
        let is_kept_after = |&(new, old): &(&RawNode, &RawNode)| {
            is_alike(*new, *old)
                && new.size() == old.size()
                && old.start as usize >= change.old_end
                && new.start as usize == change.moved(old.start as usize)
        };
        let pairs = self.iter().rev().zip(old.iter().rev()).take(shorter - before);
        let after = pairs.take_while(is_kept_after).count();

        let moved =
            |Span { start, end }| Span::new(start.min(change.start), change.moved(end.max(change.old_end)));
        let added = (before..self.len() - after).map(|index| self.span(index));
        let removed = (before..old.len() - after).map(|index| moved(old.span(index)));
        let hull = |all: Span, span: Span| Span::new(all.start.min(span.start), all.end.max(span.end));
        added.chain(removed).fold(Span::new(change.start, change.new_end), hull)
    }
}
