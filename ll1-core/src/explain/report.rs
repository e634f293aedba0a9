//! The places in the user's grammar that a report points to.

use crate::RuleId;
use crate::compile::{AlternativeId, ItemId};
use crate::diagnostic::Diagnostic;

/// How many places one report labels. Drawing a label can take as long as the grammar is.
pub const MAX_LABELS: usize = 30;

/// All that is said about one cause.
pub type Report = Diagnostic<Place>;

/// A part of the grammar as written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
