//! Public grammars in edition 2024, with no `std`, no `extern crate alloc`, and `ll1` under another name.
#![cfg_attr(not(test), no_std)]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, missing_debug_implementations, clippy::pedantic)]

use parsing::grammar;

include!("../../hygiene/grammars.rs");

#[test]
fn parses() {
    check();
}

/// This is a duplicate, and so an error, if anything links `std`.
#[cfg(not(test))]
#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
