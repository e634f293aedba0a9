//! A grammar with its names resolved: the `Spec` for core, and beside it the user's Rust and spans.

use ll1_core::RuleId;
use ll1_core::compile::{AlternativeId, ItemId, Spec};
use proc_macro2::{Group, Ident, Span, TokenStream};
use quote::quote;
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// Everything that the user wrote. Every id in `spec` has its entry here.
#[derive(Clone)]
pub struct Model {
    pub spec: Spec,
    /// By `RuleId`.
    pub rules: Vec<RuleCode>,
    /// By `TerminalId`.
    pub terminals: Vec<TerminalCode>,
    /// In the order of `spec.skips`.
    pub skips: Vec<SkipCode>,
    /// The name and the pattern of each `skip`, also of those that are hidden terminals, by its place.
    pub written_skips: BTreeMap<usize, (Option<Ident>, Option<ll1_core::compile::Pattern>)>,
    pub alternatives: BTreeMap<AlternativeId, AlternativeCode>,
    pub items: BTreeMap<ItemId, ItemCode>,
    /// The `at` of each `at @ X`.
    pub span_bindings: BTreeMap<ItemId, Ident>,
    /// The lists whose value is a pair: their elements, and their separators.
    pub separated_lists: BTreeSet<ItemId>,
    pub depths: Depths,
    pub context: Option<Context>,
    pub state: Option<State>,
    /// The braces after each different `do`, by its number.
    pub effects: Vec<Group>,
    /// The type after `lexer`: the tokens come from the user's own lexer.
    pub token_type: Option<TokenStream>,
    /// Whether the user wrote a type or an action anywhere. If not, the parse functions give trees.
    pub is_typed: bool,
    /// From `#![error(E)]`, with `'input` for its elided lifetimes.
    pub error_type: Option<TokenStream>,
    /// Whether only an editor reads the code. It wants every name in scope, and no action left out.
    pub is_for_editor: bool,
    /// `#![partial]`.
    pub is_partial: bool,
    /// From `#![max_depth(n)]`.
    pub max_depth: Option<usize>,
}

impl Model {
    /// Whether values are built from the moves of the table-driven parser, since the typed parser cannot read the tokens.
    pub fn needs_table_for_values(&self) -> bool {
        let spec = &self.spec;
        spec.lexer.has_state
            || spec.has_code_with_state()
            || spec.is_stateful() && spec.lexer.layout.is_some()
    }

    /// What is parsed: `str`, or `[u8]`.
    pub fn input_type(&self) -> TokenStream {
        if self.spec.lexer.is_bytes {
            quote!([::core::primitive::u8])
        } else {
            quote!(::core::primitive::str)
        }
    }
}

/// How deep the values of `#![ast]` are, which `max_depth` limits.
#[derive(Clone, Default)]
pub struct Depths {
    /// The alternatives whose value is one level deeper than its deepest part.
    pub levels: HashSet<AlternativeId>,
    /// The rules whose value can have such a level, and be a part of one.
    pub rules: BTreeSet<RuleId>,
}

/// A stretch of the user's source. Stable Rust cannot join two spans, so both ends are kept.
#[derive(Clone, Copy)]
pub struct Extent {
    pub first: Span,
    pub last: Span,
}

impl From<Span> for Extent {
    fn from(span: Span) -> Self {
        Self { first: span, last: span }
    }
}

#[derive(Clone)]
pub struct RuleCode {
    /// Where its name stands.
    pub span: Span,
    /// Its `#[doc]` attributes.
    pub docs: TokenStream,
    /// None if no type is written.
    pub value_type: Option<TokenStream>,
    pub error_alternative: Option<AlternativeCode>,
}

#[derive(Clone)]
pub struct TerminalCode {
    /// Where it is declared, or first used.
    pub span: Span,
    /// Its `#[doc]` attributes.
    pub docs: TokenStream,
    pub value_type: Option<TokenStream>,
    /// The braces after `=>`.
    pub action: Option<Group>,
    pub until: Option<Until>,
    /// The braces after `if`.
    pub guard: Option<Group>,
    /// With the user's own lexer: the Rust pattern that picks out this token.
    pub variant: Option<TokenStream>,
}

#[derive(Clone)]
pub struct SkipCode {
    pub until: Option<Until>,
}

/// What stands after `until`.
#[derive(Clone)]
pub enum Until {
    Function(TokenStream),
    Block(Group),
}

/// `state name: Type;`
#[derive(Clone)]
pub struct State {
    pub name: Ident,
    pub value_type: TokenStream,
}

#[derive(Clone)]
pub struct AlternativeCode {
    /// Its symbols, without attributes and action.
    pub extent: Extent,
    /// The braces after `=>`.
    pub action: Option<Group>,
}

#[derive(Clone)]
pub struct ItemCode {
    /// Only an item that stands directly in an alternative has one.
    pub binding: Option<Binding>,
    /// Whether it gives a value even if it is a literal: `A` does in `Pair<A, B>: (A, B) -> A B;`.
    pub is_typed_parameter: bool,
}

/// `name:` or `mut name:`.
#[derive(Clone)]
pub struct Binding {
    pub name: Ident,
    /// The user's `mut`.
    pub mutability: Option<Ident>,
}

/// `context<…> name: Type where …;`
#[derive(Clone)]
pub struct Context {
    pub name: Ident,
    pub value_type: TokenStream,
    /// Each generic parameter with its bounds, in the order written.
    pub generics: Vec<TokenStream>,
    /// What follows `where`.
    pub predicates: TokenStream,
}
