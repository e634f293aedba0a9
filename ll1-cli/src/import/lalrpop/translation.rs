//! All that is known of a grammar before anything is printed.

use super::context::Context;
use super::empty::Empties;
use super::inlining::Order;
use super::names::Namer;
use super::plain::Rule;
use super::release::Release;
use super::syntax::File;
use super::tokens::Tokens;
use super::types::Types;

pub struct Translation<'a> {
    pub file: &'a File,
    pub release: Release,
    /// Whether it has a `!` that works. The parser is then given tokens, among which recovery puts it.
    pub recovers: bool,
    pub rules: &'a [Rule<'a>],
    pub tokens: &'a Tokens,
    pub types: Types<'a>,
    pub empties: Empties<'a>,
    pub order: Order<'a>,
    pub context: Context<'a>,
    pub namer: Namer<'a>,
    /// The names of the support module, of the rule and the token for `!`, and of the token that never matches.
    pub support: String,
    pub broken: String,
    pub error: String,
    pub never: String,
}

impl Translation<'_> {
    /// Whether spans count tokens, not bytes.
    pub fn counts_tokens(&self) -> bool {
        self.recovers || self.file.token_type.is_some()
    }
}
