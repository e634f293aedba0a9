//! The functions that match rules: one for each unit of the plan.

use super::generator::{ActionSite, Generator};
use super::parts::Parts;
use super::plan::{Plan, UnitKind};
use super::reader::TokenReader;
use super::{build, function, render};
use crate::model::Model;
use ll1_core::RuleId;
use ll1_core::compile::Compiled;
use proc_macro2::TokenStream;
use std::collections::HashSet;

/// The function for this rule would be larger than rustc can compile in good time.
pub struct TooLarge(pub RuleId);

impl TooLarge {
    pub fn message(&self, model: &Model) -> String {
        format!(
            "the typed parser for `{}` is too large: the limit is {} branches and calls in one rule\n\
             help: move some of its alternatives into rules of their own",
            model.spec.rules[self.0.index()].name,
            build::MAX_BLOCKS,
        )
    }
}

/// `used` gains the actions that they run.
pub fn functions(
    generator: &Generator,
    compiled: &Compiled,
    reader: &TokenReader,
    plan: &Plan,
    used: &mut HashSet<ActionSite>,
) -> Result<TokenStream, TooLarge> {
    let mut items = TokenStream::new();
    let parts = Parts { generator, plan };
    for (index, unit) in plan.units.iter().enumerate() {
        let cfg = build::build(generator, compiled, reader.open_cells, plan, index)
            .ok_or_else(|| TooLarge(plan.largest_rule(index)))?;
        let body = render::body(generator, reader, plan, unit, cfg, used);
        items.extend(match unit.kind {
            UnitKind::Part => parts.constructor(reader, index, body),
            _ => function::definition(generator, reader, plan, index, body),
        });
    }
    items.extend(parts.runner(reader));
    Ok(items)
}
