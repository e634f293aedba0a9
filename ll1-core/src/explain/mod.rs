//! Why a grammar does not compile, in the user's words, and how to mend it.
//!
//! `investigate` turns a refusal into [`Finding`]s, which are data that tests can check. `wording` turns
//! each into a [`Report`]. Every search counts its steps, so the output is the same on every machine.

mod causes;
mod classify;
mod examples;
mod finding;
mod fix;
mod investigate;
mod lockstep;
mod lookup;
mod report;
mod survey;
mod wording;

pub use finding::*;
pub use fix::MAX_CHECKED_ITEMS;
pub use investigate::{MAX_EXPLAINED, MAX_REPORTS};
pub use lockstep::MAX_SEARCH_STEPS;
pub use report::{MAX_MARKED, Mark, Place, Report};
pub use survey::MAX_EXAMPLE_LENGTH;

use crate::compile::{CompileError, Compiled, Spec, unused_preferences};
use survey::Survey;

/// One report for each cause of a refusal, in the order of the rules.
pub fn explain(spec: &Spec, refusal: &CompileError) -> Vec<Report> {
    let survey = Survey::new(spec, refusal);
    let (findings, left_out) = investigate::investigate(&survey, &refusal.problems);
    let names = wording::Names::new(&survey);
    let mut reports: Vec<Report> = findings.iter().map(|finding| wording::word(&names, finding)).collect();
    if let Some(last) = reports.last_mut().filter(|_| left_out > 0) {
        last.line(format!(
            "note: at most {MAX_REPORTS} problems are shown; this grammar has {left_out} more"
        ));
    }
    reports
}

/// The facts behind each report of [`explain`].
pub fn findings(spec: &Spec, refusal: &CompileError) -> Vec<Finding> {
    investigate::investigate(&Survey::new(spec, refusal), &refusal.problems).0
}

/// What is odd about a grammar that compiles.
pub fn warnings(spec: &Spec, compiled: &Compiled) -> Vec<Report> {
    let message =
        "this `#[prefer]` decides nothing: the alternative has no conflict to win, so remove the mark";
    let idle = unused_preferences(spec, compiled).into_iter();
    idle.map(|alternative| Report::new(Place::Alternative(alternative), message.to_owned())).collect()
}
