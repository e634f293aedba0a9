//! Finds how far the value at the start of an input reaches.
//!
//! A *scout* runs ahead until it meets a token that it cannot take, or one that is not settled. Its last decisions
//! may have peeked at that token, so it is thrown away. An *anchor* follows as far as no decision saw the token,
//! and waits there for more input.

use super::tokens::{SettledTokens, Shortage};
use super::watch::Watch;
use crate::layout::Filter;
use crate::lexer::{GrowingLexer, Memory};
use crate::modes::Modes;
use crate::parser::suspend::Suspended;
use crate::parser::{Cursor, ErrorSite, Outcome, Parser, SpeculativeParser, TokenStream};
use crate::source::{Position, Supply};
use crate::token::NEWLINE;
use crate::{Lexer, RawInput, RawTable, SKIP};
use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;

/// What the start of an input is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    /// A sentence that ends here.
    Whole(usize),
    /// An error, which lies before this offset.
    Broken(usize),
    /// A sentence of no tokens, at the end of the input.
    Empty,
    /// More input must tell: at least as much as makes it this long.
    Open { needed: usize },
}

/// The search in one input, which may grow between two calls of `resume`.
pub(super) struct ExtentSearch {
    table: &'static RawTable<'static>,
    rule: u16,
    /// Where the value starts in the input.
    start: usize,
    parser: Option<Suspended>,
    filter: Option<Filter<'static>>,
    modes: Option<Modes<'static>>,
    watch: Option<Watch>,
}

impl ExtentSearch {
    pub fn new(table: &'static RawTable<'static>, rule: u16, start: usize) -> Self {
        Self { table, rule, start, parser: None, filter: None, modes: None, watch: None }
    }

    /// Goes on, after nothing but `Open`. With `is_final`, the input has ended, and the answer is not `Open`.
    pub fn resume(&mut self, input: RawInput<'_>, is_final: bool, memory: &mut Memory) -> Extent {
        let table = self.table;
        let mut lexer = GrowingLexer::new(&table.lexer, input, is_final, memory);
        if let Some(watch) = self.watch.as_mut().filter(|_| !is_final)
            && !watch.has_news(&mut lexer)
        {
            return Extent::Open { needed: watch.lexeme.needed };
        }
        let tokens =
            RefCell::new(SettledTokens::new(table, input, lexer, (self.filter.take(), self.modes.take())));
        let supply: Supply<'_> = &|position, valid_set| tokens.borrow_mut().token(position, valid_set);
        let stream = TokenStream::new(Lexer::new(&table.lexer, input), Box::new(supply));
        let mut parser = Parser::at(table, self.rule, stream, Position::new(self.start)).for_long_runs();
        let mut anchor = match self.parser.take() {
            Some(suspended) => parser.resume(suspended),
            None => parser.speculate(),
        };
        match advance(&mut parser, &mut anchor, &tokens) {
            Ok(Extent::Broken(_)) if is_final => Extent::Broken(input.len()),
            Ok(extent) => extent,
            Err(watch) => {
                self.parser = Some(parser.suspend(anchor));
                let filter = tokens.borrow_mut().filter.take().zip(table.lexer.layout);
                self.filter = filter.map(|(filter, layout)| filter.with_input(layout.brackets, &[]));
                let modes = tokens.borrow_mut().modes.take().zip(table.lexer.modes);
                self.modes = modes.map(|(modes, table)| modes.with_table(table));
                Extent::Open { needed: self.watch.insert(watch).lexeme.needed }
            }
        }
    }
}

/// Moves the anchor as far as the settled tokens allow. Gives the extent, or else what to wait for.
fn advance(
    parser: &mut Parser<'_>,
    anchor: &mut SpeculativeParser,
    tokens: &RefCell<SettledTokens<'_>>,
) -> Result<Extent, Watch> {
    let (scout, failure) = parser.scout(anchor);
    let Cursor { position, count, .. } = scout.cursor;
    match failure.outcome {
        // Skips with commands may be all that the stream has left.
        _ if count == 0 && failure.token.kind == 0 && parser.table.lexer.modes.is_some() => {
            return Ok(Extent::Empty);
        }
        Outcome::Accepted if count == 0 => return Ok(Extent::Empty),
        Outcome::Accepted => return Ok(Extent::Whole(position.offset)),
        // The commonest case needs no second look: the stack is empty, and no decision could have gone otherwise.
        Outcome::Emptied if count > 0 && parser.table.lookahead == 1 && !scout.is_in_gll() => {
            return Ok(Extent::Whole(position.offset));
        }
        Outcome::TooAmbiguous => return Ok(Extent::Broken(parser.tokens.lexer.bytes().len())),
        _ => {}
    }
    parser.move_anchor(anchor, parser.unaffected(failure.count));
    let site = parser.locate(anchor, failure);
    let is_complete = site.repair_prefix.at > 0 && parser.is_expected(anchor, &site, 0);
    let shortage = tokens.borrow_mut().shortage.take();
    let shortage = match shortage.filter(|shortage| shortage.lexeme.position <= site.token.start) {
        Some(shortage) => shortage,
        None if is_complete => return Ok(Extent::Whole(site.position.offset)),
        None if site.token.start < site.token.end => return Ok(Extent::Broken(site.token.end)),
        // An empty token of the layout is blamed on the line that causes it.
        None => {
            let tokens = &mut *tokens.borrow_mut();
            match (tokens.end_of_next_line_token(site.token.end, site.valid_set), tokens.shortage.take()) {
                (None, Some(shortage)) => shortage,
                (end, _) => return Ok(Extent::Broken(end.unwrap_or(site.token.end))),
            }
        }
    };
    let continuations = is_complete.then(|| {
        (1..parser.table.terminal_count()).filter(|&kind| parser.is_expected(anchor, &site, kind)).collect()
    });
    watch(parser.table, &mut tokens.borrow_mut().lexer, &site, shortage, continuations)
        .map_or(Ok(Extent::Whole(site.position.offset)), Err)
}

/// What to wait for at `site`. If the sentence is complete there, `continuations` are the terminals that could
/// still go on with it, and there is nothing to wait for unless one of them can come.
fn watch(
    table: &RawTable<'_>,
    lexer: &mut GrowingLexer<'_>,
    site: &ErrorSite,
    Shortage { mut lexeme, skips_newlines }: Shortage,
    continuations: Option<Vec<u16>>,
) -> Option<Watch> {
    if continuations.as_ref().is_some_and(Vec::is_empty) {
        return None;
    }
    let has_layout = table.lexer.layout.is_some();
    let blanks = if has_layout { vec![SKIP, NEWLINE] } else { vec![SKIP] };
    let mut could_be = |kinds: &Vec<u16>| lexer.could_be(&mut lexeme, &|kind| kinds.contains(&kind));
    let kinds_that_matter = match continuations {
        _ if (has_layout || continuations.is_some()) && could_be(&blanks) => Some(blanks),
        Some(kinds) if could_be(&kinds) => Some(kinds),
        Some(kinds) => {
            // A peek or another reading may have met the lexeme in a valid-token set that lacks the token that goes on.
            let valid_sets = if let Some(modes) = table.lexer.modes {
                let lane = lexeme.valid_set / modes.start(1, 0);
                modes.start(lane, 0)..modes.start(lane + 1, 0)
            } else if table.gll.is_some() {
                0..table.lexer.valid_set_count()
            } else {
                site.valid_set..site.valid_set + 1
            };
            valid_sets.filter(|&valid_set| valid_set != lexeme.valid_set).find(|&valid_set| {
                let mut other = lexer.start(lexeme.position, valid_set);
                lexer.could_be(&mut other, &|kind| kinds.contains(&kind))
            })?;
            None
        }
        None => None,
    };
    Some(Watch { lexeme, skips_newlines, kinds_that_matter })
}
