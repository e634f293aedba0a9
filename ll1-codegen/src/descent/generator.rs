//! What every part of the code generator reads.

use super::mentions::Code;
use super::names::Names;
use super::signature::Signature;
use super::values::{ActionSignature, Type, TypeId, Values};
use crate::model::Model;
use ll1_core::compile::{ActionKind, AlternativeId, Item, ItemId, ItemKind};
use ll1_core::{RuleId, TerminalId};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeMap;

/// 256 levels of brackets that each take eight recursive rules, and few enough for a derived `Drop`,
/// `Clone` or `Debug` to recurse through on a 2 MiB thread in a debug build.
const DEFAULT_MAX_DEPTH: usize = 2048;

/// Where the user can write code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ActionSite {
    Alternative(AlternativeId),
    Token(TerminalId),
    /// The `error` alternative of this rule.
    Error(RuleId),
}

impl ActionSite {
    pub fn of(action: ActionKind) -> Option<Self> {
        match action {
            ActionKind::Alternative { id, .. } => Some(Self::Alternative(id)),
            ActionKind::Token(terminal) => Some(Self::Token(terminal)),
            _ => None,
        }
    }
}

pub struct Generator<'model> {
    pub model: &'model Model,
    pub names: Names,
    pub signature: Signature,
    pub values: Values<'model>,
    pub code: BTreeMap<ActionSite, Code>,
    /// Whether the parser goes on after an action has failed. Every slot then holds an `Option`.
    pub is_lenient: bool,
}

impl<'model> Generator<'model> {
    pub fn new(model: &'model Model, shared_items: &[(ItemId, ItemId)]) -> Self {
        let (names, values) = (Names::new(model.input_type()), Values::new(model, shared_items));
        let mut code = BTreeMap::new();
        for (id, alternative) in values.alternatives() {
            let bindings = alternative.items.iter().filter_map(|item| model.items[&item.id].binding.as_ref());
            let bindings: Vec<_> = bindings.collect();
            // A group that shares the actions of another has no signature.
            let action = values.alternative_signature(id).and(model.alternatives[&id].action.clone());
            let Some(body) = action else { continue };
            let named =
                |(slot, item): (usize, &Item)| Some((slot, model.span_bindings.get(&item.id)?.clone()));
            let item_spans = alternative.slots().enumerate().filter_map(named).collect();
            code.insert(
                ActionSite::Alternative(id),
                Code { item_spans, ..Code::new(body, &bindings, model) },
            );
        }
        let tokens = model.terminals.iter().enumerate();
        let tokens = tokens
            .map(|(index, terminal)| (ActionSite::Token(TerminalId::new(index)), terminal.action.clone()));
        let errors = model.rules.iter().enumerate().map(|(index, rule)| {
            (
                ActionSite::Error(RuleId::new(index)),
                rule.error_alternative.as_ref().and_then(|error| error.action.clone()),
            )
        });
        code.extend(
            tokens.chain(errors).filter_map(|(site, body)| Some((site, Code::new(body?, &[], model)))),
        );
        Self { model, signature: Signature::new(model, &names), names, values, code, is_lenient: false }
    }

    /// The same generator, for a parser that goes on after an action has failed.
    pub fn lenient(mut self) -> Self {
        self.values.intern_options();
        Self { is_lenient: true, ..self }
    }

    /// The type of the variable for a slot of this type.
    pub fn held(&self, id: TypeId) -> TypeId {
        if self.is_lenient { self.values.option_of(id) } else { id }
    }

    /// The type of what the code for a rule gives.
    pub fn result(&self, rule: RuleId) -> TypeId {
        self.held(self.values.rule(rule))
    }

    /// The `error` alternative that gives the value of `site` in a lenient parser, if that has none.
    pub fn fallback(&self, site: ActionSite) -> Option<ActionSite> {
        let ActionSite::Alternative(id) = site else { return None };
        let error = ActionSite::Error(self.values.alternative(id).1.filter(|_| self.is_lenient)?);
        self.code.contains_key(&error).then_some(error)
    }

    /// Whether the code at `site`, or its fallback, needs the span of its symbols.
    pub fn needs_span(&self, site: ActionSite) -> bool {
        [Some(site), self.fallback(site)]
            .iter()
            .flatten()
            .any(|site| self.code.get(site).is_some_and(Code::needs_span))
    }

    /// The slots whose spans an action names.
    pub fn spanned_slots(&self, action: ActionKind) -> impl Iterator<Item = usize> {
        let code = ActionSite::of(action).and_then(|site| self.code.get(&site));
        code.into_iter().flat_map(|code| &code.item_spans).map(|&(slot, _)| slot)
    }

    /// The slots whose variables an action takes: those that it uses, and in a lenient parser all that may be `None`.
    pub fn inputs(&self, action: ActionKind, signature: &ActionSignature) -> Vec<usize> {
        let is_certain = |slot: usize| {
            let ActionKind::Alternative { id, .. } = action else { return false };
            let kind = self.values.alternative(id).0.slots().nth(slot).map(|item| &item.kind);
            let Some(&ItemKind::Terminal(terminal)) = kind else { return false };
            self.code.get(&ActionSite::Token(terminal)).is_none_or(|code| !code.can_fail)
        };
        let is_taken = |slot: &usize| signature.used.contains(slot) || self.is_lenient && !is_certain(*slot);
        (0..signature.slots.len()).filter(is_taken).collect()
    }

    pub fn max_depth(&self) -> usize {
        self.model.max_depth.unwrap_or(DEFAULT_MAX_DEPTH)
    }

    /// What the parse functions fail with.
    pub fn error_type(&self) -> TokenStream {
        let support = &self.names.support;
        self.model.error_type.clone().unwrap_or_else(|| quote!(#support::Error))
    }

    /// What an action fails with.
    pub fn action_error_type(&self) -> TokenStream {
        let support = &self.names.support;
        self.model.error_type.clone().unwrap_or_else(|| quote!(#support::ActionError))
    }

    /// What a piece of the user's code takes and gives.
    pub fn action_signature(&self, site: ActionSite) -> ActionSignature {
        let from_nothing = |result| ActionSignature { slots: Vec::new(), used: Vec::new(), result };
        let signature = match site {
            ActionSite::Alternative(id) => self.values.alternative_signature(id).cloned(),
            ActionSite::Token(terminal) => self.values.action_signature(ActionKind::Token(terminal)),
            ActionSite::Error(rule) => Some(from_nothing(self.values.rule(rule))),
        };
        signature.unwrap_or(from_nothing(TypeId::UNIT))
    }

    /// A type as Rust, unless some part of it must be inferred.
    pub fn type_tokens(&self, id: TypeId) -> Option<TokenStream> {
        let support = &self.names.support;
        let wrapped =
            |wrapper, inner| self.type_tokens(inner).map(|inner| quote!(#support::#wrapper<#inner>));
        Some(match self.values.get(id) {
            Type::Unit => quote!(()),
            Type::Text => self.names.input_type.clone(),
            Type::Offset => quote!(#support::usize),
            Type::Level => quote!(#support::u32),
            Type::Frame => quote!(#support::Frame),
            Type::Token => self.signature.token_type.clone()?,
            Type::Declared(_) => self.values.declared(id).clone(),
            Type::Inferred(_) => return None,
            Type::Optional(inner) => wrapped(quote!(Option), *inner)?,
            Type::List(inner) => wrapped(quote!(Vec), *inner)?,
            Type::Tuple(parts) => {
                let parts = parts.iter().map(|&part| self.type_tokens(part)).collect::<Option<Vec<_>>>()?;
                quote!((#(#parts),*))
            }
        })
    }
}
