//! The keywords of `#[soft]` tokens.

use super::resolver::Resolver;
use super::{Definition, bindings};
use crate::parse::{Matcher, Soft, Symbol, Token, unraw};
use ll1_core::TerminalId;
use ll1_core::compile::automaton::literals_matched_by;

impl Resolver<'_, '_> {
    /// Soft keywords are declared after the rules, since a bare `#[soft]` is about all their literals.
    pub(super) fn declare_soft_keywords(&mut self, token: &Token) {
        let Some(soft) = &token.attributes.soft else { return };
        let Symbol::Name(name) = &token.name else {
            let message = "`#[soft]` goes on the token for names, not on the keyword\n\
                help: write `#[soft(\"keyword\")] token NAME = …;`";
            return self.diagnostics.error(soft.extent, message);
        };
        let Some(&Definition::Terminal(id)) = self.names.get(&unraw(name)) else { return };
        if let Some(Matcher::Variant(pattern)) = &token.matcher
            && let Some(variable) = bindings::pattern_variables(pattern).first()
        {
            let message = format!(
                "the pattern of a `#[soft]` token cannot bind `{variable}`: a keyword would have no value for it\n\
                 help: write `_` in its place; the value of `{name}` is then its text, which an action sees as `text`"
            );
            self.diagnostics.error(variable.span(), message);
            self.resolved.model.terminals[id.index()].action = None;
            self.resolved.model.spec.terminals[id.index()].has_action = false;
            self.resolved.unknown_types.terminals.push(id);
        }
        let mut keywords = self.keywords(soft, id);
        keywords.sort();
        keywords.dedup();
        self.resolved.model.spec.terminals[id.index()].soft_keywords = keywords;
    }

    fn keywords(&mut self, soft: &Soft, token: TerminalId) -> Vec<TerminalId> {
        if !soft.keywords.is_empty() {
            let keywords: Vec<TerminalId> = soft.keywords.iter().map(|text| self.literal(text)).collect();
            // With the built-in lexer, a keyword that no rule has is most likely misspelt, and keeps its warning.
            if self.has_own_lexer() {
                self.resolved.allowed.extend(keywords.iter().copied().map(Definition::Terminal));
            }
            return keywords;
        }
        if self.has_own_lexer() {
            let message = "with `lexer`, `#[soft]` cannot tell which literals look like names\n\
                help: list them: `#[soft(\"type\", \"on\")]`";
            self.diagnostics.error(soft.extent, message);
            return Vec::new();
        }
        literals_matched_by(&self.resolved.model.spec, token, self.syntax.attributes.ignore_case.is_some())
    }
}
