//! Rewrites: each gives a new grammar for the same language.
//!
//! Terminals keep their ids. New rules are named after the rule that they come from, such as `E'`.

#[cfg(feature = "toolbox")]
mod cnf;
#[cfg(feature = "toolbox")]
mod epsilon;
mod hidden_recursion;
mod left_factor;
mod left_recursion;
mod limit;
#[cfg(feature = "toolbox")]
mod units;
mod useless;

#[cfg(feature = "toolbox")]
pub(crate) use cnf::binarize;
#[cfg(feature = "toolbox")]
pub use cnf::chomsky_normal_form;
#[cfg(feature = "toolbox")]
pub use epsilon::remove_epsilon;
pub use left_factor::left_factor;
pub use left_recursion::eliminate_left_recursion;
pub use limit::{RewriteError, SIZE_LIMIT};
#[cfg(feature = "toolbox")]
pub use units::remove_units;
pub use useless::remove_useless;

pub(crate) use hidden_recursion::{RecursionObstacle, corner, recursion_obstacle};
pub(crate) use left_factor::{common_prefix, split_off_prefix};
pub(crate) use left_recursion::{Order, goals, left_corner_transform};
pub(crate) use limit::Budget;
pub(crate) use useless::select;
