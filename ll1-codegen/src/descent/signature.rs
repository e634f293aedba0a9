//! The generics, the context and the parameters that typed functions share.

use super::names::{Names, local};
use crate::model::Model;
use crate::rust::types::with_input_lifetime;
use crate::rust::{flatten, is_punct};
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::quote;

/// How the context gets from one function to the next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passing {
    /// `&T`: copied, so that what an action borrows from it lasts.
    Shared,
    /// `&mut T`: borrowed again.
    Unique,
    /// Anything else: it waits in an `Option`, and each action that names it has it for a while.
    Owned,
}

pub struct Signature {
    /// As the user declared them, without `'input`.
    generics: Vec<TokenStream>,
    /// For a context of `impl Trait`, which a closure cannot take: a parameter in its place.
    anonymous: Option<TokenStream>,
    pub predicates: TokenStream,
    /// How the context is passed, and its type inside the parser.
    pub context: Option<(Passing, TokenStream)>,
    written_context: Option<TokenStream>,
    pub token_type: Option<TokenStream>,
    state_parameter: Option<TokenStream>,
}

impl Signature {
    pub fn new(model: &Model, names: &Names) -> Self {
        let mut signature = Self {
            generics: Vec::new(),
            anonymous: None,
            predicates: TokenStream::new(),
            context: None,
            written_context: None,
            state_parameter: super::state::parameter(model),
            token_type: model.token_type.clone().map(with_input_lifetime),
        };
        let Some(context) = &model.context else { return signature };
        let is_input = |generic: &&TokenStream| generic.to_string().replace(' ', "") == "'input";
        signature.generics = context.generics.iter().filter(|generic| !is_input(generic)).cloned().collect();
        let predicates = &context.predicates;
        signature.predicates = quote!(where #predicates);
        signature.written_context = Some(context.value_type.clone());

        let (passing, reference, mut target) = split_reference(context.value_type.clone());
        if let [TokenTree::Ident(keyword), bounds @ ..] = without_parentheses(&target).as_slice()
            && keyword == "impl"
        {
            let name = local("Context");
            signature.anonymous = Some(quote!(#name: #(#bounds)*));
            target = vec![name.into()];
        }
        let support = &names.support;
        let inner = match passing {
            Passing::Shared => quote!(#(#reference)* #(#target)*),
            Passing::Unique => quote!(&mut #(#target)*),
            Passing::Owned => quote!(&mut #support::Option<#(#target)*>),
        };
        signature.context = Some((passing, inner));
        signature
    }

    /// The generics of a public function.
    pub fn public_generics(&self) -> TokenStream {
        let generics = &self.generics;
        quote!(<'input, #(#generics),*>)
    }

    /// The parameters of a public function that follow its input.
    pub fn public_parameters(&self, names: &Names) -> TokenStream {
        let (tokens, context) = (self.tokens_parameter(names).into_iter(), &names.context);
        let (state, context_type) = (&self.state_parameter, self.written_context.iter());
        quote!(#(#tokens,)* #state #(#context: #context_type)*)
    }

    /// With the user's own lexer: the parameter for its tokens.
    pub fn tokens_parameter(&self, Names { support, .. }: &Names) -> Option<TokenStream> {
        self.token_type.as_ref().map(|token| {
            let tokens = local("tokens");
            let error =
                quote!(impl ::core::fmt::Debug + ::core::marker::Send + ::core::marker::Sync + 'static);
            let span = quote!(::core::ops::Range<#support::usize>);
            quote!(#tokens: impl ::core::iter::IntoIterator<Item = (#support::Result<#token, #error>, #span)>)
        })
    }

    /// Whether the context's type is `impl Trait`, or a reference to that.
    pub fn has_anonymous_context(&self) -> bool {
        self.anonymous.is_some()
    }

    /// Turns the public function's context into the one that is passed around.
    pub fn adopt_context(&self, names: &Names) -> TokenStream {
        let Names { support, context, .. } = names;
        match self.context {
            Some((Passing::Owned, _)) => quote!(let #context = &mut #support::Some(#context);),
            _ => TokenStream::new(),
        }
    }

    /// The generics of a hidden function.
    pub fn inner_generics(&self) -> TokenStream {
        let (generics, anonymous) = (&self.generics, &self.anonymous);
        quote!(<'input, #(#generics,)* #anonymous>)
    }

    /// The same with one more lifetime.
    pub fn inner_generics_with(&self, lifetime: &syn::Lifetime) -> TokenStream {
        let (generics, anonymous) = (&self.generics, &self.anonymous);
        quote!(<#lifetime, 'input, #(#generics,)* #anonymous>)
    }

    /// The generic arguments for calling a hidden function; lifetimes are left to inference.
    pub fn turbofish(&self) -> TokenStream {
        let named = self.generics.iter().filter_map(|generic| parameter_name(generic.clone()));
        let anonymous = self.anonymous.iter().map(|_| quote!(_));
        quote!(::<#(#named,)* #(#anonymous)*>)
    }

    /// The context as the last parameter of a hidden function.
    pub fn context_parameter(&self, names: &Names) -> Option<TokenStream> {
        let context = &names.context;
        self.context.as_ref().map(|(_, inner)| quote!(#context: #inner))
    }

    /// The context as an argument.
    pub fn context_argument(&self, names: &Names) -> Option<TokenStream> {
        let context = &names.context;
        self.context.as_ref().map(|(passing, _)| match passing {
            Passing::Shared => quote!(#context),
            Passing::Unique | Passing::Owned => quote!(&mut *#context),
        })
    }
}

/// The name of a type or const parameter.
fn parameter_name(generic: TokenStream) -> Option<Ident> {
    match flatten(generic).as_slice() {
        [TokenTree::Ident(keyword), TokenTree::Ident(name), ..] if keyword == "const" => Some(name.clone()),
        [TokenTree::Ident(name), ..] => Some(name.clone()),
        _ => None,
    }
}

/// A type's kind of reference, the tokens that say so, and the rest.
fn split_reference(value_type: TokenStream) -> (Passing, Vec<TokenTree>, Vec<TokenTree>) {
    let mut tokens = flatten(value_type);
    if !is_punct(tokens.first(), '&') {
        return (Passing::Owned, Vec::new(), tokens);
    }
    let length = if is_punct(tokens.get(1), '\'') { 3 } else { 1 };
    let is_unique = matches!(tokens.get(length), Some(TokenTree::Ident(word)) if word == "mut");
    let target = tokens.split_off((length + usize::from(is_unique)).min(tokens.len()));
    (if is_unique { Passing::Unique } else { Passing::Shared }, tokens, target)
}

fn without_parentheses(tokens: &[TokenTree]) -> Vec<TokenTree> {
    match tokens {
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::Parenthesis => flatten(group.stream()),
        _ => tokens.to_vec(),
    }
}
