//! An ordered map.

use super::order::{Indices, Place};
use super::set::Iter;
use super::sort::arrange;
use super::{Collection, Gather, Set};
use alloc::vec::{self, Vec};
use core::borrow::Borrow;
use core::ops::Index;
use core::{fmt, iter, mem};

/// Stands in for `BTreeMap`. Its methods do what those of the same name do there.
///
/// Keys and values are kept apart, so maps that have either type in common share that code.
#[derive(Clone)]
pub struct Map<K, V> {
    keys: Set<K>,
    /// A value has the index of its key.
    values: Vec<V>,
}

#[expect(missing_docs, reason = "they are those of `BTreeMap`")]
impl<K, V> Map<K, V> {
    pub fn new() -> Self {
        Self { keys: Set::new(), values: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    pub fn iter(&self) -> Pairs<'_, K, V> {
        Pairs { map: self, indices: self.keys.order.indices() }
    }

    pub fn keys(&self) -> Iter<'_, K> {
        self.keys.iter()
    }

    pub fn values(&self) -> Iter<'_, V> {
        Iter { items: &self.values, indices: self.keys.order.indices() }
    }

    pub fn into_values(mut self) -> vec::IntoIter<V> {
        arrange(self.keys.order, &mut self.values);
        self.values.into_iter()
    }
}

#[expect(missing_docs, reason = "they are those of `BTreeMap`")]
impl<K: Ord, V> Map<K, V> {
    pub fn contains_key<Q: Ord + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.keys.contains(key)
    }

    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let Ok(place) = self.keys.find(key) else { return None };
        Some(&self.values[self.keys.order.get(place)])
    }

    pub fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        let Ok(place) = self.keys.find(key) else { return None };
        Some(self.value_at(place))
    }

    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.keys.find(&key) {
            Ok(place) => return Some(mem::replace(self.value_at(place), value)),
            Err(place) => self.insert_at(place, key, value),
        };
        None
    }

    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        Entry { place: self.keys.find(&key), map: self, key }
    }

    pub fn remove(&mut self, key: &K) -> Option<V> {
        let Ok(place) = self.keys.find(key) else { return None };
        Some(self.values.swap_remove(self.keys.remove_at(place)))
    }

    fn value_at(&mut self, place: Place) -> &mut V {
        &mut self.values[self.keys.order.get(place)]
    }

    fn insert_at(&mut self, place: Place, key: K, value: V) -> &mut V {
        let index = self.values.len();
        self.keys.insert_at(place, key);
        self.values.push(value);
        &mut self.values[index]
    }
}

/// A key, and its place in a map that may not have it yet.
pub struct Entry<'a, K, V> {
    map: &'a mut Map<K, V>,
    key: K,
    place: Result<Place, Place>,
}

impl<'a, K: Ord, V> Entry<'a, K, V> {
    pub fn or_insert(self, value: V) -> &'a mut V {
        match self.place {
            Ok(place) => self.map.value_at(place),
            Err(place) => self.map.insert_at(place, self.key, value),
        }
    }

    pub fn or_insert_with(self, make: impl FnOnce() -> V) -> &'a mut V {
        match self.place {
            Ok(place) => self.map.value_at(place),
            Err(place) => self.map.insert_at(place, self.key, make()),
        }
    }

    pub fn or_insert_with_key(self, make: impl FnOnce(&K) -> V) -> &'a mut V {
        match self.place {
            Ok(place) => self.map.value_at(place),
            Err(_) => {
                let value = make(&self.key);
                self.or_insert(value)
            }
        }
    }

    pub fn or_default(self) -> &'a mut V
    where
        V: Default,
    {
        self.or_insert_with(V::default)
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: fmt::Debug, V: fmt::Debug> fmt::Debug for Map<K, V> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_map().entries(self).finish()
    }
}

impl<K: Ord + Borrow<Q>, Q: Ord + ?Sized, V> Index<&Q> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the map has the key")
    }
}

impl<K: Ord, V> Collection<(K, V)> for Map<K, V> {
    fn empty() -> Self {
        Self::new()
    }

    fn put(&mut self, (key, value): (K, V)) -> bool {
        self.insert(key, value);
        true
    }
}

impl<K: Ord, V, const N: usize> From<[(K, V); N]> for Map<K, V> {
    fn from(pairs: [(K, V); N]) -> Self {
        pairs.into_iter().gather()
    }
}

impl<K, V> IntoIterator for Map<K, V> {
    type Item = (K, V);
    type IntoIter = iter::Zip<vec::IntoIter<K>, vec::IntoIter<V>>;

    fn into_iter(mut self) -> Self::IntoIter {
        arrange(self.keys.order.clone(), &mut self.values);
        iter::zip(self.keys, self.values)
    }
}

impl<'a, K, V> IntoIterator for &'a Map<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = Pairs<'a, K, V>;

    fn into_iter(self) -> Pairs<'a, K, V> {
        self.iter()
    }
}

/// The keys of a map in order, each with its value.
pub struct Pairs<'a, K, V> {
    map: &'a Map<K, V>,
    indices: Indices<'a>,
}

impl<'a, K, V> Iterator for Pairs<'a, K, V> {
    type Item = (&'a K, &'a V);

    fn next(&mut self) -> Option<Self::Item> {
        let index = self.indices.next()?;
        Some((&self.map.keys.items[index], &self.map.values[index]))
    }
}
