//! A tree and its errors as JSON. It is written node by node, so that no depth overflows the stack.

use ll1_core::compile::Spec;
use ll1_core::{RuleId, TerminalId};
use ll1_runtime::{Error, Input, Node, NodeKind, Span, Tree};
use serde_json::{Value, json};
use std::fmt;

pub struct Report<'a, I: ?Sized> {
    pub spec: &'a Spec,
    pub tree: Option<&'a Tree<'a, TerminalId, RuleId, I>>,
    pub errors: &'a [Error],
}

impl<I: Input + ?Sized> fmt::Display for Report<'_, I> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{{\"errors\":{}", Value::from_iter(self.errors.iter().map(|it| error(self.spec, it))))?;
        if let Some(tree) = self.tree {
            out.write_str(",\"tree\":")?;
            // For each open node, its children that are still to come.
            let mut open = Vec::from_iter(self.open(tree.root(), out)?.then(|| tree.root().children()));
            let mut is_first = true;
            while let Some(children) = open.last_mut() {
                let Some(child) = children.next() else {
                    open.pop();
                    is_first = false;
                    out.write_str("]}")?;
                    continue;
                };
                out.write_str(if is_first { "" } else { "," })?;
                is_first = self.open(child, out)?;
                open.extend(is_first.then(|| child.children()));
            }
        }
        out.write_str("}\n")
    }
}

impl<I: Input + ?Sized> Report<'_, I> {
    /// Writes a leaf whole, or the start of another node up to its `[`, and tells whether it is such another.
    fn open(
        &self,
        node: Node<'_, '_, TerminalId, RuleId, I>,
        out: &mut fmt::Formatter<'_>,
    ) -> Result<bool, fmt::Error> {
        let (kind, name) = match node.kind() {
            NodeKind::Rule(rule) => ("rule", Some(&self.spec.rules[rule.index()].name)),
            NodeKind::Token(terminal) => ("token", Some(&self.spec.terminals[terminal.index()].name)),
            NodeKind::Missing(terminal) => ("missing", Some(&self.spec.terminals[terminal.index()].name)),
            NodeKind::Skip => ("skip", None),
            _ => ("error", None),
        };
        write!(out, "{{\"kind\":\"{kind}\"")?;
        if let Some(name) = name {
            write!(out, ",\"name\":{}", json!(name))?;
        }
        if let Some(alternative) = node.alternative() {
            write!(out, ",\"alternative\":{alternative}")?;
        }
        write!(out, ",\"start\":{},\"end\":{}", node.span().start, node.span().end)?;
        let has_children = kind == "rule" || node.children().next().is_some();
        if has_children {
            out.write_str(",\"children\":[")?;
        } else {
            let bytes = node.text().as_ref();
            let text = match self.spec.lexer.is_bytes {
                true => bytes.iter().copied().map(char::from).collect(),
                false => String::from_utf8_lossy(bytes),
            };
            write!(out, ",\"text\":{}}}", json!(text))?;
        }
        Ok(has_children)
    }
}

fn error(spec: &Spec, error: &Error) -> Value {
    let terminal = |terminal: TerminalId| spec.terminals[terminal.index()].name.as_str();
    let span = |Span { start, end }| json!({ "start": start, "end": end });
    let edits =
        error.edits().iter().map(|it| json!({ "start": it.span.start, "end": it.span.end, "text": it.text }));
    json!({
        "kind": format!("{:?}", error.kind()),
        "message": error.message(),
        "line": error.line(),
        "column": error.column(),
        "start": error.span().start,
        "end": error.span().end,
        "expected": Value::from_iter(error.expected()),
        "summary": error.summary(),
        "summary_span": span(error.summary_span()),
        "found": error.found().map(terminal),
        "expected_terminals": Value::from_iter(error.expected_terminals().map(terminal)),
        "rules": Value::from_iter(error.rules().map(|rule: RuleId| spec.rules[rule.index()].name.as_str())),
        "opener": error.opener().map(span),
        "edits": Value::from_iter(edits),
    })
}
