//! Errors and warnings, and how they reach the compiler.

use super::excerpt::{Locate, Position};
use crate::model::Extent;
use crate::unknown::unknown_type;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

pub type Diagnostic = ll1_core::diagnostic::Diagnostic<Anchor>;

/// Makes the tokens with which the compiler prints an error under these tokens.
pub type EmitError = fn(Extent, &str) -> TokenStream;

/// Where a diagnostic points in the macro's input.
#[derive(Clone)]
pub struct Anchor {
    pub extent: Extent,
    /// For a place inside a string, which stable Rust cannot point at: its line, drawn as the compiler would.
    pub excerpt: Option<String>,
}

impl From<Extent> for Anchor {
    fn from(extent: Extent) -> Self {
        Self { extent, excerpt: None }
    }
}

impl Anchor {
    /// A message with the excerpt, if there is one, under its headline.
    fn illustrate(&self, message: &str) -> String {
        let mut lines = message.split('\n');
        Vec::from_iter(lines.next().into_iter().chain(self.excerpt.as_deref()).chain(lines)).join("\n")
    }
}

/// A `compile_error!` that underlines the extent.
pub fn compile_error(extent: Extent, message: &str) -> TokenStream {
    let ends = [extent.first, extent.last].map(|span| Ident::new("_", span));
    syn::Error::new_spanned(quote!(#(#ends)*), message).into_compile_error()
}

/// Everything to tell the user, in the order found.
#[derive(Default)]
pub struct Diagnostics {
    pub errors: Vec<Diagnostic>,
    /// Each with the name of its kind, which the compiler prints.
    pub warnings: Vec<(&'static str, Diagnostic)>,
}

impl Diagnostics {
    pub fn error(&mut self, extent: impl Into<Extent>, message: impl Into<String>) {
        self.errors.push(Diagnostic::error(extent.into(), message));
    }

    pub fn warning(&mut self, kind: &'static str, extent: impl Into<Extent>, message: impl Into<String>) {
        self.warnings.push((kind, Diagnostic::warning(extent.into(), message)));
    }

    /// Puts what has been found so far in the order of the source.
    pub fn sort(&mut self, locate: Locate<'_>) {
        let key = |diagnostic: &Diagnostic| {
            let Position { line, column, .. } = locate(diagnostic.place.extent.first);
            (line, column)
        };
        self.errors.sort_by_key(key);
        self.warnings.sort_by_key(|(_, warning)| key(warning));
    }

    /// Items that make the compiler print them all. A macro can give a message only one place, so each further
    /// place gets a message of its own.
    pub fn to_items(&self, emit_error: EmitError) -> TokenStream {
        let labels = self.errors.iter().flat_map(Diagnostic::labels);
        let mut errors =
            labels.map(|(anchor, message)| emit_error(anchor.extent, &anchor.illustrate(message)));
        let unknown = unknown_type();
        let first = errors.next().map(|first| quote!(#[doc(hidden)] type #unknown = [(); #first];));
        let mut items: TokenStream = first.into_iter().chain(errors).collect();
        for (kind, diagnostic) in &self.warnings {
            items.extend(diagnostic.labels().map(|(anchor, message)| warning(kind, anchor, message)));
        }
        items
    }
}

/// On stable Rust a macro can warn only by using something deprecated.
fn warning(kind: &str, anchor: &Anchor, message: &str) -> TokenStream {
    let (span, message) = (anchor.extent.first, anchor.illustrate(message));
    let declared = Ident::new(kind, Span::call_site());
    let used = Ident::new(kind, span);
    let statement = quote_spanned!(span=> #used(););
    quote! {
        const _: () = {
            #[deprecated(note = #message)]
            const fn #declared() {}
            #statement
        };
    }
}
