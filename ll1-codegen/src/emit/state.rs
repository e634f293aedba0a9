//! The user's code in tokens and in `do`s, as the run time calls it.

use crate::descent::support;
use crate::model::{Model, TerminalCode};
use crate::parse::{Until, unraw};
use crate::rust::hygiene;
use crate::rust::types::with_input_lifetime;
use proc_macro2::{Group, Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// The user's block, after a `let` for each of these names that it mentions.
fn with_names(block: &Group, names: &[(&str, TokenStream)]) -> TokenStream {
    let bindings = names.iter().flat_map(|(name, value)| {
        hygiene::mentions(block.stream(), name).into_iter().map(move |mention| {
            let name = Ident::new_raw(name, mention);
            quote!(let #name = #value; let _ = &#name;)
        })
    });
    let (bindings, code) = (TokenStream::from_iter(bindings), block.stream());
    quote_spanned!(block.span()=> { #bindings #code })
}

/// A function from the rest of the input to a token's length, for an `until` that does not see the state.
pub fn until_function(until: &Until) -> TokenStream {
    let rest = local("__rest");
    match until {
        Until::Function(path) => path.clone(),
        Until::Block(block) => {
            let block = with_names(block, &[("rest", quote!(#rest))]);
            quote!(|#rest| #block)
        }
    }
}

/// A `match` on the kind of a token, with an arm for each that `block` gives one.
fn by_kind(
    model: &Model,
    block: impl Fn(usize, &TerminalCode) -> Option<Group>,
    names: &[(&str, TokenStream)],
    otherwise: TokenStream,
) -> TokenStream {
    let arms = model.terminals.iter().enumerate().filter_map(|(kind, code)| {
        let (block, kind) = (with_names(&block(kind, code)?, names), Literal::usize_unsuffixed(kind));
        Some(quote!(#kind => #block,))
    });
    let kind = local("__kind");
    quote!(match #kind { #(#arms)* _ => #otherwise })
}

/// The `PlainGuard` of a grammar with no `state`, if it needs one.
pub fn plain_guard(model: &Model) -> Option<TokenStream> {
    let ([kind, text], support, input) = (["__kind", "__text"].map(local), support(), model.input_type());
    let names = [("text", quote!(<#input as #support::Input>::from_raw(#text)))];
    let body = by_kind(model, |_, code| code.guard.clone(), &names, quote!(false));
    (model.state.is_none() && model.spec.has_code_with_state()).then(|| quote!(|#kind, #text| #body))
}

/// Nothing if the grammar has no `state`.
pub fn implementation(model: &Model) -> TokenStream {
    let Some(declared) = &model.state else { return TokenStream::new() };
    let ([kind, state, text], support, input) =
        (["__kind", "__state", "__text"].map(local), support(), model.input_type());
    let (name, own) = (unraw(&declared.name), with_input_lifetime(declared.value_type.clone()));
    let effects = model.effects.iter().enumerate().map(|(id, block)| {
        let block = with_names(block, &[(&name, quote!(&mut *#state)), ("text", quote!(#text))]);
        let id = Literal::usize_unsuffixed(id);
        // The value is dropped, so that `do { stack.pop() }` needs no `;`.
        quote!(#id => { let _ = #block; })
    });
    let names = |last| [(&*name, quote!(#state)), (last, quote!(#text))];
    let admits = by_kind(model, |_, code| code.guard.clone(), &names("text"), quote!(false));
    let until = |kind: usize, code: &TerminalCode| match &code.until {
        Some(Until::Block(block)) if model.spec.terminals[kind].lexing.has_until_with_state => {
            Some(block.clone())
        }
        _ => None,
    };
    let length = by_kind(model, until, &names("rest"), quote!(#support::None));
    let place = own.clone().into_iter().next().map_or_else(Span::call_site, |first| first.span());
    let copy =
        quote_spanned!(Span::call_site().located_at(place)=> <#own as ::core::clone::Clone>::clone(#state));
    quote! {
        #[automatically_derived]
        impl<'input> #support::StateCode<'input, #own, #input> for Terminal {
            fn copy(#state: &#own) -> #own { #copy }

            fn run(#kind: #support::u16, #state: &mut #own, #text: &'input #input) {
                match #kind { #(#effects)* _ => {} }
            }

            #[inline]
            fn admits(#kind: #support::u16, #state: &#own, #text: &'input #input) -> #support::bool { #admits }

            fn length(#kind: #support::u16, #state: &#own, #text: &'input #input) -> #support::Option<#support::usize> {
                #length
            }
        }
    }
}
