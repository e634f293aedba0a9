//! Why a grammar does not compile, in the user's words, and how to fix it.
//!
//! `diagnose` turns a compile error into [`Finding`]s, which are data that tests can check: `examples` and
//! `counterexample` show a conflict, `fix` fixes it, and `loss` tells what that costs. `warnings` does the same for
//! a grammar that compiles. `wording` turns each into a [`Report`]. Every search counts its steps, so the output is
//! the same on every machine.

mod analysis;
mod budget;
mod causes;
mod classify;
mod counterexample;
mod diagnose;
mod dijkstra;
mod examples;
mod finding;
mod fix;
mod frontier;
mod index;
mod instances;
pub mod lexical;
mod lookup;
mod loss;
mod operators;
mod parsing;
mod report;
mod sentences;
mod summary;
mod warnings;
mod wording;

pub use counterexample::MAX_SEARCH_STEPS;
pub use diagnose::{MAX_EXPLAINED, MAX_SAMPLES};
pub use finding::*;
pub use fix::MAX_CHECKED_ITEMS;
pub use loss::MAX_LOSS_STEPS;
pub use report::{MAX_LABELS, Place, Report};
pub use sentences::MAX_EXAMPLE_LENGTH;
pub use warnings::*;
pub use wording::{brief, listed};

use crate::compile::{CompileError, Compiled, Spec, lower, unused_preferences};
use analysis::Analysis;
use std::collections::BTreeSet;

/// How many times as long as the macro `ll1 check` searches for input with two trees.
const THOROUGH_EFFORT: usize = 10;

/// One report for each cause of a compile error, in the order of the rules. Past [`MAX_EXPLAINED`] causes: a
/// summary, and a report with one label for each of a few.
pub fn explain(spec: &Spec, error: &CompileError) -> Vec<Report> {
    let analysis = Analysis::new(spec, error);
    let (findings, summary) = diagnose::diagnose(&analysis, error);
    let names = wording::Names::new(&analysis);
    let explained = findings.iter().filter(|finding| finding.effort != Effort::Brief);
    let reports = explained.map(|finding| wording::report(&names, finding)).collect();
    let mut reports = instances::merge_reports(&analysis, reports);
    if let Some(summary) = summary {
        reports.iter_mut().for_each(|report| report.related.clear());
        reports.insert(0, wording::summary(&names, &summary, &findings));
    }
    reports
}

/// The facts behind the reports of [`explain`].
pub fn findings(spec: &Spec, error: &CompileError) -> Vec<Finding> {
    diagnose::diagnose(&Analysis::new(spec, error), error).0
}

/// What is odd about a grammar that compiles.
pub fn warnings(spec: &Spec, compiled: &Compiled) -> Vec<Report> {
    warn(spec, compiled, Ambiguities { undecided: BTreeSet::new(), ..ambiguities(spec, compiled, 1) })
}

/// The same after a longer search for input with two trees, with a note where that search gives up.
pub fn thorough_warnings(spec: &Spec, compiled: &Compiled) -> Vec<Report> {
    warn(spec, compiled, ambiguities(spec, compiled, THOROUGH_EFFORT))
}

fn warn(spec: &Spec, compiled: &Compiled, Ambiguities { found, undecided }: Ambiguities) -> Vec<Report> {
    let unused = instances::unused_everywhere(spec, unused_preferences(spec, compiled));
    let mut reports: Vec<Report> = unused.into_iter().map(wording::unused_preference).collect();
    let unreachable = unreachable_parts(spec, compiled);
    if !unreachable.is_empty() || !found.is_empty() || !undecided.is_empty() {
        let lowered = lower(spec);
        let analysis = Analysis::of_lowered(spec, &lowered, &compiled.original_sets);
        let names = wording::Names::new(&analysis);
        let unreachable = unreachable.iter().map(|part| wording::unreachable(&names, part));
        let ambiguous = found.iter().map(|ambiguity| wording::ambiguous(&names, ambiguity));
        reports.extend(instances::merge_reports(&analysis, unreachable.chain(ambiguous).collect()));
        reports.extend(wording::undecided(&names, &undecided));
    }
    reports
}
