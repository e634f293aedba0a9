//! Tokens that a rule asks for where the lexer cannot be in any of their modes.

use super::Lowered;
use crate::compile::{Command, ItemId, Lexing, ModeId, Spec, StandsFor};
use crate::{Sets, Symbol, TerminalId};
use std::collections::BTreeSet;

/// A use of a token that can never match.
pub struct OutOfMode {
    /// Where it stands.
    pub item: ItemId,
    /// The token.
    pub terminal: TerminalId,
    /// The modes that the lexer can be in there.
    pub modes: BTreeSet<ModeId>,
}

impl Lowered {
    /// It goes by the tokens that can stand before each use, which are FOLLOW in the reversed grammar.
    pub fn out_of_mode(&self, spec: &Spec) -> Vec<OutOfMode> {
        let mut reversed = self.scheme.grammar.clone();
        reversed.tests.clear();
        for rule in self.scheme.grammar.rules() {
            reversed.alternatives_mut(rule).iter_mut().for_each(|production| production.body.reverse());
        }
        let (sets, reachable, mut found) = (Sets::new(&reversed), reversed.reachable(), Vec::new());
        let after = Vec::from_iter(reversed.terminals().map(|terminal| modes_after(spec, terminal)));
        for (id, production) in reversed.productions().filter(|(id, _)| reachable[id.rule.index()]) {
            for (position, &symbol) in production.body.iter().enumerate() {
                let item = self.item(id, production.body.len() - 1 - position);
                let (Symbol::Terminal(terminal), Some(item)) = (symbol, item) else { continue };
                let before = sets.predict_set(id.rule, &production.body[position + 1..]);
                let modes = BTreeSet::from_iter(before.iter().flat_map(|it| &after[it.index()]).copied());
                let is_lexed = spec.terminals[terminal.index()].pattern.is_some();
                if is_lexed
                    && !modes.is_empty()
                    && !definitions(spec, terminal).any(|it| modes.contains(&it.mode))
                {
                    found.push(OutOfMode { item, terminal, modes });
                }
            }
        }
        found
    }
}

fn definitions(spec: &Spec, terminal: TerminalId) -> impl Iterator<Item = &Lexing> {
    let hidden = spec.terminals[spec.visible_terminal_count()..].iter().map(|it| &it.lexing);
    let own = hidden.filter(move |it| it.stands_for == Some(StandsFor::Token(terminal)));
    own.chain([&spec.terminals[terminal.index()].lexing])
}

/// The modes in which the token after this one can be found. In the reversed grammar, the end stands for the start.
fn modes_after(spec: &Spec, terminal: TerminalId) -> BTreeSet<ModeId> {
    let targets = |lexing: &Lexing| match lexing.commands.iter().rfind(|&&it| it != Command::More) {
        Some(&Command::Push(mode) | &Command::Switch(mode)) => vec![mode],
        Some(_) => (0..spec.mode_count()).map(ModeId::new).collect(),
        None => vec![lexing.mode],
    };
    let is_passed = |it: &&Lexing| {
        matches!(it.stands_for, Some(StandsFor::Skip | StandsFor::LastResort))
            || it.commands.contains(&Command::More)
    };
    let passed = Vec::from_iter(spec.terminals.iter().map(|it| &it.lexing).filter(is_passed));
    let (mut modes, mut pending) =
        (BTreeSet::new(), Vec::from_iter(definitions(spec, terminal).flat_map(targets)));
    while let Some(mode) = pending.pop() {
        if modes.insert(mode) {
            pending.extend(passed.iter().copied().filter(|it| it.mode == mode).flat_map(targets));
        }
    }
    modes
}
