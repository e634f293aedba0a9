//! Finds the child of a node that has the label `name`.

use ll1_core::compile::{Item, ItemId, ItemKind, Spec};
use ll1_core::{RuleId, Symbol, TerminalId};
use ll1_runtime::{Node, NodeKind};
use std::collections::BTreeMap;

/// By a rule and the index of its alternative.
pub struct Outline(BTreeMap<(RuleId, usize), Name>);

/// Which of the children that could be the labelled item is that item.
struct Name {
    symbols: Vec<Symbol>,
    /// How many such children are certain to come before it, or else after it.
    others: usize,
    counts_from_back: bool,
}

/// A symbol of an alternative.
struct Use {
    symbol: Symbol,
    is_name: bool,
    /// Whether it stands outside all groups, options and lists.
    is_certain: bool,
}

impl Outline {
    pub fn new(spec: &Spec, labels: &BTreeMap<ItemId, String>) -> Self {
        let is_name = |item: &Item| labels.get(&item.id).is_some_and(|label| label == "name");
        let mut names = BTreeMap::new();
        let nodes = spec.nodes();
        for (rule, &(node, first)) in spec.rules.iter().zip(&nodes) {
            for (index, alternative) in rule.alternatives.iter().enumerate() {
                let index = first + index + usize::from(rule.error_alternative.is_some_and(|it| it <= index));
                let mut uses = Vec::new();
                collect(&alternative.items, &is_name, &nodes, &mut uses);
                names.extend(Name::among(&uses).map(|name| ((node, index), name)));
            }
        }
        Self(names)
    }

    /// None if its rule has no name, or the text lacks it.
    pub fn name_of<'t>(
        &self,
        node: Node<'t, 't, TerminalId, RuleId>,
    ) -> Option<Node<'t, 't, TerminalId, RuleId>> {
        let NodeKind::Rule(rule) = node.kind() else { return None };
        let name = self.0.get(&(rule, node.alternative()?))?;
        let mut alike = node.children().filter(|child| match child.kind() {
            NodeKind::Rule(rule) => name.symbols.contains(&Symbol::Rule(rule)),
            NodeKind::Token(it) | NodeKind::Missing(it) => name.symbols.contains(&Symbol::Terminal(it)),
            _ => false,
        });
        let child = if name.counts_from_back { alike.nth_back(name.others) } else { alike.nth(name.others) };
        child.filter(|child| !child.text().trim().is_empty())
    }
}

impl Name {
    fn among(uses: &[Use]) -> Option<Self> {
        let symbols = Vec::from_iter(uses.iter().filter(|it| it.is_name).map(|it| it.symbol));
        let (before, after) = uses.split_at(uses.iter().position(|it| it.is_name)?);
        let is_alike = |it: &&Use| !it.is_name && symbols.contains(&it.symbol);
        let counts_from_back = before.iter().filter(is_alike).any(|it| !it.is_certain);
        let side = if counts_from_back { after } else { before };
        let others = side.iter().filter(is_alike).filter(|it| it.is_certain).count();
        Some(Self { symbols, others, counts_from_back })
    }
}

fn collect(items: &[Item], is_name: &dyn Fn(&Item) -> bool, nodes: &[(RuleId, usize)], uses: &mut Vec<Use>) {
    for item in items {
        // The label may stand inside the item, or on a group.
        let mut labelled = Vec::new();
        item.visit(&mut |inner| {
            if is_name(inner) {
                inner.visit(&mut |part| labelled.push(part.id));
            }
        });
        item.visit(&mut |inner| {
            let symbol = match inner.kind {
                ItemKind::Terminal(terminal) => Symbol::Terminal(terminal),
                ItemKind::Rule(rule) => Symbol::Rule(nodes[rule.index()].0),
                _ => return,
            };
            uses.push(Use { symbol, is_name: labelled.contains(&inner.id), is_certain: inner.id == item.id });
        });
    }
}
