//! Answers "after these tokens, which can come next?", one token at a time.
//!
//! Whole FIRST_k sets grow like a power of k, and a decision needs very little of them. So this follows
//! only the strings that it is asked about, in the manner of an Earley recogniser. What makes it *strong*
//! LL(k) is that a rule entered before the first token returns to every place where it is used.

use super::limits::{LookaheadError, WORK_LIMIT};
use crate::analysis::gap_sets::GapSets;
use crate::analysis::token_test::Gap;
use crate::{ActionId, Grammar, RuleId, Sets, Symbol, TerminalId, TerminalSet};
use std::collections::HashMap;

/// What stands after a dot in a production.
#[derive(Clone, Copy)]
enum Next {
    Terminal(TerminalId),
    Rule(RuleId),
    Test(ActionId),
    /// The end of a production of this rule.
    Return(RuleId),
    /// The end of a word that nothing follows.
    #[cfg(feature = "toolbox")]
    Stop,
}

#[derive(Clone, Copy)]
struct Item {
    /// An index into `Explorer::dots`.
    dot: usize,
    /// The token, counted from 1, that its production began with; or `OUTSIDE`.
    origin: usize,
}

/// The origin of a production that began before the first token, or at it with no known caller.
const OUTSIDE: usize = 0;

/// Everything that may go on after some tokens.
pub(super) struct ItemSet {
    /// The terminals that can come next.
    pub next: TerminalSet,
    /// The items that have a symbol after the dot.
    frontier: Vec<Item>,
    /// The items that the last token has moved.
    kernel: Vec<Item>,
    /// For each rule that began with the last token, where to go on when it ends.
    callers: HashMap<RuleId, Vec<Item>>,
}

/// The item set before the first token, and after each token so far.
pub(super) type Path = Vec<ItemSet>;

pub(super) struct Explorer<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    /// The next token and the gap before it, once `narrow` has been told them.
    next: Option<(TerminalId, Gap)>,
    /// Set when another gap would have led to other items.
    pub depends_on_gap: bool,
    /// Every body in a row, each closed by its `Return`.
    dots: Vec<Next>,
    /// By rule: the first dot of each alternative.
    starts: Vec<Vec<usize>>,
    /// By rule: the dot after each use of it.
    uses: Vec<Vec<usize>>,
    /// By rule: whether the input may end after it.
    is_last: Vec<bool>,
    /// By dot: a bit for each origin that `push_closure` has met it with. All zero between calls.
    seen: Vec<u32>,
    work: usize,
}

impl<'a> Explorer<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets) -> Self {
        let reachable = grammar.reachable();
        // Nothing follows a rule that is out of reach, so it is judged as if it were an entry point.
        let mut is_last: Vec<bool> = reachable.iter().map(|reached| !reached).collect();
        for entry in grammar.entries() {
            is_last[entry.index()] = true;
        }
        let (starts, uses) = (vec![Vec::new(); is_last.len()], vec![Vec::new(); is_last.len()]);
        let mut explorer = Self {
            grammar,
            sets,
            next: None,
            depends_on_gap: false,
            dots: Vec::new(),
            starts,
            uses,
            is_last,
            seen: Vec::new(),
            work: 0,
        };
        for (id, production) in grammar.productions() {
            let start = explorer.add_word(&production.body, Next::Return(id.rule));
            explorer.starts[id.rule.index()].push(start);
            for dot in (start..explorer.dots.len()).filter(|_| reachable[id.rule.index()]) {
                if let Next::Rule(rule) = explorer.dots[dot] {
                    explorer.uses[rule.index()].push(dot + 1);
                }
            }
        }
        explorer
    }

    /// Starts before an alternative, and goes on into whatever follows its rule.
    pub fn before_alternative(&mut self, rule: RuleId, alternative: usize) -> Result<Path, LookaheadError> {
        self.begin(self.starts[rule.index()][alternative])
    }

    /// Starts before a word, after which the input ends.
    #[cfg(feature = "toolbox")]
    pub fn before_word(&mut self, word: &[Symbol]) -> Result<Path, LookaheadError> {
        let dot = self.add_word(word, Next::Stop);
        self.begin(dot)
    }

    /// Starts just after a rule.
    #[cfg(feature = "toolbox")]
    pub fn after_rule(&mut self, rule: RuleId) -> Result<Path, LookaheadError> {
        let dot = self.add_word(&[], Next::Return(rule));
        self.begin(dot)
    }

    /// Keeps the items whose tests pass if `terminal` comes next, after `gap`. Tells whether any allows it.
    pub fn narrow(
        &mut self,
        path: &mut Path,
        terminal: TerminalId,
        gap: Gap,
    ) -> Result<bool, LookaheadError> {
        let last = path.len() - 1;
        self.next = Some((terminal, gap));
        let (next, frontier) = self.closure(path)?;
        path[last].frontier = frontier;
        Ok(next.contains(terminal))
    }

    /// Takes one more token, which `narrow` must have been told of if there are tests. `path.pop()` gives it back.
    pub fn advance(&mut self, path: &mut Path, terminal: TerminalId) -> Result<(), LookaheadError> {
        let (origin, next) = (path.len(), self.next);
        let mut pending = path[origin - 1].frontier.clone();
        let mut callers = HashMap::<RuleId, Vec<Item>>::new();
        let mut moved = Vec::new();
        while let Some(item) = pending.pop() {
            self.spend(1)?;
            let after = Item { dot: item.dot + 1, ..item };
            match self.dots[item.dot] {
                Next::Terminal(expected) if expected == terminal => moved.push(after),
                Next::Rule(rule) if self.sets.first(rule).contains(terminal) => {
                    let waiting = callers.entry(rule).or_default();
                    waiting.push(after);
                    if waiting.len() == 1 {
                        for alternative in 0..self.starts[rule.index()].len() {
                            let mut dot = self.starts[rule.index()][alternative];
                            pending.push(Item { dot, origin });
                            while self.can_be_empty(dot) {
                                dot += 1;
                                pending.push(Item { dot, origin });
                            }
                        }
                    }
                }
                _ => {}
            }
        }
        self.push_closure(path, callers, moved)?;
        self.next = next;
        Ok(())
    }

    /// The steps so far. The count starts again.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    /// Counts steps against the limit.
    pub fn spend(&mut self, steps: usize) -> Result<(), LookaheadError> {
        self.work += steps;
        if self.work > WORK_LIMIT { Err(LookaheadError::TooMuchWork) } else { Ok(()) }
    }

    fn add_word(&mut self, word: &[Symbol], end: Next) -> usize {
        let start = self.dots.len();
        self.dots.extend(word.iter().filter_map(|symbol| match *symbol {
            Symbol::Terminal(terminal) => Some(Next::Terminal(terminal)),
            Symbol::Rule(rule) => Some(Next::Rule(rule)),
            Symbol::Action(id) => self.grammar.test(*symbol).map(|_| Next::Test(id)),
        }));
        self.dots.push(end);
        self.seen.resize(self.dots.len(), 0);
        start
    }

    fn begin(&mut self, dot: usize) -> Result<Path, LookaheadError> {
        let mut path = Path::new();
        self.push_closure(&mut path, HashMap::new(), vec![Item { dot, origin: OUTSIDE }])?;
        Ok(path)
    }

    /// Adds the item set that `items` reach without a token: past empty rules, and out of finished ones.
    fn push_closure(
        &mut self,
        path: &mut Path,
        callers: HashMap<RuleId, Vec<Item>>,
        kernel: Vec<Item>,
    ) -> Result<(), LookaheadError> {
        let last = path.len();
        self.next = None;
        path.push(ItemSet { next: TerminalSet::new(), frontier: Vec::new(), kernel, callers });
        (path[last].next, path[last].frontier) = self.closure(path)?;
        Ok(())
    }

    /// Whether the symbol after a dot can be empty, as far as the next token is known.
    fn can_be_empty(&mut self, dot: usize) -> bool {
        let symbol = match self.dots[dot] {
            Next::Rule(rule) if self.sets.nullable(rule) => Symbol::Rule(rule),
            Next::Test(id) => Symbol::Action(id),
            _ => return false,
        };
        self.allows_next(|sets| sets.empty_before(symbol))
    }

    /// Whether the next token is in a set that depends on the gap before it. An unknown one may be.
    fn allows_next(&mut self, set: impl Fn(&GapSets) -> &TerminalSet) -> bool {
        let Some((terminal, gap)) = self.next else { return true };
        let holds = |sets| set(sets).contains(terminal);
        let is_allowed = holds(&self.sets.by_gap()[gap as usize]);
        self.depends_on_gap |= self.sets.by_gap().iter().any(|sets| holds(sets) != is_allowed);
        is_allowed
    }

    /// The next terminals and the frontier of the last item set.
    fn closure(&mut self, path: &Path) -> Result<(TerminalSet, Vec<Item>), LookaheadError> {
        let mut items = path[path.len() - 1].kernel.clone();
        let (mut next, mut frontier) = (TerminalSet::new(), Vec::new());
        let mut done = 0;
        while let Some(&item) = items.get(done) {
            done += 1;
            self.spend(1)?;
            if self.seen[item.dot] & (1 << item.origin) != 0 {
                continue;
            }
            self.seen[item.dot] |= 1 << item.origin;
            let after_dot = self.dots[item.dot];
            match after_dot {
                Next::Terminal(terminal) => {
                    frontier.push(item);
                    next.insert(terminal);
                }
                Next::Rule(rule) if self.allows_next(|sets| &sets.first[rule.index()]) => {
                    frontier.push(item);
                    next.insert_all(self.sets.first(rule));
                }
                Next::Rule(_) | Next::Test(_) => {}
                Next::Return(rule) if item.origin == OUTSIDE => {
                    items.extend(self.uses[rule.index()].iter().map(|&dot| Item { dot, origin: OUTSIDE }));
                    if self.is_last[rule.index()] {
                        next.insert(TerminalId::END);
                    }
                }
                Next::Return(rule) => items.extend_from_slice(&path[item.origin].callers[&rule]),
                #[cfg(feature = "toolbox")]
                Next::Stop => _ = next.insert(TerminalId::END),
            }
            if self.can_be_empty(item.dot) {
                items.push(Item { dot: item.dot + 1, ..item });
            }
        }
        for item in &items {
            self.seen[item.dot] = 0;
        }
        Ok((next, frontier))
    }
}
