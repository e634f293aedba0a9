//! A PEG as a context-free grammar with checks, which takes all that the PEG does. Loops recur on the right.

use super::peg::{Atomicity, Peg, Variant};
use crate::import::class::Class;
use crate::import::expr::{Count, Expr};
use crate::import::regular::{Automata, Checks, Semantics, spelling};
use ll1_core::graph;
use regex_syntax::hir::ClassUnicode;
use std::collections::BTreeMap;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct NodeId(usize);

pub enum Kind {
    /// One character, of those in `first`.
    Step,
    Check(usize),
    Sequence(Vec<NodeId>),
    Choice(Vec<NodeId>),
}

pub struct Node {
    pub kind: Kind,
    pub is_nullable: bool,
    /// Whether a gap comes right before it, wherever it stands.
    pub follows_gap: bool,
    pub first: ClassUnicode,
    /// Greater than that of each node with which it can start.
    pub rank: usize,
    /// Each node that it stands in, and its position there.
    pub uses: Vec<(NodeId, usize)>,
}

/// The rule that an expression stands in. The gap has none.
pub type Owner = Option<Variant>;

pub struct Network {
    nodes: Vec<Node>,
    pub checks: Checks,
    pub roots: Vec<NodeId>,
    pub gap: NodeId,
    /// Any one character.
    pub any: NodeId,
    pub parts: BTreeMap<(Owner, Expr), NodeId>,
    /// For each `?`, `*` and `+`: the ways to take a further round, the next node last.
    pub rounds: BTreeMap<NodeId, Vec<Vec<NodeId>>>,
}

impl std::ops::Index<NodeId> for Network {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }
}

impl Network {
    pub fn new(peg: &mut Peg<'_>, roots: &[usize], automata: &mut Automata) -> Self {
        let network = Self {
            nodes: Vec::new(),
            checks: Checks::default(),
            roots: Vec::new(),
            gap: NodeId(0),
            any: NodeId(1),
            parts: BTreeMap::new(),
            rounds: BTreeMap::new(),
        };
        let mut builder = Builder { peg, automata, network, rules: BTreeMap::new(), open: Vec::new() };
        let gap = builder.add(Kind::Choice(Vec::new()), true);
        builder.add(Kind::Step, false);
        let skipped = builder.part(&builder.peg.gap(), None);
        builder.network.nodes[gap.0].kind = Kind::Choice(vec![skipped]);
        for &root in roots {
            let root = builder.rule(&builder.peg.rules[root].name, Atomicity::NonAtomic);
            builder.network.roots.push(root);
        }
        while let Some((variant, rule)) = builder.open.pop() {
            let body = builder.part(builder.peg.body(variant.rule), Some(variant));
            builder.network.nodes[rule.0].kind = Kind::Choice(vec![body]);
        }
        builder.network.link();
        builder.network
    }

    fn link(&mut self) {
        let mut corners = vec![Vec::new(); self.nodes.len()];
        for (index, corners) in corners.iter_mut().enumerate() {
            let (Kind::Sequence(parts) | Kind::Choice(parts)) = &self.nodes[index].kind else { continue };
            let (is_choice, mut leads) = (matches!(self.nodes[index].kind, Kind::Choice(_)), true);
            for (position, part) in parts.clone().into_iter().enumerate() {
                self.nodes[part.0].uses.push((NodeId(index), position));
                corners.extend(leads.then_some(part.0));
                leads &= is_choice || self[part].is_nullable;
            }
        }
        let (mut heads, mut exposed) =
            (vec![Vec::new(); self.nodes.len()], Vec::from_iter(self.roots.iter().map(|it| it.0)));
        for (index, node) in self.nodes.iter().enumerate() {
            for &(user, position) in &node.uses {
                match &self[user].kind {
                    Kind::Sequence(items) if position > 0 => {
                        exposed.extend((items[position - 1] != self.gap).then_some(index))
                    }
                    _ => heads[user.0].push(index),
                }
            }
        }
        let is_exposed = graph::reachable(&heads, exposed);
        for (rank, index) in graph::components(&corners).concat().into_iter().enumerate() {
            (self.nodes[index].rank, self.nodes[index].follows_gap) = (rank, !is_exposed[index]);
            if !matches!(self.nodes[index].kind, Kind::Step) {
                // In a cycle, a corner that is still to come starts with anything.
                let ranges = corners[index].iter().flat_map(|&it| self.nodes[it].first.iter().copied());
                self.nodes[index].first = ClassUnicode::new(ranges);
            }
        }
    }
}

struct Builder<'a, 'p> {
    peg: &'p mut Peg<'a>,
    automata: &'p mut Automata,
    network: Network,
    rules: BTreeMap<Variant, NodeId>,
    open: Vec<(Variant, NodeId)>,
}

impl Builder<'_, '_> {
    fn add(&mut self, kind: Kind, is_nullable: bool) -> NodeId {
        let first = Class::any().to_set();
        self.network.nodes.push(Node {
            kind,
            is_nullable,
            follows_gap: false,
            first,
            rank: 0,
            uses: Vec::new(),
        });
        NodeId(self.network.nodes.len() - 1)
    }

    fn sequence(&mut self, items: impl IntoIterator<Item = NodeId>) -> NodeId {
        let items = Vec::from_iter(items);
        let is_nullable = items.iter().all(|&it| self.network[it].is_nullable);
        self.add(Kind::Sequence(items), is_nullable)
    }

    fn rule(&mut self, name: &str, caller: Atomicity) -> NodeId {
        let variant = self.peg.variant(name, caller);
        if !self.rules.contains_key(&variant) {
            let rule = self.add(Kind::Choice(Vec::new()), self.peg.is_nullable(self.peg.body(variant.rule)));
            self.rules.insert(variant, rule);
            self.open.push((variant, rule));
        }
        self.rules[&variant]
    }

    /// Equal parts of a rule share a node.
    fn part(&mut self, expr: &Expr, owner: Owner) -> NodeId {
        let key = (owner, expr.clone());
        if let Some(&known) = self.network.parts.get(&key) {
            return known;
        }
        let atomicity = owner.map_or(Atomicity::Compound, |it| it.inside);
        let gap = (atomicity == Atomicity::NonAtomic).then_some(self.network.gap);
        let node = match expr {
            Expr::Name(name) => {
                let rule = self.rule(name, atomicity);
                self.sequence([rule])
            }
            Expr::Sequence(items) => {
                let items = items.iter().flat_map(|it| [gap, Some(self.part(it, owner))]).skip(1).flatten();
                let items = Vec::from_iter(items);
                self.sequence(items)
            }
            Expr::Choice(parts) => {
                let parts = parts.iter().map(|it| self.part(it, owner)).collect();
                self.add(Kind::Choice(parts), self.peg.is_nullable(expr))
            }
            Expr::Repeat(body, repetition) => {
                let exit = self.check(body, atomicity, false);
                let body = self.part(body, owner);
                self.repeat(body, repetition.count, gap, exit)
            }
            Expr::Test(operand, holds) => self.check(operand, atomicity, *holds),
            Expr::End => self.check(expr, atomicity, true),
            _ => {
                let steps = Vec::from_iter(spelling(expr).into_iter().map(|set| {
                    let step = self.add(Kind::Step, false);
                    self.network.nodes[step.0].first = set;
                    step
                }));
                self.sequence(steps)
            }
        };
        self.network.parts.insert(key, node);
        node
    }

    /// As `rounds` unrolls it.
    fn repeat(&mut self, body: NodeId, count: Count, gap: Option<NodeId>, exit: NodeId) -> NodeId {
        let (mut taken, mut rounds) = (body, vec![vec![body]]);
        if count != Count::Optional {
            let more = self.add(Kind::Choice(Vec::new()), true);
            let mut ways = vec![self.sequence(gap.into_iter().chain([body, more])), exit];
            ways.extend(gap.filter(|_| count == Count::Plus).map(|gap| self.sequence([gap, exit])));
            self.network.nodes[more.0].kind = Kind::Choice(ways);
            taken = self.sequence([body, more]);
            rounds.extend(gap.map(|gap| vec![body, gap]));
        }
        let whole =
            if count == Count::Plus { taken } else { self.add(Kind::Choice(vec![taken, exit]), true) };
        self.network.rounds.insert(whole, rounds);
        whole
    }

    /// It always holds if the operand is recursive, or has gaps, which make a large DFA.
    fn check(&mut self, operand: &Expr, atomicity: Atomicity, holds: bool) -> NodeId {
        let regular = self.peg.regular(operand, atomicity).filter(|it| !it.has_gaps);
        let Some(dfa) = regular.and_then(|it| self.automata.successes(&it.expr, Semantics::Peg)) else {
            return self.sequence([]);
        };
        let check = self.network.checks.add(if holds { dfa } else { dfa.complement() });
        self.add(Kind::Check(check), true)
    }
}
