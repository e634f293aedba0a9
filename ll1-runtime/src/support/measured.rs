//! The values of typed recovery, in a grammar that asks where its items stand or how deep its values are.

use crate::Span;
use crate::cause::TooDeep;
use crate::error::Cause;
use crate::recovery::Build;
use alloc::boxed::Box;

/// A value, with what the typed parser would keep beside it.
pub struct Measured<V> {
    /// The value.
    pub value: V,
    /// Where it stands.
    pub span: Span,
    /// How many levels it has.
    pub depth: usize,
}

/// The span and the depth of the value for `request`. `levels` are the actions that add one, sorted.
pub fn measure<V>(
    request: &Build<'_, Measured<V>>,
    levels: &[u32],
    max_depth: usize,
) -> Result<(Span, usize), Cause> {
    let (span, depth) = match request {
        Build::Token { span, .. } | Build::Broken { span, .. } => (span, 0),
        Build::Action { id, inputs, span } => {
            let deepest = inputs.as_slice().iter().map(|input| input.depth).max().unwrap_or(0);
            (span, deepest + usize::from(levels.binary_search(id).is_ok()))
        }
    };
    if depth > max_depth { Err(Box::new(TooDeep(max_depth))) } else { Ok((*span, depth)) }
}

/// The span of an item that began before the token at `start`, and after which the last token ended at `end`.
/// An empty one stays inside its `alternative`.
#[inline]
pub fn item_span(alternative: Span, start: usize, end: usize) -> Span {
    let end = end.max(alternative.start);
    Span::new(start.min(end), end)
}
