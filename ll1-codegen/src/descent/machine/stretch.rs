//! The instructions that one function of the compiled machine runs in a row.

use ll1_runtime::__private::format::{Call, NONE, Op, ParseTable, RawRule};
use std::collections::{BTreeSet, HashMap};

/// Each call that a stretch runs past repeats some of the code after it.
const MAX_PASSED_CALLS: usize = 3;

/// Instructions with their addresses, up to a call or a return.
///
/// Options and lists are often empty. So a stretch makes such a call only on a token that needs it, and else runs the
/// actions of the empty production itself, and goes on.
pub fn stretch(table: &ParseTable<'_>, start: u32) -> Vec<(u32, Op)> {
    let (mut steps, mut passed) = (Vec::new(), 0);
    for (address, op) in rest_of_production(table, start) {
        steps.push((address, op));
        let Op::Call(call) = op else { continue };
        // The return after the call of an entry rule belongs to no production.
        let may_pass =
            passed < MAX_PASSED_CALLS && !matches!(table.op(address + 1), Op::Return { head: NONE, .. });
        let Some(actions) = empty_production(table, call).filter(|_| may_pass) else { break };
        steps.extend(actions);
        passed += 1;
    }
    steps
}

/// The instructions from `start` on, with the return that ends them.
pub fn rest_of_production<'a>(table: &'a ParseTable<'_>, start: u32) -> impl Iterator<Item = (u32, Op)> + 'a {
    std::iter::successors(Some((start, table.op(start))), |&(address, op)| {
        (!matches!(op, Op::Return { .. })).then(|| (address + 1, table.op(address + 1)))
    })
}

/// The terminals on which a nullable rule may take more than its empty production.
pub fn beyond_empty<'a>(table: &'a ParseTable<'_>, rule: u16) -> impl Iterator<Item = u16> + 'a {
    let empty = Some(table.rule(rule).exit_production);
    table.row(rule).filter(move |&(_, production)| production != empty).map(|(terminal, _)| terminal)
}

/// The callee's empty production, if that has only actions.
pub fn empty_production(table: &ParseTable<'_>, call: Call) -> Option<Vec<(u32, Op)>> {
    let rule = table.rule(call.rule);
    if !rule.has(RawRule::NULLABLE)
        || table.detour(call.rule).is_some_and(|detour| detour != rule.exit_production)
        || beyond_empty(table, call.rule).next().is_none()
    {
        return None;
    }
    let mut steps: Vec<_> =
        rest_of_production(table, table.production(rule.exit_production).address).collect();
    steps.pop();
    steps.iter().all(|(_, op)| matches!(op, Op::Act(_))).then_some(steps)
}

/// Whether this rule is certain to make a node that has a leaf.
pub fn is_node(table: &ParseTable<'_>, rule: u16) -> bool {
    table.is_user_rule(rule) && has_token(table, rule)
}

/// Whether every node of this rule has a token. The end of input makes no leaf.
pub fn has_token(table: &ParseTable<'_>, rule: u16) -> bool {
    !table.rule(rule).has(RawRule::NULLABLE)
        && table.row(rule).next().is_some_and(|(terminal, _)| terminal != 0)
}

/// Whether an action renames a token, or has slots above its own.
pub fn is_general(table: &ParseTable<'_>, id: u32) -> bool {
    let action = table.action(id);
    action.delay != 0 || action.as_name().is_some()
}

/// What a stretch does to the stack of slots, by the indices of its steps.
#[derive(Default)]
pub struct Slots {
    /// The steps whose slot would only be merged into the one below, and so is never pushed.
    pub needless: BTreeSet<usize>,
    /// For an action: how many slots that were really pushed it merges into its first, if any.
    pub merged: HashMap<usize, usize>,
    /// For a call that the stretch may run past: the steps of the empty slots on top.
    empty: HashMap<usize, Vec<usize>>,
}

impl Slots {
    pub fn new(table: &ParseTable<'_>, steps: &[(u32, Op)]) -> Self {
        // For each of the top slots: the step that has pushed it, unless something needs it to be there.
        let (mut slots, mut pushed, mut last_node) = (Self::default(), Vec::new(), None);
        for (index, &(_, op)) in steps.iter().enumerate() {
            match op {
                Op::Match { .. } => {
                    pushed.push(Some(index));
                    last_node = Some(index);
                }
                Op::Call(_) if index + 1 < steps.len() => {
                    let empty = pushed.iter().rev().take_while(|&&step| step > last_node).count();
                    pushed.drain(..pushed.len() - empty);
                    slots.empty.insert(index, pushed.iter().flatten().copied().collect());
                }
                Op::Act(id) if !is_general(table, id) => {
                    let action = table.action(id);
                    pushed.extend((action.inputs == 0).then_some(Some(index)));
                    for _ in 1..action.inputs {
                        match pushed.pop().flatten() {
                            Some(step) => _ = slots.needless.insert(step),
                            None => *slots.merged.entry(index).or_default() += 1,
                        }
                    }
                    if action.rule != NONE {
                        pushed.last_mut().into_iter().for_each(|first| *first = None);
                        last_node = Some(index);
                    }
                }
                _ => pushed.clear(),
            }
        }
        slots
    }

    /// The steps whose empty slots are pushed only if the call at `index` is made.
    pub fn owed(&self, index: usize) -> impl Iterator<Item = &usize> {
        self.empty[&index].iter().filter(|step| self.needless.contains(step))
    }
}
