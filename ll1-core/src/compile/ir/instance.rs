//! What is left of a rule with parameters, a *template*, once each use of it is an ordinary rule.

use super::{ItemId, ItemKind};
use std::collections::BTreeMap;

/// One use of a template, such as `List<Expr>`. Only messages and the names of variants look at this.
#[derive(Clone, Debug)]
pub struct Instance {
    /// Such as `List`.
    pub template: String,
    /// Such as `List<X>`.
    pub head: String,
    /// Each is a terminal, or a rule with a lower id.
    pub arguments: Vec<ItemKind>,
    /// How each symbol of the body is written in the template.
    pub written: BTreeMap<ItemId, String>,
}
