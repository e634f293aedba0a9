//! The stack that holds pending values in place of the native one.
//!
//! Its first entries lie in a buffer of the caller's, so a shallow parse allocates nothing for it. A safe
//! type would have to ask on every push and pop which of the two places is in use.
#![allow(unsafe_code)]

use alloc::alloc::{Layout, alloc, dealloc, handle_alloc_error, realloc};
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr;

/// Its size does not depend on the user's types, so neither does the native stack that a parse needs.
const BUFFER_BYTES: usize = 1024;

/// A list of at least this many bytes takes over the stack's allocation rather than a copy.
const HAND_OVER_BYTES: usize = 16 * 1024;

/// Room for the first entries of a [`Stack`].
#[repr(align(16))]
pub struct Buffer(MaybeUninit<[u8; BUFFER_BYTES]>);

impl Buffer {
    /// An unused buffer.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[allow(clippy::new_without_default)]
    pub const fn new() -> Self {
        Self(MaybeUninit::uninit())
    }
}

/// A stack of `T`.
pub struct Stack<'buffer, T> {
    /// Aligned, with room for `capacity` entries, of which the first `length` are initialised. It is an
    /// allocation like a `Vec`'s exactly when `capacity` exceeds `INLINE`.
    entries: *mut T,
    length: usize,
    capacity: usize,
    owns: PhantomData<(&'buffer mut Buffer, T)>,
}

impl<'buffer, T> Stack<'buffer, T> {
    /// How many entries fit in the buffer.
    const INLINE: usize = match BUFFER_BYTES.checked_div(size_of::<T>()) {
        None => usize::MAX,
        Some(count) if align_of::<T>() <= align_of::<Buffer>() => count,
        Some(_) => 0,
    };

    /// An empty stack.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(buffer: &'buffer mut Buffer) -> Self {
        let fits = align_of::<T>() <= align_of::<Buffer>();
        let entries = if fits { buffer.0.as_mut_ptr().cast() } else { ptr::dangling_mut() };
        Self { entries, length: 0, capacity: Self::INLINE, owns: PhantomData }
    }

    /// An empty stack with no buffer, which can therefore be moved into a closure.
    #[inline]
    pub fn on_heap() -> Self {
        let capacity = if size_of::<T>() == 0 { Self::INLINE } else { 0 };
        Self { entries: ptr::dangling_mut(), length: 0, capacity, owns: PhantomData }
    }

    /// How many entries it holds.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn height(&self) -> usize {
        self.length
    }

    /// Puts `value` on top.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, value: T) {
        if self.length == self.capacity {
            // SAFETY: the fields describe a full stack of `T`.
            let grown = unsafe { grow(self.entries.cast(), self.capacity, Self::INLINE, Layout::new::<T>()) };
            (self.entries, self.capacity) = (grown.0.cast(), grown.1);
        }
        // SAFETY: `length` is below `capacity`.
        unsafe { self.entries.add(self.length).write(value) };
        self.length += 1;
    }

    /// Takes the top entry.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self) -> Option<T> {
        if self.length == 0 {
            return None;
        }
        self.length -= 1;
        // SAFETY: the entry was initialised, and is no longer counted.
        Some(unsafe { self.entries.add(self.length).read() })
    }

    /// Takes the entries above `height`. A list built this way is allocated once, at its exact size.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn split_off(&mut self, height: usize) -> Vec<T> {
        let count = self.length.saturating_sub(height);
        self.length -= count;
        let is_most_of_the_heap =
            self.length == 0 && self.capacity > Self::INLINE && count >= self.capacity / 2;
        if count * size_of::<T>() >= HAND_OVER_BYTES && is_most_of_the_heap {
            let entries = core::mem::replace(&mut self.entries, ptr::dangling_mut());
            // SAFETY: the allocation has a `Vec`'s layout, and the stack gives it up.
            return unsafe { Vec::from_raw_parts(entries, count, core::mem::take(&mut self.capacity)) };
        }
        // SAFETY: these entries were initialised, and are no longer counted.
        unsafe { move_to_list(self.entries.add(self.length), count) }
    }
}

impl<T> Drop for Stack<'_, T> {
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drop(&mut self) {
        if self.length > 0 || self.capacity > Self::INLINE {
            // SAFETY: the fields describe the stack, which is not used again.
            unsafe { release(self.entries, self.length, self.capacity) };
        }
    }
}

// These take a stack's fields rather than its address, which lets the fields live in registers.

/// # Safety
/// `entries` holds `count` values, which the caller gives up.
#[inline]
unsafe fn move_to_list<T>(entries: *const T, count: usize) -> Vec<T> {
    let mut list = Vec::with_capacity(count);
    // SAFETY: the list is new and has room for them.
    unsafe {
        ptr::copy_nonoverlapping(entries, list.as_mut_ptr(), count);
        list.set_len(count);
    }
    list
}

/// # Safety
/// The arguments are the fields of a stack that is not used again.
#[cold]
#[inline(never)]
unsafe fn release<T>(entries: *mut T, length: usize, capacity: usize) {
    /// Frees the memory even if a value's `Drop` panics.
    struct Allocation(*mut u8, Layout);
    impl Drop for Allocation {
        fn drop(&mut self) {
            // SAFETY: `grow` allocated it with this layout.
            unsafe { dealloc(self.0, self.1) };
        }
    }
    let _allocation = (capacity > Stack::<T>::INLINE)
        .then(|| Allocation(entries.cast(), array(Layout::new::<T>(), capacity)));
    // SAFETY: the first `length` entries are initialised.
    unsafe { ptr::slice_from_raw_parts_mut(entries, length).drop_in_place() };
}

/// Moves a full stack to a larger allocation, and gives that with its capacity.
///
/// # Safety
/// `entries` and `capacity` are the fields of a full stack, whose `INLINE` and `T` the others describe.
#[cold]
#[inline(never)]
unsafe fn grow(entries: *mut u8, capacity: usize, inline: usize, entry: Layout) -> (*mut u8, usize) {
    // Entries of no size never get this far: `inline` is `usize::MAX` for them, so this overflows.
    let larger = capacity.max(inline).max(2).checked_mul(2).expect("capacity overflow");
    let (old, new) = (array(entry, capacity), array(entry, larger));
    // SAFETY: `new` is not empty, and `entries` has the layout `old` if it is an allocation.
    unsafe {
        let grown = if capacity > inline { realloc(entries, old, new.size()) } else { alloc(new) };
        if grown.is_null() {
            handle_alloc_error(new);
        }
        if capacity <= inline {
            ptr::copy_nonoverlapping(entries, grown, old.size());
        }
        (grown, larger)
    }
}

fn array(entry: Layout, count: usize) -> Layout {
    let size = entry.size().checked_mul(count);
    size.and_then(|size| Layout::from_size_align(size, entry.align()).ok()).expect("capacity overflow")
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::rc::Rc;
    use core::fmt::Debug;

    fn behaves_like_a_vec<T: Clone + PartialEq + Debug>(make: impl Fn(usize) -> T) {
        compare_with_a_vec(Stack::new(&mut Buffer::new()), &make);
        compare_with_a_vec(Stack::on_heap(), &make);
        drop(Stack::<T>::on_heap());
    }

    /// Runs seeded operations on a stack and on a `Vec`, at sizes that cross every threshold.
    fn compare_with_a_vec<T: Clone + PartialEq + Debug>(mut stack: Stack<'_, T>, make: impl Fn(usize) -> T) {
        let mut model = Vec::new();
        let mut seed = 1_u64;
        for round in 0..120 {
            seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            for index in 0..(seed >> 33) as usize % (1 << (round % 13)) {
                stack.push(make(index));
                model.push(make(index));
            }
            assert_eq!(stack.height(), model.len());
            match round % 3 {
                0 => assert_eq!(stack.split_off(0), model.split_off(0)),
                1 => assert_eq!(stack.split_off(model.len() / 2), model.split_off(model.len() / 2)),
                _ => assert_eq!(stack.pop(), model.pop()),
            }
        }
        stack.push(make(0));
    }

    #[test]
    fn any_layout_of_entry_works() {
        #[derive(Clone, PartialEq, Debug)]
        #[repr(align(64))]
        struct Aligned(usize);
        #[derive(Clone, PartialEq, Debug)]
        #[repr(align(64))]
        struct EmptyAligned;
        behaves_like_a_vec(|index| index as u8);
        behaves_like_a_vec(|index| format!("{index}"));
        behaves_like_a_vec(|index| [index as u64; 130]);
        behaves_like_a_vec(Aligned);
        behaves_like_a_vec(|_| ());
        behaves_like_a_vec(|_| EmptyAligned);
    }

    #[test]
    fn every_entry_is_dropped_once() {
        let counted = Rc::new(());
        behaves_like_a_vec(|_| Rc::clone(&counted));
        assert_eq!(Rc::strong_count(&counted), 1);
    }
}
