//! Parses short sentences as the generated parser would, also with a grammar that still has conflicts.

mod chart;
mod derivations;
mod groupings;
mod predictor;

pub(super) use chart::Chart;
pub(super) use derivations::Tie;
pub(super) use groupings::{groupings, has_groups};
pub(super) use predictor::Predictor;
