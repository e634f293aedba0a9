//! A position in one level of token trees.

use crate::model::Extent;
use crate::rust::open_fragments;
use crate::text::Text;
use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};
use std::rc::Rc;

/// Cheap to clone, which is how the reader looks ahead.
#[derive(Clone)]
pub struct Cursor {
    tokens: Rc<[TokenTree]>,
    position: usize,
    /// What an error points at if there are no tokens at all.
    surrounding: Span,
}

impl Cursor {
    pub fn new(tokens: TokenStream, surrounding: Span) -> Self {
        // A fragment from the user's `macro_rules!` comes in invisible delimiters. Around a longer type
        // or path they keep it in one piece, so only those around a token or a lifetime go.
        let tokens = open_fragments(tokens, |inside| match inside {
            [] | [_] => true,
            [TokenTree::Punct(quote), _] => quote.as_char() == '\'',
            _ => false,
        });
        Self { tokens: tokens.into(), position: 0, surrounding }
    }

    pub fn inside(group: &Group) -> Self {
        Self::new(group.stream(), group.span())
    }

    pub fn peek(&self) -> Option<&TokenTree> {
        self.tokens.get(self.position)
    }

    pub fn is_at_end(&self) -> bool {
        self.peek().is_none()
    }

    /// A copy that is this many tokens further on.
    pub fn ahead(&self, count: usize) -> Self {
        Self { position: (self.position + count).min(self.tokens.len()), ..self.clone() }
    }

    /// A copy that is past any attributes.
    pub fn past_attributes(&self) -> Self {
        let mut cursor = self.clone();
        loop {
            let mut next = cursor.clone();
            if !(next.take("#!") || next.take("#")) || next.take_group(Delimiter::Bracket).is_none() {
                return cursor;
            }
            cursor = next;
        }
    }

    pub fn advance(&mut self) -> Option<TokenTree> {
        let token = self.peek()?.clone();
        self.position += 1;
        Some(token)
    }

    /// The next token's span, or at the end the last one's.
    pub fn span(&self) -> Span {
        self.peek().map_or_else(|| self.previous_span(), TokenTree::span)
    }

    pub fn previous(&self) -> Option<&TokenTree> {
        self.tokens[..self.position].last()
    }

    pub fn previous_span(&self) -> Span {
        self.previous().map_or(self.surrounding, TokenTree::span)
    }

    /// From `first` to the last token taken.
    pub fn since(&self, first: Span) -> Extent {
        Extent { first, last: self.previous_span() }
    }

    /// Whether this punctuation comes next. Blanks inside it do not count: `macro_rules!` forgets them.
    pub fn is(&self, punctuation: &str) -> bool {
        punctuation.chars().enumerate().all(|(offset, wanted)| {
            matches!(self.tokens.get(self.position + offset), Some(TokenTree::Punct(found)) if found.as_char() == wanted)
        })
    }

    pub fn take(&mut self, punctuation: &str) -> bool {
        let is_there = self.is(punctuation);
        if is_there {
            self.position += punctuation.len();
        }
        is_there
    }

    /// Whether `::` comes next, and not a `:` before a path that starts with `::`.
    pub fn is_path_separator(&self) -> bool {
        self.is("::") && self.is_joint() && !self.is("::=")
    }

    /// Whether a `:` comes next that is no part of `::` or of an arrow.
    pub fn is_colon(&self) -> bool {
        let is_arrow = self.is("::=") || self.is(":=") && !self.is(":=>");
        self.is(":") && !is_arrow && (self.is(":::") || !self.is_path_separator())
    }

    pub fn is_joint(&self) -> bool {
        matches!(self.peek(), Some(TokenTree::Punct(punct)) if punct.spacing() == Spacing::Joint)
    }

    pub fn is_name(&self) -> bool {
        matches!(self.peek(), Some(TokenTree::Ident(_)))
    }

    pub fn is_word(&self, word: &str) -> bool {
        matches!(self.peek(), Some(TokenTree::Ident(found)) if found == word)
    }

    pub fn take_name(&mut self) -> Option<Ident> {
        let Some(TokenTree::Ident(name)) = self.peek().cloned() else { return None };
        self.position += 1;
        Some(name)
    }

    pub fn take_word(&mut self, word: &str) -> Option<Ident> {
        if self.is_word(word) { self.take_name() } else { None }
    }

    pub fn is_group(&self, delimiter: Delimiter) -> bool {
        matches!(self.peek(), Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
    }

    pub fn take_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        match self.is_group(delimiter).then(|| self.advance())? {
            Some(TokenTree::Group(group)) => Some(group),
            _ => None,
        }
    }

    pub fn is_string(&self) -> bool {
        self.clone().take_string().is_some()
    }

    pub fn take_string(&mut self) -> Option<Text> {
        let Some(TokenTree::Literal(literal)) = self.peek() else { return None };
        let text = Text::read(literal)?;
        self.position += 1;
        Some(text)
    }

    /// Takes tokens for as long as `goes_on` holds before each.
    pub fn take_while(&mut self, mut goes_on: impl FnMut(&Self) -> bool) -> TokenStream {
        let start = self.clone();
        while !self.is_at_end() && goes_on(self) {
            self.position += 1;
        }
        start.up_to(self)
    }

    /// The tokens from here to a later copy of this cursor.
    pub fn up_to(&self, later: &Self) -> TokenStream {
        self.tokens[self.position..later.position].iter().cloned().collect()
    }

    /// All the tokens before it.
    pub fn before(&self) -> TokenStream {
        self.tokens[..self.position].iter().cloned().collect()
    }

    /// All the tokens from here on.
    pub fn rest(&self) -> TokenStream {
        self.tokens[self.position..].iter().cloned().collect()
    }

    /// The next token, as a message names it.
    pub fn describe(&self) -> String {
        if let Some(long) = ["->", "=>", "::=", "::"].into_iter().find(|long| self.is(long)) {
            return format!("`{long}`");
        }
        match self.peek() {
            None => "nothing more".to_owned(),
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Parenthesis => "`( … )`".to_owned(),
                Delimiter::Brace => "`{ … }`".to_owned(),
                Delimiter::Bracket => "`[ … ]`".to_owned(),
                Delimiter::None => format!("`{group}`"),
            },
            Some(token) => format!("`{token}`"),
        }
    }
}

/// A cursor that is past the `>` for the `<` that comes next.
pub fn end_of_arguments(mut cursor: Cursor) -> Option<Cursor> {
    let mut depth = 0;
    while ![";", "|", "=>", "->"].iter().any(|end| cursor.is(end)) {
        depth += isize::from(cursor.is("<")) - isize::from(cursor.is(">"));
        cursor.advance()?;
        if depth == 0 {
            return Some(cursor);
        }
    }
    None
}
