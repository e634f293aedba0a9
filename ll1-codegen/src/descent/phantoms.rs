//! Types that only rustc can tell, such as that of the group in `A: u8 -> n:("x" => { 1 }) => { n };`.
//!
//! A *phantom* is a value of no size whose type names such a type. It is declared before the group's actions,
//! which fix it, and the actions that read the group's value are held to it.

use super::actions::Actions;
use super::generator::{ActionSite, Generator};
use super::names::local;
use super::values::{Type, TypeId};
use ll1_core::compile::AlternativeId;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

impl Actions<'_> {
    /// The type as Rust. If it cannot be written, its phantom is declared instead.
    pub fn type_tokens(&mut self, id: TypeId) -> Option<TokenStream> {
        let tokens = self.generator.type_tokens(id);
        if tokens.is_none() {
            self.phantom(id);
        }
        tokens
    }

    /// An expression for the phantom of a type, with all that fixes the type put into the declarations.
    pub fn phantom(&mut self, id: TypeId) -> TokenStream {
        let Generator { values, names, .. } = self.generator;
        let support = &names.support;
        if let Some(tokens) = self.generator.type_tokens(id) {
            return quote!(#support::phantom::<#tokens>());
        }
        let name = local(format_args!("type_{}", id.0));
        if let Type::Inferred(group) = *values.get(id) {
            if self.phantoms.insert(id) {
                self.declarations.extend(quote!(let #name = #support::phantom();));
                for alternative in values.group(group) {
                    self.infer_from(alternative.id);
                }
            }
            return quote!(#name);
        }
        let mut phantoms =
            |parts: &[TypeId]| parts.iter().map(|&part| self.phantom(part)).collect::<Vec<_>>();
        let (function, parts) = match values.get(id) {
            Type::Optional(inner) => (quote!(option_of), phantoms(&[*inner])),
            Type::List(inner) => (quote!(list_of), phantoms(&[*inner])),
            Type::Tuple(parts) => {
                let parts = phantoms(parts);
                (quote!(returned_by), vec![quote!(|| (#(#support::never(#parts)),*))])
            }
            _ => (quote!(phantom), Vec::new()),
        };
        quote!(#support::#function(#(#parts)*))
    }

    /// Lets an alternative of a group tell rustc the type of the group.
    fn infer_from(&mut self, id: AlternativeId) {
        let generator = self.generator;
        if generator.code.contains_key(&ActionSite::Alternative(id)) {
            self.define(ActionSite::Alternative(id));
        } else if let Some(signature) = generator.values.alternative_signature(id) {
            let support = &generator.names.support;
            let names: Vec<Ident> =
                signature.used.iter().map(|slot| local(format_args!("slot_{slot}"))).collect();
            let phantoms: Vec<_> =
                signature.used.iter().map(|&slot| self.phantom(signature.slots[slot])).collect();
            let inputs: Vec<_> = names.iter().cloned().map(Some).collect();
            let value = self.plain_value(id, signature.result, &inputs);
            self.declarations
                .extend(quote!(let _ = || { #(let #names = #support::never(#phantoms);)* #value };));
        }
    }
}
