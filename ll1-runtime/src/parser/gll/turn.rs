//! One move of all readings, with what it reads and changes.

use super::expansion::Lookahead;
use super::graph::Reading;
use super::lexing;
use super::step::{Stacks, StepResult};
use crate::Token;
use crate::parser::machine::Listener;
use crate::parser::open_cells::GllInput;
use crate::parser::token_stream::Cursor;
use alloc::vec::Vec;

pub(super) struct Turn<'t, 'p, 'a> {
    pub stacks: &'t mut Stacks,
    pub input: &'t mut GllInput<'p, 'a>,
    pub listener: &'t mut dyn Listener,
    pub readings: &'t mut Vec<Reading>,
    pub cursor: Cursor,
    /// How many steps it may take.
    pub allowance: usize,
}

impl Turn<'_, '_, '_> {
    /// Gives all readings the same token. Also gives the cursor after it.
    pub fn take_token(self, valid_set: u16, sight: usize) -> (Token, Cursor, StepResult) {
        let Self { stacks, input, listener, readings, cursor, allowance } = self;
        let (token, after) = lexing::read(input, cursor, valid_set, readings);
        let GllInput { table, tokens, patch } = input;
        let (kind, gap, peek) = (token.kind, after.gap, &mut tokens.peeker(after, patch));
        let lookahead = &mut Lookahead { table, kind, gap, matches: None, peek, listener, sight };
        (token, after, stacks.step_quickly(lookahead, readings, allowance))
    }
}
