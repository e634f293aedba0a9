//! A grammar as the user wrote it, with its names resolved and its Rust code left behind.
//!
//! Both notations become a `Spec`. A suggested fix is checked by changing one and compiling it again.

use super::{LexerSpec, Lexing, ModeId, Pattern, Ranges, StandsFor};
use crate::analysis::ids::id;
use crate::analysis::token_test::Test;
use crate::{RuleId, TerminalId};
use std::collections::HashMap;

id! {
    /// An alternative of a rule or of a group. No two in a `Spec` have the same.
    AlternativeId
}

id! {
    /// An item. No two in a `Spec` have the same.
    ItemId
}

/// A whole grammar.
#[derive(Clone, Debug)]
pub struct Spec {
    /// How it was written, and so how messages quote it.
    pub notation: Notation,
    /// By `TerminalId`; the first is the end of input.
    pub terminals: Vec<TerminalSpec>,
    /// What may stand between tokens. The default white space is listed here like any other.
    pub skips: Vec<SkipSpec>,
    /// What holds for all tokens.
    pub lexer: LexerSpec,
    /// `#![general]`: ties are decided on the rules as written. It also sets `rewrite` and `any_lookahead` on them.
    pub is_general: bool,
    /// By `RuleId`; the first is the start.
    pub rules: Vec<RuleSpec>,
    /// The groups and lists whose values `#![ast]` builds, each with a key for how. Equal items with equal keys give
    /// equal values, so a rewrite may share their actions.
    pub value_forms: HashMap<ItemId, String>,
}

impl Spec {
    /// By rule: the kind of its nodes, and the number that trees give its first alternative. Those of a `#[node]` rule
    /// come after all others of that kind so far, so that a kind and a number name one alternative.
    pub fn nodes(&self) -> Vec<(RuleId, usize)> {
        let mut counts = Vec::from_iter(self.rules.iter().map(|rule| rule.alternatives.len()));
        let nodes = self.rules.iter().enumerate().map(|(index, rule)| {
            let Some(node) = rule.node else { return (RuleId::new(index), 0) };
            counts[node.index()] += rule.alternatives.len();
            (node, counts[node.index()] - rule.alternatives.len())
        });
        nodes.collect()
    }

    /// Puts the grammar and all its rules under `#![general]`.
    pub fn make_general(&mut self) {
        self.is_general = true;
        for rule in &mut self.rules {
            (rule.rewrite, rule.any_lookahead, rule.lookahead) = (true, true, 1);
        }
    }

    /// Whether a terminal competes only where it can follow, by its own attribute or by the grammar's.
    pub fn is_contextual(&self, terminal: TerminalId) -> bool {
        let (spec, own) =
            (&self.terminals[self.visible(terminal).index()], &self.terminals[terminal.index()].lexing);
        let is_token =
            own.stands_for != Some(StandsFor::Skip) && !own.commands.contains(&super::Command::More);
        spec.contextual && is_token
            || self.lexer.contextual && is_token && spec.pattern.is_some() && !self.is_layout(terminal)
            || self.is_overlapping(terminal)
    }

    /// Whether it has `#![scannerless]`.
    pub fn is_scannerless(&self) -> bool {
        self.lexer.overlapping.is_some()
    }

    /// Whether `#![scannerless]` would go with its other attributes.
    pub fn can_be_scannerless(&self) -> bool {
        self.lexer.layout.is_none() && !self.lexer.is_partial && !self.is_stateful()
    }

    /// Whether the parser may have to choose between this terminal and another lexeme.
    pub fn is_overlapping(&self, terminal: TerminalId) -> bool {
        self.lexer.overlapping.as_ref().is_some_and(|overlapping| overlapping.contains(terminal))
    }

    /// Whether any terminal [is overlapping](Self::is_overlapping).
    pub fn has_overlaps(&self) -> bool {
        self.lexer.overlapping.as_ref().is_some_and(|overlapping| !overlapping.is_empty())
    }
}

/// The two ways to write a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// Plain BNF in a string.
    Textbook,
    /// Rust tokens, with EBNF, types and actions.
    Tokens,
}

/// A terminal.
#[derive(Clone, Debug)]
pub struct TerminalSpec {
    /// A literal's text, a token's name, or `$`.
    pub name: String,
    /// From `#[name = "…"]`.
    pub label: Option<String>,
    /// How it is written in rules.
    pub kind: TerminalKind,
    /// What it matches. The end of input has none, and nor has a token of the user's own lexer.
    pub pattern: Option<Pattern>,
    /// From `#[not_before(…)]`.
    pub not_before: Option<Ranges>,
    /// `#[contextual]`.
    pub contextual: bool,
    /// `#[prefer]`.
    pub preferred: bool,
    /// Whether the pattern only opens it, and a function finds its end.
    pub has_until: bool,
    /// Whether code turns it into a value.
    pub has_action: bool,
    /// If it is written `'a'..='z'`: those two.
    pub range: Option<(char, char)>,
    /// The terminals that it also takes, in order: the literals of `#[soft]`, or the parts that a range shares.
    pub soft_keywords: Vec<TerminalId>,
    /// Its mode, commands and guard.
    pub lexing: Lexing,
}

impl TerminalSpec {
    /// The end of input.
    pub fn end() -> Self {
        Self { kind: TerminalKind::End, pattern: None, ..Self::literal("$") }
    }

    /// A terminal with no attributes that matches exactly this text.
    pub fn literal(text: &str) -> Self {
        Self {
            name: text.to_owned(),
            label: None,
            kind: TerminalKind::Literal,
            pattern: Some(Pattern::text(text)),
            not_before: None,
            contextual: false,
            preferred: false,
            has_until: false,
            has_action: false,
            range: None,
            soft_keywords: Vec::new(),
            lexing: Lexing::default(),
        }
    }
}

/// How a terminal is written in rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TerminalKind {
    /// The end of input, which is never written.
    End,
    /// As its own text.
    Literal,
    /// By the name that `token` gave it.
    Token,
}

/// Text between tokens.
#[derive(Clone, Debug)]
pub struct SkipSpec {
    /// What it matches.
    pub pattern: Pattern,
    /// Whether the pattern only opens it, and a function finds its end.
    pub has_until: bool,
    /// Whether it is the white space that a grammar with no `skip` gets.
    pub is_default: bool,
    /// The mode in which it competes.
    pub mode: ModeId,
}

impl SkipSpec {
    /// What a grammar with no `skip` skips: runs of the characters that [`char::is_whitespace`] accepts.
    pub fn white_space() -> Self {
        Self {
            pattern: Self::blanks(&[('\t', '\r')]),
            has_until: false,
            is_default: true,
            mode: ModeId::DEFAULT,
        }
    }

    /// The same under `#![indentation]`, which needs the line ends.
    pub fn white_space_within_lines() -> Self {
        Self { pattern: Self::blanks(&[('\t', '\t'), ('\u{b}', '\u{c}')]), ..Self::white_space() }
    }

    /// A run of these control characters and of Unicode's other white space.
    fn blanks(controls: &[(char, char)]) -> Pattern {
        let others = [
            (' ', ' '),
            ('\u{85}', '\u{85}'),
            ('\u{a0}', '\u{a0}'),
            ('\u{1680}', '\u{1680}'),
            ('\u{2000}', '\u{200a}'),
            ('\u{2028}', '\u{2029}'),
            ('\u{202f}', '\u{202f}'),
            ('\u{205f}', '\u{205f}'),
            ('\u{3000}', '\u{3000}'),
        ];
        let class = Pattern::Class([controls, &others].concat());
        Pattern::Repeat { pattern: Box::new(class), least: 1, most: None, lazy: false }
    }
}

/// A rule. Attributes of the whole grammar are copied onto each.
#[derive(Clone, Debug)]
pub struct RuleSpec {
    /// Its name.
    pub name: String,
    /// From `#[name = "…"]`.
    pub label: Option<String>,
    /// Whether parsing may start here: it is the first rule, or `pub`.
    pub is_entry: bool,
    /// Whether `pub` stands before it, which gives even the first rule a function of its own name.
    pub is_public: bool,
    /// Whether it declares a type.
    pub has_type: bool,
    /// `#[rewrite]`.
    pub rewrite: bool,
    /// `#[lookahead(k)]`, or 1.
    pub lookahead: usize,
    /// `#[lookahead(any)]`. Then `lookahead` is 1.
    pub any_lookahead: bool,
    /// `#[no_skip]`.
    pub no_skip: bool,
    /// `#[hidden]`.
    pub is_hidden: bool,
    /// `#[node(…)]`: the rule whose nodes it makes, in place of its own.
    pub node: Option<RuleId>,
    /// `#[allow(ambiguous)]`.
    pub allow_ambiguous: bool,
    /// Where its `error` alternative stood among the others, if it has one. It is not in `alternatives`.
    pub error_alternative: Option<usize>,
    /// If it is one use of a rule with parameters.
    pub instance: Option<Instance>,
    /// Its alternatives, in order.
    pub alternatives: Vec<Alternative>,
}

/// One use of a *template*, a rule with parameters, such as `List<Expr>`.
/// Only messages and the names of variants look at this.
#[derive(Clone, Debug)]
pub struct Instance {
    /// Such as `List`.
    pub template: String,
    /// Such as `List<X>`.
    pub head: String,
    /// Each is a terminal, or a rule with a lower id.
    pub arguments: Vec<ItemKind>,
    /// How each symbol of the body is written in the template.
    pub written: HashMap<ItemId, String>,
}

impl RuleSpec {
    /// A rule with no attributes and no alternatives yet.
    pub fn new(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            label: None,
            is_entry: false,
            is_public: false,
            has_type: false,
            rewrite: false,
            lookahead: 1,
            any_lookahead: false,
            no_skip: false,
            is_hidden: false,
            node: None,
            allow_ambiguous: false,
            error_alternative: None,
            instance: None,
            alternatives: Vec::new(),
        }
    }
}

/// An alternative of a rule or of a group.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alternative {
    /// Its id.
    pub id: AlternativeId,
    /// What it matches, in order.
    pub items: Vec<Item>,
    /// `#[prefer]`.
    pub preferred: bool,
    /// Only an alternative of a rule can be an operator.
    pub operator: Option<Operator>,
    /// Whether it ends in `=> { … }`.
    pub has_action: bool,
}

/// `#[left(n)]` and its kin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    /// Where its operands stand, and how it chains.
    pub fixity: Fixity,
    /// A higher one binds tighter.
    pub precedence: u32,
}

/// Where the operands of an operator stand, and how it chains.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    /// `a - b - c` is `(a - b) - c`.
    Left,
    /// `a ^ b ^ c` is `a ^ (b ^ c)`.
    Right,
    /// `a < b < c` is an error.
    NonAssociative,
    /// `-a`.
    Prefix,
    /// `a!`.
    Postfix,
}

/// One symbol of an alternative, with its EBNF operator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    /// Its id.
    pub id: ItemId,
    /// What it matches.
    pub kind: ItemKind,
}

/// What an item matches. The notation's reader bounds how deep items nest, so code may recurse on them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ItemKind {
    /// A literal or a token.
    Terminal(TerminalId),
    /// A rule.
    Rule(RuleId),
    /// `( … | … )`.
    Group(Vec<Alternative>),
    /// `X?`.
    Optional(Box<Item>),
    /// `X*`, `X+`, `X ** S` or `X ++ S`.
    List(Box<List>),
    /// A test of the next token, or a `do`. It has no slot, so it stands only in an alternative, and under no operator.
    Test(Test),
}

/// A repeated item.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct List {
    /// What is repeated.
    pub element: Item,
    /// Whether it needs an element, as with `+` or `++`.
    pub at_least_one: bool,
    /// What stands between two elements.
    pub separator: Option<Item>,
    /// Whether the separator may also follow the last element.
    pub trailing: bool,
    /// `X*?` or `X+?`: ending the list wins its conflicts, as if marked `#[prefer]`.
    pub lazy: bool,
    /// `X{1,4}` and its kin. Such a list has no separator, and is not lazy.
    pub count: Option<Count>,
}

impl List {
    /// `X*` or `X+`, perhaps lazy.
    pub fn new(element: Item, at_least_one: bool, lazy: bool) -> Self {
        Self { element, at_least_one, separator: None, trailing: false, lazy, count: None }
    }
}

/// How many elements a list may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count {
    /// The fewest.
    pub least: usize,
    /// The most, if there is a bound.
    pub most: Option<usize>,
}
