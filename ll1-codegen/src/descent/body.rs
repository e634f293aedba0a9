//! What `render` makes of a unit, and what a function or a part is built around.

use super::names::local;
use super::values::TypeId;
use proc_macro2::{Ident, TokenStream};
use std::collections::BTreeSet;

/// The pieces of a unit's function.
pub struct Body {
    /// The closures for its actions.
    pub declarations: TokenStream,
    /// The types that need a stack, named by `stack_name`.
    pub stacks: BTreeSet<TypeId>,
    pub statements: TokenStream,
}

pub fn stack_name(of: TypeId) -> Ident {
    local(format_args!("stack_{}", of.0))
}
