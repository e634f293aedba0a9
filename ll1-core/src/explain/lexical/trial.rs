//! Runs a grammar's real lexer and parser on an example, so that no warning rests on a guess.

use super::loss::Example;
use crate::compile::automaton::{Automaton, OwnedLexerTable};
use crate::compile::{Compiled, EncodedTable, Spec, ValidSetId};
use crate::{Input, Node, NodeKind, RuleId, Table, TerminalId, Tree};
use ll1_runtime::__private::{Lexer, RawInput};
use std::cell::OnceCell;
use std::ops::Range;

/// A grammar that compiles, with its lexer and its table.
pub struct Subject<'a> {
    pub(super) spec: &'a Spec,
    pub(super) compiled: &'a Compiled,
    pub(super) automaton: &'a Automaton,
    table: &'a EncodedTable,
    lexer: OnceCell<OwnedLexerTable>,
}

/// What the parser makes of an example's text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    /// It accepts, and has the token that is in question.
    Kept,
    /// It accepts without that token.
    Misread,
    /// It finds an error at this offset.
    Refused(usize),
}

impl<'a> Subject<'a> {
    /// The others must have been made from `spec`.
    pub fn new(
        spec: &'a Spec,
        compiled: &'a Compiled,
        automaton: &'a Automaton,
        table: &'a EncodedTable,
    ) -> Self {
        Self { spec, compiled, automaton, table, lexer: OnceCell::new() }
    }

    /// Whether readings with different valid-token sets may share the lexer.
    pub(super) fn can_share(&self) -> bool {
        self.compiled.valid_sets.sets().len() > 1
            && self.spec.rules.iter().any(|rule| rule.any_lookahead || rule.lookahead > 1)
    }

    /// It has none of the user's `until` functions, so such a token ends with its opener.
    fn lexer(&self) -> &OwnedLexerTable {
        self.lexer.get_or_init(|| self.automaton.encode(self.spec))
    }

    pub(super) fn raw<'input>(&self, input: &'input [u8]) -> RawInput<'input> {
        match str::from_utf8(input) {
            Ok(text) if !self.spec.lexer.is_bytes => RawInput::Text(text),
            _ => RawInput::Bytes(input),
        }
    }

    /// The kind and the end of the lexeme at `position`.
    pub(super) fn scan(&self, input: &[u8], position: usize, valid_set: ValidSetId) -> (u16, usize) {
        Lexer::new(&self.lexer().table(), self.raw(input)).scan(position, valid_set.index() as u16)
    }

    /// Whether the parser takes the example's tokens. `#[prefer]` and precedence leave out some that can be derived.
    pub(super) fn is_sentence(&self, example: &Example) -> bool {
        self.with_tree(example, |_| ()).is_some()
    }

    /// The rules around the token before the lost one, the innermost first.
    pub(super) fn callers(&self, example: &Example) -> Vec<RuleId> {
        let callers = self.with_tree(example, |tree| {
            let before = &example.tokens[example.lost.checked_sub(1)?].1;
            let rule = |node: Node<'_, '_, _, _, _>| {
                if let NodeKind::Rule(rule) = node.kind() { Some(rule) } else { None }
            };
            Some(tree.node_at(before.start)?.ancestors().filter_map(rule).collect())
        });
        callers.flatten().unwrap_or_default()
    }

    /// Looks at the tree of the example's tokens, with no lexer.
    fn with_tree<T>(
        &self,
        example: &Example,
        look: impl FnOnce(&Tree<'_, TerminalId, RuleId, [u8]>) -> T,
    ) -> Option<T> {
        let table = self.table.table(self.lexer().table());
        let tokens = example.tokens.iter().map(|(terminal, place)| (Some(*terminal), place.clone()));
        let run = Table::<TerminalId, RuleId, [u8]>::new(&table).run(&example.input);
        run.start(example.entry).tokens(tokens).parse().ok().as_ref().map(look)
    }

    pub(super) fn parse(&self, example: &Example) -> Verdict {
        match self.raw(&example.input) {
            RawInput::Text(text) => self.parse_as(text, example),
            RawInput::Bytes(bytes) => self.parse_as(bytes, example),
        }
    }

    fn parse_as<I: Input + ?Sized>(&self, input: &I, example: &Example) -> Verdict {
        let table = self.table.table(self.lexer().table());
        let tree = match Table::<TerminalId, RuleId, I>::new(&table).run(input).start(example.entry).parse() {
            Ok(tree) => tree,
            Err(error) => return Verdict::Refused(error.span().start),
        };
        // Free text may take in the blank that stands beside it.
        let Range { start, end } = example.place();
        let mut leaves = tree.leaves().filter(|leaf| leaf.span().start <= start && end <= leaf.span().end);
        match leaves.any(|leaf| leaf.kind() == NodeKind::Token(example.loser())) {
            true => Verdict::Kept,
            false => Verdict::Misread,
        }
    }
}
