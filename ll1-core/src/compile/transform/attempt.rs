//! One attempt to factor one rule: a subset construction over what is left of its productions.
//!
//! A *state* is a new rule whose productions are such remainders. While several *branches* of a state
//! start with one token, one of three steps brings them closer to being one:
//!
//! - *merge*: if they have a common prefix, what follows it goes to another state;
//! - *inline*: if one starts with a rule, that rule's productions take its place;
//! - *delay*: if all start with the terminal behind different actions, the actions move past it. Those that
//!   only build lists and options can move past a rule too.
//!
//! A step concerns the conflicting tokens only; on any other, a branch stays as it was. Equal remainders give
//! the same state, which is how loops close. Where FOLLOWLAST of a rule meets FIRST of what
//! follows it, as in `("," X)* ","?`, the two get a state together.

use super::actions::{Actions, pending_actions};
use super::branches::{Branch, FirstConflict, NewProduction, independent_groups, replace};
use super::input::FactorInput;
use super::plan::{FactorFailure, Factored, NewRule, Plan, StateCause};
use super::states::States;
use crate::compile::{ActionKind, MAX_FACTORING_STEPS, RewriteFailure, RoleKind, Test};
use crate::rewrite::{common_prefix, split_off_prefix};
use crate::{Production, ProductionId, RuleId, Symbol, TerminalId, TerminalSet};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// How many tokens an action may have to wait for.
pub const MAX_DELAY: usize = 16;

/// Gives nothing if the plan leaves nothing to do.
pub(super) fn factor_rule(
    input: &FactorInput<'_>,
    rule: RuleId,
    plan: &Plan,
    actions: &mut Actions,
    steps: &mut usize,
) -> Result<Option<Factored>, Box<FactorFailure>> {
    let mut attempt = Attempt {
        input,
        plan,
        actions,
        steps,
        states: States::new(input),
        causes: Vec::new(),
        cause: StateCause::FirstFirst(TerminalId::END),
        tokens: TerminalSet::new(),
        has_preference: false,
        is_inner: false,
        inlined: BTreeSet::new(),
    };
    attempt.run(rule).map_err(|reason| {
        let Attempt { cause, has_preference, is_inner, inlined, .. } = attempt;
        Box::new(FactorFailure { cause, reason, has_preference, is_inner, inlined })
    })
}

/// What a branch starts with, past its actions.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Lead {
    Terminal,
    /// A rule or a state, and its height: the highest is inlined first, as it may start with the others.
    Rule(usize, RuleId),
    /// Part of an operator rule, which cannot be inlined.
    Operator,
}

struct Attempt<'a> {
    input: &'a FactorInput<'a>,
    plan: &'a Plan,
    actions: &'a mut Actions,
    steps: &'a mut usize,
    states: States<'a>,
    /// By state.
    causes: Vec<StateCause>,
    /// That of the state being resolved.
    cause: StateCause,
    tokens: TerminalSet,
    has_preference: bool,
    is_inner: bool,
    inlined: BTreeSet<RuleId>,
}

impl Attempt<'_> {
    fn run(&mut self, rule: RuleId) -> Result<Option<Factored>, RewriteFailure> {
        let mut written = self.input.scheme.grammar.alternatives(rule).to_vec();
        // Each operator ends in `Tail`, and that has to stay in `Tail`, which knows its level.
        let is_tail = self.input.scheme.role(rule).kind == RoleKind::Tail;
        if is_tail {
            for production in &mut written {
                production.body.pop();
            }
        }
        let branches = ranked(written.into_iter().zip(self.input.claims(rule)));
        let mut productions = self.resolve(branches, None)?;
        if self.tokens.is_empty() {
            return Ok(None);
        }
        let mut pending = self.states.used_by(&productions);
        let mut done = BTreeMap::new();
        while let Some(index) = pending.pop() {
            if done.contains_key(&index) {
                continue;
            }
            self.cause = self.causes[index].clone();
            let remainders = self.states.remainders(index).iter();
            let mut branches = ranked(remainders.map(|it| (it.clone(), self.states.first(&it.body).0)));
            // Only a FIRST/FOLLOW conflict gives a state a lone remainder. It starts with the rule in conflict.
            if let [lone] = branches.as_slice() {
                let inlined = self.inline_leading_rule(lone, &lone.tokens)?;
                branches = ranked(inlined.into_iter().map(|branch| (branch.production, branch.tokens)));
            }
            let productions = self.resolve(branches, Some(index))?;
            pending.extend(self.states.used_by(&productions));
            done.insert(index, NewRule { index, inputs: self.states.inputs(index), productions });
        }
        for new in productions.iter_mut().filter(|new| is_tail && !new.production.body.is_empty()) {
            new.production.body.push(Symbol::Rule(rule));
        }
        let (tokens, inlined) = (self.tokens.clone(), self.inlined.clone());
        Ok(Some(Factored { productions, states: done.into_values().collect(), tokens, inlined }))
    }

    /// Makes the branches of a state, or of the rule itself, into productions that one token tells apart.
    fn resolve(
        &mut self,
        unresolved: Vec<Branch>,
        state: Option<usize>,
    ) -> Result<Vec<NewProduction>, RewriteFailure> {
        let mut left = if state.is_none() { self.plan.left_alone.clone() } else { TerminalSet::new() };
        let mut unpaid = unresolved.len();
        let mut branches = Vec::new();
        for mut group in independent_groups(unresolved) {
            while let Some(mut conflict) = FirstConflict::next(&group, &left) {
                if state.is_none() {
                    self.cause = StateCause::FirstFirst(conflict.token);
                }
                self.spend(group.len() + std::mem::take(&mut unpaid))?;
                if self.narrow_to_one_gap(&mut group, &mut conflict) && self.step(&mut group, &conflict)? {
                    self.tokens.insert_all(&conflict.tokens);
                } else {
                    left.insert_all(&conflict.tokens);
                }
            }
            branches.append(&mut group);
        }
        branches.sort_by_key(|branch| branch.rank);
        let mut places = HashMap::new();
        let mut distinct: Vec<Branch> = Vec::new();
        for mut branch in branches {
            self.split_at_follow_conflict(&mut branch.production, state)?;
            let key = (branch.production.body.clone(), branch.production.preferred);
            let place = *places.entry(key).or_insert(distinct.len());
            match distinct.get_mut(place) {
                Some(equal)
                    if !branch.tokens.is_empty() && equal.tokens.intersection(&branch.tokens).is_empty() =>
                {
                    equal.tokens.insert_all(&branch.tokens);
                }
                _ => distinct.push(branch),
            }
        }
        let finish = |Branch { production, tokens, .. }| NewProduction {
            excluded_first: self.states.first(&production.body).0.without(&tokens),
            production,
        };
        Ok(distinct.into_iter().map(finish).collect())
    }

    /// Leaves out the branches that tests keep apart from the first two that do conflict. Tells whether there are two.
    fn narrow_to_one_gap(&self, branches: &mut [Branch], conflict: &mut FirstConflict) -> bool {
        if self.input.scheme.grammar.tests().is_empty() {
            return true;
        }
        let gaps_of = |&branch: &usize| self.states.gaps(&branches[branch].production.body, &conflict.tokens);
        let gaps: Vec<Vec<usize>> = conflict.conflicting.iter().map(gaps_of).collect();
        let is_shared = |gap: &&usize| gaps.iter().filter(|own| own.contains(gap)).count() > 1;
        let Some(shared) = gaps.iter().flatten().find(is_shared) else { return false };
        let mut is_kept = gaps.iter().map(|own| own.contains(shared));
        conflict.conflicting.retain(|_| is_kept.next() == Some(true));
        conflict.is_isolated &= conflict.conflicting.len() == gaps.len();
        for &branch in &conflict.conflicting {
            let body = &mut branches[branch].production.body;
            self.actions.test_first(body);
            // A branch has only tokens that pass its `&X` and `!X`, so before a terminal those tell nothing more.
            let pending = pending_actions(body);
            if let Some(Symbol::Terminal(_)) = body.get(pending) {
                let test_of = |symbol| self.input.scheme.grammar.test(symbol);
                let others =
                    body.drain(..pending).filter(|&it| test_of(it).and_then(Test::terminals).is_none());
                let others = Vec::from_iter(others);
                body.splice(..0, others);
            }
        }
        true
    }

    /// Takes one step on a conflict, or tells that it is for `#[prefer]` to decide.
    fn step(&mut self, branches: &mut Vec<Branch>, conflict: &FirstConflict) -> Result<bool, RewriteFailure> {
        let mut conflicting: Vec<Branch> =
            conflict.conflicting.iter().map(|&index| branches[index].clone()).collect();
        self.join_equal_helpers(&mut conflicting);
        self.is_inner = conflicting
            .iter()
            .all(|it| it.production.origins.first() == conflicting[0].production.origins.first());
        self.spend(conflicting.iter().map(|branch| size(&branch.production)).sum())?;
        let preferred = conflicting.iter().filter(|branch| branch.production.preferred).count();
        self.has_preference |= preferred > 0;
        let prefix = common_prefix(conflicting.iter().map(|branch| &branch.production));
        let shared_actions = pending_actions(prefix);
        let starts: Vec<_> =
            conflicting.iter().map(|branch| self.states.first(&branch.production.body)).collect();
        let is_whole = conflict.is_isolated
            && conflicting.iter().zip(&starts).all(|(branch, start)| branch.tokens == start.0);
        let nullable = starts.iter().position(|start| start.1);

        if shared_actions < prefix.len() && (is_whole || nullable.is_none()) {
            let rank = conflicting[0].rank;
            let mut remainders: Vec<Production> =
                conflicting.into_iter().map(|branch| branch.production).collect();
            let mut production = split_off_prefix(&mut remainders);
            production.body.push(self.state(remainders)?);
            let tokens =
                if is_whole { self.states.first(&production.body).0 } else { conflict.tokens.clone() };
            let mut merged = Some(Branch { production, tokens: tokens.clone(), rank });
            replace(branches, &conflict.conflicting, &tokens, |_| Ok(merged.take().into_iter().collect()))?;
            return Ok(true);
        }
        let leads: Vec<Lead> =
            conflicting.iter().map(|branch| self.lead(&branch.production.body, shared_actions)).collect();
        let highest = *leads.iter().max().expect("a conflict has alternatives");
        if preferred == 1 && (highest == Lead::Operator || self.is_deferring()) {
            return Ok(false);
        }
        match (highest, nullable) {
            (Lead::Operator, _) => return Err(RewriteFailure::Operators),
            (_, Some(branch)) => {
                let tokens = &conflicting[branch].tokens;
                replace(branches, &[conflict.conflicting[branch]], tokens, |branch| {
                    self.inline_leading_rule(branch, tokens)
                })?;
            }
            (Lead::Rule(_, rule), None)
                if leads.iter().all(|&lead| lead == highest)
                    && !self.has_own_tests(&conflicting, shared_actions)
                    && self.can_pass(rule, &conflicting, shared_actions) =>
            {
                self.delay(branches, conflict, shared_actions)?;
            }
            (Lead::Rule(_, rule), None) => {
                let chosen = conflict.conflicting.iter().zip(leads).filter(|&(_, lead)| lead == highest);
                let chosen: Vec<usize> = chosen.map(|(&index, _)| index).collect();
                // Copies of an operator rule cannot be merged once they are inlined, so they are merged first.
                if (2..conflict.conflicting.len()).contains(&chosen.len()) && self.has_operators(rule) {
                    let tokens = conflict.tokens.clone();
                    let among =
                        FirstConflict { conflicting: chosen, tokens, is_isolated: false, ..*conflict };
                    return self.step(branches, &among);
                }
                replace(branches, &chosen, &conflict.tokens, |branch| {
                    self.inline_leading_rule(branch, &conflict.tokens)
                })?;
            }
            (Lead::Terminal, None) if preferred == 0 && self.is_ambiguous(&conflicting) => {
                return Err(RewriteFailure::NoCommonPrefix);
            }
            (Lead::Terminal, None) if self.has_own_tests(&conflicting, shared_actions) => {
                return if preferred == 1 { Ok(false) } else { Err(RewriteFailure::Tests) };
            }
            (Lead::Terminal, None) => self.delay(branches, conflict, shared_actions)?,
        }
        Ok(true)
    }

    /// Makes the common prefix of conflicting alternatives reach over helpers that are equal but not the same.
    fn join_equal_helpers(&self, conflicting: &mut [Branch]) {
        let [first, others @ ..] = conflicting else { return };
        for (position, &symbol) in first.production.body.iter().enumerate() {
            let is_equal =
                |other: &Symbol| self.input.equal.symbol(*other) == self.input.equal.symbol(symbol);
            if !others.iter().all(|other| other.production.body.get(position).is_some_and(is_equal)) {
                return;
            }
            for other in &mut *others {
                other.production.body[position] = symbol;
            }
        }
    }

    /// Moves the actions that the alternatives do not share past the symbol that they all start with.
    fn delay(
        &mut self,
        branches: &mut [Branch],
        conflict: &FirstConflict,
        shared: usize,
    ) -> Result<(), RewriteFailure> {
        for &index in &conflict.conflicting {
            let body = &mut branches[index].production.body;
            let symbol = pending_actions(body);
            if self.actions.delay(&mut body[shared..=symbol]) > MAX_DELAY {
                return Err(RewriteFailure::ActionInTheWay);
            }
        }
        Ok(())
    }

    /// Whether a test is among the first actions that the branches do not share.
    fn has_own_tests(&self, conflicting: &[Branch], shared: usize) -> bool {
        let mut bodies = conflicting.iter().map(|branch| &branch.production.body);
        bodies.any(|body| {
            body[shared..pending_actions(body)].iter().any(|&symbol| self.actions.is_test(symbol))
        })
    }

    /// Whether the branches' first actions may move past a whole rule. In `X* a | X b` they only open a list, so
    /// nobody can tell that the actions of `X` now run before them.
    fn can_pass(&self, rule: RuleId, conflicting: &[Branch], shared: usize) -> bool {
        let is_user_rule =
            self.input.scheme.roles.get(rule.index()).is_some_and(|it| it.kind == RoleKind::Written);
        self.is_name(rule)
            || is_user_rule
                && conflicting.iter().all(|Branch { production: Production { body, .. }, .. }| {
                    body[shared..pending_actions(body)].iter().all(|&symbol| self.actions.is_unseen(symbol))
                })
    }

    /// Whether a rule is the helper for a token with soft keywords. Actions move past it as past a terminal.
    fn is_name(&self, rule: RuleId) -> bool {
        self.input.scheme.roles.get(rule.index()).is_some_and(|role| matches!(role.kind, RoleKind::Name(_)))
    }

    /// Whether a rule is one of the user's that has operators.
    fn has_operators(&self, rule: RuleId) -> bool {
        let scheme = self.input.scheme;
        let is_operand = |callee| scheme.role(callee).kind == RoleKind::Operand;
        scheme.roles.get(rule.index()).is_some_and(|role| role.kind == RoleKind::Written)
            && scheme.grammar.alternatives(rule).iter().flat_map(Production::rules).any(is_operand)
    }

    /// Whether two alternatives are equal but for actions and nullable symbols, and hold a rule: `a B c? | a B`.
    /// They share a sentence, so inlining `B` would only meet a limit.
    fn is_ambiguous(&self, conflicting: &[Branch]) -> bool {
        let mut seen = HashSet::new();
        conflicting.iter().any(|branch| {
            let required = branch.production.symbols().filter(|&symbol| !self.states.first(&[symbol]).1);
            !seen.insert(required.map(|symbol| self.input.equal.symbol(symbol)).collect::<Vec<_>>())
                && branch.production.rules().next().is_some()
        })
    }

    fn lead(&self, body: &[Symbol], shared_actions: usize) -> Lead {
        let pending = pending_actions(body);
        for (position, action) in
            body[..pending].iter().filter_map(|&symbol| self.actions.get(symbol)).enumerate()
        {
            match action.kind {
                ActionKind::MinPrecedence(_) if position < shared_actions => {}
                ActionKind::Test(_) | ActionKind::Do(_) => {}
                kind if kind.inputs().is_none() => return Lead::Operator,
                _ => {}
            }
        }
        let Symbol::Rule(rule) = body[pending] else { return Lead::Terminal };
        let rule = self.input.equal.representative(rule);
        match self.input.heights.get(rule.index()) {
            None => Lead::Rule(usize::MAX, rule),
            Some(&height) if self.input.scheme.role(rule).kind != RoleKind::Tail => Lead::Rule(height, rule),
            Some(_) => Lead::Operator,
        }
    }

    /// The branch with each production in place of its first rule, as far as they start with `tokens`.
    fn inline_leading_rule(
        &mut self,
        branch: &Branch,
        tokens: &TerminalSet,
    ) -> Result<Vec<Branch>, RewriteFailure> {
        let outer = &branch.production;
        let position = pending_actions(&outer.body);
        let (Lead::Rule(..), Symbol::Rule(rule)) = (self.lead(&outer.body, position), outer.body[position])
        else {
            return Err(RewriteFailure::Operators);
        };
        let productions = match self.states.index(rule) {
            Some(state) => self.states.remainders(state).to_vec(),
            None => {
                if !self.is_name(rule) {
                    self.inlined.insert(rule);
                }
                self.input.scheme.grammar.alternatives(rule).to_vec()
            }
        };
        let has_preferences = productions.iter().any(|production| production.preferred);
        let mut branches = Vec::new();
        for (alternative, inner) in productions.iter().enumerate() {
            let mut production = outer.substitute(position, inner);
            // In `S -> #[prefer] A; A -> #[prefer] x | x y`, the inner attribute is the one that tells the copies apart.
            production.preferred = if has_preferences { inner.preferred } else { outer.preferred };
            let (first, nullable) = self.states.first(&production.body);
            let tokens = self
                .input
                .scheme
                .without_excluded(ProductionId { rule, alternative }, first.intersection(tokens));
            // One that its tests rule out stays too, since recovery may have no other way to end the rule.
            if nullable || first.is_empty() || !tokens.is_empty() {
                self.spend(size(&production))?;
                self.actions.open_lists_late(&mut production.body, &self.input.scheme.roles);
                branches.push(Branch { production, tokens, rank: branch.rank });
            }
        }
        Ok(branches)
    }

    /// Moves the first rule that has a FIRST/FOLLOW conflict into a state, together with all that follows it.
    fn split_at_follow_conflict(
        &mut self,
        production: &mut Production,
        state: Option<usize>,
    ) -> Result<(), RewriteFailure> {
        for (position, symbol) in production.body.iter().enumerate() {
            let Symbol::Rule(rule) = *symbol else { continue };
            let Some(follow_last) = self.input.follow_last.get(rule.index()).filter(|set| !set.is_empty())
            else {
                continue;
            };
            let next = self.states.first(&production.body[position + 1..]).0;
            let tokens = follow_last.intersection(&next).without(&self.plan.follow_conflicts_left);
            if tokens.is_empty() {
                continue;
            }
            self.tokens.insert_all(&tokens);
            let outer = self.cause.clone();
            if state.is_none() || matches!(outer, StateCause::FirstFirst(_)) {
                self.cause = StateCause::FirstFollow(tokens);
            }
            let body = production.body.split_off(position);
            let remainder = Production { origins: production.origins.clone(), ..Production::new(body) };
            production.body.push(self.state(vec![remainder])?);
            self.cause = outer;
            break;
        }
        Ok(())
    }

    /// The state with these remainders, for the cause in hand.
    fn state(&mut self, remainders: Vec<Production>) -> Result<Symbol, RewriteFailure> {
        self.spend(remainders.iter().map(size).sum())?;
        let state = self.states.find_or_add(remainders, self.is_deferring(), self.actions)?;
        self.causes.resize(self.states.len(), self.cause.clone());
        Ok(state)
    }

    fn is_deferring(&self) -> bool {
        matches!(self.cause, StateCause::FirstFirst(token) if self.plan.deferring.contains(token))
    }

    fn spend(&mut self, steps: usize) -> Result<(), RewriteFailure> {
        let left = self.steps.checked_sub(steps);
        *self.steps = left.unwrap_or(0);
        left.map(drop).ok_or(RewriteFailure::TooLarge { limit: MAX_FACTORING_STEPS })
    }
}

fn ranked(productions: impl Iterator<Item = (Production, TerminalSet)>) -> Vec<Branch> {
    productions.enumerate().map(|(rank, (production, tokens))| Branch { production, tokens, rank }).collect()
}

/// What it costs to copy a production.
fn size(production: &Production) -> usize {
    1 + production.body.len() + production.origins.len()
}
