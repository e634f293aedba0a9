//! The parse table: its arrays, its printing, and what users see of it.

pub(crate) mod print;
pub(crate) mod raw;
#[cfg(any(feature = "__parsers", not(feature = "__compile")))]
mod view;

pub use raw::{RawTable, SECTIONS};
with_parsers! {
    pub use view::{Kind, Prediction, Table};
    pub(crate) use view::Tokens;
}
