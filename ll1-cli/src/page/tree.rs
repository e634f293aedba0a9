//! The parse tree in SVG. Leaves stand side by side, and a rule over the middle of its children.

use super::markup::escape;
use crate::explanation::input::{Node, Step};
use ll1_core::Grammar;

/// In pixels.
const CHARACTER_WIDTH: usize = 9;
const GAP: usize = 20;
const LEVEL_HEIGHT: usize = 52;

/// For each node in preorder, its children.
pub fn children(nodes: &[Node<'_>]) -> Vec<Vec<usize>> {
    let (mut children, mut ancestors) = (vec![Vec::new(); nodes.len()], Vec::<usize>::new());
    for (index, node) in nodes.iter().enumerate() {
        ancestors.truncate(node.depth);
        if let Some(&parent) = ancestors.last() {
            children[parent].push(index);
        }
        ancestors.push(index);
    }
    children
}

pub fn short(text: &str) -> String {
    const MAX_LENGTH: usize = 24;
    let text =
        text.char_indices().nth(MAX_LENGTH).map_or(text.to_owned(), |(end, _)| format!("{}…", &text[..end]));
    text.replace('\n', "\\n")
}

/// Each node tells the step at which it is visited, and the one after which it is predicted.
pub fn picture(grammar: &Grammar, nodes: &[Node<'_>], children: &[Vec<usize>]) -> String {
    let label = |node: &Node<'_>| match node.symbol.filter(|_| node.step != Step::Match) {
        Some(symbol) => short(&grammar.spell(symbol)),
        None => short(node.text),
    };
    let labels: Vec<String> = nodes.iter().map(label).collect();
    let mut widths: Vec<usize> =
        labels.iter().map(|label| label.chars().count() * CHARACTER_WIDTH + GAP).collect();
    let below =
        |widths: &[usize], index: usize| children[index].iter().map(|&child| widths[child]).sum::<usize>();
    for index in (0..nodes.len()).rev() {
        widths[index] = widths[index].max(below(&widths, index));
    }
    let mut lefts = vec![0; nodes.len()];
    for index in 0..nodes.len() {
        let mut left = lefts[index] + (widths[index] - below(&widths, index)) / 2;
        for &child in &children[index] {
            lefts[child] = left;
            left += widths[child];
        }
    }
    let point = |index: usize| (lefts[index] + widths[index] / 2, nodes[index].depth * LEVEL_HEIGHT + GAP);
    let shape = |class: &str, step: usize, (x, y): (usize, usize), label: &str, parent: Option<usize>| {
        let edge = parent
            .map(point)
            .map(|(from, above)| format!("<path d=\"M{from} {}L{x} {}\"/>", above + 12, y - 12));
        let width = label.chars().count() * CHARACTER_WIDTH + 12;
        format!(
            "<g class=\"{class}\" data-step=\"{step}\" data-from=\"{}\">{}<rect x=\"{}\" y=\"{}\" width=\"{width}\" height=\"24\"/>\
             <text x=\"{x}\" y=\"{}\">{}</text></g>\n",
            parent.map_or(0, |parent| parent + 1),
            edge.unwrap_or_default(),
            x - width / 2,
            y - 12,
            y + 5,
            escape(label),
        )
    };
    let class = |index: usize| match nodes[index].step {
        Step::Expand => "rule",
        Step::Match => "terminal",
        Step::Pop | Step::Skip => "recovery",
    };
    let mut shapes = shape(class(0), 0, point(0), &labels[0], None);
    for (parent, node) in nodes.iter().enumerate() {
        for &child in &children[parent] {
            shapes += &shape(class(child), child, point(child), &labels[child], Some(parent));
        }
        if node.step == Step::Expand && children[parent].is_empty() {
            let (x, y) = point(parent);
            shapes += &shape("empty", parent, (x, y + LEVEL_HEIGHT), "ε", Some(parent));
        }
    }
    let height = (nodes.iter().map(|node| node.depth).max().unwrap_or(0) + 1) * LEVEL_HEIGHT + 2 * GAP;
    format!(
        "<svg class=\"tree\" role=\"img\" aria-label=\"The parse tree\" width=\"{}\" height=\"{height}\">\n{shapes}</svg>",
        widths[0]
    )
}
