//! Names for types that nobody wrote down.
//!
//! A group's action has no declared type. Generated code gives it a *phantom*, a value that stands for
//! the type, and ties both the action and its consumers to that. Each action is then checked once,
//! after those that feed it, however the parser's own code is ordered.

use alloc::vec::Vec;
use core::marker::PhantomData;

/// Stands for the type `T`, exactly.
pub type Phantom<T> = PhantomData<fn(T) -> T>;

/// The phantom of a type that is yet to be inferred, or of a given one.
#[inline]
pub fn phantom<T>() -> Phantom<T> {
    PhantomData
}

/// The phantom of what a closure returns. The closure is not called.
#[inline]
pub fn returned_by<T>(_: impl FnOnce() -> T) -> Phantom<T> {
    PhantomData
}

/// The phantom of `Option<T>`.
#[inline]
pub fn option_of<T>(_: Phantom<T>) -> Phantom<Option<T>> {
    PhantomData
}

/// The phantom of `Vec<T>`.
#[inline]
pub fn list_of<T>(_: Phantom<T>) -> Phantom<Vec<T>> {
    PhantomData
}

/// An expression of type `T`, for code that never runs.
pub fn never<T>(_: Phantom<T>) -> T {
    unreachable!("this call exists only for type inference")
}

/// Gives back `value`, which must have the type of the phantom.
#[inline]
pub fn same_type<T>(_: Phantom<T>, value: T) -> T {
    value
}
