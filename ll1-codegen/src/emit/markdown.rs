//! Users' text in generated documentation.

use ll1_core::compile::{Alternative, Spec};
use proc_macro2::TokenStream;
use quote::quote;

/// The docs of the variant for an alternative: the user's, then how it is written. None stands for `error`.
pub(super) fn alternative_docs(
    spec: &Spec,
    alternative: Option<&Alternative>,
    own: &TokenStream,
) -> TokenStream {
    let written = alternative.map(|it| format!(" {}", code_span(&spec.print_with_attributes(it))));
    let written = written.unwrap_or_else(|| " Broken input, in `parse_recovering`.".to_owned());
    quote!(#own #[doc = ""] #[doc = #written] #[doc = ""])
}

/// Text as inline code in Markdown, whatever backticks and line breaks it holds.
pub(super) fn code_span(text: &str) -> String {
    let text = ll1_runtime::__private::pretty::escaped(text, usize::MAX);
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let (fence, gap) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{fence}{gap}{text}{gap}{fence}")
}
