//! Keeps the layout in step with the parser's stack when recovery changes the tokens.
//!
//! Otherwise one lost `)` would join all the lines after it, and one skipped `INDENT` would cause a second error at
//! its `DEDENT`.

use super::levels::LevelKind;
use super::{Balance, DEDENT, Filter, INDENT, LayoutState, LevelId, MISINDENTED, NEWLINE, Phase};
use crate::format::{ParseTable, RawSymbol};
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

impl Balance {
    fn of(filter: &Filter<'_>, terminal: u16) -> Self {
        Self {
            brackets: filter.bracket(terminal),
            blocks: i32::from(terminal == INDENT) - i32::from(terminal == DEDENT),
        }
    }

    fn add(&mut self, other: Self) {
        self.brackets = self.brackets.saturating_add(other.brackets);
        self.blocks = self.blocks.saturating_add(other.blocks);
    }
}

/// A grammar whose rules open blocks without closing them could ask for any number.
const MAX_ASSUMED_BLOCKS: i32 = 16;

pub(super) fn skip(
    filter: &mut Filter<'_>,
    before: LayoutState,
    kind: u16,
    after: LayoutState,
) -> LayoutState {
    let mut state = LayoutState { brackets: before.brackets, may_end: before.may_end, ..after };
    match kind {
        INDENT => {
            let level = *filter.levels.get(after.level);
            state.level =
                filter.levels.push(filter.input, level.parent, level.indentation, LevelKind::Silent);
        }
        0 | NEWLINE | DEDENT | MISINDENTED => {}
        // A line whose tokens are all skipped is a blank line.
        _ if before.phase != Phase::InLine => state.phase = Phase::Indented,
        _ => {}
    }
    state
}

pub(super) fn insert(filter: &mut Filter<'_>, mut state: LayoutState, terminal: u16) -> LayoutState {
    if state.phase == Phase::Indented && terminal > DEDENT {
        state.phase = Phase::InLine;
    }
    state.may_end = filter.is_ending(terminal);
    apply(filter, state, Balance::of(filter, terminal))
}

pub(super) fn give_up(
    filter: &mut Filter<'_>,
    table: &ParseTable<'_>,
    state: LayoutState,
    symbols: &[RawSymbol],
) -> LayoutState {
    let mut total = Balance::default();
    for &symbol in symbols {
        total.add(match symbol {
            RawSymbol::Terminal(terminal) => Balance::of(filter, terminal),
            RawSymbol::Rule(rule) => rule_balance(filter, table, rule),
        });
    }
    apply(filter, state, total)
}

/// Each block adds what its lines add in the text, and one that was assumed adds a step.
pub(super) fn intended_indentation(filter: &Filter<'_>, mut id: LevelId) -> (String, bool) {
    let (mut steps, mut is_repaired) = (Vec::new(), false);
    while id != LevelId::ROOT {
        let (level, own) = (filter.levels.get(id), filter.text(id));
        steps.push(match level.kind {
            LevelKind::Block => own.get(filter.text(level.parent).len()..).unwrap_or(own),
            LevelKind::Assumed if own.starts_with(b"\t") => b"\t",
            LevelKind::Assumed => b"    ",
            LevelKind::Silent => b"",
        });
        (id, is_repaired) = (level.parent, is_repaired || level.kind != LevelKind::Block);
    }
    (steps.into_iter().rev().flatten().map(|&byte| char::from(byte)).collect(), is_repaired)
}

/// That of one text of the rule. With `A -> "(" A'; A' -> "x" ")" | ")";`, to give up `A'` closes a bracket.
fn rule_balance(filter: &mut Filter<'_>, table: &ParseTable<'_>, rule: u16) -> Balance {
    filter.balances.resize(table.rule_count().into(), None);
    if let Some(balance) = filter.balances[usize::from(rule)] {
        return balance;
    }
    // Exit productions form no cycle.
    let body = |rule| table.symbols(table.production(table.rule(rule).exit_production).address);
    let (mut pending, mut finished) = (vec![(rule, body(rule), Balance::default())], Balance::default());
    while let Some((rule, symbols, total)) = pending.last_mut() {
        total.add(core::mem::take(&mut finished));
        match symbols.next() {
            Some((_, RawSymbol::Terminal(terminal))) => finished = Balance::of(filter, terminal),
            Some((_, RawSymbol::Rule(inner))) => match filter.balances[usize::from(inner)] {
                Some(balance) => finished = balance,
                None => pending.push((inner, body(inner), Balance::default())),
            },
            None => {
                (filter.balances[usize::from(*rule)], finished) = (Some(*total), *total);
                pending.pop();
            }
        }
    }
    finished
}

fn apply(filter: &mut Filter<'_>, mut state: LayoutState, balance: Balance) -> LayoutState {
    state.brackets = state.brackets.saturating_add_signed(balance.brackets);
    for _ in 0..balance.blocks.min(MAX_ASSUMED_BLOCKS) {
        open_block(filter, &mut state);
    }
    let open = state.dedents + filter.levels.get(state.level).depth;
    for _ in 0..balance.blocks.min(0).unsigned_abs().min(open) {
        close_block(filter, &mut state);
    }
    state
}

fn open_block(filter: &mut Filter<'_>, state: &mut LayoutState) {
    if state.dedents > 0 {
        state.dedents += 1;
        return;
    }
    let indentation = filter.levels.get(state.level).indentation;
    state.level = filter.levels.push(filter.input, state.level, indentation, LevelKind::Assumed);
    if state.phase == Phase::LineStart {
        state.phase = Phase::AssumedStart;
    }
}

/// The block's further lines, and those of the current level, go to the block around it.
fn close_block(filter: &mut Filter<'_>, state: &mut LayoutState) {
    if state.dedents > 0 {
        state.dedents -= 1;
        return;
    }
    let top = *filter.levels.get(state.level);
    let block = *filter.levels.get(top.block);
    let mut level: LevelId = block.parent;
    for indentation in [block.indentation, top.indentation] {
        if filter.text(level) != &filter.input[indentation.range()] {
            level = filter.levels.push(filter.input, level, indentation, LevelKind::Silent);
        }
    }
    state.level = level;
}
