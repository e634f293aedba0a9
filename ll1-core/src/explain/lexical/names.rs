//! What messages call a token, a literal or a skip.

use crate::compile::automaton::Lexeme;
use crate::compile::{Spec, TerminalKind, TerminalSpec};

pub(super) fn terminal(spec: &Spec, lexeme: Lexeme) -> Option<&TerminalSpec> {
    match lexeme {
        Lexeme::Terminal(id) => Some(&spec.terminals[id.index()]),
        Lexeme::Skip(_) => None,
    }
}

pub(super) fn is_literal(spec: &Spec, lexeme: Lexeme) -> bool {
    terminal(spec, lexeme).is_some_and(|terminal| terminal.kind == TerminalKind::Literal)
}

pub(super) fn name(spec: &Spec, lexeme: Lexeme, for_skip: &str) -> String {
    match terminal(spec, lexeme) {
        Some(literal) if literal.kind == TerminalKind::Literal => format!("{:?}", literal.name),
        Some(token) => format!("`{}`", token.name),
        None => for_skip.to_owned(),
    }
}
