//! What end users see of an error: its line and column, its source line, and a file's encoding.

mod escaping;
mod files;
mod line_index;
mod places;
mod rendering;
mod summaries;

use ll1::{Error, Span};

/// An error whose message is `wrong`.
fn error_at(input: &str, start: usize, end: usize) -> Error {
    ll1::__private::action_error(input, Span::new(start, end), "wrong".into())
}
