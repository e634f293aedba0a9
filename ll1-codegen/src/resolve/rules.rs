//! The rules of the token notation.

use super::resolver::{Resolver, Templates};
use super::{Definition, Resolved, bindings, inherit};
use crate::model::{AlternativeCode, Binding, ItemCode, RuleCode};
use crate::parse::{self, Confidence, Symbol, Syntax, unraw};
use crate::pattern;
use crate::report::{Diagnostics, Location};
use crate::text::Text;
use ll1_core::compile::{Alternative, AlternativeId, Item, ItemId, ItemKind, List, RuleSpec};
use ll1_core::explain::Place;
use ll1_core::{RuleId, TerminalId};
use proc_macro2::{Group, Ident, TokenStream};
use std::collections::BTreeMap;

/// What surrounds an alternative or an item.
#[derive(Clone, Copy)]
struct Scope<'a> {
    rule: RuleId,
    allows_unused: bool,
    is_in_group: bool,
    confidence: Confidence,
    /// The nearest action.
    action: Option<&'a Group>,
}

pub fn resolve(syntax: &Syntax, resolved: &mut Resolved<'_>, diagnostics: &mut Diagnostics) {
    let mut resolver = Resolver {
        syntax,
        resolved,
        diagnostics,
        names: BTreeMap::new(),
        literals: BTreeMap::new(),
        ranges: BTreeMap::new(),
        effects: BTreeMap::new(),
        unknown: BTreeMap::new(),
        placeholder_uses: 0,
        lacks_lexer: false,
        templates: Templates::default(),
        fragments: super::patterns::fragments(syntax),
    };
    let ids: Vec<RuleId> = syntax.rules.iter().map(|rule| resolver.declare_rule(rule)).collect();
    resolver.declare_layout_terminals();
    resolver.declare_modes();
    let mut redeclared = Vec::new();
    for token in &syntax.tokens {
        match resolver.redeclared(token) {
            _ if resolver.redeclare_layout_terminal(token) => {}
            Some(_) => redeclared.push(token),
            None => resolver.declare_token(token),
        }
    }
    resolver.declare_skips();
    resolver.declare_templates();
    for (rule, id) in syntax.rules.iter().zip(ids) {
        resolver.rule_body(rule, id);
    }
    resolver.instance_bodies();
    resolver.declare_brackets();
    for token in &syntax.tokens {
        resolver.declare_soft_keywords(token);
    }
    if syntax.attributes.scannerless.is_none() {
        resolver.share_out_ranges();
    }
    resolver.declare_hidden_terminals(&redeclared);
    resolver.check_fragments();
}

impl Resolver<'_, '_> {
    /// Tells whether the name is new.
    pub(super) fn define(&mut self, name: &Ident, definition: Definition) -> bool {
        let Some(&earlier) = self.names.get(&unraw(name)) else {
            self.names.insert(unraw(name), definition);
            return true;
        };
        let message = match (earlier, definition) {
            (Definition::Rule(_), Definition::Rule(_)) => format!(
                "the rule `{name}` is defined twice\nhelp: list all its alternatives in one rule, with `|` between them"
            ),
            (Definition::Terminal(_), Definition::Terminal(_)) => {
                format!(
                    "the token `{name}` is defined twice\nhelp: rename one, or join their patterns with `|`"
                )
            }
            _ => {
                self.resolved.is_damaged = true;
                format!("`{name}` is defined twice, as a token and as a rule\nhelp: rename one")
            }
        };
        self.diagnostics.error(name.span(), message);
        if let Definition::Rule(rule) = earlier {
            self.resolved.unknown_types.rules.push(rule);
        }
        false
    }

    /// A second rule of the same name adds its alternatives to the first, so that its actions are kept.
    fn declare_rule(&mut self, rule: &parse::Rule) -> RuleId {
        let name = &rule.name;
        let id = RuleId::new(self.resolved.model.rules.len());
        if !self.define(name, Definition::Rule(id)) {
            let Definition::Rule(earlier) = self.names[&unraw(name)] else {
                unreachable!("rules are declared before tokens")
            };
            self.resolved.damaged.insert(earlier);
            return earlier;
        }
        self.add_rule(rule, &unraw(name), rule.value_type.clone())
    }

    /// Adds a rule as it is written, or an instance of it, with no alternatives yet.
    pub(super) fn add_rule(
        &mut self,
        rule: &parse::Rule,
        title: &str,
        value_type: Option<TokenStream>,
    ) -> RuleId {
        let parse::Rule { attributes, name, .. } = rule;
        let (id, is_plain) = (RuleId::new(self.resolved.model.rules.len()), rule.parameters.is_empty());
        let is_public = rule.is_public && is_plain;
        let is_entry = is_public || id.index() == 0;
        let mut spec = RuleSpec { label: attributes.label.clone(), is_entry, ..RuleSpec::new(title) };
        (spec.is_public, spec.has_type) = (is_public, value_type.is_some());
        spec.no_skip = attributes.no_skip.is_some();
        spec.is_hidden = attributes.hidden;
        inherit(&mut spec, attributes, &self.syntax.attributes);
        let Resolved { model, places, damaged, allowed, .. } = &mut *self.resolved;
        model.spec.rules.push(spec);
        model.rules.push(RuleCode {
            docs: attributes.docs.clone(),
            value_type,
            ..RuleCode::plain(name.span())
        });
        places.parts.insert(Place::Rule(id), Location::Tokens(name.span().into()));
        damaged.extend(attributes.is_damaged.then_some(id));
        allowed.extend((attributes.allow_unused && is_plain).then_some(Definition::Rule(id)));
        self.note_if_derived(rule, id);
        id
    }

    pub(super) fn rule_body(&mut self, rule: &parse::Rule, id: RuleId) {
        self.resolved.model.spec.rules[id.index()].node = self.node(rule);
        let allows_unused = rule.attributes.allow_unused || self.syntax.attributes.allow_unused;
        let scope = Scope {
            rule: id,
            allows_unused,
            is_in_group: false,
            confidence: Confidence::Valid,
            action: None,
        };
        for written in &rule.alternatives {
            if matches!(written.items.as_slice(), [only] if self.is_word(only, &["error"])) {
                self.error_alternative(written, rule, id);
                continue;
            }
            let alternative = self.alternative(written, scope);
            // An operand with a misspelt name would also be an operator of the wrong shape.
            let is_placeholder = |item: &Item| matches!(item.kind, ItemKind::Terminal(terminal) if self.resolved.placeholders.contains(terminal));
            if alternative.operator.is_some() && alternative.items.iter().any(is_placeholder) {
                self.resolved.damaged.insert(id);
            }
            self.resolved.model.spec.rules[id.index()].alternatives.push(alternative);
        }
        if self.resolved.model.spec.rules[id.index()].alternatives.is_empty() {
            let message = format!(
                "`{}` has only an `error` alternative\nhelp: add what it matches in good input",
                rule.name
            );
            self.diagnostics.error(rule.name.span(), message);
            self.resolved.is_damaged = true;
        }
    }

    /// Whether an item is one of these words, and the grammar does not define it.
    pub(super) fn is_word(&self, item: &parse::Item, words: &[&str]) -> bool {
        matches!(&item.kind, parse::ItemKind::Symbol(Symbol::Name(name))
            if words.iter().any(|&word| name == word && !self.names.contains_key(word)) && self.argument_for(name).is_none())
    }

    fn error_alternative(&mut self, written: &parse::Alternative, rule: &parse::Rule, id: RuleId) {
        let is_derived = self.resolved.derived.contains(&id) && written.action.is_none();
        let caption = self.caption(written, id, false, is_derived);
        self.resolved.labels.errors.insert(id, caption);
        let model = &mut self.resolved.model;
        let (spec, code) = (&mut model.spec.rules[id.index()], &mut model.rules[id.index()]);
        let has_value = code.value_type.as_ref().is_some_and(|written| written.to_string() != "()");
        let mistake = if code.error_alternative.is_some() {
            Some(format!("`{}` has two `error` alternatives\nhelp: remove one", rule.name))
        } else if written.items[0].binding.is_some() || !written.span_bindings.is_empty() {
            Some("`error` has no value to bind\nhelp: its action sees the `text` and `span` of the broken input".into())
        } else if written.attributes.prefer.is_some() || written.attributes.operator.is_some() {
            Some("an `error` alternative takes no attributes".into())
        } else if has_value && written.action.is_none() && !is_derived {
            Some(format!(
                "`error` needs an action that gives a value for `{}`\nhelp: write `error => {{ … }}`",
                rule.name
            ))
        } else {
            None
        };
        spec.error_alternative.get_or_insert(spec.alternatives.len());
        let action = written.action.clone().filter(|_| mistake.is_none());
        code.error_alternative.get_or_insert(AlternativeCode { extent: written.extent, action });
        if let Some(message) = mistake {
            self.diagnostics.error(written.extent, message);
        }
    }

    fn alternative(&mut self, written: &parse::Alternative, outer: Scope<'_>) -> Alternative {
        let parse::Alternative { attributes, action, extent, confidence, .. } = written;
        let id = AlternativeId::new(self.resolved.model.alternatives.len());
        self.resolved
            .model
            .alternatives
            .insert(id, AlternativeCode { extent: *extent, action: action.clone() });
        self.resolved.places.parts.insert(Place::Alternative(id), Location::Tokens(*extent));
        self.resolved.damaged.extend((!written.is_valid()).then_some(outer.rule));
        self.resolved
            .preferred_in_parts
            .extend((written.is_in_part && attributes.prefer.is_some()).then_some(id));
        let scope = Scope {
            confidence: outer.confidence.max(*confidence),
            action: action.as_ref().or(outer.action),
            is_in_group: true,
            ..outer
        };
        let earlier_mistakes = self.diagnostics.errors.len() + self.placeholder_uses;
        self.check_effects(written);
        let is_derived = self.resolved.derived.contains(&outer.rule) && scope.action.is_none();
        let caption = self.caption(written, outer.rule, outer.is_in_group, is_derived);
        self.resolved.labels.alternatives.insert(id, caption);
        let has_fields = self.resolved.has_views || is_derived;
        let bindings =
            bindings::check(written, outer.action, outer.allows_unused, has_fields, self.diagnostics);
        let mut items = Vec::new();
        for (index, (item, binding)) in written.items.iter().zip(bindings).enumerate() {
            if item.binding.is_some()
                || written.span_bindings.contains_key(&index)
                || !self.is_word(item, &["epsilon", "ε"])
            {
                let resolved = self.item(item, binding, scope);
                self.note_labels(written, index, &resolved, action.is_some() || is_derived);
                items.push(resolved);
            }
        }
        let has_mistake = self.diagnostics.errors.len() + self.placeholder_uses > earlier_mistakes;
        let has_unknown_value = !written.is_valid()
            || action.is_none() && !is_derived && written.name.is_some() && has_mistake
            || action.is_some() && (has_mistake || self.syntax.skipped_words.contains("context"));
        if has_unknown_value {
            let bound = items.iter().filter_map(|item| self.resolved.model.items[&item.id].binding.as_ref());
            self.resolved
                .unknown_types
                .alternatives
                .push((id, bound.map(|binding| binding.name.clone()).collect()));
        }
        let has_action = action.is_some() || has_unknown_value;
        Alternative {
            id,
            items,
            preferred: attributes.prefer.is_some(),
            operator: attributes.operator,
            has_action,
        }
    }

    fn item(&mut self, written: &parse::Item, binding: Option<Binding>, scope: Scope<'_>) -> Item {
        let id = ItemId::new(self.resolved.model.items.len());
        let is_typed_parameter = self.is_typed_parameter(written);
        self.resolved.model.items.insert(id, ItemCode { binding, is_typed_parameter });
        self.resolved.places.parts.insert(Place::Item(id), Location::Tokens(written.extent));
        if let Some(test) = self.test(written, scope.confidence) {
            if let Some(Binding { name, .. }) = &written.binding {
                let what = if matches!(written.kind, parse::ItemKind::Do(_)) { "`do`" } else { "a test" };
                let message = format!("{what} has no value to bind\nhelp: remove `{name}:`");
                self.diagnostics.error(name.span(), message);
            }
            self.note_written(id, written);
            return Item { id, kind: ItemKind::Test(test) };
        }
        let kind = match &written.kind {
            parse::ItemKind::Symbol(_)
            | parse::ItemKind::Range(..)
            | parse::ItemKind::Instance { .. }
            | parse::ItemKind::Do(_)
            | parse::ItemKind::Test { .. } => {
                self.note_written(id, written);
                self.symbol(written, scope.confidence, scope.action).into()
            }
            parse::ItemKind::Group(alternatives) => {
                ItemKind::Group(alternatives.iter().map(|inner| self.alternative(inner, scope)).collect())
            }
            parse::ItemKind::Optional { element, operator } => {
                self.resolved.places.parts.insert(Place::Operator(id), Location::Tokens(*operator));
                ItemKind::Optional(Box::new(self.operand(element, scope)))
            }
            parse::ItemKind::List { element, operator, at_least_one, separator, trailing, lazy, count } => {
                self.resolved.places.parts.insert(Place::Operator(id), Location::Tokens(*operator));
                ItemKind::List(Box::new(List {
                    element: self.operand(element, scope),
                    at_least_one: *at_least_one,
                    separator: separator.as_ref().map(|separator| self.operand(separator, scope)),
                    trailing: *trailing,
                    lazy: *lazy,
                    count: *count,
                }))
            }
        };
        Item { id, kind }
    }

    /// An item under an operator. That needs a slot, so a test gets a group around it.
    fn operand(&mut self, written: &parse::Item, scope: Scope<'_>) -> Item {
        let inner = self.item(written, None, scope);
        let ItemKind::Test(_) = inner.kind else { return inner };
        let (Resolved { model, places, .. }, extent) = (&mut *self.resolved, written.extent);
        let (id, only) = (ItemId::new(model.items.len()), AlternativeId::new(model.alternatives.len()));
        model.items.insert(id, ItemCode { binding: None, is_typed_parameter: false });
        model.alternatives.insert(only, AlternativeCode { extent, action: None });
        places
            .parts
            .extend([Place::Item(id), Place::Alternative(only)].map(|it| (it, Location::Tokens(extent))));
        let only =
            Alternative { id: only, items: vec![inner], preferred: false, operator: None, has_action: false };
        Item { id, kind: ItemKind::Group(vec![only]) }
    }

    /// What a literal, a name or a name with arguments stands for. `action` is the nearest one.
    pub(super) fn symbol(
        &mut self,
        written: &parse::Item,
        confidence: Confidence,
        action: Option<&Group>,
    ) -> Definition {
        let name = match &written.kind {
            parse::ItemKind::Symbol(Symbol::Literal(text)) => {
                self.warn_of_pattern(text);
                return Definition::Terminal(self.literal(text));
            }
            &parse::ItemKind::Range(first, last) => {
                return Definition::Terminal(self.range((first, last), written.extent));
            }
            parse::ItemKind::Instance { name, arguments } => {
                return self.instance(name, arguments, written.extent, confidence);
            }
            _ => written.name().expect("the reader takes nothing else for a symbol or an argument"),
        };
        let found = self.argument_for(name).or_else(|| self.names.get(&unraw(name)).copied());
        if found.is_none() && name == "EOF" && self.resolved.model.is_partial {
            let message = "`EOF` cannot be used with `#![partial]`, where a value may end before the input does\n\
                help: leave it out; for `(\";\" | EOF)`, write `\";\"?`";
            self.diagnostics.error(name.span(), message);
        }
        let found = found.or((name == "EOF").then_some(Definition::Terminal(TerminalId::END)));
        found.unwrap_or_else(|| self.unknown_name(name, confidence, action))
    }

    /// Warns at the first use of a literal that was likely meant as a pattern.
    fn warn_of_pattern(&mut self, text: &Text) {
        let Text { source, value, span, .. } = text;
        if text.looks_like_pattern() && !self.literals.contains_key(value) && pattern::regex(value).is_ok() {
            let message = format!(
                "a string in a rule is not a pattern: it matches only this very text\n\
                 help: declare `token NAME = {source};` and write `NAME` here\n\
                 help: if the text is meant, write it as a plain string: {value:?}"
            );
            self.diagnostics.warning("pattern_as_literal", *span, message);
        }
    }
}
