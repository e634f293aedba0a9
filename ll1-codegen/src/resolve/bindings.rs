//! The names that actions see.

use crate::model::Binding;
use crate::parse::{Alternative, is_keyword, unraw};
use crate::report::Diagnostics;
use crate::rust::{flatten, hygiene};
use proc_macro2::{Group, Ident, Spacing, Span, TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};

/// The binding of each item of an alternative, less those that are wrong or that no action can see.
/// `outer` is the nearest action around it. `has_fields` tells whether labels also name accessors or fields.
pub fn check(
    alternative: &Alternative,
    outer: Option<&Group>,
    is_warning_allowed: bool,
    has_fields: bool,
    diagnostics: &mut Diagnostics,
) -> Vec<Option<Binding>> {
    let mut seen = BTreeMap::<String, Vec<Span>>::new();
    let mut check = |binding: &Binding| {
        let name = &binding.name;
        let namesakes = seen.entry(unraw(name)).or_default();
        let is_bound = namesakes.iter().any(|&other| hygiene::is_same(other, name.span()));
        namesakes.push(name.span());
        if is_bound {
            diagnostics
                .error(name.span(), format!("`{name}` is bound twice in this alternative\nhelp: rename one"));
        } else if alternative.action.is_some() {
            return true;
        } else if !alternative.is_valid() {
            // The action may be what could not be read.
        } else if has_fields {
            // The label has that use.
        } else if outer.is_some() {
            let message = format!(
                "no action can see `{name}`: a binding inside a group is only for the group's own action\n\
                 help: bind the group instead, `{name}:( … )`, or give it an action: `( … => {{ … }})`"
            );
            diagnostics.error(name.span(), message);
        } else if !is_warning_allowed {
            let message = format!(
                "no action can see `{name}`, since this alternative has none\nhelp: add `=> {{ … }}`, or remove `{name}:`"
            );
            diagnostics.warning("unseen_binding", name.span(), message);
        }
        false
    };
    alternative.items.iter().map(|item| item.binding.clone().filter(&mut check)).collect()
}

/// The names in an action that may be variables.
pub fn variables(action: &Group) -> BTreeSet<Ident> {
    let (mut found, mut pending) = (BTreeSet::new(), vec![action.stream()]);
    while let Some(level) = pending.pop() {
        for token in level {
            match token {
                TokenTree::Ident(word) if is_variable(&word) => _ = found.insert(word),
                TokenTree::Group(group) => pending.push(group.stream()),
                _ => {}
            }
        }
    }
    found
}

/// Whether a name looks like a variable. Like Rust's own lints, this takes one with a capital for a constant.
fn is_variable(name: &Ident) -> bool {
    name != "_" && name != "gen" && !is_keyword(name) && !unraw(name).starts_with(char::is_uppercase)
}

/// The variable of a Rust pattern, if it has exactly one.
pub fn only_binding(pattern: &TokenStream) -> Option<Ident> {
    let mut found = pattern_variables(pattern);
    found.pop().filter(|_| found.is_empty())
}

/// The variables that a Rust pattern binds.
pub fn pattern_variables(pattern: &TokenStream) -> Vec<Ident> {
    let (mut found, mut pending) = (Vec::<Ident>::new(), vec![pattern.clone()]);
    let is_colon =
        |token: Option<&TokenTree>| matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == ':');
    while let Some(level) = pending.pop() {
        let tokens = flatten(level);
        for (index, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Ident(word) if word == "if" => break,
                TokenTree::Ident(word) => {
                    let ends_path = matches!(
                        &tokens[..index],
                        [.., TokenTree::Punct(first), _] if first.as_char() == ':' && first.spacing() == Spacing::Joint
                    ) && is_colon(tokens.get(index - 1));
                    let next = tokens.get(index + 1);
                    let is_variable =
                        !(ends_path || is_colon(next) || matches!(next, Some(TokenTree::Group(_))))
                            && is_variable(word);
                    if is_variable && !found.contains(word) {
                        found.push(word.clone());
                    }
                }
                _ => {}
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    #[test]
    fn finds_the_one_variable_of_a_pattern() {
        for (pattern, expected) in [
            ("Token::Number(n)", Some("n")),
            ("lex::Token::number(Some(n), _)", Some("n")),
            ("Token::Number { value: n, .. }", Some("n")),
            ("Token::Number { value, signed: true }", Some("value")),
            ("Token::Small(n) | Token::Large(n)", Some("n")),
            ("Token::Number(n @ 1..) if n < limit", Some("n")),
            ("Token::Pair(a, b)", None),
            ("Token::plus", None),
        ] {
            let found = super::only_binding(&pattern.parse().unwrap()).map(|name| name.to_string());
            assert_eq!(found.as_deref(), expected, "{pattern}");
        }
    }
}
