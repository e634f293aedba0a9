//! Which rules become functions.
//!
//! A rule outside any cycle is a plain function. The rules of a cycle share one function, in
//! which a call pushes a frame on an explicit stack and jumps. A rule that its function calls from only
//! one place needs no frame: it is compiled into that place, as helper rules always are.

use ll1_core::RuleId;
use ll1_core::compile::{ActionKind, RoleKind, Scheme, Step};
use ll1_core::graph;
use std::collections::BTreeSet;

/// How many functions may be on the native stack at once. The rules above that share one function.
const MAX_CALL_HEIGHT: usize = 32;

/// How many rules may be compiled into one another, which bounds the values that a frame saves.
const MAX_INLINE_DEPTH: usize = 8;

/// The rules of one generated function.
pub struct Unit {
    /// Those that other units or the user call.
    pub entries: Vec<RuleId>,
    /// Whether its rules call one another, through frames on an explicit stack.
    pub has_frames: bool,
}

#[derive(Clone, Copy, Default)]
pub struct RulePlan {
    pub unit: usize,
    pub is_recursive: bool,
    /// Whether it is compiled into its one caller.
    pub is_inlined: bool,
    /// Whether it is an operator rule that takes a level.
    pub takes_level: bool,
}

pub struct Plan {
    pub units: Vec<Unit>,
    rules: Vec<RulePlan>,
}

impl Plan {
    pub fn new(scheme: &Scheme, user_rules: usize, entries: &[RuleId]) -> Self {
        let mut rules = vec![RulePlan::default(); user_rules];
        let mut calls: Vec<Vec<usize>> =
            (0..user_rules).map(|rule| calls_of(scheme, RuleId::new(rule))).collect();
        let reachable = graph::reachable(&calls, entries.iter().map(|entry| entry.index()));
        calls
            .iter_mut()
            .zip(&reachable)
            .filter(|(_, reachable)| !**reachable)
            .for_each(|(calls, _)| calls.clear());
        for action in &scheme.actions {
            if let ActionKind::Level { rule, .. } = action.kind {
                rules[rule.index()].takes_level = true;
            }
        }

        let mut units = Vec::new();
        let mut heights = vec![0; user_rules];
        let mut tall_unit = None;
        let components = graph::components(&calls);
        for members in components.iter().filter(|members| reachable[members[0]]) {
            let is_recursive = graph::is_cycle(&calls, members);
            let callees = members.iter().flat_map(|&member| &calls[member]);
            let height = 1 + callees.map(|&callee| heights[callee]).max().unwrap_or(0);
            let mut add_unit = |has_frames| {
                units.push(Unit { entries: Vec::new(), has_frames });
                units.len() - 1
            };
            let unit = match height > MAX_CALL_HEIGHT {
                true => *tall_unit.get_or_insert_with(|| add_unit(true)),
                false => add_unit(is_recursive),
            };
            for &member in members {
                heights[member] = height;
                (rules[member].unit, rules[member].is_recursive) = (unit, is_recursive);
            }
        }

        let mut entered: BTreeSet<usize> = entries.iter().map(|entry| entry.index()).collect();
        let mut sites = vec![0; user_rules];
        for (caller, callees) in calls.iter().enumerate() {
            entered
                .extend(callees.iter().copied().filter(|&callee| rules[callee].unit != rules[caller].unit));
            for &callee in callees {
                sites[callee] += 1;
            }
        }
        for &rule in &entered {
            units[rules[rule].unit].entries.push(RuleId::new(rule));
        }
        // Every cycle has a rule that is entered or has two sites, so following the others always ends.
        let can_inline: Vec<bool> = (0..user_rules)
            .map(|rule| sites[rule] == 1 && !entered.contains(&rule) && !rules[rule].takes_level)
            .collect();
        let mut pending: Vec<(usize, usize)> =
            (0..user_rules).filter(|&rule| !can_inline[rule]).map(|rule| (rule, 0)).collect();
        while let Some((caller, depth)) = pending.pop() {
            for &callee in calls[caller].iter().filter(|&&callee| can_inline[callee]) {
                rules[callee].is_inlined = depth < MAX_INLINE_DEPTH;
                pending.push((callee, if depth < MAX_INLINE_DEPTH { depth + 1 } else { 0 }));
            }
        }
        Self { units, rules }
    }

    /// The plan for one of the user's rules.
    pub fn rule(&self, rule: RuleId) -> RulePlan {
        self.rules[rule.index()]
    }
}

/// The user's rules that `rule` and its helpers call, once for each place.
fn calls_of(scheme: &Scheme, rule: RuleId) -> Vec<usize> {
    let (mut calls, mut seen, mut pending) = (Vec::new(), BTreeSet::new(), vec![rule]);
    while let Some(rule) = pending.pop() {
        for production in scheme.grammar.alternatives(rule) {
            for (_, step) in scheme.steps(&production.body, 0) {
                let Step::Call { rule: callee, .. } = step else { continue };
                if scheme.role(callee).kind == RoleKind::Written {
                    calls.push(callee.index());
                } else if seen.insert(callee) {
                    pending.push(callee);
                }
            }
        }
    }
    calls
}
