//! The nodes of a tree that is being built, and the slots that group them.
//!
//! Nodes lie in preorder, but a rule's node is known only when its alternative ends. It then takes the place that was
//! reserved before its first descendant. If there is none and it has many, it waits in a list of late nodes until the end.
//!
//! *Extras*, which are skipped text and errors, belong to the innermost node that has tokens on both sides of them. A
//! node with no token *floats*: it stands right after the token before it, or at the start of its parent if that is later.

use super::arrange::{LateNode, insert_late, put_root_first};
use super::raw::RawNode;
use alloc::vec::Vec;
use core::mem::take;
use core::ops::Range;

/// An array of this many nodes keeps some slack. Given back, that is mapped in anew for the next tree, page by page.
const LARGE_ARRAY: usize = 1 << 16;

/// Room for nodes is reserved ahead for at most this much input.
const MAX_RESERVED_BYTES: usize = 1 << 24;

/// A node that has no reserved place is inserted at once, if that moves at most this many.
const MAX_MOVED: usize = 64;

/// The nodes of a symbol that no action has taken yet. They end where those of the next slot begin.
#[derive(Clone, Copy)]
struct Slot {
    /// The index at which the extras before it begin.
    from: u32,
    /// The index of its first node. If the slot was empty when it was pushed, extras may stand there.
    first: u32,
    /// How many late nodes come before its own.
    late: u32,
}

#[derive(Default)]
pub(super) struct Forest {
    nodes: Vec<RawNode>,
    late: Vec<LateNode>,
    slots: Vec<Slot>,
    /// The index past the last of `nodes` that is no extra. Those after it belong to no slot yet.
    end: u32,
    /// How much of the input `nodes` hold.
    pub covered: u32,
    /// The index of the latest error's node.
    error: Option<u32>,
}

/// An earlier state of a [`Forest`].
pub(crate) struct Mark {
    /// That forest, without its `nodes` and `late`.
    rest: Forest,
    node_count: usize,
    late_count: usize,
    /// The nodes that may have changed since, with their indices.
    unsettled: Vec<(usize, RawNode)>,
}

impl Forest {
    /// Growing copies the nodes again and again. Most inputs have one for every two to eight bytes.
    pub fn for_input(bytes: usize) -> Self {
        let nodes = (bytes.min(MAX_RESERVED_BYTES) / 4).max((bytes / 8 * 5).min(LARGE_ARRAY - 1));
        Self { nodes: Vec::with_capacity(nodes), ..Self::default() }
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len() + self.late.len()
    }

    #[inline(always)]
    pub fn push_skip(&mut self, start: u32, end: u32) {
        self.nodes.push(RawNode::new(0, RawNode::SKIP, start, 0));
        self.covered = end;
    }

    /// Takes back the extras since the last token, which must all be skips.
    pub fn forget_skips(&mut self) {
        self.covered = self.nodes.get(self.end as usize).map_or(self.covered, |skip| skip.start);
        self.nodes.truncate(self.end as usize);
    }

    /// The index of the error's node, if there is one since the last token.
    fn open_error(&self) -> Option<usize> {
        self.error.filter(|&index| index >= self.end).map(|index| index as usize)
    }

    /// Adds a token to the error, or with no `terminal`, text that is no token.
    pub fn push_error(&mut self, terminal: Option<u16>, start: u32, end: u32) {
        let error = |start, size| RawNode::new(0, RawNode::ERROR, start, size);
        let index = self.open_error().unwrap_or(self.nodes.len());
        self.nodes.push(terminal.map_or(error(start, 0), |it| RawNode::new(it, RawNode::TOKEN, start, 0)));
        (self.error, self.covered) = (Some(index as u32), end);
        let first = self.nodes[index];
        // Text that is no token is its own error, for as long as it is alone.
        if terminal.is_some() || first.start != start {
            if first.size() == 0 {
                self.nodes.insert(index, first);
            }
            self.nodes[index] = error(first.start, self.nodes.len() - index - 1);
        }
    }

    /// Adds a leaf that has a place in the input, or a node and its only leaf. It needs no slot if that would only be
    /// merged into the one below.
    #[inline(always)]
    pub fn push<const N: usize>(&mut self, nodes: [RawNode; N], end: u32, has_slot: bool) {
        let first = self.nodes.len() as u32;
        if has_slot {
            self.slots.push(Slot { from: self.end, first, late: self.late.len() as u32 });
        }
        self.nodes.extend(nodes);
        (self.end, self.covered) = (first + N as u32, end);
    }

    /// Adds a symbol that is missing. Right after an error it stands at the end of that, which so goes into its parent.
    pub fn push_missing(&mut self, symbol: u16, tag: u16) {
        if self.open_error().is_some() {
            return self.push([RawNode::new(symbol, tag, self.covered, 0)], self.covered, true);
        }
        self.push_slot();
        self.insert_floating(self.end as usize..self.end as usize, symbol, tag);
    }

    /// Keeps places for nodes that are certain to start with the next token. The first such nodes take them.
    #[inline(always)]
    pub fn reserve<const N: usize>(&mut self) {
        if N > 0 {
            self.nodes.extend([RawNode::new(0, RawNode::RESERVED, self.covered, 0); N]);
            self.end = self.nodes.len() as u32;
        }
    }

    /// Keeps a place for a node that is certain to start with the node in the top slot, if that moves little. Without it,
    /// the outermost node that starts there would have to move all its descendants.
    #[inline(always)]
    pub fn reserve_before_top(&mut self) {
        if let Some(slot) = self.slots.last_mut()
            && let Some(moved @ [first, ..]) = self.nodes.get(slot.first as usize..)
            && (first.is_solid() && moved.len() <= MAX_MOVED && slot.late as usize == self.late.len())
        {
            let (index, place) = (slot.first as usize, RawNode::new(0, RawNode::RESERVED, first.start, 0));
            // The place lies outside the slot, so that a list which is opened under it does not take it in.
            (slot.from, slot.first) = (slot.first + 1, slot.first + 1);
            self.insert(index, place);
        }
    }

    /// Reserves a place, and adds a leaf with a slot.
    #[inline(always)]
    pub fn push_reserving(&mut self, leaf: RawNode, end: u32) {
        let first = self.nodes.len() as u32 + 1;
        self.slots.push(Slot { from: first, first, late: self.late.len() as u32 });
        self.push([RawNode::new(0, RawNode::RESERVED, leaf.start, 0), leaf], end, false);
    }

    #[inline(always)]
    pub fn push_slot(&mut self) {
        self.slots.push(Slot { from: self.end, first: self.end, late: self.late.len() as u32 });
    }

    /// Merges the top `count` slots into the one below them.
    #[inline(always)]
    pub fn merge(&mut self, count: usize) {
        self.slots.truncate(self.slots.len() - count);
    }

    /// Leaves one slot in place of the `inputs` slots under the top `delay`, and gives its index.
    pub fn merge_below(&mut self, inputs: usize, delay: usize) -> usize {
        let top = self.slots.len() - delay;
        match self.slots.get(top) {
            _ if inputs > 0 => drop(self.slots.drain(top - inputs + 1..top)),
            Some(&above) => self.slots.insert(top, Slot { first: above.from.min(above.first), ..above }),
            None => self.push_slot(),
        }
        top - inputs
    }

    /// Changes the terminal of the token in a slot.
    pub fn rename(&mut self, slot: usize, terminal: u16) {
        self.nodes[self.slots[slot].first as usize].symbol = terminal;
    }

    /// Fills the places that are reserved before the leaf in the top slot, given the rule and the alternative of each.
    #[inline(always)]
    pub fn wrap_leaf<const N: usize>(&mut self, nodes: [(u16, u16); N]) {
        let Some(slot) = self.slots.last_mut() else { return };
        slot.first -= N as u32;
        let places = &mut self.nodes[slot.first as usize..][..N];
        for (depth, (place, (rule, alternative))) in places.iter_mut().zip(nodes).enumerate() {
            *place = RawNode::new(rule, alternative, place.start, N - depth);
        }
    }

    /// Puts a rule's node over the top slot, which must hold a token.
    #[inline(always)]
    pub fn wrap_tokens(&mut self, rule: u16, alternative: u16) {
        if let Some(slot) = self.slots.last_mut()
            && let Some(place) = self.nodes.get_mut((slot.first as usize).wrapping_sub(1))
            && place.tag == RawNode::RESERVED
        {
            let size = self.end - slot.first + self.late.len() as u32 - slot.late;
            *place = RawNode::new(rule, alternative, place.start, size as usize);
            slot.first -= 1;
        } else {
            self.wrap_top(rule, alternative);
        }
    }

    /// The same for a slot that may hold none.
    #[inline(never)]
    pub fn wrap_top(&mut self, rule: u16, alternative: u16) {
        let slot = self.slots.len() - 1;
        let first = self.slots[slot].first as usize;
        match self.nodes.get(first) {
            Some(node) if node.is_solid() => self.place(slot, first..self.end as usize, rule, alternative),
            _ => self.wrap(slot, rule, alternative),
        }
    }

    /// The same for any slot that has only terminals above it.
    #[inline(never)]
    pub fn wrap(&mut self, slot: usize, rule: u16, alternative: u16) {
        let first = self.slots[slot].first as usize;
        let end = self.slots.get(slot + 1).map_or(self.end, |above| above.from) as usize;
        let solid = self.next_solid(first);
        if solid >= end {
            self.insert_floating(first..end, rule, alternative);
            for above in &mut self.slots[slot + 1..] {
                (above.from, above.first) = (above.from + 1, above.first + 1);
            }
            return;
        }
        // The floating nodes go after the extras, which stay outside.
        let (leading, mut first) = (first..solid, first);
        for index in leading {
            if self.nodes[index].is_floating() {
                self.nodes[index].start = self.nodes[solid].start;
                continue;
            }
            if first < index {
                self.nodes[first..=index].rotate_right(1);
            }
            first += 1;
        }
        self.slots[slot].first = first as u32;
        self.place(slot, first..end, rule, alternative);
        for above in &mut self.slots[slot + 1..] {
            above.late = self.late.len() as u32;
        }
    }

    /// The index of the first node from `index` on that is no extra and does not float, or else the end.
    fn next_solid(&self, mut index: usize) -> usize {
        while let Some(node) = self.nodes.get(index).filter(|node| !node.is_solid()) {
            index += 1 + node.size();
        }
        index
    }

    /// Puts a node before its descendants, the first of which starts where it does.
    #[inline(always)]
    fn place(&mut self, slot: usize, descendants: Range<usize>, rule: u16, alternative: u16) {
        let is_top = slot + 1 == self.slots.len();
        let (slot, mut first) = (&mut self.slots[slot], descendants.start);
        // A descendant may have taken a place that was reserved before the slot was pushed.
        while self.nodes.get(first.wrapping_sub(1)).is_some_and(|before| before.size() > 0) {
            first -= 1;
        }
        let size = descendants.end - first + self.late.len() - slot.late as usize;
        let node = RawNode::new(rule, alternative, self.nodes[first].start, size);
        let is_short =
            is_top && self.nodes.len() - first <= MAX_MOVED && self.late.len() == slot.late as usize;
        match self.nodes.get_mut(first.wrapping_sub(1)) {
            Some(place) if place.tag == RawNode::RESERVED => (*place, slot.first) = (node, first as u32 - 1),
            _ if is_short => {
                slot.first = first as u32;
                self.insert(first, node);
            }
            _ => self.late.push(LateNode { node, before: first as u32 }),
        }
    }

    /// Puts a node before its descendants, which all float. The grammar bounds their number.
    fn insert_floating(&mut self, descendants: Range<usize>, symbol: u16, tag: u16) {
        let start = self.nodes.get(descendants.start).map_or(self.covered, |next| next.start);
        self.insert(descendants.start, RawNode::new(symbol, tag, start, descendants.len()).floating());
    }

    #[inline(always)]
    fn insert(&mut self, index: usize, node: RawNode) {
        self.nodes.insert(index, node);
        self.error = self.error.map(|error| error + u32::from(error as usize >= index));
        self.end += 1;
    }

    /// All nodes in preorder, unless they are too many.
    pub fn finish(self) -> Option<Vec<RawNode>> {
        if self.node_count() > RawNode::MAX_COUNT {
            return None;
        }
        let Self { mut nodes, late, .. } = self;
        insert_late(&mut nodes, &late);
        put_root_first(&mut nodes);
        if nodes.capacity() < LARGE_ARRAY || nodes.len() < nodes.capacity() / 2 {
            nodes.shrink_to_fit();
        }
        Some(nodes)
    }

    /// Its present state, and how many entries were copied for that.
    pub fn mark(&self) -> (Mark, usize) {
        // A node changes only if it is among the last, if it is reserved, or if no solid node stands between it and the start of its slot.
        let (nodes, mut unsettled, mut saved) = (&self.nodes, Vec::new(), 0);
        let starts = self.slots.iter().map(|slot| (slot.from.min(slot.first) as usize, slot.first as usize));
        for (mut from, first) in starts.chain([(self.end as usize, self.end as usize)]) {
            while from > saved && (nodes[from - 1].tag == RawNode::RESERVED || nodes[from - 1].size() > 0) {
                from -= 1;
            }
            if first >= saved {
                let end = nodes.len().min(self.next_solid(first) + 1);
                unsettled.extend((from.max(saved)..end).map(|index| (index, nodes[index])));
                saved = end;
            }
        }
        unsettled.extend(nodes.iter().copied().enumerate().rev().take(MAX_MOVED));
        let size = self.slots.len() + unsettled.len();
        let rest = Self { nodes: Vec::new(), late: Vec::new(), slots: self.slots.clone(), ..*self };
        (Mark { rest, node_count: nodes.len(), late_count: self.late.len(), unsettled }, size)
    }

    pub fn rewind(&mut self, Mark { rest, node_count, late_count, unsettled }: Mark) {
        *self = Self { nodes: take(&mut self.nodes), late: take(&mut self.late), ..rest };
        self.nodes.truncate(node_count);
        self.late.truncate(late_count);
        for (index, node) in unsettled {
            self.nodes[index] = node;
        }
    }
}
