//! Errors and warnings: where they point, and how they reach the compiler.

mod excerpt;
mod places;
mod suggestions;

pub use excerpt::{Locate, Position, underline};
pub use places::{Location, Places};
pub use suggestions::nearest;

use crate::model::Extent;
use crate::unknown::unknown_type;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

pub struct Diagnostic {
    pub extent: Extent,
    pub message: String,
}

impl Diagnostic {
    /// A `compile_error!` that underlines it.
    pub fn to_compile_error(&self) -> TokenStream {
        let ends = [self.extent.first, self.extent.last].map(|span| Ident::new("_", span));
        syn::Error::new_spanned(quote!(#(#ends)*), &self.message).into_compile_error()
    }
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
        self.errors.push(Diagnostic { extent: extent.into(), message: message.into() });
    }

    pub fn warning(&mut self, kind: &'static str, extent: impl Into<Extent>, message: impl Into<String>) {
        self.warnings.push((kind, Diagnostic { extent: extent.into(), message: message.into() }));
    }

    /// Puts what has been found so far in the order of the source.
    pub fn sort(&mut self, locate: Locate<'_>) {
        let key = |diagnostic: &Diagnostic| {
            let Position { line, column, .. } = locate(diagnostic.extent.first);
            (line, column)
        };
        self.errors.sort_by_key(key);
        self.warnings.sort_by_key(|(_, warning)| key(warning));
    }

    /// Items that make the compiler print them all.
    pub fn to_items(&self, compile_error: fn(&Diagnostic) -> TokenStream) -> TokenStream {
        let mut errors = self.errors.iter().map(compile_error);
        let unknown = unknown_type();
        let first = errors.next().map(|first| quote!(#[doc(hidden)] type #unknown = [(); #first];));
        let mut items: TokenStream = first.into_iter().chain(errors).collect();
        items.extend(self.warnings.iter().map(|(kind, diagnostic)| warning(kind, diagnostic)));
        items
    }
}

/// On stable Rust a macro can warn only by using something deprecated.
fn warning(kind: &str, Diagnostic { extent, message }: &Diagnostic) -> TokenStream {
    let declared = Ident::new(kind, Span::call_site());
    let used = Ident::new(kind, extent.first);
    let statement = quote_spanned!(extent.first=> #used(););
    quote! {
        const _: () = {
            #[deprecated(note = #message)]
            const fn #declared() {}
            #statement
        };
    }
}
