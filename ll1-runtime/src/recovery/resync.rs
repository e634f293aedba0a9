//! When no single token mends the input: skip to a token that something on the stack can take.

use super::Driver;
use super::repair::CONVINCING;
use crate::format::{RawRule, RawSymbol};
use crate::parser::{Cursor, ErrorSite, Fork, Frame, Machine, Outcome, Patch, Verdict};
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

/// A place to resume that lets this many tokens be matched is as good as any.
const CERTAIN: usize = 12;

/// How many symbols on the stack are tried for one token.
const MAX_TAKERS: usize = 3;

/// How many of the symbols that were given up a message names.
const MAX_NAMED: usize = 3;

/// Sets the keys of these searches apart from those of forks.
const TAKER_KEY: u32 = 2 << 16;

/// A token, and a symbol on the stack that takes it.
struct Resumption {
    /// How many tokens are skipped first.
    skipped: usize,
    /// How many frames lie under the symbol.
    depth: usize,
    address: u32,
    /// How many tokens are then matched, up to `CERTAIN`.
    reach: usize,
}

impl Driver<'_> {
    /// Takes the parser past `fault`. Gives what it assumed, if that is wanted.
    pub(super) fn resynchronise(&mut self, fault: &ErrorSite, explains: bool) -> Option<String> {
        self.advance_to(fault.repair_prefix.at, &fault.repair_prefix);
        let resumption = self.find_resumption();
        let mut skipped = 0;
        while resumption.as_ref().is_none_or(|it| skipped < it.skipped) && self.skip() {
            skipped += 1;
        }
        let (next, _) = self.parser.reader.token(self.parser.cursor.position, self.parser.machine.mode);
        let mut missing = Vec::new();
        if skipped == 0 || !self.stand_in(resumption.as_ref().map_or(CERTAIN, |it| it.reach)) {
            let target = resumption.map(|it| (it.depth, it.address));
            while let machine = &self.parser.machine
                && target != Some((machine.frames.len(), machine.top.address))
                && !machine.is_empty(self.parser.table)
            {
                let name = self.discard().and_then(|symbol| self.name_if_required(symbol));
                missing.extend(name.filter(|_| missing.len() <= MAX_NAMED));
            }
        }
        if self.advance(&Patch::NONE).1 != Outcome::Matched && !self.skip() {
            self.drop_rest();
        }
        if !explains {
            return None;
        }
        if let Some(last) = missing.get_mut(MAX_NAMED) {
            *last = "…".into();
        }
        match (skipped, next.kind) {
            (0, _) if missing.is_empty() => None,
            (0, _) => Some(format!("missing {}", missing.join(", "))),
            (_, 0) => Some("skipped to the end of input".into()),
            _ => {
                let (line, column) = self.locator.locate(next.start);
                Some(format!("skipped to {line}:{column}"))
            }
        }
    }

    pub(super) fn name_if_required(&self, symbol: RawSymbol) -> Option<String> {
        let table = self.parser.table;
        match symbol {
            RawSymbol::Terminal(terminal) => Some(table.names.worded(terminal).into()),
            RawSymbol::Rule(rule) if table.rule(rule).has(RawRule::NULLABLE) => None,
            RawSymbol::Rule(rule) if table.is_user_rule(rule) => {
                Some(table.names.label(rule).unwrap_or(table.names.rule(rule)).into())
            }
            RawSymbol::Rule(rule) => Some(format!("part of {}", table.names.rule(table.rule(rule).owner))),
        }
    }

    /// The first convincing place to resume; or a later one that parses through the token where that fails.
    fn find_resumption(&mut self) -> Option<Resumption> {
        let Fork { machine, depth, mut cursor } = self.parser.fork();
        let (mut best, mut limit) = (None::<Resumption>, None);
        for skipped in 0.. {
            let (token, after) = self.parser.reader.token(cursor.position, machine.mode);
            if token.kind == 0 || limit == Some(skipped) {
                break;
            }
            let mut above = depth + 1;
            for _ in 0..MAX_TAKERS {
                let Some((depth, top)) = self.find_taker(token.kind, above) else { break };
                let mut fork = Fork { machine: Machine::at(top, machine.mode), depth, cursor };
                let (reach, is_excused) = self.reach(&mut fork);
                let is_convincing = reach >= CONVINCING - usize::from(is_excused);
                if is_convincing
                    && best.as_ref().is_none_or(|best| skipped + reach > best.skipped + best.reach)
                {
                    best = Some(Resumption { skipped, depth, address: top.address, reach });
                    // To skip the token where it fails might hide another error.
                    limit = limit.or(Some(skipped + reach));
                    if reach == CERTAIN || is_excused {
                        return best;
                    }
                }
                above = depth;
            }
            cursor.position = after;
        }
        best
    }

    /// The topmost symbol that can start with `kind`, with fewer than `above` frames under it.
    fn find_taker(&mut self, kind: u16, above: usize) -> Option<(usize, Frame)> {
        let table = self.parser.table;
        if kind >= table.terminal_count() {
            return None;
        }
        let taker = |frame: Frame| {
            let found = table.symbols(frame.address).find(|&(_, symbol)| match symbol {
                RawSymbol::Terminal(terminal) => terminal == kind,
                RawSymbol::Rule(rule) => table.starts_with(rule, kind),
            });
            found.map(|(address, _)| Frame { address, ..frame })
        };
        let Machine { top, frames, .. } = &self.parser.machine;
        if above > frames.len()
            && let Some(frame) = taker(*top)
        {
            return Some((frames.len(), frame));
        }
        let mut visit =
            |index: usize| if taker(frames[index]).is_some() { Verdict::Stop } else { Verdict::Pass };
        let index = self.parser.search_cache.search(
            TAKER_KEY | u32::from(kind),
            above.min(frames.len()),
            &mut visit,
        )?;
        Some((index, taker(frames[index])?))
    }

    /// How many tokens a fork matches, up to `CERTAIN`, and whether it then stops at text that is no token.
    fn reach(&mut self, fork: &mut Fork) -> (usize, bool) {
        for reach in 0..CERTAIN {
            match self.parser.try_next(fork, &Patch::NONE) {
                (_, Outcome::Matched) => {}
                (_, Outcome::Accepted) => break,
                (token, _) => return (reach, token.kind >= self.parser.table.terminal_count()),
            }
        }
        (CERTAIN, false)
    }

    /// Lets the tokens just skipped count as a rule that has an `error` alternative, if one can stand here
    /// and `reach` more tokens are then matched.
    pub(super) fn stand_in(&mut self, reach: usize) -> bool {
        if !self.output.wants_stand_ins() || self.allowance() == 0 {
            return false;
        }
        let start = self.parser.fork();
        let Cursor { position, count } = start.cursor;
        // Each terminal leads to the rules that could start with it.
        for terminal in 1..self.parser.table.terminal_count() {
            let patch = Patch { at: count, inserted: vec![terminal], resume: Some(position) };
            let (mut fork, work) = (start.clone(), self.parser.reader.work);
            fork.machine.halts_at_error_rules = true;
            let has_halted = self.parser.try_next(&mut fork, &patch).1 == Outcome::Halted;
            fork.machine.halts_at_error_rules = false;
            fork.machine.top.address += 1;
            let fits = has_halted && self.reach(&mut fork).0 >= reach.min(CERTAIN);
            self.spent += 1 + self.parser.reader.work - work;
            if fits {
                self.parser.machine.halts_at_error_rules = true;
                self.advance(&patch);
                self.parser.machine.halts_at_error_rules = false;
                self.discard();
                return true;
            }
        }
        false
    }
}
