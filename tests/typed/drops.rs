//! However a parse ends, each pending value is dropped exactly once.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// For each value made, how often it was dropped.
type Ledger = RefCell<Vec<u8>>;

struct Counted<'a>(&'a Ledger, usize);

impl<'a> Counted<'a> {
    fn new(ledger: &'a Ledger) -> Self {
        ledger.borrow_mut().push(0);
        Self(ledger, ledger.borrow().len() - 1)
    }
}

impl Drop for Counted<'_> {
    fn drop(&mut self) {
        self.0.borrow_mut()[self.1] += 1;
    }
}

ll1::grammar! {
    #![max_depth(300)]
    context<'a> ledger: &'a Ledger;
    token LEAF: Counted<'a> = "x" => { Counted::new(ledger) };
    Value: Counted<'a> -> LEAF
        | "[" all:Value ** "," "]" => { all.into_iter().next().unwrap_or_else(|| Counted::new(ledger)) }
        | "<" LEAF _kept:(LEAF Value)+ ">" => { Counted::new(ledger) }
        | "fail" => { Err("as asked")? }
        | "panic" => { std::panic::resume_unwind(Box::new(())) }
        | #[left(1)] _left:Value "+" right:Value => { right }
        | error => { Counted::new(ledger) };
}

#[test]
fn each_value_is_dropped_once() {
    // Enough pending values to outgrow the inline buffers.
    let opening = "[x, x + <x x x x ".repeat(100);
    for (ending, is_sound) in
        [("x", true), ("fail", false), ("panic", false), ("?", false), (&"[".repeat(200), false)]
    {
        let input = format!("{opening}{ending}{}", ">]".repeat(100));
        let ledger = Ledger::default();
        let outcome = catch_unwind(AssertUnwindSafe(|| parse(&input, &ledger).is_ok()));
        assert_eq!(outcome.ok(), (ending != "panic").then_some(is_sound));
        let recovered = catch_unwind(AssertUnwindSafe(|| parse_recovering(&input, &ledger).1.is_empty()));
        assert_eq!(recovered.ok(), (ending != "panic").then_some(is_sound));
        let drops = ledger.into_inner();
        assert!(drops.len() > 600 && drops.iter().all(|&count| count == 1), "{ending}");
    }
}
