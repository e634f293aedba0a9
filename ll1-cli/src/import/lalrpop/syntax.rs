//! A lalrpop file as it is written.

use crate::import::expr::Count;
use crate::source::Place;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::rc::Rc;

#[derive(Default)]
pub struct File {
    pub header: Vec<String>,
    /// Each `#![…]`.
    pub attributes: Vec<String>,
    pub imports: Vec<String>,
    pub generics: Vec<String>,
    pub parameters: Vec<Parameter>,
    /// With its `where`, if there is one.
    pub predicates: String,
    pub location_type: Option<String>,
    pub error_type: Option<String>,
    /// With an external lexer.
    pub token_type: Option<String>,
    pub conversions: Vec<Conversion>,
    /// Those of `match` and of each `else`.
    pub tiers: Vec<Vec<Entry>>,
    /// Those of the entries and the conversions, by where each starts.
    pub token_comments: BTreeMap<usize, Vec<String>>,
    pub rules: Vec<Rule>,
}

pub struct Parameter {
    pub name: String,
    pub its_type: String,
    pub place: Place,
}

impl Parameter {
    /// Whether one piece of code may see through it what another has done.
    pub fn can_change(&self) -> bool {
        let has = |part| self.its_type.contains(part);
        has("mut ") || has("Cell") || has("Mutex") || has("Atomic")
    }
}

/// The predicates of `#[cfg(…)]`, all of which must hold.
pub type Conditions = BTreeSet<Rc<str>>;

pub fn cfg(conditions: &Conditions) -> String {
    String::from_iter(conditions.iter().map(|condition| ["#[cfg(", condition, ")] "].concat()))
}

/// lalrpop numbers its tokens in this order.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Terminal {
    Quoted(Rc<str>),
    Regex(Rc<str>),
    Bare(Rc<str>),
}

/// As lalrpop's errors name it.
impl fmt::Display for Terminal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Quoted(text) => write!(formatter, "{text:?}"),
            Self::Regex(text) => write!(formatter, "r#{text:?}#"),
            Self::Bare(name) => formatter.write_str(name),
        }
    }
}

/// A token of an external lexer.
pub struct Conversion {
    pub terminal: Terminal,
    pub place: Place,
    pub conditions: Conditions,
    /// What stands around its `<Type>`s.
    pub pattern: Vec<String>,
    pub types: Vec<String>,
}

pub enum Entry {
    /// `_`.
    Others,
    /// With no name, it is skipped.
    Pattern { pattern: Terminal, name: Option<Terminal>, place: Place },
}

#[derive(Clone)]
pub struct Rule {
    pub name: String,
    pub place: Place,
    pub comments: Vec<String>,
    pub visibility: Option<String>,
    pub is_inline: bool,
    pub conditions: Conditions,
    pub parameters: Vec<String>,
    pub declared_type: Option<Rc<[TypePart<Symbol>]>>,
    pub alternatives: Vec<Alternative<Symbol>>,
}

#[derive(Clone)]
pub enum TypePart<S> {
    Text(String),
    /// A name with no path and no arguments, which may be a macro's parameter.
    Word(String),
    /// `#Symbol#`.
    Of(S),
}

#[derive(Clone)]
pub struct Alternative<S> {
    pub place: Place,
    pub comments: Rc<[String]>,
    pub conditions: Conditions,
    pub level: Option<u32>,
    pub side: Option<Side>,
    pub items: Vec<Item<S>>,
    pub guard: Option<Guard>,
    pub action: Option<Action>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
    None,
    All,
}

/// `if X == "a"` and its kin, in a macro.
#[derive(Clone)]
pub struct Guard {
    pub parameter: String,
    pub text: Rc<str>,
    pub is_regex: bool,
    pub is_negated: bool,
    pub place: Place,
}

#[derive(Clone)]
pub struct Action {
    pub code: Rc<str>,
    pub can_fail: bool,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Item<S> {
    pub binding: Binding,
    pub symbol: S,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    None,
    /// `<X>`.
    Chosen,
    /// `x`, `mut x` or a tuple of such.
    Pattern(Rc<str>),
}

/// The indices of the items that `<>` stands for.
pub fn selected<S>(items: &[Item<S>]) -> Vec<usize> {
    let rank = |item: &Item<S>| match item.binding {
        Binding::None => 0,
        Binding::Chosen => 1,
        Binding::Pattern(_) => 2,
    };
    let highest = items.iter().map(rank).max();
    (0..items.len()).filter(|&index| Some(rank(&items[index])) == highest).collect()
}

/// `@L` and `@R`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Edge {
    Start,
    End,
}

#[derive(Clone)]
pub enum Symbol {
    Terminal(Terminal),
    /// With the arguments of a macro.
    Name(String, Vec<Item<Symbol>>, Place),
    Group(Vec<Item<Symbol>>),
    Repeat(Box<Symbol>, Count),
    Location(Edge),
    /// `!`.
    Error,
}
