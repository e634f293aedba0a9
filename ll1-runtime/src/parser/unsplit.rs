//! Stands in for `split` without the feature `lookahead-any`. No table then has an engine, so no fork splits.

#[derive(Default)]
pub(super) struct Graph {}

impl Graph {
    pub fn clear(&mut self) {}
}

#[derive(Clone, Default)]
pub(super) struct Split {}

impl Split {
    pub fn is_open(&self) -> bool {
        false
    }

    pub fn addresses(&self) -> impl Iterator<Item = u32> {
        core::iter::empty()
    }
}
