//! The places in a valid text from which the parser can start again.
//!
//! Between the items of a list, the parser has the same stack each time, and the nodes between two such *cuts* are whole
//! siblings. So after an edit it starts at a cut before which nothing has looked at the edit. Once it comes to a later
//! cut in the state that it had there before, the rest of the text would give the old nodes again.

use crate::input::Change;
use crate::parser::Frame;
use crate::source::{Position, SavedLayout, TokenSource};
use alloc::vec::Vec;

/// The parser's state before a call, less what is the same all along its list.
#[derive(Clone)]
pub(super) struct Cut {
    /// The end of the last token.
    pub offset: usize,
    pub top: Frame,
    pub valid_set: u16,
    pub layout: SavedLayout,
    /// How many nodes are finished before it.
    pub nodes: usize,
    /// The last offset that the next token, or any decision before the cut, has looked at.
    pub reach: usize,
}

impl Cut {
    pub fn has_layout(&self, source: &dyn TokenSource, position: Position) -> bool {
        source.save(position.layout).is_some_and(|layout| layout == self.layout)
    }
}

/// How many frames a parser has, and how many slots its tree has.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Height {
    pub frames: usize,
    pub slots: usize,
}

/// One long list in the text, with some of its cuts.
pub(super) struct List {
    pub frames: Vec<Frame>,
    pub slots: usize,
    pub cuts: Vec<Cut>,
}

impl List {
    /// The index of the first cut after which the text is as it was.
    pub fn first_cut_after(&self, change: Change) -> usize {
        self.cuts.partition_point(|cut| cut.offset < change.old_end + LOOK_BEHIND)
    }

    pub fn height(&self) -> Height {
        Height { frames: self.frames.len(), slots: self.slots }
    }
}

/// A list, and the indices of two of its cuts.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub list: usize,
    pub start: usize,
    pub end: usize,
}

/// `^` and `LINE_BREAK` look back at a line end, which has at most this many bytes.
const LOOK_BEHIND: usize = 3;

#[derive(Default)]
pub(super) struct Lists {
    pub all: Vec<List>,
    /// Whether a decision rests on the whole text being valid, and not on what it has looked at.
    pub has_guessed: bool,
}

impl Lists {
    /// For each list around `change`, the nearest cuts that it leaves as they are. The shortest come first.
    pub fn windows(&self, change: Change) -> Vec<Window> {
        let window = |(list, own @ List { cuts, .. }): (usize, &List)| {
            let end = own.first_cut_after(change);
            let length = cuts.get(end)?.offset;
            let start = cuts[..end].iter().rposition(|cut| cut.reach < change.start)?;
            Some((length - cuts[start].offset, Window { list, start, end }))
        };
        let mut windows = Vec::from_iter(self.all.iter().enumerate().filter_map(window));
        windows.sort_unstable_by_key(|&(length, _)| length);
        windows.into_iter().map(|(_, window)| window).collect()
    }

    /// The last cut up to `last` before which nothing has looked at `offset`.
    pub fn last_cut_before(&self, offset: usize, last: &Cut) -> Option<(&List, &Cut)> {
        let candidates = self.all.iter().filter_map(|list| {
            let earlier = &list.cuts[..list.cuts.partition_point(|cut| cut.offset < offset.min(last.offset))];
            Some((list, earlier.iter().rfind(|cut| cut.reach < offset)?))
        });
        candidates.max_by_key(|(_, cut)| cut.offset)
    }

    /// Takes in what was read again in `window`: the lists there, the first of which is the window's own with the new
    /// cuts from its start to its end.
    pub fn replace(&mut self, window: Window, change: Change, read: Self, reach: usize) {
        let Self { all: mut read, has_guessed } = read;
        self.has_guessed |= has_guessed;
        let (own, mut cuts) = (&self.all[window.list], read.swap_remove(0).cuts);
        let (height, nodes) = (own.height(), own.cuts[window.start].nodes..own.cuts[window.end].nodes);
        let (new_end, reach) = cuts.pop().map_or((nodes.end, reach), |it| (it.nodes, it.reach.min(reach)));
        let is_after = |cut: &Cut| cut.nodes >= nodes.end;
        let is_inside = |list: &List| list.height() > height && nodes.contains(&list.cuts[0].nodes);
        let mut index = 0;
        self.all.retain_mut(|list| {
            let is_kept = !is_inside(list);
            for cut in list.cuts.iter_mut().rev().take_while(|cut| is_after(cut)) {
                (cut.offset, cut.nodes) = (change.moved(cut.offset), cut.nodes - nodes.end + new_end);
                cut.reach = change.moved(cut.reach).max(reach);
            }
            if index == window.list {
                list.cuts.splice(window.start..window.end, cuts.drain(..));
            }
            index += 1;
            is_kept
        });
        self.all.append(&mut read);
    }
}
