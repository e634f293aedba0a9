//! The rules whose child a token would be.

use super::{Parser, SpeculativeParser};
use crate::format::{Call, NONE, Op, ParseTable};
use alloc::vec;
use alloc::vec::Vec;

/// The search follows a rewritten rule for this many symbols after the token.
const MAX_SYMBOLS: u16 = 16;

impl Parser<'_> {
    /// Those of the token that `speculative` has just matched, in any reading, in the order of the grammar.
    pub(super) fn homes_of_last(&self, speculative: &SpeculativeParser) -> Vec<u16> {
        let mut addresses = Vec::new();
        match self.gll.as_ref().filter(|_| speculative.is_in_gll()) {
            Some(gll) => gll.visit_frames(speculative, &mut |address| {
                addresses.push(address);
                false
            }),
            None => addresses.push(speculative.machine.top.address),
        }
        let mut rules = Vec::from_iter(addresses.into_iter().flat_map(|address| self.table.homes(address)));
        rules.sort_unstable();
        rules.dedup();
        rules
    }
}

impl ParseTable<'_> {
    /// A rewrite moves a token into the rule that reaches it first, so this looks ahead for the actions that take its slot.
    fn homes(&self, address: u32) -> Vec<u16> {
        // Each way has its address, the slots above the token's, and whether its end is that of the token's production.
        let (mut rules, mut pending, mut seen) = (Vec::new(), vec![(address, 0, true)], Vec::new());
        while let Some(way @ (address, above, is_last)) = pending.pop() {
            let Err(place) = seen.binary_search(&way) else { continue };
            seen.insert(place, way);
            let above = match self.op(address) {
                Op::Return { head, .. } => {
                    rules.extend((is_last && head != NONE).then(|| self.rule(head).owner));
                    continue;
                }
                Op::Act(id) => match self.action(id) {
                    action if action.delay > above => above,
                    action if action.delay + action.inputs <= above => above + 1 - action.inputs,
                    action if action.rule == NONE => action.delay,
                    action => {
                        rules.push(action.rule);
                        continue;
                    }
                },
                Op::Call(call) if !self.is_user_rule(call.rule) => {
                    let own = (0..self.production_count()).filter(|&it| self.head(it).0 == call.rule);
                    let is_tail = call.has(Call::IS_LAST);
                    pending.extend(own.map(|it| (self.production(it).address, above, is_last && is_tail)));
                    if is_tail {
                        continue;
                    }
                    above
                }
                op => above + u16::from(op.symbol().is_some()),
            };
            pending.push((address + 1, above.min(MAX_SYMBOLS), is_last));
        }
        rules
    }
}
