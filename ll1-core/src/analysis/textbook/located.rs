//! A grammar with the places of its parts.

use crate::{Grammar, ProductionId, Span};

/// A grammar, and where its parts stand in the text that it was read from.
#[derive(Clone, Debug)]
pub struct Located {
    /// Rules are numbered in the order of their first heads, terminals in the order of first use.
    pub grammar: Grammar,
    /// By `RuleId`: its first head.
    pub heads: Vec<Span>,
    /// By `TerminalId`: its first use. The end of input has an empty span.
    pub terminals: Vec<Span>,
    /// By `RuleId`, then by alternative.
    pub productions: Vec<Vec<LocatedProduction>>,
}

/// Where a production stands.
#[derive(Clone, Debug)]
pub struct LocatedProduction {
    /// Its body, without `#[prefer]`. If nothing is written, the arrow or bar before it.
    pub span: Span,
    /// Its `#[prefer]`.
    pub prefer: Option<Span>,
    /// One for each symbol of the body.
    pub symbols: Vec<Span>,
}

impl Located {
    /// Where this production stands.
    pub fn production(&self, id: ProductionId) -> &LocatedProduction {
        &self.productions[id.rule.index()][id.alternative]
    }
}
