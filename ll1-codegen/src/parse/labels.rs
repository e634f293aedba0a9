//! `at @ X`, `=> Name`, and the list in `#![ast(…)]`.

use super::cursor::Cursor;
use super::reader::GrammarReader;
use super::syntax::{is_keyword, unraw};
use super::types::{Before, take_type};
use crate::rust::flatten;
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};

/// Whether `name @` comes next. In `User @ Host` the sign is rather text that lacks its quotes.
fn is_at_span_binding(cursor: &Cursor) -> bool {
    cursor.is_name() && cursor.ahead(1).is("@") && !is_capitalized(cursor)
}

fn is_capitalized(cursor: &Cursor) -> bool {
    matches!(cursor.peek(), Some(TokenTree::Ident(name)) if unraw(name).starts_with(char::is_uppercase))
}

impl GrammarReader<'_> {
    /// Takes `at @`, if that comes next and a symbol follows it.
    pub(super) fn span_binding(&mut self, cursor: &mut Cursor, depth: usize) -> Option<Ident> {
        let (first, after) = (cursor.span(), cursor.ahead(2));
        if cursor.is_name() && cursor.ahead(1).is_colon() && is_at_span_binding(&after) {
            let (label, name) = (cursor.take_name()?, after.clone().take_name()?);
            let message = format!("the span comes before the label\nhelp: write `{name} @ {label}:…`");
            *cursor = after.ahead(2);
            self.error(cursor.since(first), message);
            return Some(name);
        }
        if !is_at_span_binding(cursor) {
            return None;
        }
        let name = cursor.take_name()?;
        *cursor = after;
        if self.is_at_alternative_end(cursor, depth) || cursor.is("=>") {
            self.error(cursor.since(first), format!("expected a symbol after `{name} @`"));
        }
        self.check_variable(&name).map(|()| name).filter(|name| name != "_")
    }

    /// Takes `=> Name`, if that comes next.
    pub(super) fn alternative_name(&mut self, cursor: &mut Cursor, depth: usize) -> Option<Ident> {
        let (mut after, end) = (cursor.ahead(2), cursor.ahead(3));
        let is_alone = end.is("=>") || self.is_at_alternative_end(&end, depth);
        if !((self.takes_names || self.is_in_part) && cursor.is("=>") && is_capitalized(&after) && is_alone) {
            return None;
        }
        let name = after.take_name()?;
        *cursor = after;
        if is_keyword(&name) {
            self.error(name.span(), format!("Rust has no variant called `{name}`\nhelp: use another name"));
            return Some(Ident::new(&format!("{name}_"), name.span()));
        }
        Some(name)
    }
}

/// A further line for an action with no braces, if that may be meant as a name.
pub fn name_hint(code: &TokenStream) -> &'static str {
    match flatten(code.clone()).as_slice() {
        [TokenTree::Ident(name)] if unraw(name).starts_with(char::is_uppercase) => {
            "\nhelp: to name the alternative, put `#![ast]` or `#![views]` at the very top"
        }
        _ => "",
    }
}

/// The paths in `(derive(…))`.
pub fn derives(group: &Group) -> Option<Vec<TokenStream>> {
    let mut outer = Cursor::inside(group);
    outer.take_word("derive")?;
    let (mut cursor, mut paths) = (Cursor::inside(&outer.take_group(Delimiter::Parenthesis)?), Vec::new());
    while !cursor.is_at_end() {
        paths.push(take_type(&mut cursor, Before::Other).filter(|_| cursor.take(",") || cursor.is_at_end())?);
    }
    outer.is_at_end().then_some(paths)
}
