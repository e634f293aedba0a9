//! Matches one pattern by running all its threads in step (Pike's VM), each with a stack of calls.

use super::program::{ACCEPT, AT_END, CALL, Entry, FORK, LAZY, Program, READ};
use crate::lexer::failures::STRIDE;
use crate::{LexerTable, RawInput};
use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

/// How many different stacks a pattern may have at one place, and from how deep a nesting it may fall back.
///
/// The first bounds the work for a character. The second bounds how often a character is read again: with
/// nested braces and the token `{`, each brace of `{{{…` would start a run to the end of the input.
pub const MAX_OPEN_CALLS: u32 = u64::BITS;

/// One path through the NFA: a node, and an index into `Threads::frames`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Thread {
    node: u32,
    stack: usize,
}

/// The top of a stack. Equal stacks are one frame, and frame 0 is the empty stack.
#[derive(Clone, Copy, Default)]
struct Frame {
    parent: usize,
    /// The node to return to.
    resume: u32,
    depth: usize,
    /// The frames directly on top of this one form a list, which 0 ends.
    first_child: usize,
    next_sibling: usize,
    /// The last step that used it, and the bit that stands for it in that step.
    step: u64,
    bit: u64,
}

/// How a run ended. Offsets that were never set are 0.
#[derive(Clone, Copy, Default)]
pub(super) struct Run {
    /// The end of its match.
    pub end: usize,
    /// The last offset where it was past [`MAX_OPEN_CALLS`]. Only a match from there on can be trusted.
    pub past_limit: usize,
    /// Where it stopped.
    pub stop: usize,
    /// Whether it stopped only because the input ended.
    pub is_cut: bool,
}

/// All that runs on one input share.
pub(super) struct Threads {
    frames: Vec<Frame>,
    /// For each node, the last step that reached it, and the bits of the stacks with which it did.
    visited: Vec<(u64, u64)>,
    step: u64,
    /// The threads that wait for a character or for the end, in order of preference.
    waiting: Vec<Thread>,
    /// The threads to be followed in this step, the most preferred last.
    pending: Vec<Thread>,
    /// How the runs ended that passed a checkpoint with these threads, as in the DFA's memo.
    memo: BTreeMap<(usize, Vec<Thread>), Run>,
    /// By the pattern's first node: the last run that came to the end of the input, as it stood there, and its start.
    /// If the input grows, it goes on from there.
    paused: BTreeMap<u32, (usize, Vec<Thread>, Run)>,
}

impl Threads {
    pub fn new(program: Program<'_>) -> Self {
        Self {
            frames: vec![Frame::default()],
            visited: vec![(0, 0); program.node_count()],
            step: 0,
            waiting: Vec::new(),
            pending: Vec::new(),
            memo: BTreeMap::new(),
            paused: BTreeMap::new(),
        }
    }

    /// How many characters all runs have read.
    pub fn steps(&self) -> u64 {
        self.step
    }

    pub fn run(&mut self, table: &LexerTable<'_>, input: RawInput<'_>, entry: Entry, start: usize) -> Run {
        let program = Program::new(table.program);
        let (mut run, mut checkpoints) = (Run { stop: start, ..Run::default() }, Vec::new());
        match self.paused.get(&entry.root).filter(|paused| paused.0 == start) {
            Some((_, threads, so_far)) => (self.pending, run) = (threads.clone(), *so_far),
            None => self.pending.push(Thread { node: entry.root, stack: 0 }),
        }
        let mut next_checkpoint = (run.stop / STRIDE + 2) * STRIDE;
        loop {
            if run.stop == input.len() {
                self.paused.insert(entry.root, (start, self.pending.clone(), run));
            }
            self.follow(program, entry.flags & LAZY != 0, run.stop == input.len(), &mut run);
            let Some((class, length)) = table.class(input, run.stop) else {
                run.is_cut = !self.waiting.is_empty();
                break;
            };
            if run.stop >= next_checkpoint {
                next_checkpoint += STRIDE;
                let key = (run.stop, self.waiting.clone());
                if let Some(&known) =
                    self.memo.get(&key).filter(|known| !known.is_cut || known.stop == input.len())
                {
                    let later = |own, known| if known > key.0 { known } else { own };
                    run = Run {
                        end: later(run.end, known.end),
                        past_limit: later(run.past_limit, known.past_limit),
                        ..known
                    };
                    break;
                }
                checkpoints.push(key);
            }
            self.pending.extend(self.waiting.iter().rev().filter_map(|thread| {
                let (operation, set, node) = program.node(thread.node);
                (operation == READ && program.contains(set, class as u32))
                    .then_some(Thread { node, ..*thread })
            }));
            if self.pending.is_empty() {
                break;
            }
            run.stop += length;
        }
        self.memo.extend(checkpoints.into_iter().map(|key| (key, run)));
        run
    }

    /// Follows the pending threads as far as they get without reading.
    fn follow(&mut self, program: Program<'_>, is_lazy: bool, is_at_end: bool, run: &mut Run) {
        self.step += 1;
        self.waiting.clear();
        let mut next_bit = 1;
        while let Some(thread @ Thread { node, stack }) = self.pending.pop() {
            let frame = &mut self.frames[stack];
            if frame.step != self.step {
                if next_bit == 0 {
                    // What a lazy pattern loses here, it prefers least: a later match is still the right one.
                    run.past_limit = if is_lazy { run.stop + 1 } else { usize::MAX };
                    self.waiting.retain(|_| is_lazy);
                    break;
                }
                (frame.step, frame.bit, next_bit) = (self.step, next_bit, next_bit << 1);
            }
            let Frame { parent, resume, depth, bit, .. } = *frame;
            if depth > MAX_OPEN_CALLS as usize {
                run.past_limit = run.stop;
            }
            let visited = &mut self.visited[node as usize];
            let stacks = if visited.0 == self.step { visited.1 } else { 0 };
            if stacks & bit != 0 {
                continue;
            }
            *visited = (self.step, stacks | bit);
            match program.node(node) {
                (FORK, list, count) => {
                    let targets = (list..list + count).rev().map(|address| program.word(address));
                    self.pending.extend(targets.map(|node| Thread { node, stack }));
                }
                (CALL, node, resume) => {
                    let stack = self.push_frame(stack, resume);
                    self.pending.push(Thread { node, stack });
                }
                (ACCEPT, ..) if stack != 0 => self.pending.push(Thread { node: resume, stack: parent }),
                (ACCEPT, ..) => {
                    run.end = run.stop;
                    if is_lazy {
                        break;
                    }
                }
                (operation, _, node) => {
                    self.waiting.push(thread);
                    if operation == AT_END && is_at_end {
                        self.pending.push(Thread { node, stack });
                    }
                }
            }
        }
        self.pending.clear();
    }

    fn push_frame(&mut self, parent: usize, resume: u32) -> usize {
        let Frame { first_child, depth, .. } = self.frames[parent];
        let mut child = first_child;
        while child != 0 {
            if self.frames[child].resume == resume {
                return child;
            }
            child = self.frames[child].next_sibling;
        }
        self.frames[parent].first_child = self.frames.len();
        self.frames.push(Frame {
            parent,
            resume,
            depth: depth + 1,
            next_sibling: first_child,
            ..Frame::default()
        });
        self.frames.len() - 1
    }
}
