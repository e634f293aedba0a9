//! An LL(1) parser generator in a macro.
#![no_std]

#[cfg(feature = "annotate-snippets")]
pub use ll1_core::Rendering;
#[doc(inline)]
pub use ll1_core::{
    Children, Error, ErrorKind, Kind, MAX_ERRORS, Move, Node, NodeKind, Prediction, Preorder, Recovery,
    Remedy, Run, Stuck, Table, Trace, Tree,
};
pub use ll1_core::{LexerError, LineIndex, Span};

/// Turns a grammar into a const table and a parser.
#[macro_export]
macro_rules! grammar {
    ($($body:tt)*) => { $crate::__private::expand! { [$crate] $($body)* } };
}

/// What generated code refers to. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub extern crate alloc;

    pub use ll1_core::runtime::*;
    pub use ll1_macros::expand;
}

#[cfg(doctest)]
#[doc = include_str!("../docs/notation.md")]
mod notation {}

#[cfg(doctest)]
#[doc = include_str!("../docs/errors.md")]
mod errors {}

#[cfg(doctest)]
#[doc = include_str!("../docs/toolbox.md")]
mod toolbox {}

#[cfg(doctest)]
#[doc = include_str!("../docs/conflicts.md")]
mod conflicts {}
