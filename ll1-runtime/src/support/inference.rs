//! Names for types that nobody wrote down.
//!
//! A group's action has no declared type. Generated code gives it a *witness*, a value that stands for
//! the type, and ties both the action and its consumers to that. Each action is then checked once,
//! after those that feed it, however the parser's own code is ordered.

use alloc::vec::Vec;
use core::marker::PhantomData;

/// Stands for the type `T`, exactly.
pub type Witness<T> = PhantomData<fn(T) -> T>;

/// The witness of a type that is yet to be inferred, or of a given one.
#[inline]
pub fn witness<T>() -> Witness<T> {
    PhantomData
}

/// The witness of what a closure returns. The closure is not called.
#[inline]
pub fn returned_by<T>(_: impl FnOnce() -> T) -> Witness<T> {
    PhantomData
}

/// The witness of `Option<T>`.
#[inline]
pub fn option_of<T>(_: Witness<T>) -> Witness<Option<T>> {
    PhantomData
}

/// The witness of `Vec<T>`.
#[inline]
pub fn list_of<T>(_: Witness<T>) -> Witness<Vec<T>> {
    PhantomData
}

/// An expression of type `T`, for code that never runs.
pub fn never<T>(_: Witness<T>) -> T {
    unreachable!("this call exists only for type inference")
}

/// Gives back `value`, which must have the type of the witness.
#[inline]
pub fn same_type<T>(_: Witness<T>, value: T) -> T {
    value
}
