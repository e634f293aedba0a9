//! Parses short sentences as the generated parser would, also with a grammar that still has conflicts.

mod chart;
mod groupings;
mod predictor;
mod readings;

pub(super) use chart::Chart;
pub(super) use groupings::{groupings, has_groups};
pub(super) use predictor::Predictor;
pub(super) use readings::Tie;
