//! The lanes of the DFA's starts, and the run time's table of modes, which describes them.

use super::candidates::Candidates;
use super::nfa::Nfa;
use crate::TerminalId;
use crate::compile::{Command, Lexeme, Spec, StandsFor, TerminalSpec};
use ll1_runtime::__private::format::NONE;
use ll1_runtime::__private::{Definition, MORE, ModeCommand, ModeTable, SKIP};
use std::collections::BTreeSet;

/// The arguments of [`ModeTable::new`], less the user's code.
#[derive(Clone, Debug)]
pub struct OwnedModeTable {
    /// How many starts a lane has.
    pub set_count: u16,
    /// The arrays.
    pub arrays: [Vec<u8>; 4],
}

impl OwnedModeTable {
    /// None if the grammar needs none.
    pub fn new(spec: &Spec, set_count: usize) -> Option<Self> {
        if !spec.is_stateful() {
            return None;
        }
        let (mut last_resorts, mut definitions, mut commands) =
            (vec![NONE; spec.mode_count()], Vec::new(), Vec::new());
        let direct = spec.direct_terminals();
        for (kind, lexing) in (0..).zip(spec.terminals.iter().map(|terminal| &terminal.lexing)) {
            let first_command = commands.len();
            commands.extend(lexing.commands.iter().filter_map(|&command| match command {
                Command::Push(mode) => Some(ModeCommand::Push(mode.index() as u16).encode()),
                Command::Switch(mode) => Some(ModeCommand::Switch(mode.index() as u16).encode()),
                Command::Pop => Some(ModeCommand::Pop.encode()),
                Command::More => None,
            }));
            if lexing.stands_for == Some(StandsFor::LastResort) {
                last_resorts[lexing.mode.index()] = kind;
            }
            let definition = Definition {
                gives: match lexing.stands_for {
                    _ if lexing.commands.contains(&Command::More) => MORE,
                    None => kind,
                    Some(StandsFor::Token(token)) => token.index() as u16,
                    Some(StandsFor::Skip | StandsFor::LastResort) => SKIP,
                },
                mode: lexing.mode.index() as u16,
                first_command: first_command as u16,
                command_count: (commands.len() - first_command) as u8,
                guard_reads_text: lexing.guard.is_some_and(|guard| guard.reads_text),
                has_until: lexing.has_until_with_state,
                is_direct: direct[usize::from(kind)],
            };
            definitions.extend(definition.encode());
        }
        let guards = spec.guarded().into_iter().flat_map(|terminal| {
            let host = spec.terminals[terminal.index()]
                .lexing
                .guard
                .and_then(|guard| guard.host)
                .or_else(|| twin(spec, terminal));
            [terminal.index() as u16, host.map_or(NONE, |host| host.index() as u16)]
        });
        let guards = guards.flat_map(u16::to_le_bytes).collect();
        let last_resorts = last_resorts.into_iter().flat_map(u16::to_le_bytes).collect();
        Some(Self {
            set_count: set_count as u16,
            arrays: [last_resorts, definitions, commands.concat(), guards],
        })
    }

    /// The table that the run time reads.
    pub fn table(&self) -> ModeTable<'_> {
        ModeTable::new(self.set_count, self.arrays.each_ref().map(Vec::as_slice), None)
    }
}

/// A token without a guard that matches what a guarded one does.
fn twin(spec: &Spec, guarded: TerminalId) -> Option<TerminalId> {
    let own = &spec.terminals[guarded.index()];
    let is_twin = |it: &TerminalSpec| {
        it.lexing.guard.is_none()
            && !it.has_until
            && (&it.pattern, &it.not_before) == (&own.pattern, &own.not_before)
    };
    spec.terminals.iter().position(is_twin).filter(|_| own.pattern.is_some()).map(TerminalId::new)
}

/// One for each mode, and one for each guarded token.
pub(in crate::compile) fn lane_count(spec: &Spec) -> usize {
    spec.mode_count() + spec.guarded().len()
}

/// By candidate.
pub(super) fn lanes(spec: &Spec, candidates: &Candidates<'_>) -> Vec<usize> {
    let guarded = spec.guarded();
    let lane = |lexeme: Lexeme| match guarded.iter().position(|&it| Lexeme::Terminal(it) == lexeme) {
        Some(place) => spec.mode_count() + place,
        None => spec.mode_of(lexeme).index(),
    };
    candidates.all.iter().map(|candidate| lane(candidate.lexeme)).collect()
}

/// Whether the user's state may change where the next token starts, or whether it ends.
pub(super) fn state_moves_tokens(spec: &Spec, candidates: &Candidates<'_>, nfa: &Nfa) -> bool {
    let (mut guarded, mut passed) = (BTreeSet::new(), BTreeSet::new());
    for (candidate, &root) in candidates.all.iter().zip(&nfa.roots).filter(|_| spec.has_code_with_state()) {
        let lexing = candidate.lexeme.terminal().map(|terminal| &spec.terminals[terminal.index()].lexing);
        let firsts = nfa.first_classes(root).into_iter().map(|class| (spec.mode_of(candidate.lexeme), class));
        let firsts = Vec::from_iter(firsts);
        if lexing.is_some_and(|it| it.guard.is_some() || it.has_until_with_state) {
            guarded.extend(firsts.iter().copied());
        }
        if candidate.is_skip() || lexing.is_some_and(|it| it.commands.contains(&Command::More)) {
            passed.extend(firsts);
        }
    }
    let is_irregular = |it: &TerminalSpec| {
        it.has_until || it.lexing.has_until_with_state || it.lexing.commands.contains(&Command::More)
    };
    let has_irregular = spec.lexer.layout.is_some() || spec.terminals.iter().any(is_irregular);
    !guarded.is_disjoint(&passed) || has_irregular && !guarded.is_empty()
}
