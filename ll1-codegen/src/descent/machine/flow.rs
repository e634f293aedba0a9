//! How control gets from one function of the compiled machine to the next.
//!
//! A function ends with a call or a return of the grammar. Where that cannot close a cycle, it calls the next function
//! itself. Otherwise it gives an address to the loop around all of them, which needs an *entry* for that address.

use super::stretch::{rest_of_production, stretch};
use crate::descent::structure::reverse_postorder;
use ll1_core::graph;
use ll1_runtime::__private::format::{Call, Op, ParseTable, RawRule};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// How many functions may be on the native stack at once, in a build that keeps tail calls.
const MAX_CALL_HEIGHT: usize = 32;

/// What a function stands for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Target {
    /// The choice of a production, and each one's first stretch.
    Rule(u16),
    /// The stretch that starts here.
    Address(u32),
}

/// The addresses that the productions of a rule can return to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Returns {
    Nowhere,
    Only(u32),
    Several,
}

pub struct Flow {
    /// By rule: the productions that it can take.
    pub productions: Vec<Vec<u16>>,
    /// Those that need a function.
    pub targets: BTreeSet<Target>,
    /// The calls and returns that run the next function themselves, by their own function and their address.
    pub direct: BTreeMap<(Target, u32), Target>,
    /// The entries at which a function starts.
    starts: BTreeSet<u32>,
    /// The entries at which a call waits that would close a cycle.
    pub waiting_calls: BTreeSet<u32>,
    /// How many instructions the entries have, with every function that they call counted each time.
    pub inlined_size: usize,
    /// By rule.
    returns: Vec<Returns>,
}

/// The calls in the production at `address`, with their own addresses.
fn calls<'a>(table: &'a ParseTable<'_>, address: u32) -> impl Iterator<Item = (u32, Call)> + 'a {
    let steps = rest_of_production(table, address);
    steps.filter_map(|(address, op)| if let Op::Call(call) = op { Some((address, call)) } else { None })
}

/// By rule: its productions, or just those in its row if one token always decides.
fn productions(table: &ParseTable<'_>) -> Vec<Vec<u16>> {
    let mut by_rule = vec![Vec::new(); table.rule_count().into()];
    for production in 0..table.production_count() {
        by_rule[usize::from(table.head(production).0)].push(production);
    }
    for (rule, productions) in (0..).zip(&mut by_rule) {
        let (raw, row) = (table.rule(rule), table.row(rule).map(|(_, production)| production));
        if let Some(mut taken) = row.collect::<Option<BTreeSet<u16>>>() {
            taken.extend(raw.has(RawRule::NULLABLE).then_some(raw.exit_production));
            taken.extend(table.detour(rule));
            productions.retain(|production| taken.contains(production));
        }
    }
    by_rule
}

/// All instructions of a function.
fn instructions(table: &ParseTable<'_>, productions: &[Vec<u16>], function: Target) -> Vec<(u32, Op)> {
    match function {
        Target::Address(address) => stretch(table, address),
        Target::Rule(rule) => productions[usize::from(rule)]
            .iter()
            .flat_map(|&it| stretch(table, table.production(it).address))
            .collect(),
    }
}

/// The calls of the rules that a parse can reach.
struct Calls {
    /// The address after each call that pushes a frame, with its callee.
    framed: Vec<(u32, u16)>,
    /// By rule: those that it calls last.
    last: Vec<Vec<usize>>,
}

impl Calls {
    fn new(table: &ParseTable<'_>, productions: &[Vec<u16>], roots: &[u16]) -> Self {
        let of_rule = |productions: &Vec<u16>| -> Vec<_> {
            productions.iter().flat_map(|&it| calls(table, table.production(it).address)).collect()
        };
        let all: Vec<Vec<(u32, Call)>> = productions.iter().map(of_rule).collect();
        let callees: Vec<Vec<usize>> =
            all.iter().map(|it| it.iter().map(|it| it.1.rule.into()).collect()).collect();
        let is_reached = graph::reachable(&callees, roots.iter().map(|&rule| rule.into()));
        let (mut framed, mut last) = (Vec::new(), vec![Vec::new(); all.len()]);
        for (rule, calls) in all.iter().enumerate().filter(|&(rule, _)| is_reached[rule]) {
            for &(address, call) in calls {
                match call.has(Call::IS_LAST) {
                    true => last[rule].push(call.rule.into()),
                    false => framed.push((address + 1, call.rule)),
                }
            }
        }
        Self { framed, last }
    }

    /// By rule. A rule that is called last returns wherever its caller does.
    fn returns(&self) -> Vec<Returns> {
        let mut returns = vec![Returns::Nowhere; self.last.len()];
        let mut pending: Vec<_> =
            self.framed.iter().map(|&(address, rule)| (usize::from(rule), Returns::Only(address))).collect();
        while let Some((rule, new)) = pending.pop() {
            if returns[rule] != new && returns[rule] != Returns::Several {
                returns[rule] = if returns[rule] == Returns::Nowhere { new } else { Returns::Several };
                pending.extend(self.last[rule].iter().map(|&callee| (callee, returns[rule])));
            }
        }
        returns
    }

    /// The addresses that these rules can return to.
    fn return_addresses(&self, rules: Vec<usize>) -> impl Iterator<Item = u32> {
        let leads_there = graph::reachable(&graph::reversed(&self.last), rules);
        self.framed.iter().filter(move |&&(_, rule)| leads_there[usize::from(rule)]).map(|it| it.0)
    }
}

impl Flow {
    pub fn new(table: &ParseTable<'_>) -> Self {
        let productions = productions(table);
        let roots: Vec<u16> =
            (0..table.rule_count()).filter(|&it| table.rule(it).has(RawRule::ENTRY)).collect();
        let calls = Calls::new(table, &productions, &roots);
        let returns = calls.returns();
        // The table starts with a call and a return for each rule.
        let mut starts: BTreeSet<u32> = roots.iter().map(|&rule| 2 * u32::from(rule)).collect();

        // Node 0 of the graph leads to every function that starts at an address.
        let addresses = starts.iter().copied().chain(calls.framed.iter().map(|it| it.0));
        let nodes: Vec<Target> =
            addresses.map(Target::Address).chain((0..table.rule_count()).map(Target::Rule)).collect();
        let indices: HashMap<Target, usize> = nodes.iter().copied().zip(1..).collect();
        let code: Vec<_> = nodes.iter().map(|&node| instructions(table, &productions, node)).collect();
        let next = |op| match op {
            Op::Call(call) => Some(Target::Rule(call.rule)),
            Op::Return { head, .. } => match returns[usize::from(head)] {
                Returns::Only(address) => Some(Target::Address(address)),
                _ => None,
            },
            _ => None,
        };
        let mut successors = vec![Vec::from_iter(1..=starts.len() + calls.framed.len())];
        successors
            .extend(code.iter().map(|it| it.iter().filter_map(|it| Some(indices[&next(it.1)?])).collect()));

        // In postorder, a function has its height before its callers, unless they close a cycle.
        let (mut heights, mut sizes) =
            (vec![MAX_CALL_HEIGHT; successors.len()], vec![0_usize; successors.len()]);
        let (mut direct, mut waiting_calls, mut returning) = (BTreeMap::new(), BTreeSet::new(), Vec::new());
        for node in reverse_postorder(&successors).into_iter().skip(1).rev() {
            let (mut height, mut size) = (1, code[node - 1].len());
            for &(address, op) in &code[node - 1] {
                match (next(op).filter(|next| heights[indices[next]] < MAX_CALL_HEIGHT), op) {
                    (Some(next), _) => {
                        direct.insert((nodes[node - 1], address), next);
                        height = height.max(heights[indices[&next]] + 1);
                        size = size.saturating_add(sizes[indices[&next]]);
                    }
                    (None, Op::Return { head, .. }) => returning.push(head.into()),
                    (None, Op::Call(_)) => _ = waiting_calls.insert(address),
                    _ => {}
                }
            }
            (heights[node], sizes[node]) = (height, size);
        }
        starts.extend(calls.return_addresses(returning));
        starts.retain(|address| !waiting_calls.contains(address));
        let callees = waiting_calls.iter().filter_map(|&address| match table.op(address) {
            Op::Call(call) => Some(Target::Rule(call.rule)),
            _ => None,
        });
        let entered: Vec<Target> = starts.iter().map(|&it| Target::Address(it)).chain(callees).collect();
        let inlined_size = entered.iter().map(|it| sizes[indices[it]]).fold(0, usize::saturating_add);
        let targets = direct.values().copied().chain(entered).collect();
        Self { productions, targets, direct, starts, waiting_calls, inlined_size, returns }
    }

    pub fn entries(&self) -> impl Iterator<Item = u32> {
        self.starts.union(&self.waiting_calls).copied()
    }

    /// Whether every address that `rule` can return to is an entry.
    pub fn returns_through_loop(&self, rule: u16) -> bool {
        self.returns[usize::from(rule)] == Returns::Several
    }

    /// Whether several places call it.
    pub fn is_shared(&self, target: Target) -> bool {
        self.direct.values().filter(|&&callee| callee == target).count() + usize::from(self.is_entry(target))
            > 1
    }

    pub fn is_entry(&self, target: Target) -> bool {
        match target {
            Target::Address(address) => self.starts.contains(&address),
            Target::Rule(_) => false,
        }
    }
}
