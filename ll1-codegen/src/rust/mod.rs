//! The user's Rust: types, patterns and actions. It is never parsed, so these helpers work on its tokens.

pub mod hygiene;
pub mod types;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// One level of tokens, out of the invisible groups that a user's `macro_rules!` puts around its fragments.
pub fn flatten(tokens: TokenStream) -> Vec<TokenTree> {
    open_fragments(tokens, |_| true)
}

/// The same, for the fragments whose tokens `should_open` takes.
pub fn open_fragments(tokens: TokenStream, should_open: impl Fn(&[TokenTree]) -> bool) -> Vec<TokenTree> {
    let mut pending: Vec<TokenTree> = tokens.into_iter().collect();
    pending.reverse();
    let mut opened = Vec::with_capacity(pending.len());
    while let Some(token) = pending.pop() {
        if let TokenTree::Group(group) = &token
            && group.delimiter() == Delimiter::None
        {
            let inside: Vec<TokenTree> = group.stream().into_iter().collect();
            if should_open(&inside) {
                pending.extend(inside.into_iter().rev());
                continue;
            }
        }
        opened.push(token);
    }
    opened
}

/// Every token in order, each group followed by its contents.
pub fn descendants(tokens: TokenStream) -> impl Iterator<Item = TokenTree> {
    let mut open = vec![tokens.into_iter()];
    std::iter::from_fn(move || {
        loop {
            match open.last_mut()?.next() {
                None => _ = open.pop(),
                Some(TokenTree::Group(group)) => {
                    open.push(group.stream().into_iter());
                    if group.delimiter() != Delimiter::None {
                        return Some(TokenTree::Group(group));
                    }
                }
                token => return token,
            }
        }
    })
}

/// A group like this one, around other tokens.
pub fn regroup(group: &Group, inside: TokenStream) -> TokenTree {
    let mut rebuilt = Group::new(group.delimiter(), inside);
    rebuilt.set_span(group.span());
    rebuilt.into()
}

pub fn is_punct(token: Option<&TokenTree>, character: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == character)
}

pub fn is_word(token: Option<&TokenTree>, word: &str) -> bool {
    matches!(token, Some(TokenTree::Ident(found)) if found == word)
}

/// A pattern, and its guard from the `if` on.
pub fn split_guard(pattern: &TokenStream) -> (TokenStream, TokenStream) {
    let mut tokens: Vec<TokenTree> = pattern.clone().into_iter().collect();
    let start = tokens.iter().position(|token| is_word(Some(token), "if")).unwrap_or(tokens.len());
    let guard = tokens.split_off(start);
    (tokens.into_iter().collect(), guard.into_iter().collect())
}
