//! The run time of `ll1`, and the theory of top-down parsing as a library.
#![no_std]

extern crate alloc;
#[cfg(any(test, feature = "analysis"))]
#[macro_use]
extern crate std;

#[doc(hidden)]
pub mod runtime;
mod span;

pub use span::Span;

#[cfg(feature = "analysis")]
mod analysis;
#[cfg(feature = "analysis")]
pub use analysis::*;

#[cfg(feature = "analysis")]
#[doc(hidden)]
pub mod compile;
