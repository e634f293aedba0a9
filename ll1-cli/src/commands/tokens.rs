//! The tokens of an input as they were read, one on a line.

use ll1_core::compile::Spec;
use ll1_core::{RuleId, TerminalId};
use ll1_runtime::{Input, NodeKind, Tree};
use std::fmt;

/// They come from the tree, since the parser has a say in which token a text is.
pub struct Listing<'a, I: ?Sized> {
    pub spec: &'a Spec,
    pub tree: &'a Tree<'a, TerminalId, RuleId, I>,
}

impl<I: Input + ?Sized> fmt::Display for Listing<'_, I> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (bytes, is_bytes) = (self.tree.input().as_ref(), self.spec.lexer.is_bytes);
        let (mut offset, mut line, mut column) = (0, 1, 1);
        for leaf in self.tree.leaves() {
            let name = match leaf.kind() {
                NodeKind::Token(terminal) => self.spec.print_terminal(terminal),
                NodeKind::Error => "(invalid)".to_owned(),
                _ => continue,
            };
            while offset < leaf.span().start {
                match bytes[offset..] {
                    [b'\r', b'\n', ..] => {}
                    [b'\n' | b'\r', ..] => (line, column) = (line + 1, 1),
                    [0xEF, 0xBB, 0xBF, ..] if offset == 0 && !is_bytes => {}
                    _ => column += usize::from(is_bytes || bytes[offset] & 0xC0 != 0x80),
                }
                offset += 1;
            }
            let text = leaf.text().as_ref();
            match is_bytes {
                true => writeln!(out, "{line}:{column}\t{name}\t\"{}\"", text.escape_ascii())?,
                false => writeln!(out, "{line}:{column}\t{name}\t{:?}", String::from_utf8_lossy(text))?,
            }
        }
        Ok(())
    }
}
