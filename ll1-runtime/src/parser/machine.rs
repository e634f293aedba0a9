//! The predictive parser itself.
//!
//! The stack of the textbooks holds symbols. This one holds, for each production under way, the address
//! of its rest: the same symbols, without copying them.

use crate::Token;
use crate::format::{Call, Cell, Choice, GAP, NONE, Op, ParseTable, Peek, RawSymbol};
use alloc::vec::Vec;

/// The rest of a production.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub address: u32,
    /// The weakest operator that it may take.
    pub level: u16,
    /// GLL's node for the stack from this frame down, and the generation of its graph. With 0, there is none.
    pub node: u32,
    pub generation: u16,
}

impl Frame {
    #[inline(always)]
    pub fn new(address: u32, level: u16) -> Self {
        Self { address, level, node: 0, generation: 0 }
    }
}

impl PartialEq for Frame {
    fn eq(&self, other: &Self) -> bool {
        (self.address, self.level) == (other.address, other.level)
    }
}

/// What came of giving the parser a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Matched,
    /// The stack is empty at the end of the input.
    Accepted,
    /// The stack is empty, and the token is still there.
    Emptied,
    /// The symbol on top cannot take the token.
    Stuck,
    /// The token is a non-associative operator, right after another.
    Chained,
    /// The symbol on top is a rule with an `error` alternative, and the parser was told to halt there.
    Halted,
    /// The symbol on top has an open cell for the token, and no decision is planned.
    Open,
    /// The instruction on top is a `do`, which needs the position.
    Do,
    /// The readings of `#[lookahead(any)]` have passed their limit.
    TooAmbiguous,
}

/// Hears of the machine's moves between two tokens.
pub(crate) trait Listener {
    /// The moves that follow are made on this token.
    #[inline]
    fn look(&mut self, _token: Token) {}

    /// It has come to a call, and not yet decided. `top` stands for the machine's own, which is stale.
    #[inline]
    fn enter(&mut self, _: &Machine, _top: Frame) {}

    #[inline]
    fn predict(&mut self, _call: Call, _production: u16) {}

    /// An `EOF` in a rule is matched. It takes a slot, but no input.
    #[inline]
    fn match_end(&mut self) {}

    /// A frame is taken off the stack.
    #[inline]
    fn resume(&mut self) {}

    #[inline]
    fn act(&mut self, _action: u32) {}
}

/// Hears nothing.
impl Listener for () {}

/// The input after the token that the machine is given.
pub(crate) trait Rest<L: ?Sized> {
    /// A token is matched. Gives the kind of the next, read in `valid_set`, if the machine is to go on.
    fn advance(&mut self, valid_set: u16, listener: &mut L) -> Option<u16>;

    fn peeker(&mut self) -> impl FnMut(usize, u16) -> u16;

    /// How many tokens are matched.
    fn count(&self) -> usize;
}

/// With only that count and a way to peek, the machine stops after one token.
impl<L: ?Sized> Rest<L> for (usize, &mut Peek<'_>) {
    #[inline(always)]
    fn advance(&mut self, _: u16, _: &mut L) -> Option<u16> {
        None
    }

    #[inline(always)]
    fn peeker(&mut self) -> impl FnMut(usize, u16) -> u16 {
        &mut self.1
    }

    #[inline(always)]
    fn count(&self) -> usize {
        self.0
    }
}

#[derive(Debug)]
pub(crate) struct Machine {
    pub top: Frame,
    pub frames: Vec<Frame>,
    /// The lexer's valid-token set for the next token.
    pub valid_set: u16,
    /// The fewest frames that the machine has had since this field was last set.
    pub lowest: usize,
    /// Whether a decision may have looked past its token since this field was last cleared.
    pub has_peeked: bool,
    pub halts_at_error_rules: bool,
    /// The alternatives to take at the next open cells, the first of them last.
    pub planned: Vec<u16>,
    /// The lookahead DFAs may see the tokens before this count. They are faster than GLL, but blur the place of an error
    /// that they see.
    pub dfa_horizon: usize,
    pub guessing: Guessing,
}

/// Whether a plan may end early, with the reading that would win a tie. If the input is then accepted, that reading has
/// won. If not, it may only have been the wrong one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Guessing {
    Forbidden,
    /// It is allowed once the readings have gone a long way together.
    Reluctant,
    Allowed,
    /// It is allowed, and has been done.
    Done,
}

/// Written out so that the code for errors, which every program links, has one copy of it.
impl Clone for Machine {
    #[inline(never)]
    fn clone(&self) -> Self {
        Self { frames: self.frames.clone(), planned: self.planned.clone(), ..*self }
    }
}

impl Machine {
    pub fn new(table: &ParseTable<'_>, entry_rule: u16) -> Self {
        Self::at(Frame::new(2 * u32::from(entry_rule), 0), table.rule(entry_rule).valid_set)
    }

    pub fn at(top: Frame, valid_set: u16) -> Self {
        let (frames, planned) = (Vec::new(), Vec::new());
        Self {
            top,
            frames,
            valid_set,
            lowest: 0,
            has_peeked: false,
            halts_at_error_rules: false,
            planned,
            dfa_horizon: 0,
            guessing: Guessing::Forbidden,
        }
    }

    /// Moves until it has matched a token of this kind and those that `rest` gives, or cannot.
    #[inline(always)]
    pub fn feed<L: Listener + ?Sized>(
        &mut self,
        table: &ParseTable<'_>,
        mut kind: u16,
        rest: &mut (impl Rest<L> + ?Sized),
        listener: &mut L,
    ) -> Outcome {
        let Frame { mut address, mut level, .. } = self.top;
        let outcome = loop {
            match table.op(address) {
                Op::Match { terminal, valid_set } if terminal == kind => {
                    self.valid_set = valid_set;
                    address += 1;
                    if kind == 0 {
                        listener.match_end();
                        continue;
                    }
                    match rest.advance(valid_set, listener) {
                        Some(next) => kind = next,
                        None => break Outcome::Matched,
                    }
                }
                Op::Match { .. } => break Outcome::Stuck,
                Op::Call(call) => {
                    if call.has(Call::RECOVERS) && self.halts_at_error_rules {
                        break Outcome::Halted;
                    }
                    listener.enter(self, Frame::new(address, level));
                    let mut chosen = match table.cell(call.rule.into(), kind) {
                        Cell::Production(production) => production,
                        _ => match self.decide_further(
                            table,
                            call.rule,
                            (kind, rest.count()),
                            &mut rest.peeker(),
                        ) {
                            Ok(production) => production,
                            Err(outcome) => break outcome,
                        },
                    };
                    if !call.has(Call::IS_LAST) {
                        self.frames.push(Frame::new(address + 1, level));
                    }
                    if call.level != NONE {
                        level = call.level;
                    }
                    let mut production = table.production(chosen);
                    if level > production.guard {
                        chosen = table.rule(call.rule).exit_production;
                        production = table.production(chosen);
                    }
                    listener.predict(call, chosen);
                    address = production.address;
                }
                Op::Act(action) => {
                    listener.act(action);
                    address += 1;
                }
                Op::Return { .. } => match self.pop(listener) {
                    Some(frame) => Frame { address, level, .. } = frame,
                    None => break Outcome::Emptied,
                },
                Op::CheckNonAssoc { tail, level } => {
                    match self.check_non_associative(table, tail, level, kind, &mut rest.peeker()) {
                        Ok(()) => address += 1,
                        Err(outcome) => break outcome,
                    }
                }
                Op::Test(test) if table.passes(test, kind, rest.peeker()(0, GAP)) => address += 1,
                Op::Test(_) => break Outcome::Stuck,
                Op::Do { .. } => break Outcome::Do,
            }
        };
        self.top = Frame::new(address, level);
        outcome
    }

    /// The production to take where one token does not tell.
    #[cold]
    #[inline(never)]
    pub(super) fn decide_further(
        &mut self,
        table: &ParseTable<'_>,
        rule: u16,
        (kind, count): (u16, usize),
        peek: &mut Peek<'_>,
    ) -> Result<u16, Outcome> {
        self.has_peeked = true;
        let row = match table.decide(rule, kind, peek) {
            Choice::Take(production) => return Ok(production),
            Choice::Stuck => return Err(Outcome::Stuck),
            Choice::Open(row) => row,
        };
        let cell = table.open_cell(row);
        let choice = match self.planned.pop() {
            Some(alternative) => Choice::Take(cell.first_production + alternative),
            // Any way to a rule with an `error` alternative will do.
            None if self.halts_at_error_rules => {
                cell.productions().next().map_or(Choice::Stuck, Choice::Take)
            }
            None => table.narrow(row, self.dfa_horizon.saturating_sub(count), peek),
        };
        match choice {
            Choice::Take(production) => Ok(production),
            Choice::Stuck => Err(Outcome::Stuck),
            Choice::Open(_) => Err(Outcome::Open),
        }
    }

    /// Fails if `tail` would now take a non-associative operator of this level.
    #[cold]
    #[inline(never)]
    pub(super) fn check_non_associative(
        &mut self,
        table: &ParseTable<'_>,
        tail: u16,
        level: u16,
        kind: u16,
        peek: &mut Peek<'_>,
    ) -> Result<(), Outcome> {
        self.has_peeked = true;
        match table.decide(tail, kind, peek) {
            Choice::Take(next) if is_chained(table, next, level) => Err(Outcome::Chained),
            // The readings have to know of this check, so GLL starts before it.
            Choice::Open(_) if self.planned.is_empty() && !self.halts_at_error_rules => Err(Outcome::Open),
            _ => Ok(()),
        }
    }

    #[inline(always)]
    fn pop(&mut self, listener: &mut (impl Listener + ?Sized)) -> Option<Frame> {
        let frame = self.frames.pop()?;
        self.lowest = self.lowest.min(self.frames.len());
        listener.resume();
        Some(frame)
    }

    /// Steps over one instruction and takes no token. Gives the symbol that this gives up, if any.
    pub fn discard(
        &mut self,
        table: &ParseTable<'_>,
        listener: &mut (impl Listener + ?Sized),
    ) -> Option<RawSymbol> {
        let op = table.op(self.top.address);
        match op {
            Op::Return { .. } => {
                self.top = self.pop(listener).unwrap_or(self.top);
                return None;
            }
            Op::Act(action) => listener.act(action),
            _ => {}
        }
        self.top.address += 1;
        op.symbol()
    }

    pub fn is_empty(&self, table: &ParseTable<'_>) -> bool {
        self.frames.is_empty() && matches!(table.op(self.top.address), Op::Return { .. })
    }
}

/// Whether `production` is a non-associative operator of this level.
pub(super) fn is_chained(table: &ParseTable<'_>, production: u16, level: u16) -> bool {
    table.production(production).guard == level && table.head(production).1
}
