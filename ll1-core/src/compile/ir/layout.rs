//! What `#![indentation]` adds to a grammar.

use super::endings::mid_line_endings;
use super::{LayoutSpec, Lexeme, Pattern, Spec};
use crate::TerminalId;
use ll1_runtime::__private::{DEDENT, INDENT, NEWLINE};

impl LayoutSpec {
    /// The terminal that ends a line.
    pub const NEWLINE: TerminalId = TerminalId::new(NEWLINE as usize);

    /// The names of its terminals, which are the first after the end of input.
    pub const TERMINALS: [(&str, TerminalId); 3] = [
        ("NEWLINE", Self::NEWLINE),
        ("INDENT", TerminalId::new(INDENT as usize)),
        ("DEDENT", TerminalId::new(DEDENT as usize)),
    ];

    /// The pattern of `NEWLINE`.
    pub fn line_end() -> Pattern {
        Pattern::Choice(vec![Pattern::text("\n"), Pattern::text("\r\n"), Pattern::text("\r")])
    }

    /// Makes a skip that runs up to `\n`, as `#[^\n]*` does, stop at a lone `\r` too.
    pub fn stop_at_line_ends(skip: &mut Pattern) {
        let stays_in_line = !has_line_feed(skip);
        match skip {
            Pattern::Choice(parts) => parts.iter_mut().for_each(Self::stop_at_line_ends),
            Pattern::Sequence(parts) => {
                for part in parts.iter_mut().rev() {
                    Self::stop_at_line_ends(part);
                    if !part.matches_empty() || has_line_feed(part) {
                        break;
                    }
                }
            }
            Pattern::Repeat { pattern, .. } if stays_in_line => Self::stop_at_line_ends(pattern),
            // A `\r` that stands alone is asked for by name.
            Pattern::Class(ranges) if stays_in_line && *ranges != [('\r', '\r')] => {
                let around =
                    |&(first, last): &(char, char)| [(first, last.min('\u{c}')), (first.max('\u{e}'), last)];
                *ranges = ranges.iter().flat_map(around).filter(|(first, last)| first <= last).collect();
            }
            _ => {}
        }
    }

    /// The skips, and the tokens that always compete, that match a line end and nothing more.
    pub fn line_end_takers(spec: &Spec) -> Vec<Lexeme> {
        if spec.lexer.layout.is_none() {
            return Vec::new();
        }
        let skips = spec.skips.iter().enumerate().map(|(index, skip)| (Lexeme::Skip(index), &skip.pattern));
        let tokens = (0..spec.terminals.len())
            .map(TerminalId::new)
            .filter(|&id| !spec.is_layout(id) && !spec.is_contextual(id))
            .filter_map(|id| Some((Lexeme::Terminal(id), spec.terminals[id.index()].pattern.as_ref()?)));
        let takes =
            |pattern| matches!(Matches::of(pattern), Matches { lf: true, .. } | Matches { crlf: true, .. });
        let in_default = skips.chain(tokens).filter(|&(lexeme, _)| spec.mode_of(lexeme).index() == 0);
        in_default.filter(|&(_, pattern)| takes(pattern)).map(|(lexeme, _)| lexeme).collect()
    }

    /// The brackets as the run time reads them, for a grammar with this many terminals.
    pub fn encode(&self, terminal_count: usize) -> Vec<u8> {
        let change = |id| i8::from(self.openers.contains(id)) - i8::from(self.closers.contains(id));
        (0..terminal_count).map(|index| change(TerminalId::new(index)) as u8).collect()
    }

    /// The run time's `LayoutTable::endings` for a grammar.
    pub fn encode_endings(spec: &Spec) -> Vec<u8> {
        let endings = if spec.lexer.layout.is_some() { mid_line_endings(spec) } else { Vec::new() };
        let indices = endings.iter().flat_map(|(rule, terminal)| [rule.index(), terminal.index()]);
        indices.flat_map(|index| (index as u16).to_le_bytes()).collect()
    }
}

fn has_line_feed(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Class(ranges) => ranges.iter().any(|&(first, last)| (first..=last).contains(&'\n')),
        _ => pattern.parts().iter().any(has_line_feed),
    }
}

impl Spec {
    /// Whether a terminal is one of the three that `#![indentation]` declares.
    pub fn is_layout(&self, terminal: TerminalId) -> bool {
        self.lexer.layout.is_some() && LayoutSpec::TERMINALS.iter().any(|&(_, id)| id == terminal)
    }
}

/// Which of the texts that are part of a line end a pattern matches.
#[derive(Clone, Copy)]
struct Matches {
    empty: bool,
    cr: bool,
    lf: bool,
    crlf: bool,
}

impl Matches {
    const NONE: Self = Self { empty: false, cr: false, lf: false, crlf: false };
    const EMPTY: Self = Self { empty: true, ..Self::NONE };

    fn of(pattern: &Pattern) -> Self {
        match pattern {
            Pattern::Class(ranges) => {
                let holds =
                    |character| ranges.iter().any(|&(first, last)| (first..=last).contains(&character));
                Self { cr: holds('\r'), lf: holds('\n'), ..Self::NONE }
            }
            Pattern::Sequence(parts) => parts.iter().map(Self::of).fold(Self::EMPTY, Self::then),
            Pattern::Choice(parts) => parts.iter().map(Self::of).fold(Self::NONE, Self::or),
            Pattern::Repeat { pattern, least, most, .. } => {
                // On two characters, any further rounds do what the third does.
                let (once, counts) = (Self::of(pattern), (*least).min(3)..=most.unwrap_or(3).min(3));
                counts
                    .map(|count| (0..count).fold(Self::EMPTY, |all, _| all.then(once)))
                    .fold(Self::NONE, Self::or)
            }
            Pattern::Recursive(fragments) => Self::of(&fragments[0]),
            Pattern::LineStart => Self::EMPTY,
            Pattern::EndOfInput | Pattern::Call(_) => Self::NONE,
        }
    }

    fn or(self, other: Self) -> Self {
        let (empty, crlf) = (self.empty || other.empty, self.crlf || other.crlf);
        Self { empty, cr: self.cr || other.cr, lf: self.lf || other.lf, crlf }
    }

    fn then(self, next: Self) -> Self {
        let alone = |one: Self, other: Self| if other.empty { one } else { Self::NONE };
        alone(self, next).or(alone(next, self)).or(Self { crlf: self.cr && next.lf, ..Self::NONE })
    }
}
