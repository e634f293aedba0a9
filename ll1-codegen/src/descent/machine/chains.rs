//! The calls that one token decides, each at the start of the last.
//!
//! In most languages an operand lies under a rule for each level of precedence. Entering them all at once saves a
//! decision and a function for each.

use super::flow::{Flow, Target};
use super::stretch::stretch;
use ll1_runtime::__private::format::{Call, NONE, Op, ParseTable};
use std::collections::BTreeMap;

/// A production that starts with a call.
#[derive(Clone, Copy)]
pub struct Link {
    pub rule: u16,
    pub address: u32,
    pub call: Call,
}

/// Some terminals, and the productions that they lead through.
pub struct Chain {
    pub terminals: Vec<u16>,
    pub links: Vec<Link>,
}

/// The most terminals of one rule that get a chain.
const MAX_TERMINALS: usize = 8;

/// Those from `rule` on that have several links. Only named tokens get one, since few operands start otherwise.
pub fn chains(table: &ParseTable<'_>, flow: &Flow, is_named: &[bool], rule: u16) -> Vec<Chain> {
    let mut chains = BTreeMap::new();
    let terminals = table.row(rule).map(|(terminal, _)| terminal);
    for terminal in terminals.filter(|&it| is_named[usize::from(it)]).take(MAX_TERMINALS) {
        let link = |rule| {
            let production = table.production(table.row(rule).find(|it| it.0 == terminal)?.1?);
            let [(address, Op::Call(call))] = stretch(table, production.address)[..] else { return None };
            let is_direct = flow.direct.contains_key(&(Target::Rule(rule), address));
            (is_direct && production.guard == NONE).then_some(Link { rule, address, call })
        };
        let links = Vec::from_iter(std::iter::successors(link(rule), |last| link(last.call.rule)));
        if links.len() > 1 {
            let key = Vec::from_iter(links.iter().map(|link| link.address));
            chains.entry(key).or_insert(Chain { terminals: Vec::new(), links }).terminals.push(terminal);
        }
    }
    chains.into_values().collect()
}
