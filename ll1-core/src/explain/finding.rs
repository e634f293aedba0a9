//! What is known about one cause of a compile error, as data. Ids are those of the scheme as written.

use super::Place;
use crate::compile::{Problem, Spec};
use crate::{ProductionId, RuleId, TerminalId, TerminalSet};
use std::ops::Range;

/// One cause, with the facts that its report is made of.
#[derive(Clone, Debug)]
pub struct Finding {
    /// The problems that it stands for, the main one first.
    pub problems: Vec<Problem>,
    /// The user's rule.
    pub rule: RuleId,
    /// What sort of cause it is.
    pub kind: FindingKind,
    /// The choice that the next token cannot settle, if there is one.
    pub choice: Option<Choice>,
    /// For left recursion: each symbol by which a rule starts with the next, and the last with the first.
    pub cycle: Vec<Occurrence>,
    /// An input that has two trees because of `choice`, if one was found.
    pub ambiguity: Option<Ambiguity>,
    /// Those that lose no sentence come first, the cheapest to run first.
    pub fixes: Vec<Fix>,
    /// How far the search for all this went.
    pub effort: Effort,
}

/// How far the search for examples and fixes went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// Everything was tried.
    Full,
    /// The grammar is too large to try every fix.
    OutOfBudget,
    /// There are so many findings that this one is only counted in a summary.
    Brief,
}

/// The sorts of cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FindingKind {
    /// Alternatives start with the same symbols.
    CommonPrefix,
    /// Alternatives start with different symbols that can start with the same token.
    HiddenPrefix,
    /// A token can both start a part that may be absent, and follow it.
    OptionalPart,
    /// An optional ending can belong to an inner or to an outer construct.
    DanglingElse,
    /// A separator can lead to another element, or be the last of its list.
    TrailingSeparator,
    /// Several alternatives can be empty.
    TwoEmpty,
    /// None of the above but `HiddenPrefix` or `OptionalPart`, and this many tokens would decide.
    NeedsTokens(usize),
    /// A rule can start with itself.
    LeftRecursion,
    /// Operators have no precedence.
    Operators,
    /// What an option or a list holds can be empty.
    EmptyBody,
    /// `#[prefer]` leaves an alternative no token.
    NeverTaken,
    /// A rule derives nothing.
    Unproductive,
    /// An operator's attribute cannot be obeyed.
    OperatorAttribute,
    /// `#[lookahead(k)]` asks for more than a limit allows.
    LookaheadLimit,
    /// The grammar passes a limit of size.
    TooLarge,
}

/// A symbol in a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Occurrence {
    /// The production.
    pub production: ProductionId,
    /// The index in its body, where actions count too.
    pub position: usize,
}

/// Productions of one rule that all fit one next token.
#[derive(Clone, Debug)]
pub struct Choice {
    /// The next token.
    pub token: TerminalId,
    /// `token`, and the other tokens that fit the same alternatives in the same way.
    pub tokens: TerminalSet,
    /// The two or more productions that fit.
    pub alternatives: Vec<ConflictingAlternative>,
    /// How the token comes to follow the rule, if an alternative needs that.
    pub follow: Option<FollowPath>,
    /// None if the shortest is too long to show, or was not looked for.
    pub example: Option<Example>,
}

/// One of the conflicting productions.
#[derive(Clone, Debug)]
pub struct ConflictingAlternative {
    /// The production.
    pub production: ProductionId,
    /// Whether it fits by matching nothing, so that the token is one that follows.
    pub matches_nothing: bool,
    /// Otherwise, how it starts with the token: a symbol of its own, a symbol of that one's rule, and so
    /// on down to the token.
    pub path_to_token: Vec<Occurrence>,
}

/// How a token comes to follow a rule.
#[derive(Clone, Debug)]
pub struct FollowPath {
    /// A use of the rule, then a use of the rule that it ends, and so on. The token comes after the last.
    pub uses: Vec<Occurrence>,
    /// From a later symbol of that last production down to the token. Empty for the end of input.
    pub path_to_token: Vec<Occurrence>,
}

/// Sentences that are the same up to a choice.
#[derive(Clone, Debug)]
pub struct Example {
    /// The entry point that they are sentences of.
    pub entry: RuleId,
    /// The shortest input that leads to the choice, with its token next.
    pub prefix: Vec<TerminalId>,
    /// The rest of a sentence for each of the first alternatives. Each starts with the token.
    pub completions: Vec<Vec<TerminalId>>,
}

/// A whole input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sentence {
    /// The entry point that it is a sentence of.
    pub entry: RuleId,
    /// Its tokens.
    pub tokens: Vec<TerminalId>,
}

/// A sentence with two trees.
#[derive(Clone, Debug)]
pub struct Ambiguity {
    /// The sentence.
    pub sentence: Sentence,
    /// After how many of its tokens the trees part.
    pub position: usize,
    /// The gaps between its tokens that must be other than spaces, by the index of the token after.
    pub gaps: std::collections::BTreeMap<usize, crate::compile::Gap>,
    /// For each tree, the outermost nodes that the other lacks, in order. None if they cannot be told apart.
    pub groupings: Option<[Vec<Group>; 2]>,
}

/// A node of a tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    /// The indices of its tokens in the sentence.
    pub tokens: Range<usize>,
    /// The rule, alternative, option or list that it is a match of.
    pub place: Place,
}

/// A change that was compiled: it removes the cause, and adds no problem.
#[derive(Clone, Debug)]
pub struct Fix {
    /// The grammar after it. Terminals and rules keep their ids, and new rules come last.
    pub spec: Spec,
    /// What was done, in order.
    pub edits: Vec<EditKind>,
    /// The rules whose alternatives changed, and the new ones.
    pub changed: Vec<RuleId>,
    /// The rules that nothing reaches any more.
    pub unused: Vec<RuleId>,
    /// What it does to the language.
    pub loss: Loss,
    /// The parts of `spec` that it leaves no input for.
    pub dead: Vec<DeadPart>,
}

/// One step of a fix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EditKind {
    /// Alternatives share their common prefix, or their one way to be empty.
    Factor,
    /// An optional part is merged with what follows it.
    Merge,
    /// Left recursion becomes repetition.
    Repeat,
    /// An option or a list gets a body that cannot be empty.
    NonEmptyBody,
    /// Left recursion comes out from behind what can be empty, and no rule derives just itself.
    ExposeRecursion,
    /// A list is written with `**` or `++`.
    SeparatedList,
    /// Operators move into the rule of their operands, each as an alternative.
    InlineOperators,
    /// Operators get attributes.
    MarkOperators,
    /// Operators get a rule for each level.
    LayerOperators,
    /// `#[prefer]` is added.
    Prefer,
    /// `#[prefer]` is removed.
    Unprefer,
    /// `#[rewrite]` is added to this rule; in the textbook notation, to all.
    Rewrite(RuleId),
    /// `#[lookahead(k)]` is added to this rule; in the textbook notation, to all.
    Lookahead(RuleId, usize),
    /// `#![general]` is added, in place of every `#[lookahead(k)]`.
    General,
}

/// What a fix does to the sentences that the parser takes. A conflict that is left counts as taking all of its
/// alternatives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Loss {
    /// It is proved to keep them all.
    None,
    /// No lost sentence was found, and no proof that there is none.
    Unknown,
    /// It loses this one, and none that is shorter was found.
    Sentence(Sentence),
}

/// An alternative, or the body of an option or a list, that never matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct DeadPart {
    /// The user's rule.
    pub rule: RuleId,
    /// The alternative, option or list.
    pub place: Place,
}

impl Sentence {
    /// A production may ask for the end of input, which is no token of the sentence.
    pub(super) fn new(entry: RuleId, mut tokens: Vec<TerminalId>) -> Self {
        tokens.retain(|&token| token != TerminalId::END);
        Self { entry, tokens }
    }
}

impl Example {
    /// The whole sentence for the alternative at this index.
    pub fn sentence(&self, alternative: usize) -> Sentence {
        Sentence::new(self.entry, [self.prefix.as_slice(), &self.completions[alternative]].concat())
    }
}

impl Loss {
    pub(super) fn severity(&self) -> usize {
        match self {
            Self::None => 0,
            Self::Unknown => 1,
            Self::Sentence(_) => 2,
        }
    }
}

impl Choice {
    /// Whether it is between taking the token, and matching nothing.
    pub(super) fn is_optional_part(&self) -> bool {
        matches!(self.alternatives.as_slice(), [one, other] if one.matches_nothing != other.matches_nothing)
    }
}

impl EditKind {
    /// Whether it changes symbols, and not just attributes.
    pub(super) fn rewrites_rules(&self) -> bool {
        !matches!(
            self,
            Self::MarkOperators
                | Self::Prefer
                | Self::Unprefer
                | Self::Rewrite(_)
                | Self::Lookahead(..)
                | Self::General
        )
    }
}
