//! When no single token mends the input: skip to a token that something on the stack can take.

use super::driver::Driver;
use super::race::MIN_REACH;
use crate::Token;
use crate::format::{RawRule, RawSymbol};
use crate::parser::{Cursor, ErrorSite, Frame, Machine, Outcome, Parser, Patch, SpeculativeParser, Verdict};
use crate::source::Position;
use crate::token::NEWLINE;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

/// A place to resume that lets this many tokens be matched is as good as any.
const MAX_REACH: usize = 12;

/// The work of trying one token that the budget need not cover. Only a very long token costs more.
const SMALL_WORK: u64 = 256;

/// How many symbols on the stack are tried for one token.
const MAX_SYNC_POINTS: usize = 3;

/// How many of the symbols that were given up a message names.
const MAX_NAMED: usize = 3;

/// Sets the keys of these searches apart from those of speculative parsers.
const SYNC_KEY: u32 = 2 << 16;

/// A token, and a symbol on the stack that takes it.
#[derive(Clone, Copy)]
struct Resumption {
    /// How many tokens are skipped first.
    skipped: usize,
    /// How many frames lie under the symbol.
    depth: usize,
    address: u32,
    /// The token stream's position before the token, once the symbols above that one are given up.
    position: Position,
    /// How many tokens are then matched, up to `MAX_REACH`.
    reach: usize,
}

/// Names the first few of the things that are assumed.
pub(super) fn list_missing<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let shown =
        names.enumerate().take(MAX_NAMED + 1).map(|(index, name)| if index < MAX_NAMED { name } else { "…" });
    format!("missing {}", Vec::from_iter(shown).join(", "))
}

impl<'a> Driver<'a, '_> {
    /// Takes the parser past `site`. Gives what it assumed, if that is wanted.
    pub(super) fn synchronize(&mut self, site: &ErrorSite, error: Option<usize>) -> Option<String> {
        self.advance_to(site.repair_prefix.at, &site.repair_prefix);
        let resumption = self.find_resumption();
        let mut skipped = 0;
        while resumption.as_ref().is_none_or(|it| skipped < it.skipped) && self.skip() {
            skipped += 1;
        }
        let (next, _) = self.parser.tokens.token(self.parser.cursor.position, self.parser.machine.valid_set);
        let mut missing = Vec::new();
        if skipped == 0 || !self.match_error_rule(resumption.as_ref().map_or(MAX_REACH, |it| it.reach)) {
            let target = resumption.map(|it| (it.depth, it.address));
            while let machine = &self.parser.machine
                && target != Some((machine.frames.len(), machine.top.address))
                && !machine.is_empty(self.parser.table)
            {
                if let Some(symbol) = self.discard().filter(|_| missing.len() <= MAX_NAMED) {
                    let is_named = skipped == 0 && missing.len() < MAX_NAMED;
                    missing.extend(self.names_of(symbol, error.filter(|_| is_named)));
                }
            }
            if let Some(resumption) = resumption {
                self.parser.cursor.position = self.parser.cursor.position.moved_to(resumption.position);
            }
        }
        let resumed = self.parser.speculate();
        self.reindent(resumed, &Patch::NONE);
        if self.advance(&Patch::NONE).1 != Outcome::Matched && !self.skip() {
            self.drop_rest();
        }
        error?;
        match (skipped, next.kind) {
            (0, _) if missing.is_empty() => None,
            (0, _) => Some(list_missing(missing.into_iter())),
            (_, 0) => Some("skipped to the end of input".into()),
            _ => {
                let (line, column) = self.locator.locate(next.start);
                Some(format!("skipped to {line}:{column}"))
            }
        }
    }

    /// What a symbol that is given up is called, unless it may be empty. A helper has no name that a reader knows, so it
    /// is spelt out, and `error` gets its summary for a message.
    pub(super) fn names_of(&mut self, symbol: RawSymbol, error: Option<usize>) -> Vec<&'a str> {
        let (table, mut terminals) = (self.parser.table, Vec::new());
        let names = &table.names;
        match table.token_for_helper(symbol) {
            RawSymbol::Terminal(terminal) => terminals.push(terminal),
            RawSymbol::Rule(rule) if table.rule(rule).has(RawRule::NULLABLE) => {}
            RawSymbol::Rule(rule) if table.is_user_rule(rule) => {
                return vec![names.label(rule).unwrap_or(names.rule(rule))];
            }
            RawSymbol::Rule(_) => {
                table.push_shortest(symbol, &mut terminals);
                error.into_iter().for_each(|error| self.errors[error].shorten());
            }
        }
        terminals.into_iter().map(|terminal| names.in_message(terminal)).collect()
    }

    /// The first convincing place to resume; or a later one that parses through the token where that fails.
    fn find_resumption(&mut self) -> Option<Resumption> {
        let SpeculativeParser { machine, depth, mut cursor, .. } = self.parser.speculate();
        let (mut best, mut limit) = (None::<Resumption>, None);
        for skipped in 0.. {
            let work = self.parser.tokens.work;
            let (token, after) = self.parser.tokens.token(cursor.position, machine.valid_set);
            if token.kind == 0 || limit == Some(skipped) {
                break;
            }
            // Where a bracket is never closed, the next statement starts after a line end that does not count yet.
            let line_end = self.hidden_line_end(cursor.position, machine.valid_set);
            for kind in line_end.into_iter().chain([token.kind]) {
                let mut above = depth + 1;
                for _ in 0..MAX_SYNC_POINTS {
                    let Some((depth, top)) = self.find_sync_point(kind, above) else { break };
                    let position = self.unwinding(cursor.position, depth, top.address);
                    let mut speculative = SpeculativeParser::new(
                        Machine::at(top, machine.valid_set),
                        depth,
                        Cursor { position, ..cursor },
                    );
                    let (reach, met_invalid_token) = self.reach(&mut speculative);
                    let resumption = Resumption { skipped, depth, address: top.address, position, reach };
                    // The parser then passes the long token that the trial met, so no later trial reads it.
                    if self.has_overspent(work) {
                        return Some(resumption);
                    }
                    let is_convincing = reach >= MIN_REACH - usize::from(met_invalid_token)
                        || reach > 0 && !self.parser.tokens.can_skip(token);
                    if is_convincing && best.is_none_or(|best| skipped + reach > best.skipped + best.reach) {
                        best = Some(resumption);
                        // A later place must lie before the token where this one fails, which may be another error.
                        limit = limit.or(Some(skipped + reach));
                        if reach == MAX_REACH || met_invalid_token {
                            return best;
                        }
                    }
                    above = depth;
                }
            }
            if best.is_some() && !self.parser.tokens.can_skip(token) {
                break;
            }
            if self.has_overspent(work) {
                // The parser must also pass a long token that is skipped, so no place before it will do.
                (best, limit) = (None, None);
            }
            cursor.position = self.parser.tokens.skipping(cursor.position, token, after);
        }
        best
    }

    /// `NEWLINE`, if only open brackets keep it from being the next token.
    fn hidden_line_end(&mut self, position: Position, valid_set: u16) -> Option<u16> {
        let outside = Position { layout: position.layout.outside_brackets()?, ..position };
        let (Token { kind, .. }, _) = self.parser.tokens.token(outside, valid_set);
        (kind == NEWLINE).then_some(kind)
    }

    /// What `position` becomes if every symbol above the one at `address`, over `depth` frames, is given up.
    fn unwinding(&mut self, position: Position, depth: usize, address: u32) -> Position {
        let Parser { table, tokens, machine: Machine { top, frames, .. }, .. } = &mut self.parser;
        if !tokens.source.follows_repairs() {
            return position;
        }
        let mut symbols = Vec::new();
        for index in (depth..=frames.len()).rev() {
            for (at, symbol) in table.symbols(frames.get(index).unwrap_or(top).address) {
                if index == depth && at >= address {
                    break;
                }
                symbols.push(symbol);
            }
        }
        tokens.giving_up(table, position, &symbols)
    }

    /// Whether the budget is spent, and more than a little was done since the token stream's work was `before`.
    fn has_overspent(&self, before: u64) -> bool {
        self.parser.tokens.work - before > SMALL_WORK && self.budget_left() == 0
    }

    /// The topmost symbol that can start with `kind`, with fewer than `above` frames under it.
    fn find_sync_point(&mut self, kind: u16, above: usize) -> Option<(usize, Frame)> {
        let table = self.parser.table;
        if kind >= table.terminal_count() {
            return None;
        }
        let sync_point = |frame: Frame| {
            let found = table.symbols(frame.address).find(|&(_, symbol)| match symbol {
                RawSymbol::Terminal(terminal) => terminal == kind,
                RawSymbol::Rule(rule) => table.starts_with(rule, kind),
            });
            found.map(|(address, _)| Frame::new(address, frame.level))
        };
        let Machine { top, frames, .. } = &self.parser.machine;
        if above > frames.len()
            && let Some(frame) = sync_point(*top)
        {
            return Some((frames.len(), frame));
        }
        let mut visit =
            |index: usize| if sync_point(frames[index]).is_some() { Verdict::Stop } else { Verdict::Pass };
        let index = self.parser.search_cache.search(
            SYNC_KEY | u32::from(kind),
            above.min(frames.len()),
            &mut visit,
        )?;
        Some((index, sync_point(frames[index])?))
    }

    /// How many tokens a speculative parser matches, up to `MAX_REACH`, and whether it then stops at text that is no
    /// token.
    fn reach(&mut self, speculative: &mut SpeculativeParser) -> (usize, bool) {
        for reach in 0..MAX_REACH {
            match self.parser.try_next(speculative, &Patch::NONE) {
                (_, Outcome::Matched) => {}
                (_, Outcome::Accepted) => break,
                (token, _) => return (reach, token.kind >= self.parser.table.terminal_count()),
            }
        }
        (MAX_REACH, false)
    }

    /// Lets the tokens just skipped count as a rule that has an `error` alternative, if one can stand here
    /// and `reach` more tokens are then matched.
    pub(super) fn match_error_rule(&mut self, reach: usize) -> bool {
        if !self.output.has_error_alternatives() || self.budget_left() == 0 {
            return false;
        }
        let start = self.parser.speculate();
        let Cursor { position, count, .. } = start.cursor;
        // Each terminal leads to the rules that could start with it.
        for inserted in self.parser.table.insertions(1..self.parser.table.terminal_count(), count == 0) {
            let patch = Patch { at: count, inserted: vec![inserted], resume: Some(position) };
            let mut speculative = start.clone();
            speculative.machine.halts_at_error_rules = true;
            let has_halted = self.parser.try_next(&mut speculative, &patch).1 == Outcome::Halted;
            speculative.machine.halts_at_error_rules = false;
            speculative.machine.top.address += 1;
            let fits = has_halted && self.reach(&mut speculative).0 >= reach.min(MAX_REACH);
            self.parser.tokens.work += 1;
            if fits {
                self.parser.machine.halts_at_error_rules = true;
                self.advance(&patch);
                self.parser.machine.halts_at_error_rules = false;
                self.discard();
                self.has_matched_error_rule = true;
                return true;
            }
        }
        false
    }
}
