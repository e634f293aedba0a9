//! What stands between two tokens, as far as `GLUED` and `LINE_BREAK` can tell.

use crate::Token;

/// The skipped text before a token. Either end of the input counts as a line break.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Gap {
    /// Text within one line. It is also the gap of every token in a grammar without tests.
    #[default]
    Space,
    /// No text.
    Glued,
    /// Text in which a line ends.
    LineBreak,
    /// No text, at either end of the input. Both tests hold there.
    Edge,
}

impl Gap {
    /// By their numbers.
    pub const ALL: [Self; 4] = [Self::Space, Self::Glued, Self::LineBreak, Self::Edge];

    /// Those that can stand at an end of the input, or else between two tokens.
    pub fn possible(is_at_edge: bool) -> &'static [Self] {
        if is_at_edge { &[Self::LineBreak, Self::Edge] } else { &[Self::Space, Self::Glued, Self::LineBreak] }
    }

    /// Whether `GLUED` holds.
    pub fn is_glued(self) -> bool {
        matches!(self, Self::Glued | Self::Edge)
    }

    /// Whether `LINE_BREAK` holds.
    pub fn is_line_break(self) -> bool {
        matches!(self, Self::LineBreak | Self::Edge)
    }
}

/// Finds gaps. It keeps the last answer, since thousands of nested rules may each test one long comment.
#[derive(Default)]
pub(crate) struct GapFinder {
    last: ((usize, usize), Gap),
}

impl GapFinder {
    /// The gap from `last_end` to `token`, in an input whose text starts at `origin`.
    #[inline]
    pub fn find(&mut self, bytes: &[u8], origin: usize, last_end: usize, token: Token) -> Gap {
        let is_glued = token.start <= last_end.max(origin);
        if token.kind == 0 || last_end <= origin {
            return if is_glued { Gap::Edge } else { Gap::LineBreak };
        } else if is_glued {
            return Gap::Glued;
        } else if self.last.0 != (last_end, token.start) {
            let skipped = bytes.get(last_end..token.start).unwrap_or_default();
            self.last =
                ((last_end, token.start), if ends_line(skipped) { Gap::LineBreak } else { Gap::Space });
        }
        self.last.1
    }
}

/// Whether a line ends just before `offset`.
pub(crate) fn starts_line(text: &[u8], offset: usize) -> bool {
    match text.split_at(offset) {
        ([.., b'\r'], [b'\n', ..]) => false,
        (before, _) => matches!(before, [.., b'\n' | b'\r'] | [.., 0xE2, 0x80, 0xA8 | 0xA9]),
    }
}

/// Whether it holds LF, CR, U+2028 or U+2029.
fn ends_line(text: &[u8]) -> bool {
    (0..text.len()).any(|start| matches!(text[start..], [b'\n' | b'\r', ..] | [0xE2, 0x80, 0xA8 | 0xA9, ..]))
}
