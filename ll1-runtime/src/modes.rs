//! Lexer modes, as a filter over any scan of single lexemes. A position holds its stack of modes.

use crate::lexer::{Definition, MORE, ModeCommand, ModeTable};
use crate::source::LayoutState;
use crate::stacks::{StackId, Stacks};
use crate::{INVALID, SKIP, Token, UNTERMINATED};

/// The filter for one input.
#[derive(Clone, Debug)]
pub(crate) struct Modes<'a> {
    pub table: ModeTable<'a>,
    stacks: Stacks<u16>,
}

impl<'a> Modes<'a> {
    pub fn new(table: ModeTable<'a>) -> Self {
        Self { table, stacks: Stacks::new(0) }
    }

    /// The same filter with another copy of its table.
    pub fn with_table<'b>(self, table: ModeTable<'b>) -> Modes<'b> {
        Modes { table, stacks: self.stacks }
    }

    #[inline(always)]
    pub fn current(&self, stack: StackId) -> u16 {
        self.stacks.top(stack)
    }

    /// The modes of a stack, from the top down.
    pub fn of_stack(&self, stack: StackId) -> impl Iterator<Item = u16> {
        let stacks = core::iter::successors(Some(stack), |&stack| Some(self.stacks.pop(stack)));
        stacks.take_while(|&stack| stack != StackId::EMPTY).map(|stack| self.current(stack))
    }

    /// The inverse of `of_stack`.
    pub fn stack_of(&mut self, modes: &[u16]) -> StackId {
        modes.iter().rfold(StackId::EMPTY, |stack, &mode| self.stacks.push(stack, mode))
    }

    /// The first token from `offset` on. `scan` gives the kind and the end of the lexeme at an offset in a mode.
    #[inline(always)]
    pub fn next<E>(
        &mut self,
        state: &mut LayoutState,
        mut offset: usize,
        mut scan: impl FnMut(usize, u16) -> Result<(u16, usize), E>,
    ) -> Result<Token, E> {
        loop {
            match self.lexeme(state, offset, &mut scan)? {
                Token { kind: SKIP, end, .. } => offset = end,
                token => return Ok(token),
            }
        }
    }

    /// The token or the skip at `start`, with all that `more` has put before it.
    #[inline(always)]
    pub fn lexeme<E>(
        &mut self,
        state: &mut LayoutState,
        start: usize,
        scan: &mut impl FnMut(usize, u16) -> Result<(u16, usize), E>,
    ) -> Result<Token, E> {
        let mut offset = start;
        state.modes_if_skipped = state.modes;
        loop {
            let (kind, end) = scan(offset, self.current(state.modes))?;
            let kind = match self.table.definition(kind) {
                None if kind == SKIP => SKIP,
                Some(Definition { gives, command_count: 0, .. }) if kind != 0 => gives,
                _ => match self.obey(state, kind, offset > start) {
                    Some(kind) => kind,
                    None => continue,
                },
            };
            if kind != MORE {
                return Ok(Token { kind, start, end });
            }
            offset = end;
        }
    }

    /// Runs the commands of a lexeme, and gives what it stands for. None if it must be read again in another mode.
    fn obey(&mut self, state: &mut LayoutState, kind: u16, follows_more: bool) -> Option<u16> {
        let resort =
            self.table.last_resort(self.current(state.modes)).filter(|_| matches!(kind, 0 | INVALID));
        // The compiler has made sure that these run in no circle.
        if let Some(modes) = resort.and_then(|kind| self.after(state.modes, self.table.definition(kind)?)) {
            state.modes = modes;
            return None;
        }
        let definition = self.table.definition(kind);
        let Some((definition, modes)) = definition.and_then(|it| Some((it, self.after(state.modes, it)?)))
        else {
            state.modes_if_skipped = state.modes;
            return Some(if definition.is_some() { INVALID } else { kind });
        };
        state.modes = modes;
        Some(if kind == 0 && follows_more { UNTERMINATED } else { definition.gives })
    }

    /// Runs the commands of a token that generated code has found by itself. False if `next` must read it again.
    #[inline]
    pub fn pass(&mut self, state: &mut LayoutState, kind: u16) -> bool {
        let definition = self.table.definition(kind).filter(|it| it.is_direct);
        definition.and_then(|it| self.after(state.modes, it)).map(|modes| state.modes = modes).is_some()
    }

    /// None if the commands pop the last mode.
    #[inline]
    fn after(&mut self, mut stack: StackId, definition: Definition) -> Option<StackId> {
        for command in self.table.commands(definition) {
            stack = match command {
                ModeCommand::Push(mode) => self.stacks.push(stack, mode),
                ModeCommand::Switch(mode) => self.stacks.push(self.stacks.pop(stack), mode),
                ModeCommand::Pop => Some(self.stacks.pop(stack)).filter(|&below| below != StackId::EMPTY)?,
            };
        }
        Some(stack)
    }

    /// The stack after a terminal that is not in the input.
    pub fn assume(&mut self, stack: StackId, terminal: u16) -> StackId {
        let definition = self.table.definition_in(self.current(stack), terminal);
        definition.and_then(|it| self.after(stack, it)).unwrap_or(stack)
    }
}
