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
mod nearby;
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
pub(crate) use nearby::NEARBY;
pub(crate) use nesting::Nesting;
pub(crate) use output::{Output, Slots, abandon};
pub(crate) use routine::Routine;
pub use routine::{Recovery, Remedy, Stuck};
pub use values::Build;

use crate::parser::{Outcome, Parser, Patch, ValidRest};
use crate::{Error, RawInput, RawTable, Source};
use alloc::vec::Vec;
use driver::{Driver, cap};

/// Parses all of the input. With no `routine`, errors are repaired.
pub(crate) fn run(
    table: &RawTable<'_>,
    entry_rule: u16,
    source: Source<'_>,
    routine: Option<Routine<'_>>,
    output: &mut dyn Output,
) -> Vec<Error> {
    let mut driver = Driver::new(Parser::new(table, entry_rule, source), source.input, output);
    driver.pass_errors(routine);
    driver.parser.machine.dfa_horizon = usize::MAX;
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

/// Takes a parser past the last error, as [`run`] would. It may have started in the middle of the input, and then this
/// gives none if the text before that could make a difference.
pub(crate) fn pass_errors<'a>(
    parser: Parser<'a>,
    input: RawInput<'a>,
    valid_rest: &'a dyn ValidRest,
    output: &mut dyn Output,
) -> Option<(Parser<'a>, Vec<Error>)> {
    let mut driver = Driver::new(parser, input, output);
    driver.valid_rest = Some(valid_rest);
    let is_exact = driver.pass_errors(None) && driver.has_spent_little();
    cap(&mut driver.errors, input);
    is_exact.then_some((driver.parser, driver.errors))
}

impl Driver<'_, '_> {
    /// False if it has given up.
    fn pass_errors(&mut self, mut routine: Option<Routine<'_>>) -> bool {
        // Once a try has failed, the survey keeps up with the parser.
        let (mut tries_nearby, has_read_all) = (routine.is_none(), self.parser.cursor.count == 0);
        loop {
            let origin = self.keep_origin();
            if self.uncharged(|this| this.output.run_ahead(&mut this.parser)) {
                return true;
            }
            let Some(failure) = self.uncharged(|this| this.parser.find_failure()) else { return true };
            let origin = origin.filter(|_| failure.outcome != Outcome::TooAmbiguous);
            let is_hopeless = self.is_hopeless(failure);
            if tries_nearby
                && !is_hopeless
                && origin.as_ref().is_some_and(|it| self.repair_nearby(it, failure, !has_read_all))
            {
                continue;
            } else if !has_read_all {
                return false;
            }
            tries_nearby = false;
            self.survey(origin.clone(), failure);
            match (&mut routine, origin) {
                _ if is_hopeless => {
                    self.give_up(failure);
                    self.write_edits();
                    return false;
                }
                (Some(routine), _) => self.follow_routine(failure, *routine),
                (None, Some(origin)) => {
                    let doubts = self.doubts(origin.1.count, failure);
                    self.go_back_for(&doubts, origin);
                    self.repair(failure, &doubts);
                }
                (None, None) => self.repair(failure, &[]),
            }
            self.end_round().into_iter().for_each(|mending| self.survey_past(mending));
        }
    }
}
