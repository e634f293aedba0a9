//! What the types and actions of `#![ast]` stand on.

use alloc::vec::Vec;

/// Names a type of the user's inside the module `ast`. `super` would not reach one that is in a function.
pub trait Written<const INDEX: usize> {
    /// That type.
    type Type;
}

/// Moves `more` to the end of `list`, which is mostly empty.
#[inline]
pub fn append<T>(list: &mut Vec<T>, mut more: Vec<T>) {
    if list.is_empty() { *list = more } else { list.append(&mut more) }
}

/// Unoptimized, `Vec::clone` keeps room for five elements on the stack while it clones one.
pub fn clone_list<T: Clone>(list: &[T]) -> Vec<T> {
    let mut clones = Vec::with_capacity(list.len());
    for element in list {
        clones.push(element.clone());
    }
    clones
}
