//! From the productions of one unit to its control-flow graph.
//!
//! The scheme's stack of slots exists only here, at compile time: each slot becomes variables.

mod graph;
mod measures;

use super::cfg::{BlockId, Cfg, Edge, Exit, Operation, Site, Test, Variable};
use super::generator::{ActionSite, Generator};
use super::open_cells::OpenCells;
use super::plan::Plan;
use super::values::TypeId;
use ll1_core::compile::{self, Action, ActionKind, Compiled, RoleKind};
use ll1_core::lookahead::Decision;
use ll1_core::{ProductionId, RuleId, Symbol};
use std::collections::{BTreeMap, HashMap, VecDeque};

/// rustc's time grows faster than a function does. Only a single rule, which is never cut, can come to this size.
pub const MAX_BLOCKS: usize = 10_000;

#[derive(Clone, Copy)]
struct Slot {
    /// None for `()`.
    value: Option<Variable>,
    /// The offset of the first token at or after its start.
    start: Variable,
    /// For a terminal: its end, and the end of the token before it.
    ends: Option<(Variable, Variable)>,
    measures: Measures,
}

/// What only some grammars keep of a slot. In those, every slot has it.
#[derive(Clone, Copy, Default)]
struct Measures {
    /// For `at @ X`: the end of its last token, or of the one before it.
    end: Option<Variable>,
    /// For `#![ast]`: the depth of its value.
    depth: Option<Variable>,
}

/// What is pending at one place in a rule.
#[derive(Clone, Default)]
struct State {
    slots: Vec<Slot>,
    level: Option<Variable>,
}

impl State {
    fn variables(&mut self) -> impl Iterator<Item = &mut Variable> {
        let of_slots = self.slots.iter_mut().flat_map(|Slot { value, start, ends, measures }| {
            let ends = ends.iter_mut().flat_map(|(end, before)| [end, before]);
            value.iter_mut().chain([start]).chain(ends).chain(&mut measures.end).chain(&mut measures.depth)
        });
        self.level.iter_mut().chain(of_slots)
    }
}

/// A rule, compiled into one particular place.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Scope {
    rule: RuleId,
    /// Where to go when it is done.
    next: Label,
    /// Whether symbols of the user's alternative remain after it.
    is_followed: bool,
    /// The levels of nesting entered since the last frame.
    levels: usize,
    /// Whether `State::level` is the level that it runs at, rather than 0.
    has_level: bool,
}

/// The start of a block. Scopes are given by index.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Label {
    Decision { scope: usize },
    Body { scope: usize, alternative: usize, position: usize },
    Return(RuleId),
}

struct Builder<'a> {
    generator: &'a Generator<'a>,
    compiled: &'a Compiled,
    open_cells: &'a OpenCells<'a>,
    plan: &'a Plan,
    unit: usize,
    cfg: Cfg,
    scopes: Vec<Scope>,
    scope_ids: HashMap<Scope, usize>,
    blocks: HashMap<Label, BlockId>,
    pending: VecDeque<(Label, BlockId, State)>,
    /// For each rule, the sites that call it, each with the block where it goes on.
    callers: HashMap<RuleId, Vec<(usize, BlockId)>>,
    current: BlockId,
}

/// None if the graph would have more than `MAX_BLOCKS` blocks.
pub fn build(
    generator: &Generator,
    compiled: &Compiled,
    open_cells: &OpenCells,
    plan: &Plan,
    unit: usize,
) -> Option<Cfg> {
    let mut builder = Builder {
        generator,
        compiled,
        open_cells,
        plan,
        unit,
        cfg: Cfg::default(),
        scopes: Vec::new(),
        scope_ids: HashMap::new(),
        blocks: HashMap::new(),
        pending: VecDeque::new(),
        callers: HashMap::new(),
        current: BlockId(0),
    };
    builder.start();
    let mut returns = Vec::new();
    while let Some((label, block, state)) = builder.pending.pop_front() {
        if builder.cfg.blocks.len() > MAX_BLOCKS {
            return None;
        }
        builder.current = block;
        match label {
            Label::Decision { scope } => builder.decide(scope, &state),
            Label::Body { scope, alternative, position } => builder.body(scope, alternative, position, state),
            Label::Return(rule) => returns.push((rule, block, state)),
        }
    }
    // Only now are all callers known.
    for (rule, block, state) in returns {
        builder.current = block;
        builder.give_depth(rule, state.slots[0]);
        builder.return_from(rule, state.slots[0].value);
    }
    Some(builder.cfg)
}

impl Builder<'_> {
    fn start(&mut self) {
        self.new_block(Vec::new());
        let unit = &self.plan.units[self.unit];
        let arms =
            unit.remote_callees.iter().map(|&rule| (vec![unit.return_entry(rule)], self.receive(rule)));
        let arms: Vec<_> = arms.collect();
        if !arms.is_empty() {
            let target = self.new_block(Vec::new());
            self.switch(Test::Entry, arms, Some(Edge { target, arguments: Vec::new() }));
            self.current = target;
        }
        if unit.has_frames() {
            self.step(Operation::SaveExit, Vec::new(), &[]);
        }
        let level = self.value(Operation::Level(None), Vec::new(), TypeId::LEVEL);
        let mut arms: Vec<_> = unit
            .entries
            .iter()
            .enumerate()
            .map(|(index, &rule)| (vec![index], self.enter(rule, level)))
            .collect();
        let otherwise = arms.pop().map(|(_, edge)| edge);
        self.switch(Test::Entry, arms, otherwise);
    }

    /// The edge to a block that takes the value of a rule in another part, and returns from that rule.
    fn receive(&mut self, rule: RuleId) -> Edge {
        let target = self.new_block(Vec::new());
        let caller = std::mem::replace(&mut self.current, target);
        let value =
            self.step(Operation::Receive(rule), Vec::new(), &[self.generator.values.rule(rule)]).pop();
        let start = self.value(Operation::Offset, Vec::new(), TypeId::OFFSET);
        let slot = Slot { value, start, ends: None, measures: self.measures_of_call(rule) };
        self.jump(Label::Return(rule), &State { slots: vec![slot], level: None });
        self.current = caller;
        Edge { target, arguments: Vec::new() }
    }

    /// The edge to the start of a rule that returns through a frame, or from the function.
    fn enter(&mut self, rule: RuleId, level: Variable) -> Edge {
        let has_level = self.plan.rule(rule).takes_level;
        let next = Label::Return(rule);
        let scope = self.scope(Scope { rule, next, is_followed: false, levels: 0, has_level });
        self.edge(Label::Decision { scope }, &State { slots: Vec::new(), level: has_level.then_some(level) })
    }

    fn return_from(&mut self, rule: RuleId, value: Option<Variable>) {
        let unit = &self.plan.units[self.unit];
        if !unit.has_frames() {
            return self.exit(Exit::Finish(rule, value));
        }
        let frame = self.value(Operation::PopFrame, Vec::new(), TypeId::FRAME);
        let arguments: Vec<Variable> = value.into_iter().chain([frame]).collect();
        let callers = self.callers.remove(&rule).unwrap_or_default();
        let edge = |(site, target)| (vec![site], Edge { target, arguments: arguments.clone() });
        let mut arms: Vec<_> = callers.into_iter().map(edge).collect();
        let otherwise = if unit.entries.contains(&rule) {
            let result = value.map(|value| self.variable(self.cfg.types[value.0]));
            let target = self.new_block(result.into_iter().collect());
            self.cfg.blocks[target.0].exit = Exit::Finish(rule, result);
            Some(Edge { target, arguments: value.into_iter().collect() })
        } else {
            arms.pop().map(|(_, edge)| edge)
        };
        self.switch(Test::Site(frame), arms, otherwise);
    }

    /// Chooses an alternative. On a token that fits none, it takes one that can be empty: the token
    /// then fails wherever something must be matched, and no test of FOLLOW is needed here.
    fn decide(&mut self, scope: usize, state: &State) {
        let rule = self.scopes[scope].rule;
        if self.compiled.scheme.role(rule).kind == RoleKind::Written {
            self.step(Operation::Open(rule), Vec::new(), &[]);
        }
        let (alternatives, row) =
            (self.compiled.scheme.grammar.alternatives(rule), self.compiled.table.row(rule));
        let mut choices = BTreeMap::<usize, Vec<usize>>::new();
        let is_deep = row.values().any(|decision| matches!(decision, Decision::Peek(_)));
        let level = self.compiled.open.row(rule).map(|_| self.level(self.scopes[scope], state));
        let is_chosen_by_code = is_deep || level.is_some();
        if is_chosen_by_code {
            choices.extend((0..alternatives.len()).map(|alternative| (alternative, vec![alternative])));
        } else {
            for (terminal, decision) in row {
                if let Decision::Predict(alternative) = decision {
                    choices.entry(*alternative).or_default().push(terminal.index());
                }
            }
        }
        let fallback =
            if alternatives.len() == 1 { Some(0) } else { self.empty_alternative(rule).filter(|_| !is_deep) };
        if let Some(fallback) = fallback {
            choices.remove(&fallback);
        }
        let mut edge = |alternative| self.edge(Label::Body { scope, alternative, position: 0 }, state);
        let arms = choices.into_iter().map(|(alternative, values)| (values, edge(alternative))).collect();
        let otherwise = fallback.map(edge);
        self.switch(
            if is_chosen_by_code { Test::Alternative(rule, level) } else { Test::Kind },
            arms,
            otherwise,
        );
    }

    /// The weakest operator that the rule of `scope` may take.
    fn level(&mut self, scope: Scope, state: &State) -> Variable {
        let own = state.level.filter(|_| scope.has_level);
        own.unwrap_or_else(|| self.value(Operation::Level(Some(0)), Vec::new(), TypeId::LEVEL))
    }

    fn empty_alternative(&self, rule: RuleId) -> Option<usize> {
        let alternatives = self.compiled.scheme.grammar.alternatives(rule);
        alternatives.iter().position(|production| self.compiled.sets.nullable_word(&production.body))
    }

    /// Compiles a production from `start` on, until it ends or needs another block.
    fn body(&mut self, scope_id: usize, alternative: usize, start: usize, mut state: State) {
        let (scope, scheme) = (self.scopes[scope_id], &self.compiled.scheme);
        let production = ProductionId { rule: scope.rule, alternative };
        let body = &scheme.grammar.production(production).body;
        let after = |position| match position < body.len() {
            true => Label::Body { scope: scope_id, alternative, position },
            false => scope.next,
        };
        if let Some((position, compile::Step::Call { rule, .. })) = scheme.steps(&body[..start], 0).last()
            && self.open_cells.return_address(production, position, rule).is_some()
        {
            self.step(Operation::PopReturn, Vec::new(), &[]);
        }
        for (position, step) in scheme.steps(body, start) {
            let next = position + 1;
            let (rule, level) = match step {
                // One step in place of a branch for each soft keyword.
                compile::Step::Call { rule, .. }
                    if matches!(scheme.role(rule).kind, RoleKind::Name(_))
                        && !self.generator.model.spec.has_overlaps() =>
                {
                    self.terminal(ProductionId { rule, alternative: 0 }, 0, &mut state);
                    continue;
                }
                compile::Step::Call { rule, level } => (rule, level.unwrap_or(0)),
                compile::Step::Match(_) => {
                    self.terminal(production, position, &mut state);
                    if let Some((address, valid_set)) = self.open_cells.overlap_after(production, position) {
                        let own = self.level(scope, &state);
                        self.step(Operation::ChooseToken { address, valid_set }, vec![own], &[]);
                    }
                    continue;
                }
                compile::Step::MinPrecedence(level) => {
                    let Some(own) = state.level.filter(|_| scope.has_level) else { continue };
                    let onward = self.edge(after(next), &state);
                    let stop = self.empty_alternative(scope.rule).map(|alternative| {
                        self.edge(Label::Body { scope: scope_id, alternative, position: 0 }, &state)
                    });
                    return self.switch(Test::MinPrecedence(own, level), vec![(vec![1], onward)], stop);
                }
                compile::Step::CheckNonAssoc { tail, level } => {
                    let address = self
                        .compiled
                        .open
                        .row(tail)
                        .and(self.open_cells.addresses.step(production, position));
                    let own = address.map(|_| self.level(scope, &state));
                    self.step(Operation::CheckNonAssoc { tail, level, address }, Vec::from_iter(own), &[]);
                    continue;
                }
                compile::Step::Do(_) => unreachable!("a grammar with a `state` has no typed parser"),
                compile::Step::Test(id) => {
                    self.step(Operation::Test(id), Vec::new(), &[]);
                    continue;
                }
                compile::Step::Act(id) => {
                    self.reduce(scheme.action(id), &mut state);
                    continue;
                }
            };
            if let Some(address) = self.open_cells.return_address(production, position, rule) {
                let own = self.level(scope, &state);
                self.step(Operation::PushReturn(address), vec![own], &[]);
            }
            let is_followed = scope.is_followed || self.compiled.has_more_to_match(&body[next..]);
            if scheme.role(rule).kind == RoleKind::Written {
                return self.call(scope, rule, level, is_followed, after(next), state);
            }
            let has_level = scope.has_level && next == body.len();
            let helper = self.scope(Scope { rule, next: after(next), is_followed, has_level, ..scope });
            return self.jump(Label::Decision { scope: helper }, &state);
        }
        self.jump(scope.next, &state);
    }

    /// Matches one of the user's rules, and goes on at `next`.
    fn call(
        &mut self,
        caller: Scope,
        rule: RuleId,
        level: u16,
        is_followed: bool,
        next: Label,
        mut state: State,
    ) {
        let callee = self.plan.rule(rule);
        let nests = is_followed && callee.is_recursive;
        let levels = caller.levels + usize::from(nests);
        if nests {
            self.step(Operation::CheckDepth(levels), Vec::new(), &[]);
        }
        if callee.is_inlined {
            let scope = self.scope(Scope { rule, next, is_followed: false, levels, has_level: false });
            return self.jump(Label::Decision { scope }, &state);
        }
        let transfer = Exit::Transfer(rule, level);
        let level = self.value(Operation::Level(Some(level)), Vec::new(), TypeId::LEVEL);
        let start = self.value(Operation::Offset, Vec::new(), TypeId::OFFSET);
        state.slots.push(Slot { value: None, start, ends: None, measures: Measures::default() });
        let result = self.generator.result(rule);
        let value = if callee.unit == self.unit || self.plan.is_in_part(rule) {
            let site = self.cfg.sites.len();
            self.step(Operation::Save(site), Vec::new(), &[]);
            let exit = if callee.unit == self.unit { Exit::Jump(self.enter(rule, level)) } else { transfer };
            self.exit(exit);

            let saved = self.rename_all(&mut state);
            self.cfg.sites.push(Site { saved, levels });
            let value = (result != TypeId::UNIT).then(|| self.variable(result));
            let frame = self.variable(TypeId::FRAME);
            self.current = self.new_block(value.into_iter().chain([frame]).collect());
            self.callers.entry(rule).or_default().push((site, self.current));
            self.step(Operation::Restore(site), vec![frame], &[]);
            value
        } else {
            let inputs = callee.takes_level.then_some(level).into_iter().collect();
            self.step(Operation::Call { rule, levels }, inputs, &[result]).pop()
        };
        if let Some(slot) = state.slots.last_mut() {
            (slot.value, slot.measures) = (value, self.measures_of_call(rule));
        }
        self.jump(next, &state);
    }

    /// Matches the terminal at this place.
    fn terminal(&mut self, production: ProductionId, position: usize, state: &mut State) {
        let scheme = &self.compiled.scheme;
        let Symbol::Terminal(terminal) = scheme.grammar.production(production).body[position] else { return };
        let is_soft = matches!(scheme.role(production.rule).kind, RoleKind::Name(_))
            && !self.generator.model.spec.has_overlaps();
        let start = self.value(Operation::Offset, Vec::new(), TypeId::OFFSET);
        let before = self.value(Operation::LastEnd, Vec::new(), TypeId::OFFSET);
        let alternatives = self.compiled.scheme.grammar.alternatives(production.rule);
        let earlier = &alternatives[production.alternative].body[..position];
        // The decision has just tested it.
        let is_certain = !is_soft
            && alternatives.len() > 1
            && earlier.iter().all(|symbol| matches!(symbol, Symbol::Action(_)));
        let operation = Operation::Match {
            terminal,
            valid_set: self.compiled.valid_sets.after(production, position),
            is_certain,
            is_soft,
        };
        let matched = self.generator.values.matched(terminal);
        let payload = if matched == TypeId::TOKEN { matched } else { TypeId::UNIT };
        let outputs = self.step(operation, Vec::new(), &[TypeId::OFFSET, payload]);
        let value = match matched {
            TypeId::TEXT => Some(self.value(Operation::Text, vec![start, outputs[0]], TypeId::TEXT)),
            _ => outputs.get(1).copied(),
        };
        let value = match self.generator.is_lenient {
            true => Some(self.value(Operation::Present, Vec::from_iter(value), self.generator.held(matched))),
            false => value,
        };
        let measures = self.measures_of_token(outputs[0]);
        state.slots.push(Slot { value, start, ends: Some((outputs[0], before)), measures });
    }

    fn reduce(&mut self, Action { kind, delay }: Action, state: &mut State) {
        let Some(signature) = self.generator.values.action_signature(kind) else { return };
        let above = state.slots.split_off(state.slots.len() - delay);
        let inputs = state.slots.split_off(state.slots.len() - signature.slots.len());
        let start = match inputs.first().or(above.first()) {
            Some(first) => first.start,
            None => self.value(Operation::Offset, Vec::new(), TypeId::OFFSET),
        };
        let ends =
            if let ActionKind::Token(_) | ActionKind::AsName(_) = kind { inputs[0].ends } else { None };
        let taken = self.generator.inputs(kind, &signature);
        let mut values: Vec<Variable> = taken.iter().filter_map(|&slot| inputs[slot].value).collect();
        let code = ActionSite::of(kind).and_then(|site| self.generator.code.get(&site));
        let known_end = ends.map(|(end, _)| end).or(above.first().and_then(|slot| Some(slot.ends?.1)));
        let measures = self.measures_of_action(kind, state.slots.last(), &inputs, (start, known_end));
        if ActionSite::of(kind).is_some_and(|site| self.generator.needs_span(site)) {
            values.extend([start, self.end(known_end)]);
            for slot in self.generator.spanned_slots(kind).map(|slot| inputs[slot]) {
                values.extend([slot.start].into_iter().chain(slot.measures.end));
            }
        }
        let is_identity = matches!(signature.used[..], [only] if signature.slots[only] == signature.result);
        let value = match (kind, self.stacked_element(kind)) {
            _ if self.generator.is_lenient => {
                self.step(Operation::Reduce(kind), values, &[self.generator.held(signature.result)]).pop()
            }
            (ActionKind::OpenList(_), Some(element)) => {
                Some(self.value(Operation::ListStart(element), Vec::new(), TypeId::OFFSET))
            }
            (ActionKind::Append(_), Some(element)) => {
                self.step(Operation::Append(element), values.split_off(1), &[]);
                values.pop()
            }
            (ActionKind::CloseList(_), Some(element)) => {
                Some(self.value(Operation::Collect(element), values, signature.result))
            }
            _ if code.is_none() && (is_identity || signature.result == TypeId::UNIT) => values.pop(),
            _ => self.step(Operation::Reduce(kind), values, &[signature.result]).pop(),
        };
        state.slots.push(Slot { value, start, ends, measures });
        state.slots.extend(above);
    }

    /// The end of an action's symbols. Unless tokens have been matched since, it is that of the last one.
    fn end(&mut self, known: Option<Variable>) -> Variable {
        known.unwrap_or_else(|| self.value(Operation::LastEnd, Vec::new(), TypeId::OFFSET))
    }

    /// In a unit with frames, a list grows on the stack of its elements' type, so that no frame moves a `Vec`.
    fn stacked_element(&self, action: ActionKind) -> Option<TypeId> {
        let (ActionKind::OpenList(list) | ActionKind::Append(list) | ActionKind::CloseList(list)) = action
        else {
            return None;
        };
        self.generator.values.element(list).filter(|_| self.plan.units[self.unit].has_frames())
    }
}
