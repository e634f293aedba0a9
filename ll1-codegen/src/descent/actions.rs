//! The user's actions as closures, and the expression for each step on values.
//!
//! A function starts with the closures that it needs, each after those that feed it, so that rustc knows
//! the type of every binding when it meets an action. Being closures, they also keep `?`, `return` and
//! `break` to themselves, and their temporaries out of the parser's own stack frame.

use super::Generator;
use super::mentions::{can_fail, mention};
use super::names::{Names, glue, local, tuple};
use super::signature::{Passing, with_input_lifetime};
use super::values::{ActionSignature, TypeId};
use crate::model::Binding;
use ll1_core::compile::{ActionKind, AlternativeId};
use ll1_core::{RuleId, TerminalId};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use std::collections::{BTreeMap, BTreeSet};

/// Where the user can write code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Owner {
    Alternative(AlternativeId),
    Token(TerminalId),
    /// The `error` alternative of this rule.
    Error(RuleId),
}

impl Owner {
    pub fn of(action: ActionKind) -> Option<Self> {
        match action {
            ActionKind::Alternative { id, .. } => Some(Self::Alternative(id)),
            ActionKind::Token(terminal) => Some(Self::Token(terminal)),
            _ => None,
        }
    }
}

/// A piece of the user's code, and what it refers to.
pub struct Code {
    body: Group,
    text: Option<Span>,
    span: Option<Span>,
    context: Option<Span>,
    can_fail: bool,
}

impl Code {
    /// `bindings` hide `text`, `span` and the context.
    pub fn new(body: Group, bindings: &[String], context: Option<&Ident>) -> Self {
        let find = |name: &str| {
            let is_hidden = bindings.iter().any(|binding| binding == name);
            if is_hidden { None } else { mention(body.stream(), name) }
        };
        let context = context.map(|name| name.to_string().trim_start_matches("r#").to_owned());
        let built_in = |name| find(name).filter(|_| context.as_deref() != Some(name));
        Self {
            text: built_in("text"),
            span: built_in("span"),
            context: context.as_deref().and_then(find),
            can_fail: can_fail(body.stream()),
            body,
        }
    }

    pub fn needs_span(&self) -> bool {
        self.text.is_some() || self.span.is_some() || self.can_fail
    }
}

/// The code for a value. It may use the local `span`.
pub struct Expression {
    pub tokens: TokenStream,
    /// Whether it gives a `Result`.
    pub can_fail: bool,
}

/// The closures and type witnesses of one function.
pub struct Actions<'a> {
    pub generator: &'a Generator<'a>,
    pub prelude: TokenStream,
    defined: BTreeMap<Owner, Ident>,
    /// The inferred types whose witness the prelude declares.
    pub witnesses: BTreeSet<TypeId>,
}

impl<'a> Actions<'a> {
    pub fn new(generator: &'a Generator<'a>) -> Self {
        Self { generator, prelude: TokenStream::new(), defined: BTreeMap::new(), witnesses: BTreeSet::new() }
    }

    /// Whose code the prelude holds.
    pub fn owners(&self) -> impl Iterator<Item = Owner> {
        self.defined.keys().copied()
    }

    /// What `action` gives for `inputs`, the values of the slots that its signature uses.
    pub fn apply(
        &mut self,
        action: ActionKind,
        signature: &ActionSignature,
        inputs: &[Option<Ident>],
    ) -> Expression {
        if let Some(owner) = Owner::of(action).filter(|owner| self.generator.code.contains_key(owner)) {
            return self.call(owner, inputs);
        }
        let support = &self.generator.names.support;
        let values: Vec<TokenStream> = inputs.iter().map(|input| value(input.as_ref(), None)).collect();
        let tokens = match action {
            _ if signature.result == TypeId::UNIT => quote!(()),
            ActionKind::Alternative { id, .. } => self.plain_value(id, signature.result, inputs),
            ActionKind::Present(_) => quote!(#support::Some(#(#values)*)),
            ActionKind::Absent(_) => self.annotated(signature.result, quote!(#support::None)),
            ActionKind::OpenList(_) => self.annotated(signature.result, quote!(#support::Vec::new())),
            ActionKind::Append(_) => {
                let (longer, list, element) = (local("list"), &values[0], &values[1]);
                quote!({ let mut #longer = #list; #support::Vec::push(&mut #longer, #element); #longer })
            }
            _ => tuple(&values),
        };
        Expression { tokens, can_fail: false }
    }

    /// In `X* "a" | xs:X* "b"` one list serves both alternatives. The first drops it, and so tells no type.
    fn annotated(&self, id: TypeId, value: TokenStream) -> TokenStream {
        let Some(annotation) = self.generator.type_tokens(id) else { return value };
        let name = local("value");
        quote!({ let #name: #annotation = #value; #name })
    }

    /// The value of an alternative with no action. A mismatch is reported on the alternative.
    pub fn plain_value(
        &mut self,
        id: AlternativeId,
        result: TypeId,
        inputs: &[Option<Ident>],
    ) -> TokenStream {
        let place = glue(self.generator.model.alternatives[&id].extent.first);
        let values: Vec<TokenStream> =
            inputs.iter().map(|input| value(input.as_ref(), Some(place))).collect();
        let whole = if let [only] = values.as_slice() {
            only.clone()
        } else {
            quote_spanned!(place=> (#(#values),*))
        };
        let checked = local("value");
        let statement = self.bind(&checked, result, self.written_type(Owner::Alternative(id)), whole);
        quote!({ #statement #checked })
    }

    /// A call of the user's code.
    pub fn call(&mut self, owner: Owner, inputs: &[Option<Ident>]) -> Expression {
        let closure = self.define(owner);
        let Generator { names, signature, code, .. } = self.generator;
        let (Names { support, input, span, .. }, code) = (names, &code[&owner]);
        let context = code.context.and_then(|_| signature.context_argument(names));
        let text = code.text.map(|_| quote!(#support::text(#input, #span.start, #span.end)));
        let arguments = [context, text, code.span.map(|_| quote!(#span))].into_iter().flatten();
        let values = inputs.iter().map(|input| value(input.as_ref(), None));
        Expression { tokens: quote!(#closure(#(#arguments,)* #(#values),*)), can_fail: code.can_fail }
    }

    /// Puts the closure for this code into the prelude, after all that it needs.
    pub fn define(&mut self, owner: Owner) -> Ident {
        let generator = self.generator;
        let signature = generator.action_signature(owner);
        // This comes first because a group's witness defines every action of the group.
        self.type_tokens(signature.result);
        if let Some(closure) = self.defined.get(&owner) {
            return closure.clone();
        }
        let (support, code) = (&generator.names.support, &generator.code[&owner]);
        let (mut parameters, mut statements) = self.built_in_parameters(code);
        self.value_parameters(owner, &signature, &mut parameters, &mut statements);

        let result = local("value");
        let mut body = Group::new(Delimiter::Brace, code.body.stream());
        body.set_span(glue(code.body.span()));
        // An action may be `todo!()`. The other branch keeps what follows it from being unreachable code.
        let body = quote!(if true #body else { #support::never(#support::witness()) });
        let is_discarded = matches!(owner, Owner::Alternative(id) if generator.values.alternative(id).1.is_none())
            && signature.result == TypeId::UNIT;
        let written = self.written_type(owner);
        let result_type =
            written.clone().or_else(|| self.type_tokens(signature.result)).unwrap_or_else(|| quote!(_));
        let evaluation = match is_discarded {
            true => quote!(let _ = #body; let #result = ();),
            false => self.bind(&result, signature.result, written, body),
        };
        let (returned, mut body) = match code.can_fail {
            true => (
                quote!(#support::Result<#result_type, #support::ActionError>),
                quote!(#evaluation #support::Ok(#result)),
            ),
            false => (result_type, quote!(#evaluation #result)),
        };
        if let (Some(name), Some((Passing::Owned, _))) =
            (self.context_name(code), &generator.signature.context)
        {
            let slot = &generator.names.context;
            body = quote! {
                let mut #name = #support::lend(#slot);
                let #result = (|| -> #returned { let _ = &mut #name; #body })();
                *#slot = #support::Some(#name);
                #result
            };
        }
        let closure = local(format_args!("action_{}", self.defined.len()));
        self.prelude.extend(quote!(let #closure = |#(#parameters),*| -> #returned { #statements #body };));
        self.defined.insert(owner, closure.clone());
        closure
    }

    /// The context, `text` and `span`, as far as the code names them.
    fn built_in_parameters(&self, code: &Code) -> (Vec<TokenStream>, TokenStream) {
        let Generator { names, signature, .. } = self.generator;
        let (support, slot) = (&names.support, &names.context);
        let mut parameters = Vec::new();
        let mut visible = Vec::new();
        match (self.context_name(code), &signature.context) {
            (Some(_), Some((Passing::Owned, inner))) => parameters.push(quote!(#slot: #inner)),
            (Some(name), Some((_, inner))) => visible.push((name, inner.clone())),
            _ => {}
        }
        visible.extend(code.text.map(|at| (Ident::new("text", at), quote!(&'input #support::str))));
        visible.extend(code.span.map(|at| (Ident::new("span", at), quote!(#support::Span))));
        parameters.extend(visible.iter().map(|(name, its_type)| quote!(#name: #its_type)));
        // The mention may be a field of the same name, and then the parameter must not count as unused.
        let names = visible.iter().map(|(name, _)| name);
        (parameters, quote!(#(let _ = &#names;)*))
    }

    fn value_parameters(
        &mut self,
        owner: Owner,
        signature: &ActionSignature,
        parameters: &mut Vec<TokenStream>,
        statements: &mut TokenStream,
    ) {
        let Generator { model, values, names, .. } = self.generator;
        let support = &names.support;
        for &slot in &signature.used {
            let (parameter, slot_type) = (local(format_args!("slot_{slot}")), signature.slots[slot]);
            let annotation = self.type_tokens(slot_type);
            let argument = match &annotation {
                Some(_) => quote!(#parameter),
                None => {
                    let witness = self.witness(slot_type);
                    quote!(#support::same_type(#witness, #parameter))
                }
            };
            let annotation = annotation.iter();
            parameters.push(quote!(#parameter #(: #annotation)*));
            statements.extend(match owner {
                Owner::Alternative(id) => {
                    let item = values.alternative(id).0.items[slot].id;
                    let Some(Binding { mutability, name }) = &model.items[&item].binding else { continue };
                    match name.to_string().starts_with('_') {
                        // The tuple keeps clippy from calling this a statement with no effect.
                        true => quote!(let (#mutability #name,) = (#argument,);),
                        false => quote!(let #mutability #name = #argument;),
                    }
                }
                Owner::Token(terminal) => {
                    let variant = model.terminals[terminal.index()].variant.iter().map(without_guard);
                    quote!(#(let (#variant) = #argument else { #support::mismatch() };)*)
                }
                Owner::Error(_) => TokenStream::new(),
            });
        }
    }

    fn context_name(&self, code: &Code) -> Option<Ident> {
        let mut name = self.generator.model.context.as_ref()?.name.clone();
        name.set_span(code.context?);
        Some(name)
    }

    /// The type as it is written on this very rule or token, so that rustc's note points there.
    fn written_type(&self, owner: Owner) -> Option<TokenStream> {
        let Generator { model, values, .. } = self.generator;
        let written = match owner {
            Owner::Alternative(id) => &model.rules[values.alternative(id).1?.index()].value_type,
            Owner::Token(terminal) => &model.terminals[terminal.index()].value_type,
            Owner::Error(rule) => &model.rules[rule.index()].value_type,
        };
        written.clone().map(with_input_lifetime)
    }

    /// `let name = value;`, holding the value to a type.
    fn bind(
        &mut self,
        name: &Ident,
        id: TypeId,
        written: Option<TokenStream>,
        value: TokenStream,
    ) -> TokenStream {
        match written.or_else(|| self.type_tokens(id)) {
            Some(annotation) => quote!(let #name: #annotation = #value;),
            None => {
                let (support, witness) = (&self.generator.names.support, self.witness(id));
                quote!(let #name = #support::same_type(#witness, #value);)
            }
        }
    }
}

/// The guard of a token's pattern has been tested by the time that its payload is moved out.
fn without_guard(pattern: &TokenStream) -> TokenStream {
    pattern
        .clone()
        .into_iter()
        .take_while(|token| !matches!(token, TokenTree::Ident(word) if word == "if"))
        .collect()
}

/// A slot's value, optionally placed on the user's tokens. A slot of type `()` has no variable.
fn value(input: Option<&Ident>, place: Option<Span>) -> TokenStream {
    let mut token: TokenTree = match input {
        Some(name) => name.clone().into(),
        None => Group::new(Delimiter::Parenthesis, TokenStream::new()).into(),
    };
    if let Some(place) = place {
        token.set_span(place);
    }
    token.into()
}
