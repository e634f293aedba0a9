//! Parsing on after an error.
//!
//! Each round, the parser may run ahead. Then a speculative parser finds the next error, the parser moves up to a little before it, and a strategy
//! takes it past. Every round takes at least one token or empties the stack, so recovery ends.

mod budget;
mod completion;
mod driver;
mod failures;
mod nesting;
mod output;
mod repair;
mod resync;
mod routine;
mod values;

pub(crate) use completion::expected_at;
pub use driver::MAX_ERRORS;
pub use failures::Failures;
pub(crate) use nesting::Nesting;
pub(crate) use output::{Output, Slots, abandon};
pub(crate) use routine::Routine;
pub use routine::{Recovery, Remedy, Stuck};
pub use values::Build;

use crate::parser::Patch;
use crate::{Error, RawTable, Source};
use alloc::vec::Vec;
use driver::{Driver, cap};

/// Parses all of the input. With no `routine`, errors are repaired.
pub(crate) fn run(
    table: &RawTable<'_>,
    entry_rule: u16,
    source: Source<'_>,
    mut routine: Option<Routine<'_>>,
    output: &mut dyn Output,
) -> Vec<Error> {
    let mut driver = Driver::new(table, entry_rule, source, output);
    while !driver.uncharged(|driver| driver.output.run_ahead(&mut driver.parser)) {
        let Some(failure) = driver.uncharged(|driver| driver.parser.find_failure()) else { break };
        if driver.is_hopeless(failure) {
            driver.give_up(failure);
            break;
        }
        match &mut routine {
            Some(routine) => driver.follow_routine(failure, *routine),
            None => driver.repair(failure),
        }
    }
    driver.advance_to(usize::MAX, &Patch::NONE);
    // This does nothing unless an `until` function has changed its mind.
    driver.drop_rest();
    driver.output.set_valid_set(driver.parser.machine.valid_set);
    cap(&mut driver.errors, source.input);
    driver.errors
}
