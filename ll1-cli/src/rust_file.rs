//! What a Rust file holds of grammars: each `grammar!` and `rules!`, and the names that `use` changes.

use crate::diagnostic::Diagnostic;
use crate::source::{Place, SourceFile};
use proc_macro2::{TokenStream, TokenTree};
use std::ops::Range;
use std::rc::Rc;

/// Brackets in a Rust file. The compiler's own limit is its stack.
const MAX_NESTING: usize = 256;

/// Nothing in the body of a `macro_rules!` counts.
#[derive(Default)]
pub struct RustFile {
    pub grammars: Vec<Call>,
    pub rules: Vec<Call>,
    /// The two names of each `old as new`.
    pub renames: Vec<[String; 2]>,
}

/// A call of a macro.
pub struct Call {
    /// The macro's name.
    pub place: Place,
    /// From the start of its path to its closing bracket, and the `;` after that.
    pub extent: Range<usize>,
    pub tokens: TokenStream,
    /// The modules around it in its file.
    pub module: Vec<String>,
    /// Whether the module around it has an `ll1` of its own.
    pub is_ll1_shadowed: bool,
}

impl RustFile {
    pub fn read(source: &Rc<SourceFile>) -> Result<Self, Diagnostic> {
        let tokens = source.text.parse().map_err(|error: proc_macro2::LexError| {
            let message = "this is no Rust token, or a bracket, string or comment is not closed\n\
                help: a grammar as a book prints it goes in a string";
            Diagnostic::error(Place::new(source, error.span().byte_range()), message)
        })?;
        let mut file = Self::default();
        file.search(tokens, source, 0, Some(&[]))?;
        Ok(file)
    }

    /// With no `module` it collects nothing, and only checks the nesting.
    fn search(
        &mut self,
        tokens: TokenStream,
        source: &Rc<SourceFile>,
        depth: usize,
        module: Option<&[String]>,
    ) -> Result<(), Diagnostic> {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            let before = |distance: usize| tokens.get(index.checked_sub(distance)?);
            if let (Some(old @ TokenTree::Ident(_)), true) = (before(2), is_word(before(1), "as")) {
                self.renames.push([old, token].map(ToString::to_string));
            }
            let TokenTree::Group(group) = token else { continue };
            if depth == MAX_NESTING {
                let message = format!("brackets nest past the limit of {MAX_NESTING} levels");
                return Err(Diagnostic::error(Place::new(source, group.span_open().byte_range()), message));
            }
            let is_call = |name| is_punctuation(before(1), '!') && is_word(before(2), name);
            let mut inner = module.filter(|_| !is_word(before(3), "macro_rules")).map(<[_]>::to_vec);
            if let Some(module) = inner.take_if(|_| is_call("grammar") || is_call("rules")) {
                let mut length = 2;
                while is_punctuation(before(length + 1), ':') && is_punctuation(before(length + 2), ':') {
                    length += 2 + usize::from(matches!(before(length + 3), Some(TokenTree::Ident(_))));
                }
                let last = &tokens[index + usize::from(is_punctuation(tokens.get(index + 1), ';'))];
                let calls = if is_call("grammar") { &mut self.grammars } else { &mut self.rules };
                calls.push(Call {
                    place: Place::new(source, tokens[index - 2].span().byte_range()),
                    extent: tokens[index - length].span().byte_range().start..last.span().byte_range().end,
                    tokens: group.stream(),
                    module,
                    is_ll1_shadowed: declares_ll1(&tokens),
                });
            } else if let Some(inner) = inner.as_mut().filter(|_| is_word(before(2), "mod")) {
                inner.extend(before(1).map(|name| name.to_string().replace("r#", "")));
            }
            self.search(group.stream(), source, depth + 1, inner.as_deref())?;
        }
        Ok(())
    }
}

pub fn is_punctuation(token: Option<&TokenTree>, character: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punctuation)) if punctuation.as_char() == character)
}

pub fn is_word(token: Option<&TokenTree>, word: &str) -> bool {
    matches!(token, Some(TokenTree::Ident(name)) if name == word)
}

/// Whether `ll1` names a module of the user's among these items.
fn declares_ll1(items: &[TokenTree]) -> bool {
    (1..items.len()).filter(|&index| is_word(items.get(index), "ll1")).any(|index| {
        let (before, ends) = (items.get(index - 1), is_punctuation(items.get(index + 1), ';'));
        is_word(before, "mod") || ends && (is_word(before, "as") || is_punctuation(before, ':'))
    })
}
