//! An ordered set.

use super::order::{Indices, Order, Place};
use super::sort::arrange;
use super::{Collection, Gather};
use alloc::vec::{self, Vec};
use core::borrow::Borrow;
use core::fmt;

/// Stands in for `BTreeSet`. Its methods do what those of the same name do there.
#[derive(Clone)]
pub struct Set<T> {
    pub(super) items: Vec<T>,
    pub(super) order: Order,
}

#[expect(missing_docs, reason = "they are those of `BTreeSet`")]
impl<T> Set<T> {
    pub fn new() -> Self {
        Self { items: Vec::new(), order: Order::default() }
    }

    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    pub fn iter(&self) -> Iter<'_, T> {
        Iter { items: &self.items, indices: self.order.indices() }
    }
}

#[expect(missing_docs, reason = "they are those of `BTreeSet`")]
impl<T: Ord> Set<T> {
    pub fn contains<Q: Ord + ?Sized>(&self, item: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.find(item).is_ok()
    }

    pub fn insert(&mut self, item: T) -> bool {
        let Err(place) = self.find(&item) else { return false };
        self.insert_at(place, item);
        true
    }

    pub fn first(&self) -> Option<&T> {
        self.iter().next()
    }

    pub fn is_disjoint(&self, other: &Self) -> bool {
        let (fewer, more) = if self.len() < other.len() { (self, other) } else { (other, self) };
        !fewer.items.iter().any(|item| more.contains(item))
    }

    pub(super) fn find<Q: Ord + ?Sized>(&self, item: &Q) -> Result<Place, Place>
    where
        T: Borrow<Q>,
    {
        let items = self.items.as_slice();
        self.order.find(&|index| items[index].borrow().cmp(item))
    }

    pub(super) fn insert_at(&mut self, place: Place, item: T) {
        self.order.insert(place, self.items.len());
        self.items.push(item);
    }

    /// Takes an item out and gives its index, which passes to the item that had the highest.
    pub(super) fn remove_at(&mut self, place: Place) -> usize {
        let index = self.order.get(place);
        let (Ok(last) | Err(last)) = self.find(&self.items[self.items.len() - 1]);
        self.order.set(last, index);
        self.order.remove(place);
        self.items.swap_remove(index);
        index
    }
}

impl<T> Default for Set<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: fmt::Debug> fmt::Debug for Set<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_set().entries(self).finish()
    }
}

impl<T: Ord> Collection<T> for Set<T> {
    fn empty() -> Self {
        Self::new()
    }

    fn put(&mut self, item: T) -> bool {
        self.insert(item);
        true
    }
}

impl<T: Ord, const N: usize> From<[T; N]> for Set<T> {
    fn from(items: [T; N]) -> Self {
        items.into_iter().gather()
    }
}

impl<T> IntoIterator for Set<T> {
    type Item = T;
    type IntoIter = vec::IntoIter<T>;

    fn into_iter(mut self) -> Self::IntoIter {
        arrange(self.order, &mut self.items);
        self.items.into_iter()
    }
}

impl<'a, T> IntoIterator for &'a Set<T> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

/// The items of a set, or the keys or values of a map, in order.
#[derive(Clone)]
pub struct Iter<'a, T> {
    pub(super) items: &'a [T],
    pub(super) indices: Indices<'a>,
}

impl<'a, T> Iterator for Iter<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        Some(&self.items[self.indices.next()?])
    }
}
