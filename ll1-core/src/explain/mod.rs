//! Why a grammar does not compile, in the user's words, and how to mend it.
//!
//! `diagnose` turns a compile error into [`Finding`]s, which are data that tests can check. `wording` turns
//! each into a [`Report`]. Every search counts its steps, so the output is the same on every machine.

mod analysis;
mod causes;
mod classify;
mod counterexample;
mod diagnose;
mod dijkstra;
mod examples;
mod finding;
mod fix;
pub mod lexical;
mod lookup;
mod operators;
mod report;
mod sentences;
mod wording;
mod words;

pub use counterexample::MAX_SEARCH_STEPS;
pub use diagnose::{MAX_EXPLAINED, MAX_REPORTS};
pub use finding::*;
pub use fix::MAX_CHECKED_ITEMS;
pub use report::{MAX_MARKED, Mark, Place, Report};
pub use sentences::MAX_EXAMPLE_LENGTH;
pub use wording::listed;

use crate::compile::{CompileError, Compiled, Spec, unused_preferences};
use analysis::Analysis;

/// One report for each cause of a compile error, in the order of the rules.
pub fn explain(spec: &Spec, error: &CompileError) -> Vec<Report> {
    let analysis = Analysis::new(spec, error);
    let (findings, left_out) = diagnose::diagnose(&analysis, &error.problems);
    let names = wording::Names::new(&analysis);
    let mut reports: Vec<Report> = findings.iter().map(|finding| wording::report(&names, finding)).collect();
    if let Some(last) = reports.last_mut().filter(|_| left_out > 0) {
        last.line(format!(
            "note: at most {MAX_REPORTS} problems are shown; this grammar has {left_out} more"
        ));
    }
    reports
}

/// The facts behind each report of [`explain`].
pub fn findings(spec: &Spec, error: &CompileError) -> Vec<Finding> {
    diagnose::diagnose(&Analysis::new(spec, error), &error.problems).0
}

/// What is odd about a grammar that compiles.
pub fn warnings(spec: &Spec, compiled: &Compiled) -> Vec<Report> {
    let message =
        "this `#[prefer]` decides nothing: the alternative has no conflict to win, so remove the mark";
    let idle = unused_preferences(spec, compiled).into_iter();
    idle.map(|alternative| Report::new(Place::Alternative(alternative), message.to_owned())).collect()
}
