//! What rules, and rests of productions, can do with the current token: take it, or be empty before it.
//!
//! Each is *expanded* once for a token, whoever asks. The best way to be empty is found on the spot, as in Aycock and
//! Horspool's Earley parser, so a caller goes on at once and only what takes the token needs a node.

use super::graph::NodeId;
use super::log::{Log, Logs};
use super::point::{Excluded, Greed, Point};
use super::visited::Visited;
use crate::Token;
use crate::format::{Call, Cell, Choice, NONE, Op, ParseTable, Peek, RawRule, RawTest};
use crate::gap::Gap;
use crate::parser::machine::{Listener, is_chained};
use alloc::vec::Vec;

/// The current token, and those who need to know of it.
pub(super) struct Lookahead<'a, 'p> {
    pub table: &'a ParseTable<'a>,
    pub kind: u16,
    pub gap: Gap,
    /// Under `#![scannerless]`: all tokens that match at its place. Every decision is then logged, as a production.
    pub matches: Option<&'a [Token]>,
    pub peek: &'a mut Peek<'p>,
    pub listener: &'a mut dyn Listener,
    /// How many tokens the lookahead DFAs may see.
    pub sight: usize,
}

/// An index into `Expansions::all`.
pub(super) type ExpansionId = usize;

/// The best way to take no token.
#[derive(Clone, Copy)]
pub(super) struct Empty {
    pub log: Log,
    pub excluded: Excluded,
    /// The rank of the production that it takes.
    rank: u32,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Expansion {
    /// By `Greed`: whether a reading of that kind takes the token.
    pub takes: [bool; 2],
    pub empty: Option<Empty>,
    /// Whether a reading has failed on a chain of non-associative operators.
    pub is_chained: bool,
    /// Whether any of that depends on other tokens.
    pub has_peeked: bool,
    /// Whether a lookahead DFA has chosen its production.
    is_predicted: bool,
    /// By `Greed`: the last of its callers.
    pub last_caller: [Option<u32>; 2],
}

impl Expansion {
    /// That of `Point::IDLE`.
    pub fn idle(excluded: Excluded) -> Self {
        Self { empty: Some(Empty { log: Log::EMPTY, excluded, rank: 0 }), ..Self::default() }
    }
}

/// What a caller or a new reading returns to.
#[derive(Clone, Copy)]
pub(super) enum Owner {
    Node(NodeId),
    /// The production of this rank in an expansion. `Greed` is that of the symbol in it that takes the token.
    Production(u32, u32, Greed),
}

/// An edge that is yet to go into the graph.
#[derive(Clone, Copy)]
pub(super) struct Caller {
    pub owner: Owner,
    pub point: Point,
    pub logs: [Log; 4],
    pub earlier: Option<u32>,
}

/// A reading that has taken the token.
#[derive(Clone, Copy)]
pub(super) struct Matched {
    pub owner: Owner,
    pub point: Point,
    pub valid_set: u16,
    pub log: Log,
}

/// A pass along one production, over the symbols that can be empty.
#[derive(Clone, Copy)]
struct Walk {
    expansion: u32,
    rank: u32,
    point: Point,
    log: Log,
    excluded: Excluded,
    /// By `Greed`: whether a symbol so far takes the token in that way.
    takes: [bool; 2],
}

#[derive(Clone, Copy)]
enum Task {
    Walk(Walk),
    /// Goes on after a call, once that is expanded.
    Resume(Walk, ExpansionId),
    Finish(ExpansionId),
}

#[derive(Default)]
pub(super) struct Expansions {
    pub all: Vec<Expansion>,
    /// Each comes after all that it calls.
    pub finished: Vec<ExpansionId>,
    pub callers: Vec<Caller>,
    pub matched: Vec<Matched>,
    known: Visited,
    tasks: Vec<Task>,
    /// The work so far.
    pub steps: usize,
}

impl Expansions {
    /// Forgets the last token.
    pub fn clear(&mut self) {
        self.all.clear();
        self.finished.clear();
        self.callers.clear();
        self.matched.clear();
        self.known.clear();
    }

    /// Expands the rest of a production.
    pub fn expand(
        &mut self,
        lookahead: &mut Lookahead<'_, '_>,
        logs: &mut Logs,
        point: Point,
        excluded: Excluded,
    ) -> ExpansionId {
        let (id, is_new) = self.find(u64::from(point.address) << 1, point.level, excluded);
        if is_new {
            self.tasks.push(Task::Walk(Walk::new(id, point, excluded)));
        }
        while let Some(task) = self.tasks.pop() {
            self.steps += 1;
            match task {
                Task::Walk(walk) => self.walk(lookahead, walk),
                Task::Resume(walk, callee) => self.resume(lookahead, logs, walk, callee),
                Task::Finish(id) => self.finished.push(id),
            }
        }
        id
    }

    /// Makes the readings that take the token in `callee` return to `point` in `owner`.
    #[inline]
    pub fn add_caller(
        &mut self,
        callee: ExpansionId,
        greed: Greed,
        owner: Owner,
        point: Point,
        logs: [Log; 4],
    ) {
        let earlier = self.all[callee].last_caller[greed as usize].replace(self.callers.len() as u32);
        self.callers.push(Caller { owner, point, logs, earlier });
    }

    /// The greed, within its expansion, of what the production of this rank takes with `greed`.
    #[inline]
    pub fn greed(&self, expansion: ExpansionId, rank: u32, greed: Greed) -> Greed {
        match self.all[expansion].empty {
            Some(empty) if empty.rank == rank => greed,
            Some(empty) if empty.rank < rank => Greed::Lazy,
            _ => Greed::Greedy,
        }
    }

    /// Also tells whether the expansion is new. It is then finished after the tasks that are pushed next.
    #[inline]
    fn find(&mut self, subject: u64, level: u16, excluded: Excluded) -> (ExpansionId, bool) {
        let levels =
            u64::from(level) << 32 | u64::from(excluded.from) << 16 | u64::from(excluded.non_associative);
        let new = self.all.len();
        if let Some(known) = self.known.get_or_insert((subject, levels), new as u32) {
            return (known as usize, false);
        }
        self.all.push(Expansion::default());
        self.tasks.push(Task::Finish(new));
        (new, true)
    }

    fn walk(&mut self, lookahead: &mut Lookahead<'_, '_>, mut walk: Walk) {
        let (table, id) = (lookahead.table, walk.expansion as usize);
        loop {
            let op = table.op(walk.point.address);
            walk.point.address += 1;
            match op {
                Op::Act(_) => {}
                Op::Match { terminal, .. } if terminal != lookahead.kind => break,
                // The end of the input is matched in place.
                Op::Match { terminal: 0, .. } => {}
                Op::Match { valid_set, .. } | Op::Do { valid_set, .. } => {
                    let owner = walk.take(Greed::Greedy);
                    self.matched.push(Matched { owner, point: walk.point, valid_set, log: walk.log });
                    break;
                }
                Op::Test(test) if self.passes(lookahead, id, test) => {}
                Op::Test(_) => break,
                Op::Call(call) => match self.decide(lookahead, id, call.rule) {
                    Choice::Stuck => break,
                    choice => return self.call(lookahead, walk, call, choice),
                },
                Op::Return { .. } => {
                    let empty = Empty { log: walk.log, excluded: walk.excluded, rank: walk.rank };
                    self.all[id].empty.get_or_insert(empty);
                    break;
                }
                Op::CheckNonAssoc { tail, level } => match self.decide(lookahead, id, tail) {
                    Choice::Open(_) => walk.excluded.non_associative = level,
                    Choice::Take(next) if is_chained(table, next, level) => {
                        self.all[id].is_chained = true;
                        break;
                    }
                    _ => {}
                },
            }
        }
        self.end(walk);
    }

    fn passes(&mut self, lookahead: &Lookahead<'_, '_>, asker: ExpansionId, test: RawTest) -> bool {
        let Lookahead { table, kind, gap, matches, .. } = *lookahead;
        match matches.filter(|_| !test.is_of_gap()) {
            Some(matches) => {
                self.all[asker].has_peeked = true;
                matches.iter().any(|token| table.is_tested(test, token.kind)) != test.is_negated
            }
            None => table.passes(test, kind, gap as u16),
        }
    }

    #[inline]
    fn decide(&mut self, lookahead: &mut Lookahead<'_, '_>, asker: ExpansionId, rule: u16) -> Choice {
        let Lookahead { table, kind, gap, peek, .. } = lookahead;
        self.all[asker].has_peeked |= matches!(table.cell_after(*gap, rule, *kind), Cell::Peek(_));
        table.decide(rule, *kind, peek)
    }

    #[inline]
    fn end(&mut self, walk: Walk) {
        for greed in Greed::BOTH.into_iter().filter(|&greed| walk.takes[greed as usize]) {
            let greed = self.greed(walk.expansion as usize, walk.rank, greed);
            self.all[walk.expansion as usize].takes[greed as usize] = true;
        }
    }

    /// `caller` stands after the call.
    fn call(&mut self, lookahead: &mut Lookahead<'_, '_>, caller: Walk, call: Call, choice: Choice) {
        let (table, place) = (lookahead.table, self.tasks.len());
        let level = if call.level == NONE { caller.point.level } else { call.level };
        self.tasks.push(Task::Walk(caller));
        let (id, is_new) = self.find(u64::from(call.rule) << 1 | 1, level, caller.excluded);
        self.tasks[place] = Task::Resume(caller, id);
        let callee = Walk::new(id, Point { address: 0, level }, caller.excluded);
        match choice {
            Choice::Take(production) if is_new => {
                let is_too_weak = table.production(production).guard < level;
                let taken = if is_too_weak { table.rule(call.rule).exit_production } else { production };
                self.predict(lookahead, callee, call, taken);
            }
            Choice::Open(row) if is_new => self.split(lookahead, callee, call, row),
            _ => {}
        }
    }

    #[inline]
    fn predict(&mut self, lookahead: &mut Lookahead<'_, '_>, mut walk: Walk, call: Call, production: u16) {
        lookahead.listener.predict(call, production);
        if lookahead.matches.is_some() {
            let rank = lookahead.table.rank(production);
            walk.log = if rank == NONE { Log::EMPTY } else { Log::decision(rank, production) };
        }
        walk.point.address = lookahead.table.production(production).address;
        self.tasks.push(Task::Walk(walk));
    }

    /// Walks each of an open cell's productions that precedence allows, the winner of a tie first.
    fn split(&mut self, lookahead: &mut Lookahead<'_, '_>, callee: Walk, call: Call, row: usize) {
        let (table, id, first_task) = (lookahead.table, callee.expansion as usize, self.tasks.len());
        let (rule, level, cell) = (table.rule(call.rule), callee.point.level, table.open_cell(row));
        // What can be empty is remembered from token to token, so it must not depend on later ones.
        let uses_dfa = lookahead.sight > 0 && lookahead.kind != 0 && !rule.has(RawRule::NULLABLE);
        let predicted = uses_dfa.then(|| table.narrow(row, lookahead.sight, lookahead.peek));
        let exit = rule.has(RawRule::OPERATOR_TAIL).then_some(rule.exit_production);
        let is_too_weak = |production| table.production(production).guard < level;
        // An operator that is too weak for this operand may suit an outer one.
        let forced_exit = exit
            .filter(|&exit| cell.productions().any(is_too_weak) && cell.productions().all(|it| it != exit));
        for (rank, production) in cell.productions().chain(forced_exit).enumerate() {
            let (mut walk, guard) = (callee, table.production(production).guard);
            let Excluded { from, non_associative } = walk.excluded;
            if matches!(predicted, Some(Choice::Take(only)) if only != production) {
                continue;
            } else if Some(production) == exit {
                walk.excluded = match level {
                    0 => Excluded::NOTHING,
                    _ => Excluded { from: from.min(level), non_associative },
                };
            } else if guard != NONE && !(level..from).contains(&guard) {
                continue;
            } else if guard != NONE && is_chained(table, production, non_associative) {
                self.all[id].is_chained = true;
                continue;
            }
            (walk.rank, walk.log) =
                (rank as u32, Log::decision(rank as u16, production - cell.first_production));
            self.predict(lookahead, walk, call, production);
        }
        self.all[id].is_predicted = matches!(predicted, Some(Choice::Take(_)));
        self.tasks[first_task..].reverse();
    }

    fn resume(
        &mut self,
        lookahead: &mut Lookahead<'_, '_>,
        logs: &mut Logs,
        mut walk: Walk,
        id: ExpansionId,
    ) {
        let (callee, caller) = (self.all[id], &mut self.all[walk.expansion as usize]);
        caller.is_chained |= callee.is_chained;
        // Where a DFA leaves something that takes the token, the caller has fared as it would without the DFA.
        caller.has_peeked |= callee.has_peeked || callee.is_predicted && callee.takes == [false; 2];
        for greed in Greed::BOTH.into_iter().filter(|&greed| callee.takes[greed as usize]) {
            let point = Point::new(lookahead.table, walk.point.address, walk.point.level);
            let owner = walk.take(greed);
            self.add_caller(id, greed, owner, point, [walk.log, Log::EMPTY, Log::EMPTY, Log::EMPTY]);
        }
        let Some(Empty { log, excluded, .. }) = callee.empty else { return self.end(walk) };
        self.walk(lookahead, Walk { log: logs.concat(walk.log, log), excluded, ..walk });
    }
}

impl Walk {
    fn new(expansion: ExpansionId, point: Point, excluded: Excluded) -> Self {
        Self { expansion: expansion as u32, rank: 0, point, log: Log::EMPTY, excluded, takes: [false; 2] }
    }

    /// Notes that the symbol in hand takes the token.
    #[inline]
    fn take(&mut self, greed: Greed) -> Owner {
        self.takes[greed as usize] = true;
        Owner::Production(self.expansion, self.rank, greed)
    }
}
