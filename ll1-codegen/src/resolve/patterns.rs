//! The patterns of tokens and skips, and the fragments that they use.

use super::Definition;
use super::rules::Resolver;
use crate::parse::{Fragment, Matcher, Symbol, Syntax, unraw};
use crate::pattern::{Fragments, Options, PatternError};
use crate::report::underline;
use crate::text::Text;
use ll1_core::compile::{Pattern, Ranges};
use std::collections::BTreeSet;

/// What `(?&NAME)` can name: the fragments, then the tokens.
pub(super) fn fragments(syntax: &Syntax) -> Fragments<'_> {
    let fragments = syntax.fragments.iter().map(|fragment| (&fragment.name, fragment.pattern.as_ref()));
    let tokens = syntax.tokens.iter().filter_map(|token| match (&token.name, &token.matcher) {
        (Symbol::Name(name), Some(Matcher::Regex(text))) => Some((name, Some(text))),
        (Symbol::Name(name), _) => Some((name, None)),
        (Symbol::Literal(_), _) => None,
    });
    let definitions =
        fragments.chain(tokens).map(|(name, text)| (unraw(name), text.map(|text| text.value.as_str())));
    Fragments::new(Options { bytes: syntax.attributes.bytes }, definitions)
}

impl Resolver<'_, '_> {
    pub(super) fn regex(&mut self, text: &Text) -> Option<Pattern> {
        self.fragments.pattern(&text.value).map_err(|error| self.report_pattern(text, &error)).ok()
    }

    pub(super) fn class(&mut self, text: &Text) -> Option<Ranges> {
        self.fragments.class(&text.value).map_err(|error| self.report_pattern(text, &error)).ok()
    }

    /// Runs after every token and skip has its pattern.
    pub(super) fn check_fragments(&mut self) {
        let (mut names, used) = (BTreeSet::new(), self.fragments.used());
        for Fragment { name, pattern, .. } in &self.syntax.fragments {
            self.needs_built_in_lexer(Some(name.span().into()), "`fragment`");
            if !names.insert(unraw(name)) {
                self.diagnostics
                    .error(name.span(), format!("the fragment `{name}` is defined twice\nhelp: rename one"));
            } else if let Some(Definition::Terminal(_)) = self.names.get(&unraw(name)) {
                let message = format!(
                    "`{name}` is defined twice, as a fragment and as a token\n\
                     help: remove the fragment, since `(?&{name})` can name a token too"
                );
                self.diagnostics.error(name.span(), message);
            }
            if let Some(text) = pattern
                && let Err(error) = self.fragments.check(&text.value)
            {
                self.report_pattern(text, &error);
            }
        }
        let unused = self
            .syntax
            .fragments
            .iter()
            .zip(used)
            .filter(|(fragment, is_used)| !is_used && !fragment.allow_unused);
        self.resolved.unused_fragments = unused.map(|(fragment, _)| fragment.name.clone()).collect();
    }

    fn report_pattern(&mut self, text: &Text, error: &PatternError) {
        if self.fragments.needs_broken_fragment(&text.value) {
            return;
        }
        let place = text.source_offset(error.place.start)..text.source_offset(error.place.end);
        let [shown, carets] = underline(&text.source, &place);
        let (summary, help) = match error.message.split_once("; ") {
            Some((summary, help)) => (summary, format!("\nhelp: {help}")),
            None => (error.message.as_str(), String::new()),
        };
        self.diagnostics.error(text.span, format!("bad pattern: {summary}\n    {shown}\n    {carets}{help}"));
    }
}
