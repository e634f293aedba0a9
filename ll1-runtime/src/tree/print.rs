//! Trees as indented text, and for Graphviz.

use super::data::Data;
use super::raw::RawNode;
use crate::RawInput;
use crate::pretty::{dot_label, indent};
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};

/// The nodes of a tree, and its text.
type Shown<'t> = (&'t Data<'t>, RawInput<'t>);

/// Visits the nodes from `root` down, each with its ancestors, outermost first.
fn walk(
    data: &Data<'_>,
    root: usize,
    with_skips: bool,
    mut visit: impl FnMut(usize, &[usize]) -> fmt::Result,
) -> fmt::Result {
    let last = |index: usize| index + data.nodes[index].size();
    let mut ancestors = Vec::new();
    for index in root..=last(root) {
        while ancestors.pop_if(|ancestor| last(*ancestor) < index).is_some() {}
        if with_skips || index == root || data.nodes[index].tag != RawNode::SKIP {
            visit(index, &ancestors)?;
        }
        ancestors.push(index);
    }
    Ok(())
}

pub(super) fn label((data, input): Shown<'_>, index: usize, with_span: bool) -> String {
    let (names, node, span) = (data.names, data.nodes[index], data.nodes.span(index));
    let mut parts: Vec<String> = Vec::new();
    let text = || quoted(input.slice(span));
    let is_literal = || names.is_literal(node.symbol);
    match node.tag {
        RawNode::TOKEN if is_literal() => parts.push(text()),
        RawNode::TOKEN => parts.extend([names.terminal(node.symbol).into(), text()]),
        RawNode::SKIP => parts.extend(["(skip)".into(), text()]),
        RawNode::ERROR if node.size() == 0 => parts.extend(["(error)".into(), text()]),
        RawNode::ERROR => parts.push("(error)".into()),
        RawNode::MISSING if is_literal() => {
            parts.extend(["(missing)".into(), quoted(names.terminal(node.symbol).into())])
        }
        RawNode::MISSING => parts.extend(["(missing)".into(), names.terminal(node.symbol).into()]),
        RawNode::ABANDONED => parts.extend(["(missing)".into(), names.rule(node.symbol).into()]),
        _ => parts.push(names.rule(node.symbol).into()),
    }
    if with_span {
        parts.push(alloc::format!("{span:?}"));
    }
    parts.join(" ")
}

fn quoted(text: RawInput<'_>) -> String {
    let mut quoted = String::from('"');
    for character in text.characters() {
        if matches!(character, '\\' | '"') {
            quoted.push('\\');
        }
        text.push_character(&mut quoted, character);
    }
    quoted.push('"');
    quoted
}

pub(super) fn indented(
    tree: Shown<'_>,
    root: usize,
    in_full: bool,
    formatter: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    walk(tree.0, root, in_full, |index, ancestors| {
        let depth = ancestors.len();
        if depth > 0 {
            formatter.write_char('\n')?;
        }
        formatter.write_str(&indent(depth))?;
        formatter.write_str(&label(tree, index, in_full))
    })
}

pub(super) struct Dot<'t>(pub Shown<'t>);

impl fmt::Display for Dot<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("digraph tree {\n  ordering=out;\n")?;
        walk(self.0.0, 0, false, |index, ancestors| {
            let node = self.0.0.nodes[index];
            let style = match node.tag {
                RawNode::TOKEN => ", shape=box",
                RawNode::ERROR => ", shape=box, color=red",
                RawNode::MISSING | RawNode::ABANDONED => ", style=dashed, color=red",
                _ => "",
            };
            let text = dot_label(&label(self.0, index, false));
            writeln!(formatter, "  n{index} [label=\"{text}\"{style}];")?;
            ancestors.last().map_or(Ok(()), |parent| writeln!(formatter, "  n{parent} -> n{index};"))
        })?;
        formatter.write_str("}")
    }
}
