//! Changes to the types that the user wrote.

use super::{descendants, flatten, is_punct, is_word, regroup};
use proc_macro2::{Delimiter, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::quote;

/// Words whose parentheses may be followed by `->` and a return type.
pub const FUNCTIONS: [&str; 7] = ["fn", "Fn", "FnMut", "FnOnce", "AsyncFn", "AsyncFnMut", "AsyncFnOnce"];

/// Gives `'input` to each `&` that has no lifetime, and puts it for `'_`. A function type keeps its own,
/// and an array's length is no type.
pub fn with_input_lifetime(value_type: TokenStream) -> TokenStream {
    let tokens = flatten(value_type);
    let (mut filled, mut rest) = (Vec::new(), tokens.as_slice());
    while let [token, after @ ..] = rest {
        let kept = if is_punct(Some(token), ';') { rest.len() } else { function_length(rest) };
        if kept > 0 {
            filled.extend_from_slice(&rest[..kept]);
            rest = &rest[kept..];
            continue;
        }
        match token {
            TokenTree::Punct(punct) if punct.as_char() == '&' && !is_punct(after.first(), '\'') => {
                let mut alone = Punct::new('&', Spacing::Alone);
                alone.set_span(punct.span());
                filled.push(alone.into());
                filled.extend(quote!('input));
            }
            TokenTree::Ident(word) if word == "_" && is_punct(filled.last(), '\'') => {
                filled.push(Ident::new("input", word.span()).into());
            }
            // A group that is built again loses its fragments, which a macro's arguments may need.
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace && borrows(group.stream()) => {
                filled.push(regroup(group, with_input_lifetime(group.stream())));
            }
            _ => filled.push(token.clone()),
        }
        rest = after;
    }
    filled.into_iter().collect()
}

pub fn has_input_lifetime(value_type: &TokenStream) -> bool {
    let tokens: Vec<TokenTree> = descendants(value_type.clone()).collect();
    tokens.windows(2).any(|pair| is_punct(pair.first(), '\'') && is_word(pair.last(), "input"))
}

fn borrows(tokens: TokenStream) -> bool {
    descendants(tokens).any(|token| is_punct(Some(&token), '&') || is_punct(Some(&token), '\''))
}

/// How many of these tokens make up `fn(…) -> Type` or the like, if they start with one.
fn function_length(tokens: &[TokenTree]) -> usize {
    let is_function = FUNCTIONS.iter().any(|word| is_word(tokens.first(), word));
    if !is_function || !matches!(tokens.get(1), Some(TokenTree::Group(_))) {
        return 0;
    }
    let mut depth = 0_usize;
    for (index, token) in tokens.iter().enumerate().skip(2) {
        let TokenTree::Punct(punct) = token else { continue };
        match punct.as_char() {
            '>' if is_punct(tokens.get(index - 1), '-') => {}
            '>' | ',' | '+' | ';' if depth == 0 => return index,
            '>' => depth -= 1,
            '<' => depth += 1,
            _ => {}
        }
    }
    tokens.len()
}

/// Puts a type for each name that `type_for` knows, except as a later part of a path, a lifetime, or the
/// left side of `Item = …`.
pub fn substitute(
    value_type: TokenStream,
    type_for: &mut dyn FnMut(&Ident) -> Option<TokenStream>,
) -> TokenStream {
    let tokens: Vec<TokenTree> = value_type.into_iter().collect();
    let is_separator = |at: usize| is_punct(tokens.get(at), ':') && is_punct(tokens.get(at + 1), ':');
    let substitute_at = |(index, token): (usize, &TokenTree)| -> TokenStream {
        let (before, after) = (tokens[..index].last(), tokens.get(index + 1));
        let is_free =
            !is_punct(before, '\'') && !is_punct(after, '=') && (index < 2 || !is_separator(index - 2));
        match token {
            TokenTree::Ident(word) if is_free => match type_for(word) {
                Some(argument) if is_separator(index + 1) => quote!(<#argument>),
                Some(argument) => argument,
                None => token.clone().into(),
            },
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
                regroup(group, substitute(group.stream(), type_for)).into()
            }
            _ => token.clone().into(),
        }
    };
    tokens.iter().enumerate().map(substitute_at).collect()
}

/// The names that [`substitute`] asks for.
pub fn free_names(value_type: TokenStream) -> Vec<Ident> {
    let mut names = Vec::new();
    substitute(value_type, &mut |name| {
        names.push(name.clone());
        None
    });
    names
}

/// Where the type starts, if it is `str`, a slice or a trait object.
pub fn unsized_start(value_type: &TokenStream) -> Option<Span> {
    let tokens = flatten(value_type.clone());
    let is_slice = matches!(tokens.as_slice(), [TokenTree::Group(group)] if group.delimiter() == Delimiter::Bracket
        && !group.stream().into_iter().any(|token| is_punct(Some(&token), ';')));
    let is_str = tokens.len() == 1 && is_word(tokens.first(), "str");
    (is_str || is_slice || is_word(tokens.first(), "dyn")).then(|| tokens[0].span())
}

/// The first `impl` or `_` that leaves a part of the type unnamed.
pub fn unnamed_part(value_type: TokenStream) -> Option<Ident> {
    let tokens = flatten(value_type);
    tokens.iter().enumerate().find_map(|(index, token)| {
        let (before, after) = (tokens[..index].last(), tokens.get(index + 1));
        match token {
            TokenTree::Ident(word) if word == "impl" => Some(word.clone()),
            TokenTree::Ident(word) if word == "_" && !is_punct(before, '\'') && !is_punct(after, ':') => {
                Some(word.clone())
            }
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace && !is_punct(before, '!') => {
                unnamed_part(group.stream().into_iter().take_while(|it| !is_punct(Some(it), ';')).collect())
            }
            _ => None,
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn elided_lifetimes_become_the_inputs() {
        let cases = [
            (quote!(Vec<(&str, &'static str)>), "Vec<(&'inputstr,&'staticstr)>"),
            (quote!([&str; A & B]), "[&'inputstr;A&B]"),
            (quote!(Cow<'_, str>), "Cow<'input,str>"),
            (quote!(Box<dyn Fn(&str) -> &str>), "Box<dynFn(&str)->&str>"),
            (quote!(Box<dyn Fn(&str) -> Map<&str, &str> + '_>), "Box<dynFn(&str)->Map<&str,&str>+'input>"),
            (quote!((fn(&u8) -> fn(&u8) -> &u8, &str)), "(fn(&u8)->fn(&u8)->&u8,&'inputstr)"),
            (quote!(Map<Box<fn()>, &str>), "Map<Box<fn()>,&'inputstr>"),
            (quote!(Map<ast::Fn, &str>), "Map<ast::Fn,&'inputstr>"),
        ];
        for (written, expected) in cases {
            assert_eq!(with_input_lifetime(written).to_string().replace(' ', ""), expected);
        }
    }

    #[test]
    fn only_impl_and_a_bare_underscore_are_unnamed() {
        for unnamed in [quote!(impl Copy), quote!(Vec<(u8, impl Copy)>), quote!(Vec<_>)] {
            assert!(unnamed_part(unnamed).is_some());
        }
        for named in [quote!(Cow<'_, str>), quote!(fn(_: u8)), quote!(made!(impl _)), quote!([u8; f(|_| 1)])]
        {
            assert!(unnamed_part(named).is_none());
        }
    }
}
