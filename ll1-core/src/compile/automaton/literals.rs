//! Which literals a token's pattern matches.

use crate::TerminalId;
use crate::compile::{Spec, TerminalKind, TerminalSpec};
use ll1_runtime::__private::Lexer;

/// The literals that the pattern of `token` matches whole: as they are written or, with `any_case`, in either
/// case. None if the pattern has no lexer, which [`build`](super::build) reports.
pub fn literals_matched_by(spec: &Spec, token: TerminalId, any_case: bool) -> Vec<TerminalId> {
    let only =
        TerminalSpec { pattern: spec.terminals[token.index()].pattern.clone(), ..TerminalSpec::literal("") };
    let mut alone = Spec {
        terminals: vec![TerminalSpec::end(), TerminalSpec { kind: TerminalKind::Token, ..only }],
        skips: Vec::new(),
        rules: Vec::new(),
        lexer: spec.lexer.clone(),
        ..*spec
    };
    alone.lexer.contextual = false;
    let Ok(automaton) = super::build(&alone, &[]) else { return Vec::new() };
    let table = automaton.encode(&alone);
    let matches = |text: &str| Lexer::new(&table.table(), text).scan(0, 0) == (1, text.len());
    let is_matched = |&index: &usize| {
        let TerminalSpec { kind, name, .. } = &spec.terminals[index];
        *kind == TerminalKind::Literal
            && (matches(name) || any_case && (matches(&name.to_lowercase()) || matches(&name.to_uppercase())))
    };
    (0..spec.terminals.len()).filter(is_matched).map(TerminalId::new).collect()
}
