//! A grammar with its names looked up.

use super::entry_points::EntryPoint;
use super::unknown_types::UnknownTypes;
use crate::model::{AlternativeCode, Depths, Model, RuleCode, TerminalCode};
use crate::parse::{Attributes, Lookahead, Syntax};
use crate::report::{Locate, Places};
use crate::rust::types::with_input_lifetime;
use ll1_core::compile::{
    Alternative, AlternativeId, Item, ItemId, ItemKind, LexerSpec, Notation, RuleSpec, Spec, TerminalKind,
    TerminalSpec,
};
use ll1_core::{RuleId, TerminalId, TerminalSet};
use proc_macro2::{Ident, Span, TokenStream};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

pub struct Resolved<'a> {
    pub model: Model,
    pub places: Places<'a>,
    /// The `//!` comments of the grammar, as outer attributes.
    pub docs: TokenStream,
    pub labels: Labels,
    pub has_views: bool,
    /// The rules whose type `#![ast]` derives. Until it has, each has its `marker` for a type.
    pub derived: BTreeSet<RuleId>,
    pub placeholders: TerminalSet,
    pub unknown_types: UnknownTypes,
    pub entry_points: Vec<EntryPoint>,
    /// The rules with a mistake that could show again as a conflict.
    pub damaged: BTreeSet<RuleId>,
    /// Whether a mistake could show again as a conflict in any rule.
    pub is_damaged: bool,
    /// The rules and tokens that have `#[allow(unused)]`.
    pub allowed: HashSet<Definition>,
    /// The alternatives of parts that have `#[prefer]`. The conflict that it settles may be one that the grammar lacks.
    pub preferred_in_parts: HashSet<AlternativeId>,
    /// The fragments that no pattern uses, and that lack that attribute.
    pub unused_fragments: Vec<Ident>,
    /// The rules with parameters that no rule uses, and that lack that attribute.
    pub unused_templates: Vec<Ident>,
}

/// What the user calls the parts of rules, whether or not an action sees them.
#[derive(Default)]
pub struct Labels {
    pub items: BTreeMap<ItemId, Ident>,
    pub alternatives: HashMap<AlternativeId, Caption>,
    /// For the `error` alternatives.
    pub errors: HashMap<RuleId, Caption>,
    /// For an alternative that has no entry.
    none: Caption,
}

/// The `=> Name` of an alternative, and its `#[doc]` attributes.
#[derive(Clone, Default)]
pub struct Caption {
    pub name: Option<Ident>,
    pub docs: TokenStream,
    /// Whether `#![ast]` builds its value: it is in a rule with no type, and no action is at its end or around it.
    pub is_derived: bool,
}

/// All that is known of one alternative.
pub struct Written<'a> {
    /// None for `error`.
    pub alternative: Option<&'a Alternative>,
    pub code: &'a AlternativeCode,
    pub caption: &'a Caption,
}

/// What stands for the derived type of a rule, also inside the types of rules with parameters.
pub fn marker(rule: RuleId) -> Ident {
    Ident::new(&format!("__Ll1Ast{}", rule.index()), Span::call_site())
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
                value_forms: HashMap::new(),
            },
            rules: Vec::new(),
            terminals: vec![TerminalCode::plain(Span::call_site())],
            skips: Vec::new(),
            written_skips: BTreeMap::new(),
            alternatives: BTreeMap::new(),
            items: BTreeMap::new(),
            span_bindings: BTreeMap::new(),
            separated_lists: BTreeSet::new(),
            depths: Depths::default(),
            context: syntax.context.clone(),
            state: syntax.state.clone(),
            effects: Vec::new(),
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
            labels: Labels::default(),
            has_views: syntax.attributes.views,
            derived: BTreeSet::new(),
            placeholders: TerminalSet::new(),
            unknown_types: UnknownTypes::default(),
            entry_points: Vec::new(),
            damaged: BTreeSet::new(),
            is_damaged: syntax.attributes.is_damaged,
            allowed: HashSet::new(),
            preferred_in_parts: HashSet::new(),
            unused_fragments: Vec::new(),
            unused_templates: Vec::new(),
        }
    }

    /// The alternatives of a rule, with its `error` alternative in its place.
    pub fn written_alternatives(&self, rule: RuleId) -> Vec<Written<'_>> {
        let (spec, code) = (&self.model.spec.rules[rule.index()], &self.model.rules[rule.index()]);
        let mut written: Vec<_> = spec.alternatives.iter().map(|it| self.written(it)).collect();
        if let (Some(place), Some(code)) = (spec.error_alternative, &code.error_alternative) {
            written.insert(place, Written { alternative: None, code, caption: &self.labels.errors[&rule] });
        }
        written
    }

    pub fn written<'r>(&'r self, alternative: &'r Alternative) -> Written<'r> {
        let caption = self.labels.alternatives.get(&alternative.id).unwrap_or(&self.labels.none);
        Written { alternative: Some(alternative), code: &self.model.alternatives[&alternative.id], caption }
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
        Self {
            span,
            docs: TokenStream::new(),
            value_type: None,
            action: None,
            until: None,
            guard: None,
            variant: None,
        }
    }
}
