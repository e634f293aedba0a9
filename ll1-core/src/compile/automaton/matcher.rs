//! One token's pattern alone, with no competitors and no attributes.

use super::{Automaton, OwnedLexerTable};
use crate::TerminalId;
use crate::compile::{LexerSpec, Pattern, Spec, TerminalKind, TerminalSpec};
use ll1_runtime::__private::{Lexer, RawInput};

/// The one token of a matcher's lexer.
const ONLY: TerminalId = TerminalId::new(1);

pub(crate) struct Matcher {
    alone: Spec,
    automaton: Automaton,
    table: OwnedLexerTable,
}

impl Matcher {
    /// None if the pattern has no lexer, which [`build`](super::build) reports.
    pub fn new(spec: &Spec, token: TerminalId) -> Option<Self> {
        let alone = with_only(spec, [spec.terminals[token.index()].pattern.clone()?]);
        let automaton = super::build(&alone, &[]).ok()?;
        Some(Self { table: automaton.encode(&alone), alone, automaton })
    }

    /// The length of its match at the start of `input`.
    pub fn length(&self, input: RawInput<'_>) -> Option<usize> {
        let (kind, end) = Lexer::new(&self.table.table(), input).scan(0, 0);
        (usize::from(kind) == ONLY.index()).then_some(end)
    }

    /// Whether its match is the whole of `text`.
    pub fn matches(&self, text: &str) -> bool {
        let bytes = self.alone.bytes_of(text);
        let input = if self.alone.lexer.is_bytes { RawInput::Bytes(&bytes) } else { RawInput::Text(text) };
        self.length(input) == Some(bytes.len())
    }

    pub fn sample(&self) -> Option<String> {
        self.automaton.sample(ONLY)
    }
}

fn with_only(spec: &Spec, patterns: impl IntoIterator<Item = Pattern>) -> Spec {
    let token = |pattern| TerminalSpec { pattern: Some(pattern), ..TerminalSpec::literal("") };
    Spec {
        terminals: [TerminalSpec::end()].into_iter().chain(patterns.into_iter().map(token)).collect(),
        skips: Vec::new(),
        rules: Vec::new(),
        value_forms: Default::default(),
        lexer: LexerSpec { is_bytes: spec.lexer.is_bytes, first_wins: true, ..LexerSpec::default() },
        ..*spec
    }
}

/// A lexer whose kinds from 1 on are these patterns. Of two that match the same text, the first wins.
pub fn lexer_of(spec: &Spec, patterns: impl IntoIterator<Item = Pattern>) -> Option<OwnedLexerTable> {
    let alone = with_only(spec, patterns);
    Some(super::build(&alone, &[]).ok()?.encode(&alone))
}

/// The literals that the pattern of `token` matches whole: as they are written or, with `any_case`, in either case.
pub fn literals_matched_by(spec: &Spec, token: TerminalId, any_case: bool) -> Vec<TerminalId> {
    let Some(matcher) = Matcher::new(spec, token) else { return Vec::new() };
    let is_matched = |&index: &usize| {
        let TerminalSpec { kind, name, .. } = &spec.terminals[index];
        *kind == TerminalKind::Literal
            && (matcher.matches(name)
                || any_case
                    && (matcher.matches(&name.to_lowercase()) || matcher.matches(&name.to_uppercase())))
    };
    (0..spec.terminals.len()).filter(is_matched).map(TerminalId::new).collect()
}
