//! The user's actions as closures, and the expression for each step on values.
//!
//! A function starts with the closures that it needs, each after those that feed it, so that rustc knows
//! the type of every binding when it meets an action. Being closures, they also keep `?`, `return` and
//! `break` to themselves, and their temporaries out of the parser's own stack frame.

use super::generator::{ActionSite, Generator};
use super::mentions::Code;
use super::names::{Names, generated_at, item_span, local, tuple};
use super::signature::Passing;
use super::values::{ActionSignature, Type, TypeId};
use crate::model::Binding;
use crate::rust::types::with_input_lifetime;
use crate::rust::{hygiene, split_guard};
use ll1_core::compile::{ActionKind, AlternativeId};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use std::collections::{BTreeMap, BTreeSet};

/// The code for a value. It may use the local `span`, and the `item_span` of each slot that it names.
pub struct Expression {
    pub tokens: TokenStream,
    /// Whether it gives a `Result`.
    pub can_fail: bool,
}

/// The closures and type phantoms of one function.
pub struct Actions<'a> {
    pub generator: &'a Generator<'a>,
    /// The statements that the function starts with.
    pub declarations: TokenStream,
    defined: BTreeMap<ActionSite, Ident>,
    /// The inferred types whose phantom is declared.
    pub phantoms: BTreeSet<TypeId>,
}

impl<'a> Actions<'a> {
    pub fn new(generator: &'a Generator<'a>) -> Self {
        Self {
            generator,
            declarations: TokenStream::new(),
            defined: BTreeMap::new(),
            phantoms: BTreeSet::new(),
        }
    }

    /// The sites whose closure is declared.
    pub fn sites(&self) -> impl Iterator<Item = ActionSite> {
        self.defined.keys().copied()
    }

    /// What `action` gives for `inputs`, the values of the slots that its signature uses.
    pub fn apply(
        &mut self,
        action: ActionKind,
        signature: &ActionSignature,
        inputs: &[Option<Ident>],
    ) -> Expression {
        if let Some(site) = ActionSite::of(action).filter(|site| self.generator.code.contains_key(site)) {
            return self.call(site, inputs);
        }
        let support = &self.generator.names.support;
        let values: Vec<TokenStream> = inputs.iter().map(|input| value(input.as_ref(), None)).collect();
        let is_separated = |list| self.generator.model.separated_lists.contains(&list);
        let tokens = match action {
            _ if signature.result == TypeId::UNIT => quote!(()),
            ActionKind::Alternative { id, .. } => self.plain_value(id, signature.result, inputs),
            ActionKind::Present(_) => quote!(#support::Some(#(#values)*)),
            ActionKind::Absent(_) => self.annotated(signature.result, quote!(#support::None)),
            ActionKind::OpenList(id) if is_separated(id) => {
                self.annotated(signature.result, quote!((#support::Vec::new(), #support::Vec::new())))
            }
            ActionKind::Append(id) | ActionKind::Separate(id) if is_separated(id) => {
                let (both, lists, element) = (["elements", "separators"].map(local), &values[0], &values[1]);
                let longer = &both[usize::from(action == ActionKind::Separate(id))];
                quote!({ let (#(mut #both),*) = #lists; #support::Vec::push(&mut #longer, #element); (#(#both),*) })
            }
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
        let place = generated_at(self.generator.model.alternatives[&id].extent.first);
        let values: Vec<TokenStream> =
            inputs.iter().map(|input| value(input.as_ref(), Some(place))).collect();
        let whole = if let [only] = values.as_slice() {
            only.clone()
        } else {
            quote_spanned!(place=> (#(#values),*))
        };
        let checked = self.result_variable(result);
        let statement = self.bind(&checked, result, self.written_type(ActionSite::Alternative(id)), whole);
        quote!({ #statement #checked })
    }

    /// A call of the user's code.
    pub fn call(&mut self, site: ActionSite, inputs: &[Option<Ident>]) -> Expression {
        let closure = self.define(site);
        let Generator { names, signature, code, .. } = self.generator;
        let (Names { support, input, span, .. }, code) = (names, &code[&site]);
        let context = code.context.first().and_then(|_| signature.context_argument(names));
        let text = code.text.first().map(|_| quote!(#support::text(#input, #span.start, #span.end)));
        let arguments = [context, text, code.span.first().map(|_| quote!(#span))].into_iter().flatten();
        let values = inputs.iter().map(|input| value(input.as_ref(), None));
        let spans = code.item_spans.iter().map(|&(slot, _)| item_span(slot));
        let tokens = quote!(#closure(#(#arguments,)* #(#spans,)* #(#values),*));
        Expression { tokens, can_fail: code.can_fail }
    }

    /// Puts the closure for this code into the declarations, after all that it needs.
    pub fn define(&mut self, site: ActionSite) -> Ident {
        let generator = self.generator;
        let signature = generator.action_signature(site);
        // This comes first because a group's phantom defines every action of the group.
        self.type_tokens(signature.result);
        if let Some(closure) = self.defined.get(&site) {
            return closure.clone();
        }
        let (support, code) = (&generator.names.support, &generator.code[&site]);
        let (mut parameters, statements) = self.built_in_parameters(code);
        let mut bindings = TokenStream::new();
        self.value_parameters(site, &signature, &mut parameters, &mut bindings);

        let result = self.result_variable(signature.result);
        let mut body = Group::new(Delimiter::Brace, code.body.stream());
        body.set_span(generated_at(code.body.span()));
        // An action may be `todo!()`. The other branch keeps what follows it from being unreachable code.
        let body = quote!(if true #body else { #support::never(#support::phantom()) });
        let is_discarded = matches!(site, ActionSite::Alternative(id) if generator.values.alternative(id).1.is_none())
            && signature.result == TypeId::UNIT;
        let written = self.written_type(site);
        let result_type =
            written.clone().or_else(|| self.type_tokens(signature.result)).unwrap_or_else(|| quote!(_));
        let evaluation = match is_discarded {
            true => quote!(let _ = #body; let #result = ();),
            false => self.bind(&result, signature.result, written, body),
        };
        let error_type = generator.action_error_type();
        let (returned, mut body) = match code.can_fail {
            true => (
                quote!(#support::Result<#result_type, #error_type>),
                quote!(#bindings #evaluation #support::Ok(#result)),
            ),
            false => (result_type, quote!(#bindings #evaluation #result)),
        };
        if let Some(name) = self.owned_context(code) {
            let slot = &generator.names.context;
            body = quote! {
                let mut #name = #support::lend(#slot);
                let #result = (|| -> #returned { let _ = &mut #name; #body })();
                *#slot = #support::Some(#name);
                #result
            };
        }
        let closure = local(format_args!("action_{}", self.defined.len()));
        self.declarations
            .extend(quote!(let #closure = |#(#parameters),*| -> #returned { #statements #body };));
        self.defined.insert(site, closure.clone());
        closure
    }

    /// The context, `text` and `span`, as far as the code names them, and the spans of its items.
    fn built_in_parameters(&self, code: &Code) -> (Vec<TokenStream>, TokenStream) {
        let Generator { names, signature, .. } = self.generator;
        let (support, slot) = (&names.support, &names.context);
        let (mut parameters, mut statements) = (Vec::new(), TokenStream::new());
        let mut declare = |variables: &[Ident], its_type: &TokenStream, again: TokenStream| {
            // Each borrows from the one before it, so the code may use them in the order of the text.
            let mut earlier = None;
            for variable in variables.iter().rev() {
                match earlier.replace(variable) {
                    None => parameters.push(quote!(#variable: #its_type)),
                    Some(earlier) => statements.extend(quote!(let #variable = #again #earlier;)),
                }
                // The mention may be a field of the same name, and then the variable must not count as unused.
                statements.extend(quote!(let _ = &#variable;));
            }
        };
        match &signature.context {
            Some((Passing::Shared, inner)) => declare(&code.context, inner, quote!()),
            Some((Passing::Unique, inner)) => declare(&code.context, inner, quote!(&mut *)),
            Some((Passing::Owned, inner)) if !code.context.is_empty() => {
                declare(std::slice::from_ref(slot), inner, quote!());
            }
            _ => {}
        }
        declare(&code.text, &self.generator.type_tokens(TypeId::TEXT).unwrap_or_default(), quote!());
        declare(&code.span, &quote!(#support::Span), quote!());
        parameters.extend(code.item_spans.iter().map(|(_, name)| quote!(#name: #support::Span)));
        (parameters, statements)
    }

    fn value_parameters(
        &mut self,
        site: ActionSite,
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
                    let phantom = self.phantom(slot_type);
                    quote!(#support::same_type(#phantom, #parameter))
                }
            };
            let annotation = annotation.iter();
            parameters.push(quote!(#parameter #(: #annotation)*));
            statements.extend(match site {
                ActionSite::Alternative(id) => {
                    let Some(item) = values.alternative(id).0.slots().nth(slot).map(|it| it.id) else {
                        continue;
                    };
                    let Some(Binding { mutability, name }) = &model.items[&item].binding else { continue };
                    match name.to_string().starts_with('_') {
                        // The tuple keeps clippy from calling this a statement with no effect.
                        true => quote!(let (#mutability #name,) = (#argument,);),
                        false => quote!(let #mutability #name = #argument;),
                    }
                }
                ActionSite::Token(terminal) => {
                    // The guard has been tested by the time that the payload is moved out.
                    let variant =
                        model.terminals[terminal.index()].variant.iter().map(|it| split_guard(it).0);
                    quote!(#(let (#variant) = #argument else { #support::mismatch() };)*)
                }
                ActionSite::Error(_) => TokenStream::new(),
            });
        }
    }

    /// The variable for a context that is passed by value, if the code names it. There can be only one.
    fn owned_context(&self, code: &Code) -> Option<Ident> {
        let Generator { model, signature, .. } = self.generator;
        let Some((Passing::Owned, _)) = signature.context else { return None };
        let mut name = model.context.as_ref()?.name.clone();
        let mentions: Vec<Span> = code.context.iter().map(Ident::span).collect();
        name.set_span(hygiene::best_mention(&mentions, name.span())?);
        Some(name)
    }

    /// The type as it is written on this very rule or token, so that rustc's note points there.
    fn written_type(&self, site: ActionSite) -> Option<TokenStream> {
        let Generator { model, values, .. } = self.generator;
        let written = match site {
            ActionSite::Alternative(id) => &model.rules[values.alternative(id).1?.index()].value_type,
            ActionSite::Token(terminal) => &model.terminals[terminal.index()].value_type,
            ActionSite::Error(rule) => &model.rules[rule.index()].value_type,
        };
        written.clone().map(with_input_lifetime)
    }

    /// The variable for a value. For that of a group, rustc's note on a mismatch points at the first alternative.
    fn result_variable(&self, id: TypeId) -> Ident {
        let Generator { model, values, .. } = self.generator;
        let mut name = local("value");
        if let Type::Inferred(group) = *values.get(id)
            && let Some(first) = values.group(group).first()
        {
            name.set_span(generated_at(model.alternatives[&first.id].extent.first));
        }
        name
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
                let (support, phantom) = (&self.generator.names.support, self.phantom(id));
                // The first assignment fixes the type, so a mismatch is found in the value, not in a call.
                quote!(let #name; if false { #name = #support::never(#phantom); } else { #name = #value; })
            }
        }
    }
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
