//! Builds a tree from the parser's moves, be they the table's or those of the compiled machine.

use super::data::Nodes;
use super::forest::{Forest, Mark};
use super::hidden::remove_hidden;
use super::raw::RawNode;
use crate::Span;
use crate::error::Locator;
use crate::format::{NONE, RawSymbol};
use crate::parser::{
    CHECKPOINT_DISTANCE, Consumer, FastPath, Listener, MachineCode, Parser, Rewind, Sink, Turn,
};
use crate::recovery::{Output, Slots, abandon};
use crate::{Error, ErrorKind, Lexer, RawInput, RawTable, Source, Token};
use core::mem::{replace, take};

/// The most bytes that a tree can hold.
const MAX_SIZE: usize = u32::MAX as usize - 1;

/// The compiled machine of a grammar, as it builds trees.
pub type TreeCode = fn(Turn<'_, '_>, &mut TreeBuilder<'_>) -> Option<()>;

/// A tree that is being built.
pub struct TreeBuilder<'a> {
    table: &'a RawTable<'a>,
    code: Option<TreeCode>,
    source: Source<'a>,
    lexer: Lexer<'a>,
    forest: Forest,
    /// The lexer's valid-token set after the last token.
    valid_set: u16,
    /// The forest as it was after the last repair.
    origin: Option<Mark>,
}

fn too_large(input: RawInput<'_>) -> Error {
    let nodes = RawNode::MAX_COUNT;
    let message = alloc::format!(
        "the input is too large for a tree, which holds at most {MAX_SIZE} bytes and {nodes} nodes"
    );
    Locator::new(input).error(ErrorKind::TooLarge, Span::default(), message)
}

impl<'a> TreeBuilder<'a> {
    /// Fails if the input is too large for a tree.
    pub(super) fn new(
        table: &'a RawTable<'a>,
        source: Source<'a>,
        code: Option<TreeCode>,
    ) -> Result<Self, Error> {
        let forest = Forest::for_input(source.input.len());
        Ok(Self { code, forest, ..Self::for_parts(table, source)? })
    }

    /// The same with no room reserved.
    pub(crate) fn for_parts(table: &'a RawTable<'a>, source: Source<'a>) -> Result<Self, Error> {
        if source.input.len() > MAX_SIZE {
            return Err(too_large(source.input));
        }
        let (lexer, forest) = (source.lexer(&table.lexer), Forest::default());
        Ok(Self { table, code: None, source, lexer, forest, valid_set: 0, origin: None })
    }

    /// Starts at `offset`, among the items of a list.
    pub(crate) fn start_part(&mut self, offset: usize) {
        self.forest.covered = offset as u32;
        self.forest.push_slot();
    }

    /// Those items, under a root of the first rule.
    pub(crate) fn finish_part(mut self) -> Option<Nodes> {
        self.forest.wrap_top(0, 0);
        self.into_nodes()
    }

    /// How many nodes there are so far, those of hidden rules too.
    pub(crate) fn node_count(&self) -> usize {
        self.forest.node_count()
    }

    #[inline(always)]
    fn covered(&self) -> usize {
        self.forest.covered as usize
    }

    /// Adds the skipped text up to `offset`.
    #[inline(never)]
    fn cover(&mut self, offset: usize) {
        while self.covered() < offset {
            let end = match self.source.tokens {
                Some(_) => offset,
                None if self.covered() + 1 == offset => offset,
                None if self.covered() < self.lexer.start() => self.lexer.start(),
                None => self.lexer.scan(self.covered(), self.valid_set).1.min(offset),
            };
            self.skipped(self.covered(), end);
        }
    }

    /// A user's lexer may make a token overlap the one before, or leave the input. Such a token is cut.
    #[inline(always)]
    pub(super) fn fitted(&self, token: Token) -> Token {
        if self.source.tokens.is_none() {
            return token;
        }
        let span = Span::new(token.start.clamp(self.covered(), MAX_SIZE), token.end.min(MAX_SIZE));
        let Span { start, end } = self.source.input.reported(span);
        Token { start, end, ..token }
    }

    pub(crate) fn finish(mut self) -> Result<Nodes, Error> {
        let input = self.source.input;
        self.cover(input.len());
        self.into_nodes().ok_or_else(|| too_large(input))
    }

    fn into_nodes(self) -> Option<Nodes> {
        let (end, mut array) = (self.forest.covered, self.forest.finish()?);
        remove_hidden(self.table, &mut array);
        Some(Nodes::new(array, end))
    }
}

impl Sink for TreeBuilder<'_> {
    #[inline(never)]
    fn take(&mut self) -> Self {
        let lexer = replace(&mut self.lexer, self.source.lexer(&self.table.lexer));
        Self { lexer, forest: take(&mut self.forest), origin: self.origin.take(), ..*self }
    }

    #[inline(always)]
    fn approach(&mut self, token: Token, valid_set: u16) -> Token {
        let token = self.fitted(token);
        self.valid_set = valid_set;
        if self.covered() < token.start {
            self.cover(token.start);
        }
        token
    }

    #[inline(always)]
    fn skipped(&mut self, start: usize, end: usize) {
        self.forest.push_skip(start as u32, end as u32);
    }

    #[inline]
    fn skip_to(&mut self, end: usize) {
        if self.covered() < end {
            self.skipped(self.covered(), end);
        }
    }

    fn forget_skips(&mut self) {
        self.forest.forget_skips();
    }

    #[inline(always)]
    fn reserve<const N: usize>(&mut self) {
        self.forest.reserve::<N>();
    }

    #[inline(never)]
    fn reserve_for_operator(&mut self) {
        self.forest.reserve_before_top();
    }

    #[inline(always)]
    fn leaf(&mut self, Token { kind, start, end }: Token, has_slot: bool) {
        self.forest.push([RawNode::new(kind, RawNode::TOKEN, start as u32, 0)], end as u32, has_slot);
    }

    #[inline(always)]
    fn first_leaf(&mut self, Token { kind, start, end }: Token) {
        self.forest.push_reserving(RawNode::new(kind, RawNode::TOKEN, start as u32, 0), end as u32);
    }

    #[inline(always)]
    fn node_with_leaf(&mut self, rule: u16, alternative: u16, Token { kind, start, end }: Token) {
        let (node, leaf) = (
            RawNode::new(rule, alternative, start as u32, 1),
            RawNode::new(kind, RawNode::TOKEN, start as u32, 0),
        );
        self.forest.push([node, leaf], end as u32, true);
    }

    #[inline(always)]
    fn empty_slot(&mut self) {
        self.forest.push_slot();
    }

    #[inline(always)]
    fn merge(&mut self, count: usize) {
        self.forest.merge(count);
    }

    #[inline(always)]
    fn node(&mut self, rule: u16, alternative: u16, has_token: bool) {
        if has_token {
            self.forest.wrap_tokens(rule, alternative)
        } else {
            self.forest.wrap_top(rule, alternative)
        }
    }

    #[inline(always)]
    fn nodes<const N: usize>(&mut self, nodes: [(u16, u16); N]) {
        self.forest.wrap_leaf(nodes);
    }

    #[inline(never)]
    fn action(&mut self, id: u32) {
        let action = self.table.action(id);
        let slot = self.forest.merge_below(action.inputs.into(), action.delay.into());
        if let Some(name) = action.as_name() {
            self.forest.rename(slot, name);
        } else if action.rule != NONE {
            self.forest.wrap(slot, action.rule, action.detail);
        }
    }
}

impl Rewind for TreeBuilder<'_> {
    type Mark = Mark;

    fn mark(&self) -> (Mark, usize) {
        self.forest.mark()
    }

    fn rewind(&mut self, mark: Mark) {
        self.forest.rewind(mark);
    }
}

impl Listener for TreeBuilder<'_> {
    #[cold]
    fn match_end(&mut self) {
        self.empty_slot();
    }

    #[inline(always)]
    fn act(&mut self, id: u32) {
        let action = self.table.action(id);
        if action.delay != 0 || action.as_name().is_some() {
            return self.action(id);
        }
        match action.inputs {
            0 => self.empty_slot(),
            inputs => self.merge(usize::from(inputs) - 1),
        }
        if action.rule != NONE {
            self.forest.wrap_top(action.rule, action.detail);
        }
    }
}

impl Consumer for TreeBuilder<'_> {
    #[inline(always)]
    fn set_valid_set(&mut self, valid_set: u16) {
        self.valid_set = valid_set;
    }

    #[inline]
    fn token(&mut self, token: Token, _: usize) {
        let token = self.approach(token, self.valid_set);
        self.token_after_skips(token);
    }

    fn insert(&mut self, terminal: u16) {
        self.forest.push_missing(terminal, RawNode::MISSING);
    }

    fn take_fast_path(&mut self, path: FastPath<'_, '_>) {
        path.run_specialized(self);
        // A repair may change how the text after the last token is read.
        self.forget_skips();
    }

    #[inline(always)]
    fn skipped_lexeme(&mut self, start: usize, end: usize) {
        self.skipped(start, end);
    }

    fn skipped_until(&mut self, end: usize) {
        self.skip_to(end);
    }

    #[inline(always)]
    fn token_after_skips(&mut self, token: Token) {
        self.leaf(token, true);
    }
}

impl Output for TreeBuilder<'_> {
    fn run_ahead(&mut self, parser: &mut Parser<'_>) -> bool {
        let code = self.code.map(|code| code as MachineCode<Self>);
        parser.machine.dfa_horizon = usize::MAX;
        // Checkpoints take a twentieth of the time on JSON, so the first run has fewer. The second gets nearer to the error.
        let distances = [4 * CHECKPOINT_DISTANCE, CHECKPOINT_DISTANCE];
        let is_accepted = distances.into_iter().any(|distance| parser.run_ahead(self, code, distance));
        parser.machine.dfa_horizon = 0;
        is_accepted
    }

    fn keep_origin(&mut self) {
        self.origin = Some(self.forest.mark().0);
    }

    fn return_to_origin(&mut self) {
        self.origin.take().into_iter().for_each(|mark| self.forest.rewind(mark));
    }

    fn skip(&mut self, token: Token) {
        let Token { kind, start, end } = self.fitted(token);
        self.cover(start);
        if start < end {
            let terminal = Some(kind).filter(|&kind| kind < self.table.terminal_count());
            self.forest.push_error(terminal, start as u32, end as u32);
        }
    }

    fn pop(&mut self, symbol: RawSymbol) {
        abandon(self.table, symbol, self);
    }
}

impl Slots for TreeBuilder<'_> {
    fn push_missing(&mut self, symbol: RawSymbol) {
        match symbol {
            RawSymbol::Terminal(terminal) => self.forest.push_missing(terminal, RawNode::MISSING),
            RawSymbol::Rule(rule) => self.forest.push_missing(rule, RawNode::ABANDONED),
        }
    }
}
