//! Public signatures as a person would write them.
//!
//! For the compiler, a parameter is `__input` and a type `__ll1_typed::Error`, so that no item of the user's can
//! change their meaning. rustdoc shows the names of parameters as they are written, and an editor the paths too.

use super::Host;
use crate::rust::{is_punct, is_word, regroup};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// What the prelude has. `Result` is not among them, since so many modules have their own.
const BARE: [&str; 8] = ["str", "u8", "usize", "bool", "Option", "Vec", "IntoIterator", "Iterator"];
/// What `ll1` has at its top.
const EXPORTED: [&str; 7] = ["Error", "Span", "Tree", "Node", "Trace", "Table", "Input"];

pub struct Plain<'a> {
    pub host: Host,
    /// The path of the crate `ll1`.
    pub root: &'a TokenStream,
    pub context: Option<&'a Ident>,
}

impl Plain<'_> {
    /// These items, with the signature of each public function and constant made plain.
    pub fn items(&self, items: TokenStream) -> TokenStream {
        let tokens: Vec<TokenTree> = items.into_iter().collect();
        let is_last = |token: &TokenTree| is_punct(Some(token), ';') || braces(token).is_some();
        tokens.split_inclusive(is_last).map(|item| self.item(item)).collect()
    }

    fn item(&self, item: &[TokenTree]) -> TokenStream {
        let has = |word| item.iter().any(|token| is_word(Some(token), word));
        let Some((last, head)) = item.split_last() else { return TokenStream::new() };
        let Some(body) = braces(last) else {
            let (declared, value) =
                item.split_at(item.iter().position(|it| is_punct(Some(it), '=')).unwrap_or(0));
            let declared = if has("pub") { self.paths(declared) } else { quote!(#(#declared)*) };
            return quote!(#declared #(#value)*);
        };
        if has("pub") && has("fn") {
            let mut renamed = TokenStream::new();
            let head: Vec<TokenTree> =
                head.iter().map(|token| self.parameters(token, &mut renamed)).collect();
            let head = self.paths(&head);
            quote!(#head { #renamed #last })
        } else if has("impl") && !has("fn") || has("pub") && has("mod") {
            let body = regroup(body, self.items(body.stream()));
            quote!(#(#head)* #body)
        } else {
            quote!(#(#item)*)
        }
    }

    /// Renames the parameters, if these are their parentheses. `renamed` gets the old names back for the body.
    fn parameters(&self, token: &TokenTree, renamed: &mut TokenStream) -> TokenTree {
        let TokenTree::Group(group) = token else { return token.clone() };
        let mut tokens: Vec<TokenTree> = group.stream().into_iter().collect();
        for index in 0..tokens.len() {
            let is_parameter = is_punct(tokens.get(index + 1), ':')
                && !matches!(&tokens[index + 1], TokenTree::Punct(colon) if is_separator(colon, tokens.get(index + 2)));
            let TokenTree::Ident(hidden) = &tokens[index] else { continue };
            let Some(name) =
                hidden.to_string().strip_prefix("__").filter(|_| is_parameter).map(str::to_owned)
            else {
                continue;
            };
            let mut plain = match self.context {
                Some(context) if name == "context" => context.clone(),
                _ => Ident::new(&name, Span::call_site()),
            };
            plain.set_span(Span::mixed_site());
            if self.host == Host::Rustdoc {
                // `input` would clash with a user's `static input`. rustdoc prints `<()>::input` as `input` too,
                // and never checks the types of patterns.
                renamed.extend(quote!(let #hidden;));
                tokens[index] = Group::new(Delimiter::None, quote!(<()>::#plain)).into();
            } else {
                renamed.extend(quote!(let #hidden = #plain;));
                tokens[index] = plain.into();
            }
        }
        regroup(group, tokens.into_iter().collect())
    }

    fn paths(&self, tokens: &[TokenTree]) -> TokenStream {
        if self.host != Host::Editor {
            return quote!(#(#tokens)*);
        }
        let (mut plain, mut rest) = (TokenStream::new(), tokens);
        while let [first, ..] = rest {
            let (path, after) = rest.split_at(path_length(rest).max(1));
            plain.extend(match first {
                TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
                    regroup(group, self.paths(&group.stream().into_iter().collect::<Vec<_>>())).into()
                }
                _ => self.path(path).unwrap_or_else(|| quote!(#(#path)*)),
            });
            rest = after;
        }
        plain
    }

    /// The plain form of a path that the generator wrote, if it has one.
    fn path(&self, path: &[TokenTree]) -> Option<TokenStream> {
        let has = |word| path.iter().any(|token| is_word(Some(token), word));
        let (last, root) = (path.last()?, self.root);
        let (name, is_hidden) = (last.to_string(), has("__ll1_typed") || has("__private"));
        if (is_hidden || has("core")) && BARE.contains(&name.as_str()) {
            Some(last.to_token_stream())
        } else if is_hidden && name == "Result" {
            Some(quote!(::core::result::Result))
        } else {
            (is_hidden && EXPORTED.contains(&name.as_str())).then(|| quote!(#root::#last))
        }
    }
}

fn braces(token: &TokenTree) -> Option<&Group> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => Some(group),
        _ => None,
    }
}

/// Whether this and the next token are `::`, and not a `:` before a path that starts with `::`.
fn is_separator(first: &proc_macro2::Punct, next: Option<&TokenTree>) -> bool {
    first.as_char() == ':' && first.spacing() == proc_macro2::Spacing::Joint && is_punct(next, ':')
}

/// How many of these tokens make up `a::b` or `::a::b`, if they start with one.
fn path_length(tokens: &[TokenTree]) -> usize {
    let is_keyword =
        ["impl", "dyn", "mut", "input", "static"].iter().any(|word| is_word(tokens.first(), word));
    let mut length = usize::from(matches!(tokens[0], TokenTree::Ident(_)));
    while !is_keyword
        && let [TokenTree::Punct(first), second, TokenTree::Ident(_), ..] = &tokens[length..]
        && is_separator(first, Some(second))
    {
        length += 3;
    }
    length
}
