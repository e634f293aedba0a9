//! The grammar as a transition network, and the moves of configurations through it.
//!
//! The network leaves out operator levels, which choose a tree but refuse no token. Where the parser does refuse
//! what the productions allow, a configuration becomes *inexact*.

use super::brackets::Brackets;
use super::classes::{ClassId, Classes};
use super::peeking::Places;
use crate::analysis::ids::id;
use crate::compile::{ActionKind, Compiled, Gap, Spec, ValidSetId};
use crate::{ActionId, ProductionId, RuleId, Symbol, TerminalSet};
use std::collections::{BTreeSet, HashMap, HashSet};

/// The most steps of one move. Unfactored rules can have exponentially many stacks.
const MAX_MOVE_STEPS: usize = 4_000;

id! {
    /// A place in a production.
    Dot
}

id! {
    /// A stack of places to return to. Equal stacks share an id.
    StackId
}

/// Stands for the end of every production.
const END: Dot = Dot::new(0);

/// What comes after a dot.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Op {
    /// With the valid-token set after it.
    Match(ClassId, ValidSetId),
    Call(RuleId),
    /// `#[prefer]` commits here, `#[lookahead(k)]` decides, or an operator is non-associative.
    MayRefuse,
    /// `&X` or `!X`.
    Test(ActionId),
    /// `GLUED`, `LINE_BREAK` or the opposite.
    GapTest(ActionId),
    /// A `do`, after which the tokens may be others. No configuration is moved past one.
    Do,
    Return,
}

/// One way in which an alternative may have taken the tokens so far.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Configuration {
    pub place: (Dot, StackId),
    /// The alternative's place in the open cell.
    pub rank: usize,
    /// Whether the parser is sure to get here, whoever called the cell's rule.
    pub is_exact: bool,
}

/// Where a token has led.
#[derive(Default)]
pub(super) struct Moved {
    pub configurations: Vec<Configuration>,
    pub places: Places,
    /// Whether a test was passed for want of the gap.
    pub needs_gap: bool,
}

#[derive(Clone, Copy)]
enum Top {
    /// Nothing is known but that this rule returns.
    Bottom(RuleId),
    Frame(Dot, StackId),
}

struct Stack {
    top: Top,
    /// Whether its bottom is the call of the open cell's rule, and not some call further out.
    is_local: bool,
    /// The stacks that have one more frame.
    above: HashMap<Dot, StackId>,
    /// The last `Network::pass` that returned into it, and whether that return was exact.
    visit: (usize, bool),
}

pub(super) struct Network<'a> {
    compiled: &'a Compiled,
    classes: &'a Classes,
    /// By `Dot`.
    ops: Vec<Op>,
    /// By rule: the first dot of each alternative.
    starts: Vec<Vec<Dot>>,
    /// By rule: the dot after each call of it, and the bottom of the calling rule.
    returns: Vec<Vec<(Dot, StackId)>>,
    /// By rule, then by class: the alternatives that can take it. A rule is filled in when it is first called.
    choices: Vec<Vec<Vec<Dot>>>,
    /// By `StackId`. The first are two bottoms for each rule: see `bottom`.
    stacks: Vec<Stack>,
    pass: usize,
    /// The work so far.
    pub steps: usize,
}

fn bottom(rule: RuleId, is_local: bool) -> StackId {
    StackId::new(2 * rule.index() + usize::from(is_local))
}

impl<'a> Network<'a> {
    pub fn new(spec: &Spec, compiled: &'a Compiled, classes: &'a Classes) -> Self {
        let scheme = &compiled.scheme;
        let (grammar, count) = (&scheme.grammar, scheme.roles.len());
        let non_associative: BTreeSet<RuleId> = (scheme.actions.iter())
            .filter_map(|action| match action.kind {
                ActionKind::CheckNonAssoc { tail, .. } => Some(scheme.role(tail).owner),
                _ => None,
            })
            .collect();
        let may_refuse = |rule: RuleId, action| match scheme.action(action).kind {
            ActionKind::Level { rule, .. } => non_associative.contains(&rule),
            ActionKind::MinPrecedence(_) => non_associative.contains(&scheme.role(rule).owner),
            kind => matches!(kind, ActionKind::CheckNonAssoc { .. }),
        };
        let (mut ops, mut starts) = (vec![Op::Return], vec![Vec::new(); count]);
        let (mut returns, reachable) = (vec![Vec::new(); count], grammar.reachable());
        for rule in grammar.rules().filter(|rule| reachable[rule.index()]) {
            let commits = compiled.commits(spec, rule);
            for (alternative, production) in grammar.alternatives(rule).iter().enumerate() {
                starts[rule.index()].push(Dot::new(ops.len()));
                ops.extend(commits.then_some(Op::MayRefuse));
                for (position, &symbol) in production.body.iter().enumerate() {
                    match symbol {
                        Symbol::Terminal(terminal) => {
                            let valid_set =
                                compiled.valid_sets.after(ProductionId { rule, alternative }, position);
                            ops.push(Op::Match(classes.of(terminal), valid_set));
                        }
                        Symbol::Action(action) => match grammar.test(symbol) {
                            Some(test) if test.terminals().is_some() => ops.push(Op::Test(action)),
                            Some(_) => ops.push(Op::GapTest(action)),
                            None if matches!(scheme.action(action).kind, ActionKind::Do(_)) => {
                                ops.push(Op::Do)
                            }
                            None => ops.extend(may_refuse(rule, action).then_some(Op::MayRefuse)),
                        },
                        Symbol::Rule(callee) => {
                            ops.push(Op::Call(callee));
                            returns[callee.index()].push((Dot::new(ops.len()), bottom(rule, false)));
                        }
                    }
                }
                ops.push(Op::Return);
            }
        }
        let bottoms = |rule| [false, true].map(|is_local| Stack::new(Top::Bottom(rule), is_local));
        let (stacks, choices) = (grammar.rules().flat_map(bottoms).collect(), vec![Vec::new(); count]);
        Self { compiled, classes, ops, starts, returns, choices, stacks, pass: 0, steps: 0 }
    }

    /// The configurations of an open cell after its own token. None if they are too many.
    ///
    /// An alternative may match nothing, meet the same cell further out, and take a better alternative there, as an
    /// outer `if` takes an `else`. Taking the better one at once covers that, so it is left out.
    pub fn enter(&mut self, rule: RuleId, alternatives: &[usize], class: ClassId) -> Option<Moved> {
        let starts: Vec<Dot> = alternatives.iter().map(|&it| self.starts[rule.index()][it]).collect();
        let (mut moved, limit) = (Moved::default(), self.steps + MAX_MOVE_STEPS);
        for (rank, &start) in starts.iter().enumerate() {
            let from = Configuration { place: (start, bottom(rule, true)), rank, is_exact: true };
            (!self.meets_effect(&from)).then_some(())?;
            self.move_alternative(vec![from], (class, None), &starts[..rank], limit, &mut moved)?;
        }
        Some(moved)
    }

    /// The configurations after one more token. None if they are too many. `from` is sorted by rank.
    pub fn advance(&mut self, from: &[Configuration], class: ClassId, gap: Option<Gap>) -> Option<Moved> {
        let (mut moved, limit) = (Moved::default(), self.steps + MAX_MOVE_STEPS);
        for alternative in from.chunk_by(|left, right| left.rank == right.rank) {
            self.move_alternative(alternative.to_vec(), (class, gap), &[], limit, &mut moved)?;
        }
        Some(moved)
    }

    /// The configurations after the bracket that closes the one just opened, whatever lies between. None if they are
    /// too many.
    pub fn skip_brackets(
        &mut self,
        from: &[Configuration],
        brackets: &Brackets,
    ) -> Option<Vec<Configuration>> {
        let mut pending = Vec::from_iter(from.iter().map(|it| (it.rank, it.place, 1_i64)));
        let (mut moved, mut seen, limit) = (Vec::new(), HashSet::new(), self.steps + MAX_MOVE_STEPS);
        while let Some((rank, (dot, stack), depth)) = pending.pop() {
            self.steps += 2;
            if self.steps > limit || !self.compiled.detours.is_empty() {
                return None;
            } else if depth == 0 {
                moved.push(Configuration { place: self.after_returns(dot, stack), rank, is_exact: false });
                continue;
            }
            let onward = |change| (rank, (dot.next(), stack), depth.saturating_add(change));
            match (self.ops[dot.index()], self.stacks[stack.index()].top) {
                (Op::Match(class, _), _) => {
                    pending.push(onward(brackets.change(self.classes.get(class).members[0])))
                }
                (Op::MayRefuse | Op::Test(_) | Op::GapTest(_) | Op::Do, _) => pending.push(onward(0)),
                _ if !seen.insert((rank, dot, stack, depth)) => {}
                (Op::Call(rule), _) => match brackets.effect(rule).filter(|it| it.lowest > -depth) {
                    Some(effect) => pending.push(onward(effect.net)),
                    None => {
                        let stack = self.push(dot.next(), stack);
                        pending.extend(
                            self.starts[rule.index()].iter().map(|&start| (rank, (start, stack), depth)),
                        );
                    }
                },
                (Op::Return, Top::Frame(dot, below)) => pending.push((rank, (dot, below), depth)),
                (Op::Return, Top::Bottom(rule)) => {
                    pending.extend(self.returns[rule.index()].iter().map(|&place| (rank, place, depth)));
                }
            }
        }
        Some(moved)
    }

    /// Whether one of these configurations takes a token with no help from the callers of the cell's rule.
    pub fn takes_exactly(&mut self, from: &[Configuration], class: ClassId) -> bool {
        let mut pending = Vec::from_iter(from.iter().map(|it| it.place));
        let limit = self.steps + MAX_MOVE_STEPS;
        while let Some((dot, stack)) = pending.pop().filter(|_| self.steps < limit) {
            self.steps += 1;
            match (self.ops[dot.index()], self.stacks[stack.index()].top) {
                (Op::Match(expected, _), _) if expected == class => return true,
                (Op::Test(test), _) if self.passes(test, class, Gap::Space) => {
                    pending.push((dot.next(), stack))
                }
                (Op::Return, Top::Frame(dot, below)) => pending.push((dot, below)),
                (Op::Call(rule), _) if !self.choices(rule, class).is_empty() => {
                    let stack = self.push(dot.next(), stack);
                    pending.extend(self.choices(rule, class).iter().map(|&start| (start, stack)));
                }
                _ => {}
            }
        }
        false
    }

    /// Whether a `do` can come before the next token, so that there is no telling what that will be.
    pub fn meets_effect(&self, &Configuration { place: (mut dot, mut stack), .. }: &Configuration) -> bool {
        let Compiled { detours, sets, .. } = self.compiled;
        while !detours.is_empty() {
            match (self.ops[dot.index()], self.stacks[stack.index()].top) {
                (Op::Do, _) => return true,
                (Op::Call(rule), _) if detours.can_start(rule) => return true,
                (Op::Call(rule), _) if !sets.nullable(rule) => break,
                (Op::Match(..), _) => break,
                (Op::Return, Top::Bottom(rule)) => return detours.can_follow(rule),
                (Op::Return, Top::Frame(after, below)) => (dot, stack) = (after, below),
                _ => dot = dot.next(),
            }
        }
        false
    }

    /// The terminals that can come next, of which a class has at least its first member.
    pub fn next_terminals(&mut self, configurations: &[Configuration]) -> TerminalSet {
        let (sets, mut next) = (&self.compiled.sets, TerminalSet::new());
        for &Configuration { place: (mut dot, mut stack), .. } in configurations {
            loop {
                self.steps += 1;
                match (self.ops[dot.index()], self.stacks[stack.index()].top) {
                    (Op::Match(class, _), _) => {
                        next.insert(self.classes.get(class).members[0]);
                        break;
                    }
                    (Op::Return, Top::Bottom(rule)) => break next.insert_all(sets.follow(rule)),
                    (Op::Return, Top::Frame(after, below)) => (dot, stack) = (after, below),
                    (Op::MayRefuse | Op::Test(_) | Op::GapTest(_) | Op::Do, _) => dot = dot.next(),
                    (Op::Call(rule), _) => {
                        next.insert_all(sets.first(rule));
                        if !sets.nullable(rule) {
                            break;
                        }
                        dot = dot.next();
                    }
                }
            }
        }
        next
    }

    /// Adds to `moved` where `pending`, which are of one alternative, get by a token. An exact configuration does not
    /// enter the productions that start at the dots in `covered`.
    fn move_alternative(
        &mut self,
        mut pending: Vec<Configuration>,
        (class, gap): (ClassId, Option<Gap>),
        covered: &[Dot],
        limit: usize,
        moved: &mut Moved,
    ) -> Option<()> {
        self.pass += 1;
        while let Some(from) = pending.pop() {
            self.steps += 1;
            if self.steps > limit {
                return None;
            }
            let ((dot, stack), at) = (from.place, |place| Configuration { place, ..from });
            let op = self.ops[dot.index()];
            match op {
                Op::Do => return None,
                Op::Match(expected, _) if expected != class => {}
                Op::Match(_, valid_set) => {
                    let is_exact = from.is_exact && self.stacks[stack.index()].is_local;
                    moved.places.insert((valid_set, is_exact));
                    moved.configurations.push(Configuration {
                        place: self.after_returns(dot.next(), stack),
                        is_exact,
                        ..from
                    });
                }
                Op::MayRefuse => pending.push(Configuration { is_exact: false, ..at((dot.next(), stack)) }),
                Op::GapTest(_) if gap.is_none() => {
                    moved.needs_gap = true;
                    pending.push(Configuration { is_exact: false, ..at((dot.next(), stack)) });
                }
                Op::Test(test) | Op::GapTest(test) => {
                    let passes = self.passes(test, class, gap.unwrap_or_default());
                    pending.extend(passes.then(|| at((dot.next(), stack))));
                }
                Op::Call(rule) if self.choices(rule, class).is_empty() => {}
                Op::Call(rule) => {
                    let stack = self.push(dot.next(), stack);
                    for &start in &self.choices[rule.index()][class.index()] {
                        if !(from.is_exact
                            && covered.contains(&start)
                            && !matches!(self.ops[start.index()], Op::MayRefuse | Op::GapTest(_)))
                        {
                            pending.push(at((start, stack)));
                        }
                    }
                }
                Op::Return if self.stacks[stack.index()].visit >= (self.pass, from.is_exact) => {}
                Op::Return => {
                    self.stacks[stack.index()].visit = (self.pass, from.is_exact);
                    match self.stacks[stack.index()].top {
                        Top::Frame(dot, below) => pending.push(at((dot, below))),
                        Top::Bottom(rule) if self.can_follow(rule, class) => {
                            pending.extend(self.returns[rule.index()].iter().copied().map(at));
                        }
                        Top::Bottom(_) => {}
                    }
                }
            }
        }
        Some(())
    }

    fn passes(&self, test: ActionId, class: ClassId, gap: Gap) -> bool {
        self.compiled.scheme.grammar.tests()[&test].passes(self.classes.get(class).members[0], gap)
    }

    fn can_follow(&self, rule: RuleId, class: ClassId) -> bool {
        self.compiled.sets.follow(rule).contains(self.classes.get(class).members[0])
    }

    fn choices(&mut self, rule: RuleId, class: ClassId) -> &[Dot] {
        let row = &mut self.choices[rule.index()];
        if row.is_empty() {
            row.resize(self.classes.len(), Vec::new());
            let predict_sets = self.compiled.scheme.predict_sets(&self.compiled.sets, rule);
            for (terminals, &start) in predict_sets.zip(&self.starts[rule.index()]) {
                for terminal in terminals.intersection(&self.classes.representatives).iter() {
                    row[self.classes.of(terminal).index()].push(start);
                }
            }
        }
        &row[class.index()]
    }

    /// A call that ends its production gets no frame, so that a loop comes back to the same configuration.
    fn push(&mut self, dot: Dot, below: StackId) -> StackId {
        if self.ops[dot.index()] == Op::Return {
            return below;
        }
        let new = StackId::new(self.stacks.len());
        let Stack { above, is_local, .. } = &mut self.stacks[below.index()];
        let (stack, is_local) = (*above.entry(dot).or_insert(new), *is_local);
        if stack == new {
            self.stacks.push(Stack::new(Top::Frame(dot, below), is_local));
        }
        stack
    }

    /// Makes places that have the same future equal.
    fn after_returns(&self, dot: Dot, stack: StackId) -> (Dot, StackId) {
        match (self.ops[dot.index()], self.stacks[stack.index()].top) {
            (Op::Return, Top::Frame(dot, below)) => (dot, below),
            (Op::Return, Top::Bottom(_)) => (END, stack),
            _ => (dot, stack),
        }
    }
}

impl Dot {
    fn next(self) -> Self {
        Self::new(self.index() + 1)
    }
}

impl Stack {
    fn new(top: Top, is_local: bool) -> Self {
        Self { top, is_local, above: HashMap::new(), visit: (0, false) }
    }
}
