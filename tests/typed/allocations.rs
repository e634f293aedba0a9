//! A successful shallow parse allocates only its values.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: all the work is left to `System`.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations(work: impl FnOnce() -> bool) -> usize {
    let before = ALLOCATIONS.get();
    assert!(work());
    ALLOCATIONS.get() - before
}

ll1::grammar! {
    token NAME = "[a-z]+";
    Count: usize -> NAME => { 1 }
        | "[" all:Count ** "," "]" => { all.iter().sum() }
        | "(" Count ")"
        | #[left(1)] a:Count "+" b:Count => { a + b };
    pub Check -> NAME | "[" Check ** "," "]";
}

#[test]
fn only_values_are_allocated() {
    let nested = format!("{}a + b{}", "(".repeat(40), ")".repeat(40));
    assert_eq!(allocations(|| parse(&nested).is_ok()), 0);
    assert_eq!(allocations(|| parse("[a, [b, c, d, e, f, g, h, i, j], []]").is_ok()), 2);
    assert_eq!(allocations(|| parse_check("[a, [b, c], []]").is_ok()), 0);
}
