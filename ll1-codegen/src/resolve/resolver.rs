//! The state that the steps of resolving the token notation share.

use super::{Definition, Resolved};
use crate::parse::Syntax;
use crate::pattern;
use crate::report::Diagnostics;
use ll1_core::{RuleId, TerminalId};
use std::collections::{BTreeMap, BTreeSet, VecDeque};

pub(super) struct Resolver<'a, 'locate> {
    pub syntax: &'a Syntax,
    pub resolved: &'a mut Resolved<'locate>,
    pub diagnostics: &'a mut Diagnostics,
    pub names: BTreeMap<String, Definition>,
    pub literals: BTreeMap<String, TerminalId>,
    pub ranges: BTreeMap<(char, char), TerminalId>,
    /// The number of each `do`, by its text.
    pub effects: BTreeMap<String, usize>,
    /// The placeholder of each unknown name.
    pub unknown: BTreeMap<String, TerminalId>,
    /// How often a placeholder has stood in so far.
    pub placeholder_uses: usize,
    /// Whether a missing `lexer` has been reported.
    pub lacks_lexer: bool,
    pub templates: Templates,
    pub fragments: pattern::Fragments<'a>,
}

/// The index of a template, and its arguments.
pub type Key = (usize, Vec<Definition>);

#[derive(Default)]
pub struct Templates {
    pub indices: BTreeMap<String, usize>,
    pub instances: BTreeMap<Key, RuleId>,
    /// The instances whose bodies are yet to be resolved.
    pub pending: VecDeque<(Key, RuleId)>,
    /// The instance whose body is being resolved.
    pub current: Option<(Key, RuleId)>,
    /// The templates that have an error in place of instances.
    pub refused: BTreeSet<usize>,
    pub is_too_large: bool,
}
