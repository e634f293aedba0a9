//! The comments around a node: the skipped text that is not blank.

use super::{Node, RawNode};
use core::ops::Range;

impl<T, N, I: ?Sized> Node<'_, '_, T, N, I> {
    /// The skipped text that is not blank, between the token before it and its own first token, in order.
    ///
    /// Each is one match of a `skip`. With your own lexer, all the text between two tokens is one.
    pub fn comments_before(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        let has_text = |node: Self| node.is_token() && !node.span().is_empty();
        self.comments(self.gap_before(has_text))
    }

    /// The comments between the token before it and its own first, without those that trail that token.
    pub fn leading_comments(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        let gap = self.gap_before(Self::is_visible_token);
        let start = gap.start.checked_sub(1).map_or(0, |token| self.at(token).end_of_line());
        self.comments(start..gap.end)
    }

    /// The comments after its last token that start on the same line, up to the next token.
    ///
    /// Here and in [`leading_comments`](Self::leading_comments), a blank token such as `NEWLINE` counts as none.
    pub fn trailing_comments(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        let last = self.preorder().rfind(|node| node.is_visible_token());
        self.comments(last.map_or(0..0, |token| token.index..token.end_of_line()))
    }

    fn comments(self, indices: Range<usize>) -> impl DoubleEndedIterator<Item = Self> + Clone {
        indices
            .map(move |index| self.at(index))
            .filter(|node| node.raw().tag == RawNode::SKIP && !node.is_blank())
    }

    /// The nodes between the last token before it that `counts`, and itself.
    fn gap_before(self, counts: fn(Self) -> bool) -> Range<usize> {
        // Only the root starts with skipped text of its own.
        let end = match self.index {
            0 => self.preorder().position(counts).unwrap_or(self.end()),
            index => index,
        };
        (0..end).rfind(|&index| counts(self.at(index))).map_or(0, |token| token + 1)..end
    }

    /// For a token: the index of the first node that is a visible token, or starts on a later line.
    fn end_of_line(self) -> usize {
        let text = |node: Self| &self.input.as_bytes()[self.input.clamp(node.span()).range()];
        let ends_line = |text: &[u8]| text.iter().any(|byte| b"\n\r".contains(byte));
        let (mut index, own) = (self.end(), text(self));
        let mut is_over = ends_line(&own[own.trim_ascii_end().len()..]);
        while !is_over && index < self.data.nodes.len() && !self.at(index).is_visible_token() {
            is_over = self.at(index).is_leaf() && ends_line(text(self.at(index)));
            index += 1;
        }
        index
    }

    /// Text that is no token counts as one.
    fn is_token(self) -> bool {
        self.is_leaf() && self.raw().tag != RawNode::SKIP
    }

    fn is_visible_token(self) -> bool {
        self.is_token() && !self.is_blank()
    }

    fn is_blank(self) -> bool {
        self.input.slice(self.span()).characters().all(|it| it.is_whitespace() || it == '\u{FEFF}')
    }
}
