//! A finished message, and the places in the user's grammar that it points to.

use crate::compile::{AlternativeId, ItemId};
use crate::{RuleId, TerminalId};

/// How many places one report labels. Drawing a label can take as long as the grammar is.
pub const MAX_LABELS: usize = 30;

/// All that is said about one cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    /// At least one. The first holds the explanation; each of the others has one line.
    pub labels: Vec<Label>,
    /// For a conflict, the token that it is shown on.
    pub token: Option<TerminalId>,
}

/// A place to underline, and what to say there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    /// What to underline.
    pub place: Place,
    /// Lines with no prefix such as `error:`, and no line break at the end.
    pub message: String,
}

/// A part of the grammar as written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    /// The name of one of the user's rules, where it is defined.
    Rule(RuleId),
    /// A whole alternative, of a rule or of a group.
    Alternative(AlternativeId),
    /// A whole item.
    Item(ItemId),
    /// The `?`, `*`, `+`, `**` or `++` of this option or list.
    Operator(ItemId),
}

impl Report {
    pub(super) fn new(place: Place, message: String) -> Self {
        Self { labels: vec![Label { place, message }], token: None }
    }

    /// Adds a line to the explanation.
    pub(super) fn line(&mut self, line: impl AsRef<str>) {
        self.labels[0].message.extend(["\n", line.as_ref()]);
    }

    pub(super) fn lines(&mut self, lines: impl IntoIterator<Item = String>) {
        for line in lines {
            self.line(line);
        }
    }

    /// Adds a further label, unless the place has one.
    pub(super) fn label(&mut self, place: Place, message: String) {
        if self.labels.iter().all(|label| label.place != place) {
            self.labels.push(Label { place, message });
        }
    }
}
