//! The patterns of tokens and skips, and the fragments that they use.

use super::Definition;
use super::resolver::Resolver;
use crate::parse::{Fragment, Matcher, Symbol, Syntax, unraw};
use crate::pattern::{Fragments, Options, PatternError};
use crate::report::underline;
use crate::text::Text;
use ll1_core::compile::{Pattern, Ranges};
use std::collections::HashSet;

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
        self.warn_of_doubts(text);
        let pattern =
            self.fragments.pattern(&text.value).map_err(|error| self.report_pattern(text, &error)).ok()?;
        if self.resolved.model.is_partial && pattern.is_anchored() == Some(true) {
            let message = "`^` cannot be used with `#![partial]`, where each value is parsed as if it started a line\n\
                help: make the line end a token, and let the rules say what may follow it";
            self.diagnostics.error(text.span, message);
        }
        Some(pattern)
    }

    pub(super) fn class(&mut self, text: &Text) -> Option<Ranges> {
        self.warn_of_doubts(text);
        self.fragments.class(&text.value).map_err(|error| self.report_pattern(text, &error)).ok()
    }

    /// Runs after every token and skip has its pattern.
    pub(super) fn check_fragments(&mut self) {
        let (mut names, used) = (HashSet::new(), self.fragments.used());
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
            let Some(text) = pattern else { continue };
            self.warn_of_doubts(text);
            if let Err(error) = self.fragments.check(&text.value) {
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

    fn warn_of_doubts(&mut self, text: &Text) {
        for doubt in self.fragments.doubts(&text.value) {
            self.diagnostics.warning("fragment_in_class", text.span, describe(text, &doubt));
        }
    }

    fn report_pattern(&mut self, text: &Text, error: &PatternError) {
        if self.fragments.needs_broken_fragment(&text.value) {
            return;
        }
        self.diagnostics.error(text.span, format!("bad pattern: {}", describe(text, error)));
    }
}

/// The message, the pattern with the place underlined, and the help.
fn describe(text: &Text, PatternError { message, help, place }: &PatternError) -> String {
    let [shown, carets] =
        underline(&text.source, &(text.source_offset(place.start)..text.source_offset(place.end)));
    let help = help.as_ref().map(|help| format!("\nhelp: {help}")).unwrap_or_default();
    format!("{message}\n    {shown}\n    {carets}{help}")
}
