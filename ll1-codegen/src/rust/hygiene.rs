//! Names of one spelling that are different variables, because a user's `macro_rules!` wrote one and its
//! caller the other.

use super::descendants;
use proc_macro2::{Span, TokenStream, TokenTree};

/// Whether a variable that is declared with one span is sure to be visible with the other.
///
/// Stable Rust cannot compare spans, but it prints them. Two that print differently may still see the
/// same variables, so callers bind for both, and leave the choice to rustc.
pub fn is_same(first: Span, second: Span) -> bool {
    let [first, second] = [first, second].map(|span| format!("{:?}", span.located_at(Span::call_site())));
    first == second
}

/// Where `name` stands in `tokens`, also inside a format string: the first place for each hygiene.
pub fn mentions(tokens: TokenStream, name: &str) -> Vec<Span> {
    let (placeholder, width) = (format!("{{{name}"), format!("{name}$"));
    let mut found: Vec<Span> = Vec::new();
    for token in descendants(tokens) {
        let is_mention = match &token {
            TokenTree::Ident(ident) => ident.to_string().trim_start_matches("r#") == name,
            TokenTree::Literal(literal) => {
                let text = literal.to_string();
                text.contains(&placeholder) || text.contains(&width)
            }
            _ => false,
        };
        if is_mention && !found.iter().any(|&earlier| is_same(earlier, token.span())) {
            found.push(token.span());
        }
    }
    found
}

/// The mention that means the variable declared at `declaration`. If none does by Rust's rules, the first.
pub fn best_mention(mentions: &[Span], declaration: Span) -> Option<Span> {
    mentions.iter().find(|&&mention| is_same(mention, declaration)).or(mentions.first()).copied()
}

#[cfg(test)]
mod tests {
    use super::*;
    use quote::quote;

    #[test]
    fn names_are_found_in_groups_and_format_strings() {
        assert_eq!(mentions(quote!(f([text], text)), "text").len(), 1);
        assert_eq!(mentions(quote!(format!("<{text:?}>")), "text").len(), 1);
        assert!(mentions(quote!(f("text", context)), "text").is_empty());
    }
}
