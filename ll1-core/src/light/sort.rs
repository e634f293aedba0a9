//! A stable sort.

use super::Gather;
use super::order::Order;
use alloc::vec::Vec;
use core::cmp::Ordering;

/// Stands in for the sorts of a slice. Equal items keep their order.
pub trait Sort<T> {
    /// Like `sort`.
    fn put_in_order(&mut self)
    where
        T: Ord;

    /// Like `sort_by_cached_key`.
    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);
}

impl<T> Sort<T> for [T] {
    fn put_in_order(&mut self)
    where
        T: Ord,
    {
        arrange(order_of(self), self);
    }

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).gather();
        arrange(order_of(&keys), self);
    }
}

fn order_of<T: Ord>(items: &[T]) -> Order {
    order(items.len(), &|one, other| items[one].cmp(&items[other]))
}

fn order(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Order {
    let mut order = Order::default();
    for new in 0..length {
        let (Ok(place) | Err(place)) = order.find(&|old| compare(old, new).then(Ordering::Less));
        order.insert(place, new);
    }
    order
}

pub(super) fn arrange<T>(order: Order, items: &mut [T]) {
    order.arrange(&mut |one, other| items.swap(one, other));
}
