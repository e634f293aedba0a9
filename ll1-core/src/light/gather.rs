//! `collect` and `extend` as plain loops. The standard ones bring a dozen functions for each type of iterator.

use alloc::string::String;
use alloc::vec::Vec;

/// What can be filled one item at a time.
pub trait Collection<T>: Sized {
    /// One with no items.
    fn empty() -> Self;

    /// Adds an item, and tells whether more are wanted.
    fn put(&mut self, item: T) -> bool;

    /// Like `extend`.
    fn put_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            if !self.put(item) {
                break;
            }
        }
    }
}

/// Stands in for `collect`.
pub trait Gather: Iterator + Sized {
    /// Like `collect`.
    fn gather<C: Collection<Self::Item>>(mut self) -> C {
        let mut collection = C::empty();
        while let Some(item) = self.next()
            && collection.put(item)
        {}
        collection
    }
}

impl<I: Iterator> Gather for I {}

impl<T> Collection<T> for Vec<T> {
    fn empty() -> Self {
        Self::new()
    }

    fn put(&mut self, item: T) -> bool {
        self.push(item);
        true
    }
}

impl Collection<char> for String {
    fn empty() -> Self {
        Self::new()
    }

    fn put(&mut self, character: char) -> bool {
        self.push(character);
        true
    }
}

impl Collection<&str> for String {
    fn empty() -> Self {
        Self::new()
    }

    fn put(&mut self, text: &str) -> bool {
        self.push_str(text);
        true
    }
}

impl Collection<String> for String {
    fn empty() -> Self {
        Self::new()
    }

    fn put(&mut self, text: String) -> bool {
        self.push_str(&text);
        true
    }
}

impl<T, C: Collection<T>> Collection<Option<T>> for Option<C> {
    fn empty() -> Self {
        Some(C::empty())
    }

    fn put(&mut self, item: Option<T>) -> bool {
        if let (Some(collection), Some(item)) = (&mut *self, item) {
            return collection.put(item);
        }
        *self = None;
        false
    }
}

impl<T, E, C: Collection<T>> Collection<Result<T, E>> for Result<C, E> {
    fn empty() -> Self {
        Ok(C::empty())
    }

    fn put(&mut self, item: Result<T, E>) -> bool {
        let Ok(collection) = self else { return false };
        match item {
            Ok(item) => return collection.put(item),
            Err(error) => *self = Err(error),
        }
        false
    }
}
