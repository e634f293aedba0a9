//! `use path;` among the tokens of a grammar, and the parts in a `rules!`.
//!
//! A grammar is *linked* once each use has its part beside it, as `use path @ { "id" declarations… };`. The
//! declarations are linked too, and may be left out if that id has come before.

use super::conditions::is_switched_off;
use super::cursor::Cursor;
use super::modes::is_at_mode;
use super::syntax::{is_keyword, unraw};
use crate::model::Extent;
use crate::report::Diagnostics;
use crate::rust::flatten;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;

/// No part is in these crates, so a `use` of them is meant for Rust.
const STANDARD_CRATES: [&str; 3] = ["std", "core", "alloc"];

pub struct Use {
    /// The word `use`.
    pub keyword: Span,
    pub path: TokenStream,
    /// The braces after `@`, if it is linked.
    pub part: Option<Group>,
    /// Where the `use` stands, and where its path ends.
    start: Cursor,
    end: Cursor,
}

impl Use {
    /// Each in a grammar or a part that no `#[cfg]` switches off, in order.
    pub fn all(tokens: TokenStream) -> Vec<Self> {
        let (mut cursor, mut found) = (Cursor::new(tokens, Span::call_site()), Vec::new());
        while !cursor.is_at_end() {
            let is_off = is_switched_off(&cursor);
            cursor = cursor.past_attributes();
            // No `;` ends a mode.
            if is_at_mode(&cursor) {
                cursor = cursor.ahead(3);
                continue;
            }
            found.extend(Self::take(&mut cursor).filter(|_| !is_off));
            cursor.take_while(|cursor| !cursor.is(";"));
            cursor.advance();
        }
        found
    }

    /// Takes the use of a part, if one comes next.
    pub(super) fn take(cursor: &mut Cursor) -> Option<Self> {
        let (start, mut end) = (is_at_use(cursor).then(|| cursor.clone())?, cursor.ahead(1));
        if end.take_group(Delimiter::None).is_none() {
            end.take("::");
            if STANDARD_CRATES.iter().any(|name| end.is_word(name)) && end.ahead(1).is_path_separator() {
                return None;
            }
            while end.take_name().map(|_| end.is_path_separator() && end.take("::"))? {}
        }
        if end.is_word("as") {
            return None;
        }
        *cursor = end.clone();
        let part = cursor.take("@").then(|| cursor.take_group(Delimiter::Brace)).flatten();
        Some(Self { keyword: start.span(), path: start.ahead(1).up_to(&end), part, start, end })
    }

    pub fn segments(&self) -> Vec<String> {
        let word = |token| if let TokenTree::Ident(name) = token { Some(unraw(&name)) } else { None };
        flatten(self.path.clone()).into_iter().filter_map(word).collect()
    }

    pub fn extent(&self) -> Extent {
        self.end.since(self.start.ahead(1).span())
    }

    /// All the tokens before the place for its part, and all after.
    pub fn around_part(&self) -> [TokenStream; 2] {
        let after = self.end.ahead(if self.part.is_some() { 2 } else { 0 });
        let before = self.end.before();
        [quote!(#before @), after.rest()]
    }

    /// All the tokens, with this part for it.
    pub fn link(&self, id: &str, declarations: &TokenStream) -> TokenStream {
        let [before, after] = self.around_part();
        quote!(#before { #id #declarations } #after)
    }

    /// The id of its part, and the declarations.
    pub fn linked(&self) -> Option<(String, TokenStream)> {
        let mut tokens = self.part.as_ref()?.stream().into_iter();
        Some((tokens.next()?.to_string().replace('"', ""), tokens.collect()))
    }
}

/// Whether `use` comes next, and is not the name of a rule.
pub(super) fn is_at_use(cursor: &Cursor) -> bool {
    let next = cursor.ahead(1);
    cursor.is_word("use")
        && (next.is_name() || next.is_path_separator() && !next.is_colon() || next.is_group(Delimiter::None))
}

/// `pub name { … }` in a `rules!`.
pub struct Part {
    pub attributes: Vec<Group>,
    /// Whether a `#[cfg]` among them does not hold if no option is set.
    pub is_off: bool,
    pub visibility: TokenStream,
    pub name: Ident,
    pub body: Group,
}

impl Part {
    /// Reads what stands in a `rules!`, up to the first mistake.
    pub fn all(tokens: TokenStream, diagnostics: &mut Diagnostics) -> Vec<Self> {
        let (mut cursor, mut parts) = (Cursor::new(tokens, Span::call_site()), Vec::new());
        while !cursor.is_at_end() {
            let Some(part) = Self::take(&mut cursor) else {
                let message = format!(
                    "expected the name of a part and its declarations in braces, found {}\n\
                     help: write `pub name {{ Rule -> …; }}`",
                    cursor.describe()
                );
                diagnostics.error(cursor.span(), message);
                break;
            };
            parts.push(part);
            cursor.take(";");
        }
        parts
    }

    fn take(cursor: &mut Cursor) -> Option<Self> {
        let (mut attributes, is_off) = (Vec::new(), is_switched_off(cursor));
        while cursor.take("#") {
            attributes.push(cursor.take_group(Delimiter::Bracket)?);
        }
        let start = cursor.clone();
        if cursor.take_word("pub").is_some() {
            cursor.take_group(Delimiter::Parenthesis);
        } else {
            cursor.take_group(Delimiter::None);
        }
        let visibility = start.up_to(cursor);
        let name = cursor.clone().take_name().filter(|name| !is_keyword(name) && name != "_")?;
        cursor.advance();
        Some(Self { attributes, is_off, visibility, name, body: cursor.take_group(Delimiter::Brace)? })
    }
}
