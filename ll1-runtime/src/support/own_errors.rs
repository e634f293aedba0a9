//! Recovery in a grammar with `#![error(E)]`.
//!
//! `E` need not be `Send`, `'static` or even an error, so it cannot be the cause of an [`Error`]. It waits
//! here instead, and its index travels through recovery as the cause.

use crate::Error;
use crate::error::Cause;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::error::Error as _;
use core::fmt;

/// The errors that the actions of one parse gave.
pub struct OwnErrors<E>(Vec<Option<E>>);

#[derive(Debug)]
struct Index(usize);

impl fmt::Display for Index {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an action failed")
    }
}

impl core::error::Error for Index {}

impl<E> Default for OwnErrors<E> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

/// What `parse` gives, from what `build_values` has.
pub fn first_error_or<V, E>(value: Option<V>, errors: Vec<E>) -> Result<V, E> {
    errors.into_iter().next().map_or_else(|| Ok(value.expect("valid input has a value")), Err)
}

impl<E> OwnErrors<E> {
    /// Keeps an action's error, and gives the cause that stands for it.
    #[cold]
    pub fn keep(&mut self, error: E) -> Cause {
        self.0.push(Some(error));
        Box::new(Index(self.0.len() - 1))
    }

    /// The action's error that `error` stands for, or else what `convert` makes of it.
    pub fn restore(&mut self, error: Error, convert: impl FnOnce(Error) -> E) -> E {
        let index = error.source().and_then(|cause| cause.downcast_ref::<Index>());
        index.and_then(|index| self.0.get_mut(index.0)?.take()).unwrap_or_else(|| convert(error))
    }

    /// The same for each of `errors`.
    pub fn restore_all(mut self, errors: Vec<Error>, convert: impl Fn(Error) -> E) -> Vec<E> {
        errors.into_iter().map(|error| self.restore(error, &convert)).collect()
    }
}
