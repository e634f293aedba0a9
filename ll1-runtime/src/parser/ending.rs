//! What is open on the stack, and the shortest way to finish it.

use super::{Machine, Parser, SpeculativeParser};
use crate::format::{NONE, Op, ParseTable, RawRule, RawSymbol};
use alloc::vec;
use alloc::vec::Vec;

/// How far down the stack these searches go, so that an error costs the same at any depth.
pub(super) const MAX_FRAMES: usize = 256;

/// How many of the rules around an error are listed.
const MAX_RULES: usize = 64;

/// The shortest sentence of a rule can be exponentially long. No more than this is spelt out at once.
const MAX_TERMINALS: usize = 64;

impl Machine {
    /// The index and the address of each of its top frames, the innermost first.
    pub(super) fn addresses(&self) -> impl Iterator<Item = (usize, u32)> {
        let address = |index: usize| (index, self.frames.get(index).unwrap_or(&self.top).address);
        (0..=self.frames.len()).rev().take(MAX_FRAMES).map(address)
    }
}

impl ParseTable<'_> {
    /// The first symbol from `address` on that cannot be empty.
    #[inline(never)]
    pub(super) fn first_required(&self, address: u32) -> Option<RawSymbol> {
        self.symbols(address).map(|(_, symbol)| symbol).find(|&symbol| self.is_required(symbol))
    }

    fn is_required(&self, symbol: RawSymbol) -> bool {
        match symbol {
            RawSymbol::Terminal(terminal) => terminal != 0,
            RawSymbol::Rule(rule) => !self.rule(rule).has(RawRule::NULLABLE),
        }
    }

    /// Adds a shortest sentence of `symbol`.
    #[inline(never)]
    pub(crate) fn push_shortest(&self, symbol: RawSymbol, terminals: &mut Vec<u16>) {
        let (mut pending, mut next, limit) = (Vec::new(), Some(symbol), terminals.len() + MAX_TERMINALS);
        while terminals.len() < limit {
            match next.take().filter(|&symbol| self.is_required(symbol)) {
                Some(RawSymbol::Terminal(terminal)) => terminals.push(terminal),
                Some(RawSymbol::Rule(rule)) if self.rule(rule).exit_production != NONE => {
                    pending.push(self.production(self.rule(rule).exit_production).address);
                }
                _ => {}
            }
            let Some(address) = pending.pop() else { return };
            if let Some((address, symbol)) = self.symbols(address).next() {
                pending.push(address + 1);
                next = Some(symbol);
            }
        }
    }

    /// Adds the shortest way to finish the production at `address`.
    #[inline(never)]
    pub(super) fn push_ending(&self, address: u32, terminals: &mut Vec<u16>) {
        self.symbols(address).for_each(|(_, symbol)| self.push_shortest(symbol, terminals));
    }

    /// Whether anything is unfinished in the top frames of `machine`.
    pub(super) fn is_unfinished(&self, machine: &Machine) -> bool {
        machine.addresses().any(|(_, address)| self.first_required(address).is_some())
    }

    /// The user's rules that are under way in `machine`, the innermost first.
    pub(super) fn open_rules(&self, machine: &Machine) -> Vec<u16> {
        let (mut rules, mut helped) = (Vec::new(), None);
        let is_finished = |&(_, address): &(usize, u32)| self.symbols(address).next().is_none();
        for (_, start) in machine.addresses().skip_while(is_finished) {
            let known = rules.len();
            for address in start.. {
                match self.op(address) {
                    // A rewrite leaves the actions that end rules in the order as written.
                    Op::Act(id) if self.action(id).rule != NONE => rules.push(self.action(id).rule),
                    Op::Return { head, .. } if rules.len() == known && head != NONE => {
                        // A helper is part of its owner, whose own frame may have given way to it.
                        let owner = self.rule(head).owner;
                        rules.extend(Some(owner).filter(|_| helped != Some(owner)));
                        helped = Some(owner);
                        break;
                    }
                    Op::Return { .. } => {
                        if helped.take().is_some_and(|owner| rules.get(known) == Some(&owner)) {
                            rules.remove(known);
                        }
                        break;
                    }
                    _ => {}
                }
            }
        }
        rules.truncate(MAX_RULES);
        rules
    }
}

impl Parser<'_> {
    /// Tells of a terminal whether `speculative` may take it next. It errs towards yes, and saves most trials.
    #[inline(never)]
    pub fn may_take(&self, speculative: &SpeculativeParser) -> impl Fn(u16) -> bool + use<> {
        let table = self.table;
        let (mut set, mut frames) = (vec![0_u8; usize::from(table.terminal_count()).div_ceil(8)], 0);
        // Adds what the rest of a production can start with, and tells whether the frame under it counts too.
        let mut visit = |address: u32| {
            frames += 1;
            frames <= MAX_FRAMES
                && table.symbols(address).all(|(_, symbol)| {
                    match symbol {
                        RawSymbol::Terminal(terminal) => {
                            set[usize::from(terminal / 8)] |= 1 << (terminal % 8)
                        }
                        RawSymbol::Rule(rule) => table.add_first(rule, &mut set),
                    }
                    !table.is_required(symbol)
                })
        };
        match self.gll.as_ref().filter(|_| speculative.is_in_gll()) {
            Some(gll) => gll.visit_frames(speculative, &mut visit),
            None => _ = self.addresses(speculative).all(visit),
        }
        // A decision on several tokens may have gone otherwise before another terminal.
        let is_complete = frames < MAX_FRAMES && table.lookahead == 1;
        move |terminal| {
            !is_complete || terminal == 0 || set[usize::from(terminal / 8)] >> (terminal % 8) & 1 == 1
        }
    }

    /// Those of the top frames of a speculative parser that runs alone, the innermost first.
    fn addresses(&self, speculative: &SpeculativeParser) -> impl Iterator<Item = u32> {
        let shared = self.machine.frames[..speculative.depth].iter().rev().map(|frame| frame.address);
        speculative.machine.addresses().map(|(_, address)| address).chain(shared).take(MAX_FRAMES)
    }

    /// The first `length` terminals of the shortest way to the end of the input.
    pub fn ending(&self, speculative: &SpeculativeParser, length: usize) -> Vec<u16> {
        let addresses: Vec<u32> = match self.gll.as_ref().filter(|_| speculative.is_in_gll()) {
            Some(gll) => gll.addresses(speculative, MAX_FRAMES, &|address| {
                let mut terminals = Vec::new();
                self.table.push_ending(address, &mut terminals);
                terminals.len()
            }),
            None => self.addresses(speculative).collect(),
        };
        let mut terminals = Vec::new();
        for address in addresses {
            if terminals.len() < length {
                self.table.push_ending(address, &mut terminals);
            }
        }
        terminals.truncate(length);
        terminals
    }
}
