//! Tests of the next token. They match no text, so a production holds one as an action.

use super::{TerminalId, TerminalSet};
pub use ll1_runtime::__private::Gap;
use ll1_runtime::__private::format::Effect;

/// `GLUED`, `LINE_BREAK`, `&X` or the opposite of one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Test {
    /// What it asks.
    pub condition: Condition,
    /// Whether it is written with `!`.
    pub is_negated: bool,
}

/// What a test asks of the next token.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    /// Nothing is skipped before it.
    Glued,
    /// A line ends before it, or it stands at an end of the input.
    LineBreak,
    /// It is one of these.
    Next(TerminalSet),
    /// One of these matches at its place, which only GLL can tell. Lowering makes it of `&X` where `X` overlaps.
    Matches(TerminalSet),
    /// `do { … }`, which asks nothing. Like a test, it takes no text, gives no value, and must keep its place.
    Do(Effect),
}

impl Test {
    /// Whether this terminal may pass after this gap.
    pub fn passes(&self, terminal: TerminalId, gap: Gap) -> bool {
        let holds = match &self.condition {
            Condition::Glued => gap.is_glued(),
            Condition::LineBreak => gap.is_line_break(),
            Condition::Next(terminals) => terminals.contains(terminal),
            Condition::Matches(terminals) => terminal != TerminalId::END || terminals.contains(terminal),
            Condition::Do(_) => true,
        };
        holds != self.is_negated
    }

    /// How it is written, given how its terminals are. One that has no name is left out.
    pub(crate) fn print(&self, name: impl Fn(TerminalId) -> Option<String>) -> String {
        let names = Vec::from_iter(self.terminals().into_iter().flat_map(TerminalSet::iter).filter_map(name));
        let (sign, subject) = match (&self.condition, &names[..]) {
            (Condition::Glued, _) => ("", "GLUED".to_owned()),
            (Condition::LineBreak, _) => ("", "LINE_BREAK".to_owned()),
            (Condition::Do(_), _) => ("", "do { … }".to_owned()),
            (_, [only]) => ("&", only.clone()),
            _ => ("&", format!("({})", names.join(" | "))),
        };
        format!("{}{subject}", if self.is_negated { "!" } else { sign })
    }

    /// The terminals that it names, unless it tests the gap.
    pub fn terminals(&self) -> Option<&TerminalSet> {
        match &self.condition {
            Condition::Next(terminals) | Condition::Matches(terminals) => Some(terminals),
            _ => None,
        }
    }
}

/// The gap whose decisions also serve for `gap`, where that cannot stand before `terminal`.
pub(crate) fn stand_in(gap: Gap, terminal: TerminalId, may_start_input: bool) -> Gap {
    match gap {
        Gap::Space if terminal == TerminalId::END => Gap::LineBreak,
        Gap::Glued if terminal == TerminalId::END => Gap::Edge,
        Gap::Edge if terminal != TerminalId::END && !may_start_input => Gap::Glued,
        _ => gap,
    }
}
