//! `#[cfg(…)]` on a declaration or an alternative.
//!
//! A macro cannot ask whether a condition holds. So it expands to two calls of itself, under `#[cfg(c)]` and
//! `#[cfg(not(c))]`, with `true` or `false` in place of `c`. The compiler drops one, and the other goes on
//! with the next condition.

use super::cursor::Cursor;
use super::{Attributes, GrammarReader};
use crate::report::compile_error;
use crate::rust::{flatten, is_punct, is_word, regroup};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use std::collections::HashSet;

/// Each takes one level of the compiler's limit on nested macro calls, which is 128.
const MAX_CONDITIONS: usize = 64;

/// What `[path] grammar…` expands to if one of its conditions is not decided yet.
pub fn decide_condition(input: &TokenStream) -> Option<TokenStream> {
    let mut conditions = Vec::new();
    find_conditions(input.clone(), 0, &mut conditions);
    let (first, Some(TokenTree::Group(root))) = (conditions.first()?, input.clone().into_iter().next())
    else {
        return None;
    };
    let distinct: HashSet<String> = conditions.iter().map(|it| it.stream().to_string()).collect();
    if distinct.len() > MAX_CONDITIONS {
        let message = format!("a grammar can have at most {MAX_CONDITIONS} different `#[cfg]` conditions");
        return Some(compile_error(first.span().into(), &message));
    }
    let (root, condition) = (root.stream(), first.stream());
    let [on, off] =
        [quote!(true), quote!(false)].map(|it| replace(input.clone(), 0, &condition.to_string(), &it));
    Some(quote_spanned! {first.span()=>
        #[cfg #first] #root::__private::expand! { #on }
        #[cfg(not(#condition))] #root::__private::expand! { #off }
    })
}

/// The parentheses of `tokens[index]`, if that is the brackets of a `#[cfg(…)]` that is not decided.
fn condition_at(tokens: &[TokenTree], index: usize) -> Option<Group> {
    let TokenTree::Group(brackets) = &tokens[index] else { return None };
    if brackets.delimiter() != Delimiter::Bracket || !is_punct(tokens[..index].last(), '#') {
        return None;
    }
    match flatten(brackets.stream()).as_slice() {
        [name, TokenTree::Group(inside)] if is_word(Some(name), "cfg") && decided(inside).is_none() => {
            Some(inside.clone())
        }
        _ => None,
    }
}

/// Only modes and the groups of a rule's body are searched, so that an action keeps its own `#[cfg]`s.
fn body_group(tokens: &[TokenTree], index: usize, depth: usize) -> Option<&Group> {
    let is_mode = matches!(&tokens[..index], [.., word, TokenTree::Ident(name)] if is_word(Some(word), "mode") && name != "do");
    match &tokens[index] {
        TokenTree::Group(group) if is_mode || group.delimiter() == Delimiter::Parenthesis => {
            Some(group).filter(|_| depth < super::MAX_GROUP_DEPTH)
        }
        _ => None,
    }
}

fn find_conditions(tokens: TokenStream, depth: usize, found: &mut Vec<Group>) {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    for index in 0..tokens.len() {
        found.extend(condition_at(&tokens, index));
        if let Some(group) = body_group(&tokens, index, depth) {
            find_conditions(group.stream(), depth + 1, found);
        }
    }
}

fn replace(tokens: TokenStream, depth: usize, condition: &str, value: &TokenStream) -> TokenStream {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let replace_at = |(index, token): (usize, &TokenTree)| match (token, body_group(&tokens, index, depth)) {
        (_, Some(group)) => regroup(group, replace(group.stream(), depth + 1, condition, value)),
        (TokenTree::Group(brackets), _)
            if condition_at(&tokens, index).is_some_and(|it| it.stream().to_string() == condition) =>
        {
            regroup(brackets, quote!(cfg(#value)))
        }
        _ => token.clone(),
    };
    tokens.iter().enumerate().map(replace_at).collect()
}

fn decided(condition: &Group) -> Option<bool> {
    condition.stream().to_string().parse().ok()
}

/// Whether the condition that comes next holds when no option is set.
fn holds(cursor: &mut Cursor, depth: usize) -> Option<bool> {
    let name = cursor.take_name().filter(|_| depth < super::MAX_GROUP_DEPTH)?.to_string();
    let Some(group) = cursor.take_group(Delimiter::Parenthesis) else {
        return (!cursor.take("=") || cursor.take_string().is_some()).then_some(name == "true");
    };
    let (mut inside, mut parts) = (Cursor::inside(&group), Vec::new());
    while !inside.is_at_end() {
        parts.push(holds(&mut inside, depth + 1).filter(|_| inside.take(",") || inside.is_at_end())?);
    }
    match (name.as_str(), parts.as_slice()) {
        ("all", _) => Some(!parts.contains(&false)),
        ("any", _) => Some(parts.contains(&true)),
        ("not", [only]) => Some(!only),
        _ => None,
    }
}

/// Whether a `#[cfg]` among the attributes that come next does not hold.
pub(super) fn is_switched_off(start: &Cursor) -> bool {
    start.up_to(&start.past_attributes()).into_iter().any(|token| {
        let TokenTree::Group(brackets) = token else { return false };
        let mut cursor = Cursor::new(flatten(brackets.stream()).into_iter().collect(), brackets.span());
        let condition = cursor.take_word("cfg").and_then(|_| cursor.take_group(Delimiter::Parenthesis));
        condition.and_then(|it| holds(&mut Cursor::inside(&it), 0)) == Some(false)
    })
}

impl GrammarReader<'_> {
    /// Whether every `#[cfg]` among these attributes holds. Only outside the compiler can one be undecided.
    pub(super) fn is_enabled(&mut self, attributes: &Attributes) -> bool {
        let mut is_enabled = true;
        for condition in &attributes.conditions {
            let value = decided(condition).or_else(|| holds(&mut Cursor::inside(condition), 0));
            let span = condition.span();
            match value {
                None => {
                    self.error(span, "malformed condition\nhelp: write it like `#[cfg(feature = \"name\")]`")
                }
                Some(value) if decided(condition).is_none() => {
                    let message = format!(
                        "only the compiler knows this condition; it is taken as {value}, as with no option set"
                    );
                    self.diagnostics.warning("unknown_condition", span, message);
                }
                Some(_) => {}
            }
            is_enabled &= value.unwrap_or(true);
        }
        is_enabled
    }
}
