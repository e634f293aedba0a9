//! A successful shallow parse allocates only its values, and an error costs little more than its input.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });
// The bytes in use since the last measurement began, and the most of those.
thread_local!(static BYTES: Cell<(isize, isize)> = const { Cell::new((0, 0)) });

fn add_bytes(change: isize) {
    let (used, most) = BYTES.get();
    BYTES.set((used + change, most.max(used + change)));
}

struct Counting;

// SAFETY: all the work is left to `System`.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        add_bytes(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        add_bytes(-(layout.size() as isize));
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

#[test]
fn an_error_deep_in_brackets_takes_little_more_memory_than_none() {
    ll1::grammar! {
        #![general]
        #![allow(ambiguous)]
        token NAME = "[a-z]+";
        Expr -> NAME | "(" Expr ")" | "(" NAME+ ")" "->" Expr | "(" NAME "." "." ")" Expr
            | #[left(1)] Expr ("+" | "-" | "*" | ".") Expr;
    }
    for depth in [5_000, 40_000] {
        let [valid, broken] = [("a", 0), ("a b", 1)].map(|(inner, errors)| {
            let input = ["(".repeat(depth), inner.into(), ")".repeat(depth)].concat();
            BYTES.set((0, 0));
            assert_eq!(parse_tree(&input).errors().len(), errors);
            BYTES.get().1
        });
        assert!(broken <= 3 * valid, "{broken} bytes against {valid} at a depth of {depth}");
    }
}
