//! The enums in `views::variants`, which tell the named alternatives of a rule apart.

use crate::emit::markdown::{alternative_docs, code_span};
use crate::naming::{Names, missing_name};
use crate::report::Diagnostics;
use crate::resolve::Resolved;
use ll1_core::RuleId;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// The variant of each alternative of a rule, as nodes count them, with its docs.
pub struct Variants(Vec<(Ident, TokenStream)>);

impl Variants {
    /// None unless the rule names an alternative, or `#![ast]` makes an enum of it.
    pub fn of(
        resolved: &Resolved<'_>,
        id: RuleId,
        names: &Names,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let Resolved { model, derived, .. } = resolved;
        let rule = &model.spec.rules[id.index()];
        let written = resolved.written_alternatives(id);
        let has_names = written.iter().any(|it| it.caption.name.is_some());
        if !(has_names || derived.contains(&id) && written.len() > 1) {
            return None;
        }
        let mut variants = Vec::new();
        for it in &written {
            match names.variant(it.alternative, it.caption, it.code.extent.first) {
                Some(name) => {
                    variants.push((name, alternative_docs(&model.spec, it.alternative, &it.caption.docs)))
                }
                // Where `#![ast]` needs a name, it has said so.
                None if has_names && !it.caption.is_derived && !resolved.damaged.contains(&id) => {
                    diagnostics.error(it.code.extent, missing_name(&rule.name));
                }
                None => {}
            }
        }
        (has_names || variants.len() == written.len()).then_some(Self(variants))
    }

    /// The enum for the rule called `rule`.
    pub fn definition(&self, name: &Ident, rule: &str) -> TokenStream {
        let is_first =
            |&(index, (name, _)): &(usize, &(Ident, _))| self.0[..index].iter().all(|it| it.0 != *name);
        let variants =
            self.0.iter().enumerate().filter(is_first).map(|(_, (name, docs))| quote!(#docs #name));
        let summary = format!(" The alternatives of the rule {}.", code_span(rule));
        quote! {
            #[doc = #summary]
            #[derive(
                ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::hash::Hash,
                ::core::cmp::PartialEq, ::core::cmp::Eq,
            )]
            pub enum #name { #(#variants,)* }
        }
    }

    /// The method of the view that gives the enum.
    pub fn method(&self, runtime: &TokenStream, name: &Ident) -> TokenStream {
        let variants = self.0.iter().map(|(variant, _)| variant);
        quote! {
            /// Which of its alternatives matched.
            #[must_use]
            pub fn variant(self) -> variants::#name {
                #runtime::views::variant(self.0, &[#(variants::#name::#variants),*])
            }
        }
    }
}
