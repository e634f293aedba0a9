//! `@L` and `@R` as code.
//!
//! Each lies at one end of the skipped text at its place. `@L` is the start of the symbol after it, and `@R` the end of
//! the one before. An empty rule lies at the next token. An empty symbol that is inlined spans the skipped text, unless it
//! is gone by then.

use super::plain::Symbol;
use super::syntax::{Edge, Item};
use super::translation::Translation;

/// The empty symbols that are looked past on each side.
const MAX_REACH: usize = 16;

#[derive(Clone)]
pub struct Location {
    pub code: String,
    /// Whether it is always lalrpop's.
    pub is_exact: bool,
}

/// A symbol beside the mark.
struct Neighbour<'a> {
    symbol: &'a Symbol,
    /// The variable for its span. A mark has none.
    span: Option<String>,
    can_be_empty: bool,
    /// Of an inlined symbol that can be empty. Only the last of a side may have none.
    rank: Option<usize>,
}

impl Translation<'_> {
    pub fn span_of(&self, index: usize) -> String {
        self.namer.unused(&format!("at{index}"))
    }

    /// Of a span that is not empty, or else that edge of the nearest token.
    pub fn edge(&self, edge: Edge, span: &str, can_be_empty: bool) -> String {
        let edge = ["start", "end"][edge as usize];
        match can_be_empty || self.counts_tokens() {
            true => format!("{}.{edge}({span})", self.context.source),
            false => format!("{span}.{edge}"),
        }
    }

    /// `@L` or `@R` in the mark at `index`.
    pub fn locate(&self, items: &[Item<Symbol>], is_inlined: bool, index: usize, edge: Edge) -> Location {
        let (before, after) = (self.side(items, (0..index).rev()), self.side(items, index + 1..items.len()));
        let own = self.order.rank(&items[index].symbol);
        let is_later = |it: &Neighbour<'_>, rank| it.rank > rank;
        let is_open = |side: &[Neighbour<'_>]| side.iter().all(|it| it.rank.is_some());
        // An inlined alternative that is empty as a whole has the places of the one around it.
        let mut is_exact = before.len().max(after.len()) < MAX_REACH
            && !(is_inlined && is_open(&before) && is_open(&after))
            && !before
                .iter()
                .chain(&after)
                .any(|it| it.rank.is_some() && self.empties.holds_empty_rule(it.symbol));
        let Some(previous) = before.iter().find(|it| it.span.is_some()) else {
            return Location {
                code: self.edge(Edge::Start, "span", after.iter().all(|it| it.can_be_empty)),
                is_exact,
            };
        };
        let edge_of =
            |edge, it: &Neighbour<'_>| self.edge(edge, it.span.as_deref().unwrap_or("span"), it.can_be_empty);
        let next = after.iter().find(|it| it.span.is_some());
        let mut start = None;
        let mut turn = before.iter().all(|it| it.can_be_empty).then_some(before.len() - 1);
        if edge == Edge::Start {
            let stop = after.iter().position(|it| is_later(it, own));
            if let Some(next) = next.filter(|_| stop.is_none() && !is_open(&after)) {
                return Location { code: edge_of(Edge::Start, next), is_exact };
            }
            is_exact &= stop.is_none_or(|stop| !before.iter().any(|it| is_later(it, after[stop].rank)));
            start = next.map(|next| {
                (&after[..stop.map_or(after.len(), |stop| stop + 1)], edge_of(Edge::Start, next))
            });
        } else if let Some((stop, next)) = before.iter().position(|it| is_later(it, own)).zip(next) {
            is_exact &= !is_open(&after) && !after.iter().any(|it| is_later(it, before[stop].rank));
            if before[..=stop].iter().all(|it| it.span.is_none()) {
                return Location { code: edge_of(Edge::Start, next), is_exact };
            }
            turn = Some(stop);
        }
        is_exact &= !before.iter().any(|it| self.empties.can_end_with_empty_rule(it.symbol));
        let mut code = match (next, turn) {
            (None, None) => self.edge(Edge::End, "span", false),
            _ => edge_of(Edge::End, previous),
        };
        if let Some(turn) = turn {
            code = if_empty(&before[..=turn], edge_of(Edge::Start, previous), &code);
        }
        if let Some((run, start)) = start {
            code = if_empty(run, code, &start);
        }
        Location { code, is_exact }
    }

    /// Up to the first that is always there.
    fn side<'s>(
        &self,
        items: &'s [Item<Symbol>],
        indices: impl Iterator<Item = usize>,
    ) -> Vec<Neighbour<'s>> {
        let mut side: Vec<Neighbour<'_>> = Vec::new();
        for index in indices.take(MAX_REACH) {
            let symbol = &items[index].symbol;
            let can_be_empty = self.empties.is_nullable(symbol);
            let rank = self.order.rank(symbol).filter(|_| can_be_empty);
            let span = (!self.empties.is_mark(symbol)).then(|| self.span_of(index));
            side.push(Neighbour { symbol, span, can_be_empty, rank });
            if rank.is_none() {
                break;
            }
        }
        side
    }
}

fn if_empty(run: &[Neighbour<'_>], then: String, otherwise: &str) -> String {
    let tests = Vec::from_iter(run.iter().filter_map(|it| Some(format!("{}.is_empty()", it.span.as_ref()?))));
    if tests.is_empty() {
        then
    } else {
        format!("if {} {{ {then} }} else {{ {otherwise} }}", tests.join(" && "))
    }
}
