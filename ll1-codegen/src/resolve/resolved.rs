//! A grammar with its names looked up.

use super::entry_points::EntryPoint;
use super::unknown_types::UnknownTypes;
use crate::model::{Model, RuleCode, TerminalCode};
use crate::parse::{Attributes, Lookahead, Syntax};
use crate::report::{Locate, Places};
use crate::rust::types::with_input_lifetime;
use ll1_core::compile::{
    Item, ItemId, ItemKind, LexerSpec, Notation, RuleSpec, Spec, TerminalKind, TerminalSpec,
};
use ll1_core::{RuleId, TerminalId, TerminalSet};
use proc_macro2::{Ident, Span, TokenStream};
use std::collections::{BTreeMap, BTreeSet};

pub struct Resolved<'a> {
    pub model: Model,
    pub places: Places<'a>,
    /// The `//!` comments of the grammar, as outer attributes.
    pub docs: TokenStream,
    /// With `#![views]`: the label of each item that has one, whether or not an action sees it.
    pub view_labels: Option<BTreeMap<ItemId, proc_macro2::Ident>>,
    pub placeholders: TerminalSet,
    pub unknown_types: UnknownTypes,
    pub entry_points: Vec<EntryPoint>,
    /// The rules with a mistake that could show again as a conflict.
    pub damaged: BTreeSet<RuleId>,
    /// Whether a mistake could show again as a conflict in any rule.
    pub is_damaged: bool,
    /// The rules and tokens that have `#[allow(unused)]`.
    pub allowed: BTreeSet<Definition>,
    /// The fragments that no pattern uses, and that lack that attribute.
    pub unused_fragments: Vec<Ident>,
    /// The rules with parameters that no rule uses, and that lack that attribute.
    pub unused_templates: Vec<Ident>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Definition {
    Rule(RuleId),
    Terminal(TerminalId),
}

impl From<Definition> for ItemKind {
    fn from(definition: Definition) -> Self {
        match definition {
            Definition::Rule(rule) => Self::Rule(rule),
            Definition::Terminal(terminal) => Self::Terminal(terminal),
        }
    }
}

impl<'a> Resolved<'a> {
    pub(super) fn new(syntax: &Syntax, locate: Locate<'a>) -> Self {
        let terminals = vec![TerminalSpec::end()];
        let model = Model {
            spec: Spec {
                notation: Notation::Tokens,
                terminals,
                skips: Vec::new(),
                lexer: LexerSpec::default(),
                is_general: syntax.attributes.general,
                rules: Vec::new(),
            },
            rules: Vec::new(),
            terminals: vec![TerminalCode::plain(Span::call_site())],
            skips: Vec::new(),
            alternatives: BTreeMap::new(),
            items: BTreeMap::new(),
            context: syntax.context.clone(),
            token_type: syntax.token_type.clone(),
            error_type: syntax.attributes.error_type.clone().map(with_input_lifetime),
            is_typed: false,
            is_for_editor: false,
            is_partial: syntax.attributes.partial.is_some() && syntax.token_type.is_none(),
            max_depth: syntax.attributes.max_depth,
        };
        Self {
            model,
            places: Places::new(locate, syntax.textbook.clone()),
            docs: syntax.attributes.docs.clone(),
            view_labels: syntax.attributes.views.then(BTreeMap::new),
            placeholders: TerminalSet::new(),
            unknown_types: UnknownTypes::default(),
            entry_points: Vec::new(),
            damaged: BTreeSet::new(),
            is_damaged: syntax.attributes.is_damaged,
            allowed: BTreeSet::new(),
            unused_fragments: Vec::new(),
            unused_templates: Vec::new(),
        }
    }

    /// The grammar with a placeholder for the body of each damaged rule, so that its conflicts are real.
    pub fn valid_spec(&self) -> Spec {
        let mut spec = self.model.spec.clone();
        for (index, rule) in self.damaged.iter().enumerate() {
            let rule = &mut spec.rules[rule.index()];
            let kind = ItemKind::Terminal(TerminalId::new(spec.terminals.len()));
            spec.terminals.push(placeholder(&rule.name));
            rule.alternatives.truncate(1);
            for alternative in &mut rule.alternatives {
                let id = ItemId::new(self.model.items.len() + index);
                alternative.items = vec![Item { id, kind: kind.clone() }];
                alternative.operator = None;
            }
        }
        spec
    }
}

pub(super) fn placeholder(name: &str) -> TerminalSpec {
    TerminalSpec { kind: TerminalKind::Token, pattern: None, ..TerminalSpec::literal(name) }
}

/// Copies the attributes of the whole grammar onto a rule that does not set them itself.
pub(super) fn inherit(rule: &mut RuleSpec, own: &Attributes, grammar: &Attributes) {
    rule.rewrite = own.rewrite || grammar.rewrite || grammar.general;
    rule.allow_ambiguous = own.allow_ambiguous || grammar.allow_ambiguous;
    match own.lookahead.or(grammar.general.then_some(Lookahead::Any)).or(grammar.lookahead) {
        Some(Lookahead::Tokens(depth)) => rule.lookahead = depth,
        Some(Lookahead::Any) => rule.any_lookahead = true,
        None => {}
    }
}

impl RuleCode {
    pub(super) fn plain(span: Span) -> Self {
        Self { span, docs: TokenStream::new(), value_type: None, error_alternative: None }
    }
}

impl TerminalCode {
    pub(super) fn plain(span: Span) -> Self {
        Self { span, docs: TokenStream::new(), value_type: None, action: None, until: None, variant: None }
    }
}
