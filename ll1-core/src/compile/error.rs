//! Why a grammar does not compile, as data in terms of the scheme as written.

use super::{AlternativeId, ItemId, Lowered, OperatorFault, Scheme, TableTooLarge};
use crate::{ProductionId, RuleId, Sets, TerminalSet};

/// Every independent reason why a `Spec` does not compile.
#[derive(Clone, Debug)]
pub struct CompileError {
    /// The scheme before any rewrite. Every `RuleId` and `ProductionId` in `problems` is one of its.
    pub lowered: Lowered,
    /// The sets of that scheme. FIRST and FOLLOW are empty if it has too many terminals or rules.
    pub sets: Sets,
    /// The scheme after `#[rewrite]` and its sets, if the rewrite ran to its end.
    pub rewritten: Option<Box<(Scheme, Sets)>>,
    /// At least one. What another problem causes is left out, as are rules that nothing reaches.
    pub problems: Vec<Problem>,
}

/// One reason.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Problem {
    /// An attribute such as `#[left(1)]` cannot be obeyed.
    Operator {
        /// The user's rule.
        rule: RuleId,
        /// The alternative at fault; the first operator if the fault is the whole rule's.
        alternative: AlternativeId,
        /// What is wrong.
        fault: OperatorFault,
    },
    /// These rules of the user's need each other, or the one needs itself, in every alternative.
    Unproductive {
        /// In order. Rules that merely use them are left out.
        rules: Vec<RuleId>,
    },
    /// What an option or a list holds can be empty, so nothing tells how often it is there.
    EmptyBody {
        /// The user's rule.
        rule: RuleId,
        /// The option or list.
        item: ItemId,
    },
    /// A loop or a recursion can go round on `EOF` alone, which takes no input.
    EndCycle {
        /// The user's rule.
        rule: RuleId,
    },
    /// These rules can start with each other, or the one with itself.
    LeftRecursion {
        /// In order, helpers included; the first is one of the user's.
        rules: Vec<RuleId>,
        /// A production on the cycle that is marked `#[prefer]`: obeying it would loop.
        preferred: Option<ProductionId>,
        /// Why `#[rewrite]` did not help, if it was asked to.
        rewrite_failure: Option<RewriteFailure>,
    },
    /// Several productions of one rule fit, as far ahead as its owner may look.
    Conflict {
        /// The rule, which may be a helper.
        rule: RuleId,
        /// The conflicting alternatives, counted from 0, in order: two or more.
        alternatives: Vec<usize>,
        /// Every next token on which exactly these conflict.
        terminals: TerminalSet,
        /// Why `#[rewrite]` did not help, if it was asked to.
        rewrite_failure: Option<RewriteFailure>,
    },
    /// A conflict that shows only in the rewritten grammar. Nearly always left recursion has hidden it, as in
    /// `E -> E "+" E | NUM`.
    AfterRewrite {
        /// The user's rule.
        rule: RuleId,
        /// For each conflicting alternative, the productions that it goes on with; none if it ends the rule.
        sides: Vec<Vec<ProductionId>>,
        /// The next tokens that fit every side.
        terminals: TerminalSet,
    },
    /// `#[prefer]` takes every token from a production.
    NeverTaken {
        /// The loser.
        production: ProductionId,
        /// The marked productions that win.
        winners: Vec<ProductionId>,
    },
    /// `#[lookahead(k)]` asks for more than a limit allows.
    LookaheadLimit {
        /// The user's rule.
        rule: RuleId,
        /// Which limit, as a sentence with no full stop.
        message: String,
    },
    /// The grammar passes a limit of size.
    TooLarge {
        /// The user's rule that passes it; the start if it is the whole grammar that does.
        rule: RuleId,
        /// Which limit.
        cause: TableTooLarge,
    },
}

/// Why `#[rewrite]` left a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum RewriteFailure {
    /// Nothing is left to factor out: the alternatives match the same text, or one ends where the other goes on
    /// with a token that may also follow.
    NoCommonPrefix,
    /// The alternatives stay alike through nesting or repetition, so factoring would never end.
    Endless,
    /// A list or a node would have to be built, or an action run, before it is known which alternative it belongs to.
    ActionInTheWay,
    /// Operators of different precedence start alike, or left recursion runs through an operator rule
    /// that has no `#[lookahead(any)]`.
    Operators,
    /// The alternatives test the gap before one token in different ways, and some gap passes both.
    Tests,
    /// A rule derives itself and nothing more, so a text has endless trees.
    Cycle,
    /// The recursion stands behind something that can be empty.
    BehindEmpty,
    /// A group, option or list would have to be copied into itself. It needs a rule of its own.
    InsideItself,
    /// The grammar would grow past a limit.
    TooLarge {
        /// How many symbols a rewrite may add.
        limit: usize,
    },
}
