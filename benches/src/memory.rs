//! An allocator that can count.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

/// What a call did to the heap.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    /// The bytes that its result holds.
    pub kept: isize,
    pub peak: isize,
}

thread_local! {
    /// None outside `usage`, so that timed code pays for one test and no more.
    static USAGE: Cell<Option<Usage>> = const { Cell::new(None) };
}

pub fn usage<T>(run: impl FnOnce() -> T) -> (T, Usage) {
    USAGE.set(Some(Usage::default()));
    let result = run();
    (result, USAGE.take().unwrap_or_default())
}

/// Stops glibc from handing memory back, so that no parser pays page faults for another's drop.
pub fn keep_heap() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        unsafe extern "C" {
            safe fn mallopt(parameter: i32, value: i32) -> i32;
        }
        const M_TRIM_THRESHOLD: i32 = -1;
        const M_MMAP_MAX: i32 = -4;
        mallopt(M_TRIM_THRESHOLD, i32::MAX);
        mallopt(M_MMAP_MAX, 0);
    }
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[inline]
fn count(old: usize, new: usize) {
    if let Some(Usage { kept, peak }) = USAGE.get() {
        let kept = kept + new as isize - old as isize;
        USAGE.set(Some(Usage { kept, peak: peak.max(kept) }));
    }
}

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(layout.size(), 0);
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(layout.size(), size);
        unsafe { System.realloc(pointer, layout, size) }
    }
}
