//! The calls that one token decides, each at the start of the last.
//!
//! In most languages an operand lies under a rule for each level of precedence. Entering them all at once saves a
//! decision and a function for each. If the operand is that one token, they need no frames at all.

use super::flow::{Flow, Target};
use super::stretch::{beyond_empty, empty_production, is_general, is_node, rest_of_production, stretch};
use ll1_runtime::__private::format::{Call, NONE, Op, ParseTable};
use std::collections::BTreeSet;

/// The most terminals of one rule that get a chain.
const MAX_TERMINALS: usize = 4;

/// A production that starts with a call.
#[derive(Clone, Copy)]
pub struct Link {
    pub rule: u16,
    pub address: u32,
    pub call: Call,
}

/// The productions that a terminal leads through.
pub struct Chain {
    pub terminal: u16,
    pub links: Vec<Link>,
    pub operand: Option<Operand>,
}

/// How all rules of a chain end right after its terminal.
pub struct Operand {
    /// The instruction that matches it.
    pub address: u32,
    /// The next tokens on which they may not.
    pub continuations: BTreeSet<u16>,
    /// The rule and the alternative of each node, the outermost first.
    pub nodes: Vec<(u16, u16)>,
}

/// Those from `rule` on that save something. Only named tokens get one, since few operands start otherwise.
pub fn chains(table: &ParseTable<'_>, flow: &Flow, is_named: &[bool], rule: u16) -> Vec<Chain> {
    let chain = |terminal| {
        let start = |rule| {
            let production = table.production(table.row(rule).find(|it| it.0 == terminal)?.1?);
            (production.guard == NONE).then_some(production.address)
        };
        let link = |rule| {
            let [(address, Op::Call(call))] = stretch(table, start(rule)?)[..] else { return None };
            flow.direct.contains_key(&(Target::Rule(rule), address)).then_some(Link { rule, address, call })
        };
        let mut links = Vec::from_iter(std::iter::successors(link(rule), |last| link(last.call.rule)));
        let address = start(links.last()?.call.rule);
        let mut operands = (0..links.len()).filter(|&first| flow.returns_through_loop(links[first].rule));
        match operands.find_map(|first| Some((first, operand(table, &links[first..], address?)?))) {
            Some((0, operand)) => return Some(Chain { terminal, links, operand: Some(operand) }),
            Some((first, _)) => links.truncate(first),
            None => {}
        }
        (links.len() > 1).then_some(Chain { terminal, links, operand: None })
    };
    let terminals = table.row(rule).map(|(terminal, _)| terminal);
    terminals.filter(|&it| is_named[usize::from(it)]).take(MAX_TERMINALS).filter_map(chain).collect()
}

/// None unless all that follows the terminal at `address` can be empty, and makes only one node for each rule.
fn operand(table: &ParseTable<'_>, links: &[Link], address: u32) -> Option<Operand> {
    let Op::Match { terminal: 1.., .. } = table.op(address) else { return None };
    let (mut continuations, mut nodes, mut empty_slots) = (BTreeSet::new(), Vec::new(), 0_u16);
    let starts = [address].into_iter().chain(links.iter().rev().map(|link| link.address));
    for step @ (_, op) in starts.flat_map(|start| rest_of_production(table, start + 1)) {
        let actions = match op {
            Op::Return { .. } => continue,
            Op::Call(call) => {
                continuations.extend(beyond_empty(table, call.rule));
                empty_production(table, call)?
            }
            _ => vec![step],
        };
        for (_, op) in actions {
            let Op::Act(id) = op else { return None };
            let action = Some(table.action(id)).filter(|_| !is_general(table, id))?;
            empty_slots = (empty_slots + 1).checked_sub(action.inputs)?;
            if action.rule != NONE {
                nodes.insert(0, (empty_slots == 0).then_some((action.rule, action.detail))?);
            }
        }
    }
    let rules = links.iter().map(|link| link.rule).chain(links.last().map(|link| link.call.rule));
    let has_places = rules.filter(|&rule| is_node(table, rule)).count() == nodes.len();
    (has_places && empty_slots == 0).then_some(Operand { address, continuations, nodes })
}
