//! What an action's tokens refer to. Actions are never parsed, so this errs towards yes.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

/// Standard macros that hide no `?` and no `return`.
const PLAIN_MACROS: [&str; 8] =
    ["vec", "format", "matches", "assert", "assert_eq", "panic", "unreachable", "todo"];

/// Where `name` first stands in `tokens`, also inside a format string. A binding made with that span is
/// visible there, whatever macro of the user's the tokens came through.
pub fn mention(tokens: TokenStream, name: &str) -> Option<Span> {
    let (placeholder, width) = (format!("{{{name}"), format!("{name}$"));
    flatten(tokens).find_map(|token| match token {
        TokenTree::Ident(ident) => (ident.to_string().trim_start_matches("r#") == name).then(|| ident.span()),
        TokenTree::Literal(literal) => {
            let text = literal.to_string();
            (text.contains(&placeholder) || text.contains(&width)).then(|| literal.span())
        }
        _ => None,
    })
}

/// Whether the action can leave early, by `?`, by `return`, or through a macro that does either.
pub fn can_fail(tokens: TokenStream) -> bool {
    let mut previous_word = None::<String>;
    flatten(tokens).any(|token| {
        let word = previous_word.take();
        match token {
            TokenTree::Ident(ident) => previous_word.insert(ident.to_string()) == "return",
            TokenTree::Punct(mark) if mark.as_char() == '!' => {
                word.is_some_and(|word| word != "if" && !PLAIN_MACROS.contains(&word.as_str()))
            }
            TokenTree::Punct(mark) => mark.as_char() == '?',
            _ => false,
        }
    })
}

/// Every token in order, each group followed by its contents.
fn flatten(tokens: TokenStream) -> impl Iterator<Item = TokenTree> {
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

#[cfg(test)]
mod tests {
    use super::*;
    use quote::quote;

    #[test]
    fn names_are_found_in_groups_and_format_strings() {
        assert!(mention(quote!(f([text])), "text").is_some());
        assert!(mention(quote!(format!("<{text:?}>")), "text").is_some());
        assert!(mention(quote!(f("text", context)), "text").is_none());
    }

    #[test]
    fn only_early_exits_can_fail() {
        for fallible in [quote!(f(x?)), quote!(return Err(e)), quote!(bail!("no"))] {
            assert!(can_fail(fallible));
        }
        for plain in [quote!(vec![a]), quote!(if !a { -b } else { f(!c) })] {
            assert!(!can_fail(plain));
        }
    }
}
