//! Parsing on after an error.
//!
//! Each round, the parser may run ahead. Then a speculative parser finds the next error, and a survey notes what is open
//! there. The parser moves up to a little before it, and a strategy takes it past. Every round takes at least one token
//! or empties the stack, so recovery ends.

mod budget;
mod candidates;
mod change;
mod completion;
mod driver;
mod edits;
mod failures;
mod nesting;
mod output;
mod race;
mod repair;
mod resync;
mod routine;
mod values;

pub(crate) use completion::{Candidate, expected_at};
pub use driver::MAX_ERRORS;
pub use failures::Failures;
pub(crate) use nesting::Nesting;
pub(crate) use output::{Output, Slots, abandon};
pub(crate) use routine::Routine;
pub use routine::{Recovery, Remedy, Stuck};
pub use values::Build;

use crate::parser::{Outcome, Patch};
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
    loop {
        let origin = driver.keep_origin();
        if driver.uncharged(|driver| driver.output.run_ahead(&mut driver.parser)) {
            break;
        }
        let Some(failure) = driver.uncharged(|driver| driver.parser.find_failure()) else { break };
        let origin = origin.filter(|_| failure.outcome != Outcome::TooAmbiguous);
        driver.survey(origin.clone(), failure);
        if driver.is_hopeless(failure) {
            driver.give_up(failure);
            driver.write_edits();
            break;
        }
        match (&mut routine, origin) {
            (Some(routine), _) => driver.follow_routine(failure, *routine),
            (None, Some(origin)) => {
                let doubts = driver.doubts(origin.1.count, failure);
                driver.go_back_for(&doubts, origin);
                driver.repair(failure, &doubts);
            }
            (None, None) => driver.repair(failure, &[]),
        }
        driver.end_round();
    }
    driver.parser.machine.peeks_at_open_cells = true;
    driver.advance_to(usize::MAX, &Patch::NONE);
    // This does nothing unless an `until` function has changed its mind.
    driver.drop_rest();
    driver.output.set_valid_set(driver.parser.machine.valid_set);
    if driver.has_matched_error_rule {
        // That may have left the stack other than in a tree, and so led to other repairs.
        drop(driver);
        return run(table, entry_rule, source, None, &mut ());
    }
    cap(&mut driver.errors, source.input);
    driver.errors
}
