//! Which rules become functions.
//!
//! A rule outside any cycle is a plain function. The rules of a cycle share one function, in
//! which a call pushes a frame on an explicit stack and jumps. A rule that its function calls from only
//! one place needs no frame: it is compiled into that place, as helper rules always are.
//!
//! rustc's time grows with the square of a function's size. So a large cycle is cut into *parts*, which call one
//! another through a trampoline. The rules above it become parts too, so that a parse sets the parts up once.

use ll1_core::RuleId;
use ll1_core::compile::{ActionKind, RoleKind, Scheme, Step};
use ll1_core::graph;
use std::collections::{BTreeSet, HashSet};

/// How many functions may be on the native stack at once. The rules above that go into parts.
const MAX_CALL_HEIGHT: usize = 32;

/// How many rules may be compiled into one another, which bounds the values that a frame saves.
const MAX_INLINE_DEPTH: usize = 8;

/// The most steps and productions of a cycle that stays in one function, where calls are fastest.
const MAX_CYCLE_SIZE: usize = 2500;

/// A part takes no further rule once it has this many steps and productions.
const PART_SIZE: usize = 250;

/// The rules of one generated function.
pub struct Unit {
    pub kind: UnitKind,
    /// Those that other units or the user call, in order.
    pub entries: Vec<RuleId>,
    /// For a part: the rules of other parts that it calls, in order.
    pub remote_callees: Vec<RuleId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum UnitKind {
    /// One rule that is not recursive.
    Plain,
    /// All rules of a cycle.
    Cycle,
    Part,
}

impl Unit {
    /// Whether its rules call one another, through frames on an explicit stack.
    pub fn has_frames(&self) -> bool {
        self.kind != UnitKind::Plain
    }

    /// For a part: the entry at which it goes on when `callee` is done. Those follow the entries of its rules.
    pub fn return_entry(&self, callee: RuleId) -> usize {
        self.entries.len() + self.remote_callees.partition_point(|&other| other < callee)
    }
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
    /// The rules that the user can call.
    pub entries: Vec<RuleId>,
    rules: Vec<RulePlan>,
    sizes: Vec<usize>,
}

impl Plan {
    pub fn new(scheme: &Scheme, user_rules: usize, entries: &[RuleId]) -> Self {
        let mut rules = vec![RulePlan::default(); user_rules];
        let (mut calls, sizes): (Vec<Vec<usize>>, Vec<usize>) =
            (0..user_rules).map(|rule| calls_and_size(scheme, RuleId::new(rule))).unzip();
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
        // The part that is being filled, and its size so far.
        let (mut part, mut part_size) = (0, PART_SIZE);
        let components = graph::components(&calls);
        for members in components.iter().filter(|members| reachable[members[0]]) {
            let is_recursive = graph::is_cycle(&calls, members);
            let is_large =
                members.len() > 1 && members.iter().map(|&it| sizes[it]).sum::<usize>() > MAX_CYCLE_SIZE;
            let callees = members.iter().flat_map(|&member| &calls[member]);
            let below = callees.map(|&callee| heights[callee]).max().unwrap_or(0);
            let height = 1 + if is_large { MAX_CALL_HEIGHT } else { below };
            let mut add_unit = |kind| {
                units.push(Unit { kind, entries: Vec::new(), remote_callees: Vec::new() });
                units.len() - 1
            };
            let own_unit = (height <= MAX_CALL_HEIGHT)
                .then(|| add_unit(if is_recursive { UnitKind::Cycle } else { UnitKind::Plain }));
            // The members are in the order of a depth-first search, which keeps callers near their callees.
            for &member in members {
                let unit = own_unit.unwrap_or_else(|| {
                    if part_size >= PART_SIZE {
                        (part, part_size) = (add_unit(UnitKind::Part), 0);
                    }
                    part_size += sizes[member];
                    part
                });
                heights[member] = height;
                (rules[member].unit, rules[member].is_recursive) = (unit, is_recursive);
            }
        }

        let mut entered: BTreeSet<usize> = entries.iter().map(|entry| entry.index()).collect();
        let mut sites = vec![0; user_rules];
        for (caller, callees) in calls.iter().enumerate() {
            for &callee in callees {
                sites[callee] += 1;
                let (own, other) = (rules[caller].unit, rules[callee].unit);
                if own != other {
                    entered.insert(callee);
                    if units[other].kind == UnitKind::Part {
                        units[own].remote_callees.push(RuleId::new(callee));
                    }
                }
            }
        }
        for unit in &mut units {
            unit.remote_callees.sort();
            unit.remote_callees.dedup();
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
        Self { units, entries: entries.to_vec(), rules, sizes }
    }

    /// The plan for one of the user's rules.
    pub fn rule(&self, rule: RuleId) -> RulePlan {
        self.rules[rule.index()]
    }

    pub fn is_in_part(&self, rule: RuleId) -> bool {
        self.units[self.rule(rule).unit].kind == UnitKind::Part
    }

    pub fn largest_rule(&self, unit: usize) -> RuleId {
        let members = (0..self.rules.len()).filter(|&rule| self.rules[rule].unit == unit);
        members.max_by_key(|&rule| self.sizes[rule]).map_or(self.units[unit].entries[0], RuleId::new)
    }

    /// The place of `rule` among the entries of its unit.
    pub fn entry_index(&self, rule: RuleId) -> usize {
        self.units[self.rule(rule).unit].entries.partition_point(|&other| other < rule)
    }
}

/// The user's rules that `rule` and its helpers call, once for each place; and how many steps and productions
/// they have.
fn calls_and_size(scheme: &Scheme, rule: RuleId) -> (Vec<usize>, usize) {
    let mut size = 0;
    let (mut calls, mut seen, mut pending) = (Vec::new(), HashSet::new(), vec![rule]);
    while let Some(rule) = pending.pop() {
        for production in scheme.grammar.alternatives(rule) {
            size += 1 + production.body.len();
            for (_, step) in scheme.steps(&production.body, 0) {
                let Step::Call { rule: callee, .. } = step else { continue };
                if scheme.role(callee).kind == RoleKind::Written {
                    calls.push(callee.index());
                } else if !matches!(scheme.role(callee).kind, RoleKind::Name(_)) && seen.insert(callee) {
                    pending.push(callee);
                }
            }
        }
    }
    (calls, size)
}
