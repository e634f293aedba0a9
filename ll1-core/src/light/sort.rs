//! A stable sort.

use super::order::Order;
use core::cmp::Ordering;

/// Stands in for the sorts of a slice. Equal items keep their order.
pub trait Sort<T> {
    /// Like `sort`.
    fn put_in_order(&mut self)
    where
        T: Ord;

    /// Like `sort_by_key`.
    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);
}

impl<T> Sort<T> for [T] {
    fn put_in_order(&mut self)
    where
        T: Ord,
    {
        arrange(order(self.len(), &|one, other| self[one].cmp(&self[other])), self);
    }

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        arrange(order(self.len(), &|one, other| key(&self[one]).cmp(&key(&self[other]))), self);
    }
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
