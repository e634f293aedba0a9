//! A translation scheme: plain BNF with actions as symbols inside the productions.
//!
//! Think of a stack of *slots*. A terminal pushes one. An action replaces some slots by one. A rule of
//! the user's pushes exactly one, and touches none that were there before. Since an action comes after
//! what it consumes, a rewrite that keeps the order of the symbols keeps every value and tree.
//!
//! A helper rule may work on slots that its caller pushed. Among helpers, a cycle consists of last
//! symbols only, and leaves the stack as high as it found it: so helpers can always be compiled to loops.
//!
//! A rewrite may leave a production that could start with a token, and give that token to a copy which it
//! has factored: `Scheme::row` tells which production a token takes. Any rule may use another's helpers.
//!
//! An operator rule `E` is lowered to this, whose conflicts are the real ones:
//!
//! ```text
//! E       -> Operand Tail
//! Operand -> atom {alternative} | "-" {Level} Operand {alternative}
//! Tail    -> {MinPrecedence} "+" {Level} Operand {alternative} Tail
//!          | {MinPrecedence} "<" {Level} Operand {alternative} {CheckNonAssoc} Tail
//!          | {MinPrecedence} "!" {alternative} Tail
//!          | ε
//! ```
//!
//! The parsers read `{Level} Operand` as `E` at that level, and every other `E` at level 0. `Tail` runs
//! at the level of its `E`. A rewrite never splits that pair, changes `E`, or substitutes for `Tail`.
//! It may put `Operand Tail` in place of an `E` at level 0, and then substitute for that `Operand`: so a
//! `Tail` that stands in any rule but `E` and itself runs at level 0. Each production of `Tail` but ε keeps
//! its `MinPrecedence` first and `Tail` last; what lies between may move into a `Suffix`.

use super::{AlternativeId, Effect, ItemId};
use crate::analysis::predictive::{Row, row_of};
use crate::analysis::token_test::Gap;
use crate::{ActionId, Grammar, Production, ProductionId, RuleId, Sets, Symbol, TerminalId, TerminalSet};
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// A lowered grammar. Terminals and the user's rules keep their ids from the `Spec`; helpers come after.
#[derive(Clone, Debug)]
pub struct Scheme {
    /// The productions.
    pub grammar: Grammar,
    /// By `ActionId`. Equal actions share an id.
    pub actions: Vec<Action>,
    /// By `RuleId`.
    pub roles: Vec<Role>,
    /// Where `#[rewrite]` needs it, items that build the same value share their actions, so that they can
    /// be factored out. Each pair is such an item, and the one whose actions it has. They are sorted.
    pub shared_items: Vec<(ItemId, ItemId)>,
    /// First tokens that a production has given to a factored copy of it. It is not taken on these.
    pub excluded_first: BTreeMap<ProductionId, TerminalSet>,
}

impl Scheme {
    /// The action with this id.
    pub fn action(&self, id: ActionId) -> Action {
        self.actions[id.index()]
    }

    /// The role of this rule.
    pub fn role(&self, rule: RuleId) -> Role {
        self.roles[rule.index()]
    }

    /// The tokens among these on which a production may be taken.
    pub fn without_excluded(&self, id: ProductionId, tokens: TerminalSet) -> TerminalSet {
        match self.excluded_first.get(&id) {
            Some(excluded) => tokens.without(excluded),
            None => tokens,
        }
    }

    /// For each production of a rule, the next tokens on which it may be taken.
    pub fn predict_sets<'a>(
        &'a self,
        sets: &'a Sets,
        rule: RuleId,
    ) -> impl Iterator<Item = TerminalSet> + 'a {
        self.grammar.alternatives(rule).iter().enumerate().map(move |(alternative, production)| {
            self.without_excluded(
                ProductionId { rule, alternative },
                sets.predict_set(rule, &production.body),
            )
        })
    }

    /// The same after one gap.
    pub fn predict_sets_after(&self, gap: Gap, sets: &Sets, rule: RuleId) -> Vec<TerminalSet> {
        let predict_set = |(alternative, production): (usize, &Production)| {
            let tokens = sets.predict_set_after(gap, rule, &production.body);
            self.without_excluded(ProductionId { rule, alternative }, tokens)
        };
        self.grammar.alternatives(rule).iter().enumerate().map(predict_set).collect()
    }

    /// The filled cells of one rule after one gap.
    pub fn row_after(&self, gap: Gap, sets: &Sets, rule: RuleId) -> Row {
        row_of(self.predict_sets_after(gap, sets, rule).into_iter())
    }

    /// The filled cells of one rule, before `#[prefer]`. The textbook's table of `grammar` would have more.
    pub fn row(&self, sets: &Sets, rule: RuleId) -> Row {
        row_of(self.predict_sets(sets, rule))
    }

    /// The item whose actions this one has.
    pub fn representative(&self, item: ItemId) -> ItemId {
        let found = self.shared_items.binary_search_by_key(&item, |&(item, _)| item);
        found.map_or(item, |index| self.shared_items[index].1)
    }

    /// What the parsers do for a body, from the symbol at `start` on. Each step comes with its last symbol's index.
    pub fn steps<'a>(&'a self, body: &'a [Symbol], start: usize) -> impl Iterator<Item = (usize, Step)> + 'a {
        let mut symbols = body.iter().copied().enumerate().skip(start);
        std::iter::from_fn(move || {
            let (position, symbol) = symbols.next()?;
            let step = match symbol {
                Symbol::Terminal(terminal) => Step::Match(terminal),
                Symbol::Rule(rule) => Step::Call { rule, level: None },
                Symbol::Action(id) => match self.action(id).kind {
                    ActionKind::Level { rule, level } => {
                        let (operand, _) = symbols.next()?;
                        return Some((operand, Step::Call { rule, level: Some(level) }));
                    }
                    ActionKind::MinPrecedence(level) => Step::MinPrecedence(level),
                    ActionKind::CheckNonAssoc { tail, level } => Step::CheckNonAssoc { tail, level },
                    ActionKind::Test(_) => Step::Test(id),
                    ActionKind::Do(effect) => Step::Do(effect),
                    _ => Step::Act(id),
                },
            };
            Some((position, step))
        })
    }

    /// The actions that a parser can run. Among the others are those of items that an equal one stands for.
    pub fn actions_in_use(&self) -> BTreeSet<ActionId> {
        let (reachable, mut actions) = (self.grammar.reachable(), BTreeSet::new());
        for (_, production) in self.grammar.productions().filter(|(id, _)| reachable[id.rule.index()]) {
            for &symbol in &production.body {
                if let Symbol::Action(id) = symbol {
                    actions.insert(id);
                }
            }
        }
        actions
    }

    /// The actions of a production, and of the suffixes that factoring took out of it.
    pub fn own_actions(&self, id: ProductionId) -> Vec<ActionKind> {
        let (mut actions, mut seen, mut pending) =
            (Vec::new(), HashSet::new(), vec![self.grammar.production(id)]);
        while let Some(production) = pending.pop() {
            for &symbol in &production.body {
                match symbol {
                    Symbol::Action(action) => actions.push(self.action(action).kind),
                    Symbol::Rule(rule) if self.role(rule).kind == RoleKind::Suffix && seen.insert(rule) => {
                        pending.extend(self.grammar.alternatives(rule));
                    }
                    _ => {}
                }
            }
        }
        actions
    }
}

/// One thing that a parser does for a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Takes a token.
    Match(TerminalId),
    /// Matches a rule. `{Level} Operand` is one call of the operator rule, at that level.
    Call {
        /// The rule.
        rule: RuleId,
        /// The weakest operator that it may take.
        level: Option<u16>,
    },
    /// As [`ActionKind::MinPrecedence`].
    MinPrecedence(u16),
    /// As [`ActionKind::CheckNonAssoc`].
    CheckNonAssoc {
        /// The `Tail` of the operator rule.
        tail: RuleId,
        /// The level of the operator just matched.
        level: u16,
    },
    /// Fails unless the next token passes this one of the grammar's tests.
    Test(ActionId),
    /// Changes the user's state, and reads the next token again.
    Do(Effect),
    /// Runs an action on the slots.
    Act(ActionId),
}

/// Why a rule is in a scheme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Role {
    /// The user's rule that it is, or that it helps.
    pub owner: RuleId,
    /// What it does there.
    pub kind: RoleKind,
    /// How many of its caller's slots it replaces by its one result.
    pub inputs: usize,
}

/// What a rule does for its owner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RoleKind {
    /// The user wrote it.
    Written,
    /// It matches all or part of a group, an option or a list.
    Item(ItemId),
    /// It matches this token or one of its soft keywords. All rules share it, and the first of them owns it.
    Name(TerminalId),
    /// `Operand` of an operator rule.
    Operand,
    /// `Tail` of an operator rule.
    Tail,
    /// What is left of some alternatives after their common prefix.
    Suffix,
    /// It grows a finished left corner, in place of left recursion.
    LeftRecursionTail,
}

/// One step on the stack of slots, or an action for operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Action {
    /// What it does.
    pub kind: ActionKind,
    /// How many slots at the top it leaves alone: a rewrite moved it past that many symbols.
    ///
    /// Only those of options and lists, which run no code of the user's and make no node, move past more than terminals:
    /// in `X {OpenList, delay 1} {Append}` the list is opened under its first element, and starts there.
    pub delay: usize,
}

/// What an action does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ActionKind {
    /// Turns a terminal that `has_action` into its value.
    Token(TerminalId),
    /// Turns a soft keyword into this token, as if that had been matched.
    AsName(TerminalId),
    /// Ends an alternative, of a rule or of a group. It takes one slot for each item.
    Alternative {
        /// Which one.
        id: AlternativeId,
        /// How many items it has, less its tests.
        items: usize,
        /// Its rule; none in a group. Only the alternatives of rules make nodes in the tree.
        rule: Option<RuleId>,
    },
    /// Wraps the value of an option that is there.
    Present(ItemId),
    /// Pushes the value of an option that is not there.
    Absent(ItemId),
    /// Pushes an open list.
    OpenList(ItemId),
    /// Takes an open list and an element, and gives the longer list.
    Append(ItemId),
    /// Takes an open list and a separator, and gives the list.
    Separate(ItemId),
    /// Turns an open list into the value of the item.
    CloseList(ItemId),
    /// With the `Operand` after it: the operator rule, taking only operators of this level or above.
    Level {
        /// The operator rule.
        rule: RuleId,
        /// The rank of a precedence, from 1.
        level: u16,
    },
    /// Starts each production of `Tail` but ε. If `Tail` runs above this level, it takes ε instead.
    MinPrecedence(u16),
    /// Fails if `tail` would now take a non-associative operator of this level.
    CheckNonAssoc {
        /// The `Tail` of the operator rule.
        tail: RuleId,
        /// The level of the operator just matched.
        level: u16,
    },
    /// Tests the next token, as the grammar's test of this number says. No rewrite moves it past a token.
    Test(usize),
    /// Changes the user's state. No rewrite moves it past a token or a test.
    Do(Effect),
}

impl ActionKind {
    /// How many slots it replaces by one. Tests, `do` and those for operators leave the stack alone.
    pub fn inputs(self) -> Option<usize> {
        match self {
            Self::Absent(_) | Self::OpenList(_) => Some(0),
            Self::Token(_) | Self::AsName(_) | Self::Present(_) | Self::CloseList(_) => Some(1),
            Self::Append(_) | Self::Separate(_) => Some(2),
            Self::Alternative { items, .. } => Some(items),
            Self::Level { .. }
            | Self::MinPrecedence(_)
            | Self::CheckNonAssoc { .. }
            | Self::Test(_)
            | Self::Do(_) => None,
        }
    }
}
