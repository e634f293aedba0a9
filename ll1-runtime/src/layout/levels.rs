//! The stack of indentations. It is persistent: a push makes a new top, and changes no stack that exists.

use crate::Span;
use crate::source::position::LevelId;
use alloc::vec;
use alloc::vec::Vec;

/// A push looks at this many earlier pushes onto the same stack, for an equal one to use again.
const MAX_SIBLINGS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LevelKind {
    Block,
    /// The parser has no block for it, since recovery skipped its `INDENT` or assumed its `DEDENT`.
    Silent,
    /// A block whose `INDENT` recovery assumed. It has its parent's indentation, and holds one line of that.
    Assumed,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Level {
    /// The blanks and tabs of one of its lines.
    pub indentation: Span,
    /// The one that they all are.
    pub blank: Option<u8>,
    pub kind: LevelKind,
    pub parent: LevelId,
    /// The topmost level that is not silent, from this one down.
    pub block: LevelId,
    /// How many levels are not silent, from this one down to just above the root.
    pub depth: u32,
    /// The newest level on this one, and the one before this on its parent. The root stands for none.
    newest_child: LevelId,
    older_sibling: LevelId,
}

#[derive(Clone, Debug)]
pub(super) struct Levels(Vec<Level>);

impl Levels {
    pub fn new() -> Self {
        let (indentation, root) = (Span::default(), LevelId::ROOT);
        let kind = LevelKind::Block;
        Self(vec![Level {
            indentation,
            blank: None,
            kind,
            parent: root,
            block: root,
            depth: 0,
            newest_child: root,
            older_sibling: root,
        }])
    }

    #[inline]
    pub fn get(&self, id: LevelId) -> &Level {
        &self.0[id.0 as usize]
    }

    /// Equal stacks nearly always get the same id, so memory does not grow with the input, and recovery can tell
    /// that two trials have come to the same state.
    pub fn push(&mut self, input: &[u8], parent: LevelId, indentation: Span, kind: LevelKind) -> LevelId {
        let below = *self.get(parent);
        let siblings =
            core::iter::successors(Some(below.newest_child), |&id| Some(self.get(id).older_sibling));
        let known = siblings.take_while(|&id| id != LevelId::ROOT).take(MAX_SIBLINGS).find(|&id| {
            let sibling = self.get(id);
            sibling.kind == kind && input[sibling.indentation.range()] == input[indentation.range()]
        });
        known.unwrap_or_else(|| {
            let id = LevelId(self.0.len() as u32);
            let (block, depth) =
                if kind == LevelKind::Silent { (below.block, below.depth) } else { (id, below.depth + 1) };
            let (newest_child, older_sibling) = (LevelId::ROOT, below.newest_child);
            let text = &input[indentation.range()];
            let blank = text.first().copied().filter(|first| text.iter().all(|it| it == first));
            self.0.push(Level {
                indentation,
                blank,
                kind,
                parent,
                block,
                depth,
                newest_child,
                older_sibling,
            });
            self.0[parent.0 as usize].newest_child = id;
            id
        })
    }
}
