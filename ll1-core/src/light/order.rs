//! A sorted sequence of indices. It never sees the items, so it is compiled once for all their types.

use alloc::vec::Vec;
use core::cmp::Ordering;

/// A run that grows to this length is cut in two, so an insertion moves few indices.
const LONGEST_RUN: usize = 256;

/// Indices of items that are kept elsewhere, in the order of those items.
#[derive(Clone, Default)]
pub(super) struct Order {
    /// No run is empty.
    runs: Vec<Vec<usize>>,
}

/// Where in an [`Order`] an index is, or belongs.
#[derive(Clone, Copy)]
pub(super) struct Place {
    run: usize,
    offset: usize,
}

impl Order {
    /// A binary search. `compare` tells how the item with an index compares to the one that is sought.
    pub fn find(&self, compare: &dyn Fn(usize) -> Ordering) -> Result<Place, Place> {
        let runs = self.runs.as_slice();
        if runs.is_empty() {
            return Err(Place { run: 0, offset: 0 });
        }
        let (mut run, mut end) = (0, runs.len());
        while end - run > 1 {
            let middle = (run + end) / 2;
            match compare(runs[middle][0]) {
                Ordering::Greater => end = middle,
                _ => run = middle,
            }
        }
        let indices = runs[run].as_slice();
        let (mut offset, mut end) = (0, indices.len());
        while offset < end {
            let middle = (offset + end) / 2;
            match compare(indices[middle]) {
                Ordering::Less => offset = middle + 1,
                Ordering::Equal => return Ok(Place { run, offset: middle }),
                Ordering::Greater => end = middle,
            }
        }
        Err(Place { run, offset })
    }

    pub fn get(&self, place: Place) -> usize {
        self.runs.as_slice()[place.run].as_slice()[place.offset]
    }

    pub fn set(&mut self, place: Place, index: usize) {
        self.runs[place.run][place.offset] = index;
    }

    pub fn insert(&mut self, place: Place, index: usize) {
        if self.runs.is_empty() {
            self.runs.push(Vec::new());
        }
        let run = &mut self.runs[place.run];
        run.insert(place.offset, index);
        if run.len() == LONGEST_RUN {
            let upper = run.split_off(LONGEST_RUN / 2);
            self.runs.insert(place.run + 1, upper);
        }
    }

    pub fn remove(&mut self, place: Place) {
        self.runs[place.run].remove(place.offset);
        if self.runs[place.run].is_empty() {
            self.runs.remove(place.run);
        }
    }

    pub fn indices(&self) -> Indices<'_> {
        Indices { run: &[], later: &self.runs }
    }

    /// Moves the items into order with `swap`. The indices must be all those below some number.
    pub fn arrange(self, swap: &mut dyn FnMut(usize, usize)) {
        let mut sources = self.runs.concat();
        for start in 0..sources.len() {
            let mut here = start;
            loop {
                let source = core::mem::replace(&mut sources[here], here);
                if source == start {
                    break;
                }
                swap(here, source);
                here = source;
            }
        }
    }
}

/// The indices of an [`Order`], from first to last.
#[derive(Clone)]
pub(super) struct Indices<'a> {
    run: &'a [usize],
    later: &'a [Vec<usize>],
}

impl Iterator for Indices<'_> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        if let ([], [run, later @ ..]) = (self.run, self.later) {
            (self.run, self.later) = (run, later);
        }
        let [index, rest @ ..] = self.run else { return None };
        self.run = rest;
        Some(*index)
    }
}
