//! A rule's alternatives as the numbers of a `ChildAutomaton`: Thompson's construction, less its empty moves.

use ll1_core::TerminalId;
use ll1_core::compile::{Alternative, Count, Item, ItemKind, List, RuleSpec};
use ll1_runtime::__private::views::ChildAutomaton;
use std::collections::{HashMap, HashSet};

enum Node {
    End,
    Child {
        symbol: u32,
        item: u32,
        next: usize,
    },
    /// Goes on to any of these, the preferred first.
    Fork(Vec<usize>),
}

const END: usize = 0;

struct Nfa {
    nodes: Vec<Node>,
}

pub fn encode(rule: &RuleSpec) -> Vec<u32> {
    let mut nfa = Nfa { nodes: vec![Node::End] };
    let mut starts: Vec<usize> = rule.alternatives.iter().map(|it| nfa.sequence(&it.items, END)).collect();
    // Nodes count the `error` alternative too, though none stands for it.
    if let Some(place) = rule.error_alternative {
        starts.insert(place.min(starts.len()), END);
    }
    let mut numbers = vec![0; starts.len()];
    let mut offsets = HashMap::new();
    // Each is a node, and the place in `numbers` that must lead to its state.
    let mut pending: Vec<(usize, usize)> = starts.into_iter().zip(0..).collect();
    while let Some((node, place)) = pending.pop() {
        numbers[place] = *offsets.entry(node).or_insert_with(|| {
            let offset = numbers.len();
            numbers.extend([0, 0]);
            for reached in nfa.closure(node) {
                if let Node::Child { symbol, item, next } = nfa.nodes[reached] {
                    numbers[offset + 1] += 1;
                    numbers.extend([symbol, item, 0]);
                    pending.push((next, numbers.len() - 1));
                } else if reached == END {
                    numbers[offset] = 1;
                }
            }
            offset as u32
        });
    }
    numbers
}

impl Nfa {
    fn push(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// Adds the nodes that match `items` and then go to `next`. Gives the first of them.
    fn sequence(&mut self, items: &[Item], next: usize) -> usize {
        items.iter().rev().fold(next, |next, item| self.item(item, next))
    }

    fn item(&mut self, Item { id, kind }: &Item, next: usize) -> usize {
        let child = |symbol: u32| Node::Child { symbol, item: id.index() as u32, next };
        let node = match kind {
            ItemKind::Terminal(TerminalId::END) | ItemKind::Test(_) => return next,
            ItemKind::Terminal(terminal) => child(terminal.index() as u32),
            ItemKind::Rule(rule) => child(ChildAutomaton::RULE + rule.index() as u32),
            ItemKind::Group(alternatives) => {
                let mut alternatives: Vec<&Alternative> = alternatives.iter().collect();
                alternatives.sort_by_key(|alternative| !alternative.preferred);
                Node::Fork(alternatives.iter().map(|it| self.sequence(&it.items, next)).collect())
            }
            ItemKind::Optional(inner) => Node::Fork(vec![self.item(inner, next), next]),
            ItemKind::List(list) => return self.list(list, next),
        };
        self.push(node)
    }

    fn list(&mut self, list: &List, next: usize) -> usize {
        let or_leave = |onward| Node::Fork(if list.lazy { vec![next, onward] } else { vec![onward, next] });
        if let Some(Count { least, most }) = list.count {
            let mut rest = match most {
                Some(_) => next,
                None => self.list(&List { count: None, at_least_one: false, ..list.clone() }, next),
            };
            for index in (0..most.unwrap_or(least)).rev() {
                rest = self.item(&list.element, rest);
                rest = if index < least { rest } else { self.push(or_leave(rest)) };
            }
            return rest;
        }
        let after_element = self.push(Node::End);
        let element = self.item(&list.element, after_element);
        let optional_element = self.push(or_leave(element));
        let again = match &list.separator {
            Some(separator) => self.item(separator, if list.trailing { optional_element } else { element }),
            None => element,
        };
        self.nodes[after_element] = or_leave(again);
        if list.at_least_one { element } else { optional_element }
    }

    /// The nodes that `start` leads to with no child, the preferred first.
    fn closure(&self, start: usize) -> Vec<usize> {
        let (mut reached, mut seen, mut pending) = (Vec::new(), HashSet::new(), vec![start]);
        while let Some(node) = pending.pop() {
            match &self.nodes[node] {
                _ if !seen.insert(node) => {}
                Node::Fork(targets) => pending.extend(targets.iter().rev()),
                _ => reached.push(node),
            }
        }
        reached
    }
}
