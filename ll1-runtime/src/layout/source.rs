//! The filter as a source of the table-driven parser's tokens.

use super::levels::LevelKind;
use super::{Filter, errors, recovery};
use crate::error::{Expectation, Locator};
use crate::format::{ParseTable, RawSymbol};
use crate::source::position::{LevelId, Phase};
use crate::source::{LayoutState, NewLayout, Position, SavedLayout, TokenSource};
use crate::{Error, Lexer, Span, Token};
use alloc::boxed::Box;
use alloc::string::String;
use core::cmp::Ordering;

/// What a table with `#![indentation]` is given.
pub const LAYOUT: NewLayout = NewLayout(|table, entry_rule, input| {
    Box::new(Filter { endings: table.endings_of(entry_rule), ..Filter::new(table.brackets, input) })
});

impl TokenSource for Filter<'_> {
    fn token(&mut self, lexer: &mut Lexer<'_>, position: &mut Position, valid_set: u16) -> (Token, usize) {
        let mut reached = position.offset;
        let token = self.next(&mut position.layout, position.offset, |offset| {
            let token = lexer.next(offset, valid_set);
            reached = token.end;
            token
        });
        (token, reached - core::mem::replace(&mut position.offset, token.end))
    }

    fn filter(&mut self, position: &mut Position, lex: &mut dyn FnMut(usize) -> Token) -> Token {
        let token = self.next(&mut position.layout, position.offset, lex);
        position.offset = token.end;
        token
    }

    fn has_layout(&self) -> bool {
        true
    }

    fn only_counts_brackets(&self) -> bool {
        self.endings.is_empty()
    }

    fn enter_plain_line(&mut self, state: &mut LayoutState, indentation: Span) -> Option<()> {
        let (blank, mut id, mut dedents) = (self.input[indentation.start], state.level, 0);
        loop {
            let level = self.levels.get(id);
            let is_alike = level.blank == Some(blank) || id == LevelId::ROOT || indentation.is_empty();
            if level.kind != LevelKind::Block || !is_alike {
                return None;
            }
            match level.indentation.len().cmp(&indentation.len()) {
                Ordering::Greater => {
                    (id, dedents) = (level.parent, dedents + 1);
                    continue;
                }
                Ordering::Equal if dedents == 0 => state.phase = Phase::InLine,
                Ordering::Equal => (state.level, state.dedents) = (id, dedents),
                Ordering::Less if dedents == 0 => _ = self.open_block(state, indentation),
                Ordering::Less => return None,
            }
            return Some(());
        }
    }

    fn save(&self, state: LayoutState) -> Option<SavedLayout> {
        let indentation = Some(self.text(state.level)).filter(|it| it.len() <= SavedLayout::MAX_SIZE)?;
        let levels = core::iter::successors(Some(state.level), |&id| Some(self.levels.get(id).parent));
        // The levels that recovery makes up cannot be restored.
        let width = |id| (self.levels.get(id).kind == LevelKind::Block).then(|| self.text(id).len());
        let widths = levels.take_while(|&id| id != LevelId::ROOT).map(width).collect::<Option<_>>()?;
        Some(SavedLayout { indentation: indentation.into(), widths, ..SavedLayout::new(state) })
    }

    fn restore(&mut self, saved: &SavedLayout, offset: usize) -> LayoutState {
        let start = (0..=offset).rfind(|&start| self.input[start..].starts_with(&saved.indentation));
        let (start, mut state) = (start.expect("a line before it has that indentation"), saved.state);
        for width in saved.widths.iter().rev() {
            let indentation = Span::new(start, start + width);
            state.level = self.levels.push(self.input, state.level, indentation, LevelKind::Block);
        }
        state
    }

    fn skip(&mut self, before: LayoutState, kind: u16, after: LayoutState) -> LayoutState {
        recovery::skip(self, before, kind, after)
    }

    fn insert(&mut self, state: LayoutState, terminal: u16) -> LayoutState {
        recovery::insert(self, state, terminal)
    }

    fn give_up(&mut self, table: &ParseTable<'_>, state: LayoutState, symbols: &[RawSymbol]) -> LayoutState {
        recovery::give_up(self, table, state, symbols)
    }

    fn intended_indentation(&self, state: LayoutState) -> (String, bool) {
        recovery::intended_indentation(self, state.level)
    }

    fn layout_error(
        &mut self,
        table: &ParseTable<'_>,
        position: Position,
        expected: &[Expectation],
        locator: &mut Locator<'_>,
        lex: &mut dyn FnMut(usize) -> Token,
    ) -> Option<Error> {
        errors::describe(self, position, lex, &table.names, expected, locator)
    }
}
