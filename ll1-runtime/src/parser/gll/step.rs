//! Moves all readings past one token.

use super::graph::{Below, Edge, Graph, Link, MAX_SIZE, NodeId, Reading};
use super::log::Log;
use super::stack::{SharedStack, has_only_actions};
use super::visited::Key;
use crate::format::ParseTable;
use crate::format::{Call, Choice, NONE, Op, Peek, RawRule};
use crate::parser::machine::is_chained;
use crate::parser::{Frame, Listener, Outcome};

/// The operators that a reading has ruled out for the current token, by their levels.
///
/// In `a * b + c`, the operand `b` may decline an operator so that what follows the whole expression can
/// have it. An outer operand must then not take one that binds tighter, or precedence would be lost.
#[derive(Clone, Copy)]
struct Excluded {
    /// This level and all above it.
    from: u16,
    /// The non-associative operators of this level.
    non_associative: u16,
}

impl Excluded {
    const NOTHING: Self = Self { from: NONE, non_associative: NONE };
}

/// A reading between two tokens.
#[derive(Clone, Copy)]
pub(super) struct Thread {
    reading: Reading,
    excluded: Excluded,
}

/// The places where threads can meet.
#[derive(Clone, Copy)]
enum Meeting {
    /// At the start of this rule, with a node of its own.
    Call(u16),
    /// At an open cell of this rule, when nothing is left to match after it.
    TailCall(u16),
    /// At this address, after the token.
    Match(u32),
    /// At this address, after a return.
    Resume(u32),
}

impl Thread {
    #[inline]
    fn key(&self, meeting: Meeting) -> Key {
        let Reading { frame: Frame { level, .. }, node: NodeId(node), .. } = self.reading;
        let (tag, place, level, node) = match meeting {
            Meeting::Call(rule) => (0, rule.into(), level, 0),
            Meeting::TailCall(rule) => (1, rule.into(), level, node),
            Meeting::Match(address) => (2, address, level, node),
            Meeting::Resume(address) => (3, address, level, node),
        };
        let Excluded { from, non_associative } = self.excluded;
        let levels = u64::from(level) << 32 | u64::from(from) << 16 | u64::from(non_associative);
        (u64::from(place) << 32 | u64::from(node), tag << 48 | levels)
    }
}

pub(super) struct StepResult {
    pub outcome: Outcome,
    /// The decisions of the readings for which the sentence is complete before this token.
    pub complete: Log,
    pub steps: usize,
}

pub(super) struct Step<'a, 's, 'p> {
    table: &'a ParseTable<'a>,
    graph: &'a mut Graph,
    stack: &'a mut SharedStack<'s>,
    kind: u16,
    peek: &'a mut Peek<'p>,
    listener: &'a mut dyn Listener,
    peeks_at_open_cells: bool,
    /// The nodes from this one on were called at the current token.
    first_new_node: usize,
    complete: Option<Log>,
    /// Whether a reading has failed on a chain of non-associative operators.
    is_chained: bool,
    steps: usize,
}

impl<'a, 's, 'p> Step<'a, 's, 'p> {
    pub fn new(
        table: &'a ParseTable<'a>,
        graph: &'a mut Graph,
        stack: &'a mut SharedStack<'s>,
        kind: u16,
        peek: &'a mut Peek<'p>,
        listener: &'a mut dyn Listener,
        peeks_at_open_cells: bool,
    ) -> Self {
        graph.visited.clear();
        graph.threads.clear();
        graph.matched.clear();
        graph.empty_returns.clear();
        let first_new_node = graph.nodes.len();
        let (complete, is_chained, steps) = (None, false, 0);
        Self {
            table,
            graph,
            stack,
            kind,
            peek,
            listener,
            peeks_at_open_cells,
            first_new_node,
            complete,
            is_chained,
            steps,
        }
    }

    /// Replaces `readings` by those that take the token. If none does, they stay as they are.
    pub fn run(mut self, readings: &mut alloc::vec::Vec<Reading>, allowance: usize) -> StepResult {
        let threads = readings.iter().rev().map(|&reading| Thread { reading, excluded: Excluded::NOTHING });
        self.graph.threads.extend(threads);
        while self.steps <= allowance
            && !self.graph.is_exhausted
            && let Some(thread) = self.graph.threads.pop()
        {
            self.run_thread(thread);
        }
        self.graph.is_exhausted |= self.steps > allowance || self.graph.size() > MAX_SIZE;
        let outcome = match self.complete {
            _ if self.graph.is_exhausted => Outcome::TooAmbiguous,
            _ if !self.graph.matched.is_empty() => {
                core::mem::swap(readings, &mut self.graph.matched);
                Outcome::Matched
            }
            Some(_) if self.kind == 0 => Outcome::Accepted,
            _ if self.is_chained => Outcome::Chained,
            Some(_) => Outcome::Emptied,
            None => Outcome::Stuck,
        };
        StepResult { outcome, complete: self.complete.unwrap_or_default(), steps: self.steps }
    }

    fn run_thread(&mut self, mut thread: Thread) {
        self.steps += 1;
        loop {
            let op = self.table.op(thread.reading.frame.address);
            thread.reading.frame.address += 1;
            match op {
                Op::Act(_) => {}
                Op::Match { terminal, .. } if terminal != self.kind => return,
                // The end of the input is matched in place.
                Op::Match { terminal: 0, .. } => {}
                Op::Match { valid_set, .. } => {
                    thread.excluded = Excluded::NOTHING;
                    if self.is_first_at(Meeting::Match(thread.reading.frame.address), &mut thread) {
                        self.graph.matched.push(Reading { valid_set, ..thread.reading });
                    }
                    return;
                }
                Op::Call(call) => return self.call(thread, call),
                Op::Return { .. } => return self.finish(thread),
                Op::CheckNonAssoc { tail, level } => match self.table.decide(tail, self.kind, self.peek) {
                    Choice::Open(_) => thread.excluded.non_associative = level,
                    Choice::Take(next) if is_chained(self.table, next, level) => {
                        return self.is_chained = true;
                    }
                    _ => {}
                },
            }
        }
    }

    /// What an earlier thread left at a meeting place. Otherwise this one leaves `value`, unless no other thread waits.
    #[inline]
    fn meet(&mut self, key: Key, value: u32) -> Option<u32> {
        match self.graph.threads.is_empty() {
            true => self.graph.visited.get(key),
            false => self.graph.visited.get_or_insert(key, value),
        }
    }

    /// Tells whether `thread` is the first to get here. If not, the first one goes on for both.
    #[inline]
    fn is_first_at(&mut self, meeting: Meeting, thread: &mut Thread) -> bool {
        let known = self.meet(thread.key(meeting), self.graph.logs.next_slot().0);
        let Graph { logs, threads, .. } = self.graph;
        match known {
            Some(slot) => logs.offer(Log(slot), thread.reading.log),
            None if threads.is_empty() => {}
            None => thread.reading.log = logs.slot_with(thread.reading.log),
        }
        known.is_none()
    }

    /// `caller` stands after the call.
    fn call(&mut self, caller: Thread, call: Call) {
        let choice = self.table.decide(call.rule, self.kind, self.peek);
        if choice == Choice::Stuck {
            return;
        }
        let mut callee = caller;
        if call.level != NONE {
            callee.reading.frame.level = call.level;
        }
        // A call with only actions after it needs no node. Otherwise, lists that are written with right
        // recursion would be quadratic.
        let is_first = match has_only_actions(self.table, caller.reading.frame.address) {
            true => {
                matches!(choice, Choice::Take(_))
                    || self.is_first_at(Meeting::TailCall(call.rule), &mut callee)
            }
            false => self.enter_node(caller.reading, call.rule, &mut callee),
        };
        if !is_first {
            return;
        }
        match choice {
            Choice::Take(production) => {
                let is_too_weak = self.table.production(production).guard < callee.reading.frame.level;
                let taken = if is_too_weak { self.table.rule(call.rule).exit_production } else { production };
                self.predict(callee, call, taken);
            }
            Choice::Open(row) => {
                let first = self.table.open_cell(row).first_production;
                match if self.peeks_at_open_cells { self.table.narrow(row, self.peek) } else { choice } {
                    Choice::Take(only) => self.split(callee, call, first, core::iter::once(only)),
                    Choice::Open(row) => {
                        self.split(callee, call, first, self.table.open_cell(row).productions())
                    }
                    Choice::Stuck => {}
                }
            }
            Choice::Stuck => {}
        }
    }

    /// Tells whether the node is new, and `callee` has to match its rule.
    fn enter_node(&mut self, caller: Reading, rule: u16, callee: &mut Thread) -> bool {
        let new = self.graph.nodes.len() as u32;
        let known = self.meet(callee.key(Meeting::Call(rule)), new);
        if known.is_none() {
            self.graph.add_node();
        }
        let node = known.unwrap_or(new);
        self.graph.add_edge(node as usize, caller);
        let mut link = self.graph.nodes[node as usize].last_empty_return;
        while let Some(index) = (link as usize).checked_sub(1) {
            let returned;
            (returned, link) = self.graph.empty_returns[index];
            self.resume(caller, returned);
        }
        (callee.reading.node, callee.reading.log) = (NodeId(node), Log::EMPTY);
        known.is_none()
    }

    #[inline]
    fn predict(&mut self, mut thread: Thread, call: Call, production: u16) {
        self.listener.predict(call, production);
        thread.reading.frame.address = self.table.production(production).address;
        self.graph.threads.push(thread);
    }

    /// Starts a thread for each of an open cell's productions that precedence allows. Their rule's begin at `first`.
    fn split(
        &mut self,
        thread: Thread,
        call: Call,
        first: u16,
        productions: impl Iterator<Item = u16> + Clone,
    ) {
        let (rule, level) = (self.table.rule(call.rule), thread.reading.frame.level);
        let exit = rule.has(RawRule::OPERATOR_TAIL).then_some(rule.exit_production);
        let is_too_weak = |production| self.table.production(production).guard < level;
        // An operator that is too weak for this operand may suit an outer one.
        let forced_exit = exit
            .filter(|&exit| productions.clone().any(is_too_weak) && productions.clone().all(|it| it != exit));
        for (rank, production) in productions.chain(forced_exit).enumerate() {
            let (mut thread, guard) = (thread, self.table.production(production).guard);
            let Excluded { from, non_associative } = thread.excluded;
            if Some(production) == exit {
                thread.excluded = match level {
                    0 => Excluded::NOTHING,
                    _ => Excluded { from: from.min(level), non_associative },
                };
            } else if guard != NONE && !(level..from).contains(&guard) {
                continue;
            } else if guard != NONE && is_chained(self.table, production, non_associative) {
                self.is_chained = true;
                continue;
            }
            let decision = Log::decision(rank, production - first);
            thread.reading.log = self.graph.logs.concat(thread.reading.log, decision);
            self.predict(thread, call, production);
        }
    }

    /// Returns from a rule to each of its callers.
    fn finish(&mut self, thread: Thread) {
        match thread.reading.node.get() {
            Below::Node(node) => {
                let mut link = self.graph.nodes[node].last_edge;
                while let Some(Edge { caller, earlier }) = self.graph.edge(link) {
                    self.resume(caller, thread);
                    link = earlier;
                }
                if node >= self.first_new_node {
                    let Graph { nodes, empty_returns, .. } = self.graph;
                    empty_returns.push((thread, nodes[node].last_empty_return));
                    nodes[node].last_empty_return = empty_returns.len() as Link;
                }
            }
            Below::Shared(height) => match self.stack.top_with_symbols(self.table, height) {
                Some((index, frame)) => {
                    let frame = Frame::new(frame.address, frame.level);
                    self.resume(
                        Reading { frame, valid_set: 0, node: NodeId::shared(index), log: Log::EMPTY },
                        thread,
                    );
                }
                None => {
                    let complete = *self.complete.get_or_insert_with(|| self.graph.logs.new_slot());
                    self.graph.logs.offer(complete, thread.reading.log);
                }
            },
        }
    }

    fn resume(&mut self, caller: Reading, returned: Thread) {
        self.steps += 1;
        let log = self.graph.logs.concat(caller.log, returned.reading.log);
        let mut thread = Thread { reading: Reading { log, ..caller }, excluded: returned.excluded };
        if self.is_first_at(Meeting::Resume(caller.frame.address), &mut thread) {
            self.graph.threads.push(thread);
        }
    }
}
