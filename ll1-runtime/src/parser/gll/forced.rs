//! The moves of a lone reading that has no choice.
//!
//! Readings that all stand inside one call, such as a block, are a single reading until it returns. That needs no
//! expansions, and runs nearly as fast as the machine.

use super::expansion::Lookahead;
use super::graph::{Edge, Graph, Reading};
use super::log::Log;
use super::point::{Greed, Point};
use crate::format::{Choice, NONE, Op};
use alloc::vec::Vec;

/// From how many nodes it may return for one token. Longer ways are remembered by the full step.
const MAX_RETURNS: usize = 32;

/// The reading after the token, unless that takes the full step. `calls` is scratch space.
pub(super) fn take_token(
    graph: &mut Graph,
    Lookahead { table, kind, gap, peek, listener, sight, .. }: &mut Lookahead<'_, '_>,
    Reading { mut point, mut node, mut log, .. }: Reading,
    calls: &mut Vec<Point>,
) -> Option<Reading> {
    let mut returns = 0..MAX_RETURNS;
    calls.clear();
    loop {
        let op = (point != Point::IDLE).then(|| table.op(point.address));
        point.address = point.address.saturating_add(1);
        match op {
            Some(Op::Act(_)) => {}
            Some(Op::Test(test)) if table.passes(test, *kind, *gap as u16) => {}
            Some(Op::Match { terminal, valid_set }) if terminal == *kind && terminal != 0 => {
                for &point in &*calls {
                    graph.add_edge(Edge { point, node, log });
                    (node, log) = (graph.add_node(table, Greed::Greedy), Log::EMPTY);
                }
                return Some(Reading { point, valid_set, node, log });
            }
            Some(Op::Call(call)) => {
                let mut chosen = match table.decide(call.rule, *kind, peek) {
                    Choice::Take(production) => production,
                    Choice::Stuck => return None,
                    Choice::Open(row) => {
                        let Choice::Take(production) = table.narrow(row, *sight, peek) else { return None };
                        // No rival parts from it here, so its rank does not matter.
                        let decision = Log::decision(0, production - table.open_cell(row).first_production);
                        log = graph.logs.concat(log, decision);
                        production
                    }
                };
                calls.extend(
                    Some(Point::new(table, point.address, point.level)).filter(|&it| it != Point::IDLE),
                );
                point.level = if call.level == NONE { point.level } else { call.level };
                if table.production(chosen).guard < point.level {
                    chosen = table.rule(call.rule).exit_production;
                }
                listener.predict(call, chosen);
                point.address = table.production(chosen).address;
            }
            Some(Op::Return { .. }) | None => match calls.pop() {
                Some(caller) => point = caller,
                None => {
                    let edges = returns.next().map(|_| graph.edges(node)).filter(|it| it.len() == 1)?;
                    let caller = graph.edge(edges.start);
                    (point, node, log) = (caller.point, caller.node, graph.logs.concat(caller.log, log));
                }
            },
            _ => return None,
        }
    }
}
