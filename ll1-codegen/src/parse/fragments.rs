//! Keeps the grouping of the fragments of a user's `macro_rules!`.
//!
//! With `$e` as `1 + 2`, `$e * 2` is 6: the fragment comes in an invisible group. rustc ignores such a group
//! once a procedural macro has taken it in hand, so it must become a visible one where that matters.
//! Actions need nothing, since their tokens are never taken out of their braces.

use super::cursor::Cursor;
use super::types::{Before, end_of_type};
use crate::rust::{flatten, is_punct, is_word, regroup, split_guard};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

/// A type, or generic parameters, or a `where` clause.
pub fn in_type(tokens: TokenStream) -> TokenStream {
    let (mut kept, mut tokens) = (Vec::new(), tokens.into_iter());
    while let Some(token) = tokens.next() {
        match &token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                let inside = flatten(group.stream());
                let is_argument = is_punct(kept.last(), '<') || is_punct(kept.last(), ',');
                let has_bounds = ["dyn", "impl"].iter().any(|word| is_word(inside.first(), word))
                    && inside.iter().any(|token| is_punct(Some(token), '+'));
                if has_bounds {
                    kept.push(visible(Delimiter::Parenthesis, group, in_type(group.stream())));
                } else if is_argument
                    && inside.len() > 1
                    && !is_punct(inside.first(), '\'')
                    && !is_type(group)
                {
                    kept.push(visible(Delimiter::Brace, group, group.stream()));
                } else {
                    kept.extend(in_type(group.stream()));
                }
            }
            TokenTree::Group(group)
                if group.delimiter() != Delimiter::Brace && !is_punct(kept.last(), '!') =>
            {
                kept.push(regroup(group, in_type(group.stream())));
            }
            _ if is_punct(Some(&token), ';') => {
                kept.push(token);
                kept.extend(in_expression(tokens.by_ref().collect()));
            }
            _ => kept.push(token),
        }
    }
    kept.into_iter().collect()
}

/// A pattern, with its guard if it has one.
pub fn in_guarded_pattern(tokens: &TokenStream) -> TokenStream {
    let (pattern, guard) = split_guard(tokens);
    in_pattern(pattern).into_iter().chain(in_expression(guard)).collect()
}

fn in_pattern(tokens: TokenStream) -> TokenStream {
    let keep = |token: TokenTree| -> TokenStream {
        let TokenTree::Group(group) = &token else { return token.into() };
        let inside = in_pattern(group.stream());
        if group.delimiter() != Delimiter::None {
            regroup(group, inside).into()
        } else if inside.clone().into_iter().any(|token| is_punct(Some(&token), '|')) {
            visible(Delimiter::Parenthesis, group, inside).into()
        } else {
            inside
        }
    };
    tokens.into_iter().map(keep).collect()
}

/// A path stays bare, since it may name a struct or a macro.
fn in_expression(tokens: TokenStream) -> TokenStream {
    let keep = |token: TokenTree| match &token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None && !is_path(group) => {
            visible(Delimiter::Parenthesis, group, group.stream())
        }
        _ => token,
    };
    tokens.into_iter().map(keep).collect()
}

fn is_type(fragment: &Group) -> bool {
    end_of_type(Cursor::inside(fragment), Before::Other).is_some_and(|end| end.is_at_end())
}

fn is_path(fragment: &Group) -> bool {
    let start = Cursor::inside(fragment);
    start.is("'") || (start.is_name() || start.is("::") || start.is("<")) && is_type(fragment)
}

/// The delimiters are the macro's own, so that no lint calls them needless.
fn visible(delimiter: Delimiter, fragment: &Group, inside: TokenStream) -> TokenTree {
    let mut group = Group::new(delimiter, inside);
    group.set_span(Span::mixed_site().located_at(fragment.span()));
    group.into()
}
