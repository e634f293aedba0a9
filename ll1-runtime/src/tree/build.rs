//! Builds a tree from the parser's moves.
//!
//! A node is known only when its alternative ends, so nodes arrive in postorder. Skipped text and errors
//! wait in a list of their own, and `arrange` puts the two together.

use super::arrange::{NOWHERE, arrange};
use super::raw::RawNode;
use crate::Span;
use crate::error::Locator;
use crate::format::{Call, NONE, ParseTable, RawAction, RawSymbol};
use crate::parser::{Consumer, FastPath, Listener, Outcome, Parser, Patch, Runner};
use crate::recovery::{Nesting, Output, Slots, abandon};
use crate::{Error, ErrorKind, Lexer, RawInput, RawTable, Source, Token};
use alloc::vec::Vec;

/// The most bytes, and the most nodes, that a tree can hold.
const MAX_SIZE: usize = u32::MAX as usize - 1;

/// Room for nodes is reserved ahead for at most this much input.
const MAX_RESERVED_BYTES: usize = 1 << 24;

pub(super) struct TreeBuilder<'a> {
    table: &'a ParseTable<'a>,
    source: Source<'a>,
    lexer: Lexer<'a>,
    /// In postorder.
    nodes: Vec<RawNode>,
    /// For each symbol that no action has taken yet, the index of its first node. Its nodes end where the next begin.
    slots: Vec<u32>,
    /// Skipped text and errors, in preorder.
    extras: Vec<RawNode>,
    /// How much of the input is in the tree.
    covered: usize,
    /// The error node in `extras`, if nothing was matched since.
    open_error: Option<usize>,
    /// The lexer's valid-token set after the last token.
    valid_set: u16,
}

/// The nodes of an input; none if it has a syntax error.
pub(super) type Built = Result<Option<Vec<RawNode>>, Error>;

/// Builds without recovery.
pub(super) fn valid(table: &RawTable<'_>, entry_rule: u16, source: Source<'_>) -> Built {
    let mut builder = TreeBuilder::within_size(table, source)?;
    is_accepted(table, entry_rule, source, &mut builder).then(|| builder.finish()).transpose()
}

/// The same, for a grammar with `#![max_depth(n)]`.
pub(super) fn valid_within(
    table: &RawTable<'_>,
    entry_rule: u16,
    source: Source<'_>,
    max_depth: usize,
) -> Built {
    let (builder, nesting) = (TreeBuilder::within_size(table, source)?, Nesting::new(table, max_depth));
    let mut limited = DepthLimited { builder, nesting, next: Token::default() };
    let is_accepted = is_accepted(table, entry_rule, source, &mut limited);
    let DepthLimited { mut builder, nesting, next } = limited;
    if nesting.is_too_deep {
        let Token { start, end, .. } = builder.cover_token(next);
        return Err(Locator::new(source.input).depth_error(Span::new(start, end), max_depth));
    }
    is_accepted.then(|| builder.finish()).transpose()
}

fn is_accepted(
    table: &RawTable<'_>,
    entry_rule: u16,
    source: Source<'_>,
    builder: &mut dyn Consumer,
) -> bool {
    let mut parser = Parser::new(table, entry_rule, source);
    parser.machine.peeks_at_open_cells = true;
    let stop = parser.run_until(Runner::Real(builder), usize::MAX, &Patch::NONE);
    stop.is_some_and(|stop| stop.outcome == Outcome::Accepted)
}

fn too_large(input: RawInput<'_>) -> Error {
    let message =
        alloc::format!("the input is too large for a tree, which holds at most {MAX_SIZE} bytes and nodes");
    Locator::new(input).error(ErrorKind::TooLarge, Span::default(), message)
}

#[inline(always)]
fn leaf(symbol: u16, tag: u16, start: usize, end: usize) -> RawNode {
    RawNode { start: start as u32, end: end as u32, size: 0, symbol, tag }
}

/// The node that `action` puts over these, which are in postorder.
#[inline(always)]
fn parent(descendants: &[RawNode], action: RawAction) -> RawNode {
    let (start, end) = match (descendants.first(), descendants.last()) {
        (Some(first), Some(last)) if first.start != NOWHERE && last.start != NOWHERE => {
            (first.start, last.end)
        }
        _ => joined_spans(descendants),
    };
    RawNode { start, end, size: descendants.len() as u32, symbol: action.rule, tag: action.detail }
}

/// It visits only the outermost nodes, so no node is visited twice.
#[inline(never)]
fn joined_spans(mut nodes: &[RawNode]) -> (u32, u32) {
    let (mut start, mut end) = (NOWHERE, 0);
    while let [before @ .., last] = nodes {
        (start, end) = (start.min(last.start), end.max(last.end));
        nodes = &before[..before.len() - last.size as usize];
    }
    (start, end)
}

impl<'a> TreeBuilder<'a> {
    pub fn new(table: &'a RawTable<'a>, source: Source<'a>) -> Self {
        let lexer = source.lexer(&table.lexer);
        // Growing copies the nodes again and again. Most inputs have one for every four to eight bytes.
        let expected = source.input.len().min(MAX_RESERVED_BYTES) / 4;
        let (nodes, slots, extras) =
            (Vec::with_capacity(expected), Vec::new(), Vec::with_capacity(expected / 4));
        Self { table, source, lexer, nodes, slots, extras, covered: 0, open_error: None, valid_set: 0 }
    }

    /// The same, unless the input is too large for a tree.
    fn within_size(table: &'a RawTable<'a>, source: Source<'a>) -> Result<Self, Error> {
        if source.input.len() > MAX_SIZE {
            Err(too_large(source.input))
        } else {
            Ok(Self::new(table, source))
        }
    }

    #[inline(always)]
    fn push(&mut self, node: RawNode) {
        self.slots.push(self.nodes.len() as u32);
        self.nodes.push(node);
    }

    /// Adds the skipped text up to `offset`.
    fn cover(&mut self, offset: usize) {
        while self.covered < offset {
            let end = match self.source.tokens {
                Some(_) => offset,
                None if self.covered < self.lexer.start() => self.lexer.start(),
                None => self.lexer.scan(self.covered, self.valid_set).1.min(offset),
            };
            self.extras.push(leaf(0, RawNode::SKIP, self.covered, end));
            self.covered = end;
        }
    }

    /// Covers the input to the end of `token`. A user's lexer may make it overlap the one before, or leave the input.
    /// Such a token is cut.
    #[inline]
    fn cover_token(&mut self, token: Token) -> Token {
        let Span { start, end } = match self.source.tokens {
            Some(_) => self
                .source
                .input
                .reported(Span::new(token.start.clamp(self.covered, MAX_SIZE), token.end.min(MAX_SIZE))),
            None => Span::new(token.start, token.end),
        };
        if self.covered < start {
            self.cover(start);
        }
        self.covered = end;
        Token { start, end, ..token }
    }

    /// A symbol that is missing right after skipped tokens stands at their end, so they go into its parent.
    fn push_gap(&mut self, symbol: u16, tag: u16) {
        let (start, end) =
            self.open_error.take().map_or((NOWHERE as usize, 0), |_| (self.covered, self.covered));
        self.push(leaf(symbol, tag, start, end));
    }

    /// Runs an action that renames a token, or that has slots above its own.
    #[inline(never)]
    fn act_below(&mut self, action: RawAction) {
        let top = self.slots.len() - usize::from(action.delay);
        let bottom = top - usize::from(action.inputs);
        let after = self.slots.get(top).map_or(self.nodes.len(), |&slot| slot as usize);
        let first = if bottom < top { self.slots[bottom] as usize } else { after };
        if let Some(name) = action.as_name() {
            self.nodes[first].symbol = name;
        }
        match action.inputs {
            0 => self.slots.insert(top, first as u32),
            _ => drop(self.slots.drain(bottom + 1..top)),
        }
        if action.rule != NONE {
            self.nodes.insert(after, parent(&self.nodes[first..after], action));
            self.slots[bottom + 1..].iter_mut().for_each(|slot| *slot += 1);
        }
    }

    pub fn finish(mut self) -> Result<Vec<RawNode>, Error> {
        self.cover(self.source.input.len());
        let Self { mut nodes, extras, source: Source { input, .. }, covered, .. } = self;
        if nodes.len() + extras.len() > MAX_SIZE {
            return Err(too_large(input));
        }
        arrange(&mut nodes, &extras, covered as u32);
        // Some slack stays, as in any `Vec`. Given back, it is mapped in anew for the next tree, page by page.
        if nodes.len() < nodes.capacity() / 2 {
            nodes.shrink_to_fit();
        }
        Ok(nodes)
    }
}

impl Listener for TreeBuilder<'_> {
    #[cold]
    fn match_end(&mut self) {
        self.slots.push(self.nodes.len() as u32);
    }

    #[inline(always)]
    fn act(&mut self, action: u32) {
        let action = self.table.action(action);
        if action.delay != 0 || action.as_name().is_some() {
            return self.act_below(action);
        }
        // The lowest input's slot takes in the others. With no input, that is the empty one pushed here.
        let bottom = self.slots.len() - usize::from(action.inputs);
        self.slots.push(self.nodes.len() as u32);
        self.slots.truncate(bottom + 1);
        if action.rule != NONE {
            self.nodes.push(parent(&self.nodes[self.slots[bottom] as usize..], action));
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
        let token = self.cover_token(token);
        self.open_error = None;
        self.push(leaf(token.kind, RawNode::TOKEN, token.start, token.end));
    }

    fn insert(&mut self, terminal: u16) {
        self.push_gap(terminal, RawNode::MISSING);
    }

    fn take_fast_path(&mut self, path: FastPath<'_, '_>) {
        let known = self.extras.len();
        path.run_specialized(self);
        // The text after the last token is covered when the next one is.
        let kept = self.extras[known..].partition_point(|skipped| (skipped.start as usize) < self.covered);
        self.extras.truncate(known + kept);
    }

    #[inline(always)]
    fn skipped_lexeme(&mut self, start: usize, end: usize) {
        self.extras.push(leaf(0, RawNode::SKIP, start, end));
    }

    #[inline(always)]
    fn token_after_skips(&mut self, token: Token) {
        self.push(leaf(token.kind, RawNode::TOKEN, token.start, token.end));
        self.covered = token.end;
    }
}

/// A builder that stops where the input nests too deeply.
struct DepthLimited<'a> {
    builder: TreeBuilder<'a>,
    nesting: Nesting<'a>,
    /// The token that the parser is at. The builder never gets the one at which the limit is passed.
    next: Token,
}

impl Listener for DepthLimited<'_> {
    fn look(&mut self, token: Token) {
        self.next = token;
    }

    fn match_end(&mut self) {
        self.builder.match_end();
    }

    #[inline]
    fn predict(&mut self, call: Call, production: u16) {
        self.nesting.predict(call, production);
    }

    fn resume(&mut self) {
        self.nesting.resume();
    }

    #[inline(always)]
    fn act(&mut self, action: u32) {
        self.builder.act(action);
    }
}

impl Consumer for DepthLimited<'_> {
    fn set_valid_set(&mut self, valid_set: u16) {
        self.builder.set_valid_set(valid_set);
    }

    fn token(&mut self, token: Token, index: usize) {
        if !self.is_done() {
            self.builder.token(token, index);
        }
    }

    fn insert(&mut self, terminal: u16) {
        self.builder.insert(terminal);
    }

    fn is_done(&self) -> bool {
        self.nesting.is_too_deep
    }

    fn take_fast_path(&mut self, path: FastPath<'_, '_>) {
        path.run(self);
    }
}

impl Output for TreeBuilder<'_> {
    fn skip(&mut self, token: Token) {
        let Token { kind, start, end } = self.cover_token(token);
        if start == end {
            return;
        }
        let error = *self.open_error.get_or_insert_with(|| {
            self.extras.push(leaf(0, RawNode::ERROR, start, end));
            self.extras.len() - 1
        });
        let is_token = kind < self.table.terminal_count();
        if is_token || self.extras[error].start as usize != start {
            if self.extras[error].size == 0 && self.extras[error].start as usize != start {
                // It was a lone invalid token so far, and needs a node above it now.
                self.extras.insert(error, self.extras[error]);
            }
            let (symbol, tag) = if is_token { (kind, RawNode::TOKEN) } else { (0, RawNode::ERROR) };
            self.extras.push(leaf(symbol, tag, start, end));
        }
        self.extras[error].end = end as u32;
        self.extras[error].size = (self.extras.len() - error - 1) as u32;
    }

    fn pop(&mut self, symbol: RawSymbol) {
        abandon(self.table, symbol, self);
    }
}

impl Slots for TreeBuilder<'_> {
    fn push_missing(&mut self, symbol: RawSymbol) {
        match symbol {
            RawSymbol::Terminal(terminal) => self.push_gap(terminal, RawNode::MISSING),
            RawSymbol::Rule(rule) => self.push_gap(rule, RawNode::ABANDONED),
        }
    }
}
