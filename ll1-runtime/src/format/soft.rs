//! `#[soft]` keywords in a table.

use super::{Op, ParseTable, RawRule, RawSymbol};

impl ParseTable<'_> {
    /// The token in place of its helper for soft keywords, and any other symbol as it is.
    pub(crate) fn token_for_helper(&self, symbol: RawSymbol) -> RawSymbol {
        match symbol {
            RawSymbol::Rule(rule) if self.rule(rule).has(RawRule::NAME) => {
                let address = self.production(self.rule(rule).exit_production).address;
                self.op(address).symbol().unwrap_or(symbol)
            }
            _ => symbol,
        }
    }

    /// Whether the keyword that was matched just before `address` counts as a name.
    pub(crate) fn is_taken_as_name(&self, address: u32) -> bool {
        let mut actions = (address..).map_while(|address| match self.op(address) {
            Op::Act(id) => Some(self.action(id)),
            _ => None,
        });
        actions.any(|action| action.as_name().is_some() && action.delay == 0)
    }
}
