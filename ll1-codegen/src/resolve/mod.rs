//! Looks up every name, and turns a `Syntax` into a `Model`.
//!
//! Once this has run, there is at least one rule and every id has its entry, whatever mistakes were made.
//! A name that is not defined stands for a terminal of its own, a *placeholder*: that can hide a conflict
//! but never cause one, so the rest of the grammar is still checked.

mod bindings;
mod entry_points;
mod growth;
mod indentation;
mod patterns;
mod rules;
mod soft;
mod templates;
mod terminals;
mod textbook;
mod unknown_names;
mod unknown_types;

pub(crate) use bindings::pattern_variables;
pub use entry_points::{EntryKind, EntryPoint, snake_case};

use crate::model::{Model, RuleCode, SkipCode, TerminalCode};
use crate::parse::{Attributes, Lookahead, Syntax};
use crate::report::{Diagnostics, Locate, Places};
use crate::rust::types::with_input_lifetime;
use ll1_core::compile::{
    Item, ItemId, ItemKind, LexerSpec, Notation, RuleSpec, SkipSpec, Spec, TerminalKind, TerminalSpec,
};
use ll1_core::{RuleId, TerminalId, TerminalSet};
use proc_macro2::{Ident, Span, TokenStream};
use std::collections::{BTreeMap, BTreeSet};
use unknown_types::UnknownTypes;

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
    /// The rules and tokens that are marked `#[allow(unused)]`.
    pub allowed: BTreeSet<Definition>,
    /// The fragments that no pattern uses, and that lack that mark.
    pub unused_fragments: Vec<Ident>,
    /// Likewise the rules with parameters.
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

pub fn resolve<'a>(syntax: &Syntax, locate: Locate<'a>, diagnostics: &mut Diagnostics) -> Resolved<'a> {
    let mut resolved = Resolved::new(syntax, locate);
    match &syntax.textbook {
        Some(text) => textbook::resolve(text, &syntax.attributes, &mut resolved, diagnostics),
        None => rules::resolve(syntax, &mut resolved, diagnostics),
    }
    if let (Some(_), Some(indentation)) = (&syntax.textbook, &syntax.attributes.indentation) {
        indentation::adopt_textbook(indentation, &mut resolved, diagnostics);
    }
    if resolved.model.rules.is_empty() {
        if diagnostics.errors.is_empty() {
            let message = match syntax.templates.is_empty() {
                true => {
                    "the grammar has no rules\nhelp: a rule looks like `Greeting -> \"hello\" \"world\";`"
                }
                false => "the grammar has no rule to start with\nhelp: add one that has no parameters",
            };
            diagnostics.error(Span::call_site(), message);
        }
        resolved.is_damaged = true;
        resolved.model.spec.rules.push(RuleSpec { is_entry: true, ..RuleSpec::new("Start") });
        resolved.model.rules.push(RuleCode::plain(Span::call_site()));
    }
    let skips_by_default = syntax.attributes.no_skip.is_none() && !syntax.attributes.bytes;
    if syntax.skips.is_empty() && skips_by_default && syntax.token_type.is_none() {
        resolved.model.spec.skips.push(match syntax.attributes.indentation {
            Some(_) => SkipSpec::white_space_within_lines(),
            None => SkipSpec::white_space(),
        });
        resolved.model.skips.push(SkipCode { until: None });
    }
    let lexer = &mut resolved.model.spec.lexer;
    lexer.is_bytes = syntax.attributes.bytes;
    lexer.contextual = syntax.attributes.contextual.is_some();
    lexer.first_wins = syntax.attributes.first_wins.is_some();
    lexer.allows_all = syntax.attributes.allow_lexical;
    indentation::check_line_ends(&mut resolved, diagnostics);
    indentation::stop_skips_at_line_ends(&mut resolved.model.spec);
    resolved.model.is_typed = has_types_or_actions(&resolved.model);
    resolved.entry_points = entry_points::list(&resolved.model, diagnostics);
    resolved
}

impl<'a> Resolved<'a> {
    fn new(syntax: &Syntax, locate: Locate<'a>) -> Self {
        let terminals = vec![TerminalSpec::end()];
        let model = Model {
            spec: Spec {
                notation: Notation::Tokens,
                terminals,
                skips: Vec::new(),
                lexer: LexerSpec::default(),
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

fn has_types_or_actions(model: &Model) -> bool {
    let errors = model.rules.iter().filter_map(|rule| rule.error_alternative.as_ref());
    model.context.is_some()
        || model.rules.iter().any(|rule| rule.value_type.is_some())
        || model.terminals.iter().any(|terminal| terminal.value_type.is_some())
        || model.alternatives.values().chain(errors).any(|alternative| alternative.action.is_some())
}

fn placeholder(name: &str) -> TerminalSpec {
    TerminalSpec { kind: TerminalKind::Token, pattern: None, ..TerminalSpec::literal(name) }
}

/// Copies the attributes of the whole grammar onto a rule that does not set them itself.
fn inherit(rule: &mut RuleSpec, own: &Attributes, grammar: &Attributes) {
    rule.rewrite = own.rewrite || grammar.rewrite;
    rule.allow_ambiguous = own.allow_ambiguous || grammar.allow_ambiguous;
    match own.lookahead.or(grammar.lookahead) {
        Some(Lookahead::Tokens(depth)) => rule.lookahead = depth,
        Some(Lookahead::Any) => rule.any_lookahead = true,
        None => {}
    }
}

impl RuleCode {
    fn plain(span: Span) -> Self {
        Self { span, docs: TokenStream::new(), value_type: None, error_alternative: None }
    }
}

impl TerminalCode {
    fn plain(span: Span) -> Self {
        Self { span, docs: TokenStream::new(), value_type: None, action: None, until: None, variant: None }
    }
}
