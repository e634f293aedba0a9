//! A grammar as it was read, before any name is looked up.

pub use crate::model::Until;
use crate::model::{Binding, Context, Extent, State};
use crate::text::Text;
use ll1_core::compile::{Count, Operator};
use proc_macro2::{Group, Ident, TokenStream};
use std::collections::{BTreeMap, HashSet};

#[derive(Default)]
pub struct Syntax {
    /// The attributes of the whole grammar.
    pub attributes: Attributes,
    /// The string of the textbook notation. A grammar that has one has no declarations.
    pub textbook: Option<Text>,
    pub rules: Vec<Rule>,
    /// The rules with parameters.
    pub templates: Vec<Rule>,
    pub tokens: Vec<Token>,
    pub skips: Vec<Skip>,
    pub fragments: Vec<Fragment>,
    pub context: Option<Context>,
    pub state: Option<State>,
    /// The name of each `mode` block.
    pub modes: Vec<Ident>,
    /// The type after `lexer`.
    pub token_type: Option<TokenStream>,
    /// The words of declarations that could not be read. Any of them may have been a definition.
    pub skipped_words: HashSet<String>,
}

pub struct Rule {
    pub attributes: Attributes,
    pub is_public: bool,
    pub name: Ident,
    pub parameters: Vec<Ident>,
    pub value_type: Option<TokenStream>,
    pub alternatives: Vec<Alternative>,
}

impl Rule {
    /// The position of the parameter of this name.
    pub fn parameter(&self, name: &Ident) -> Option<usize> {
        self.parameters.iter().position(|parameter| unraw(parameter) == unraw(name))
    }

    /// Every item at any depth, arguments too, in the order of the source.
    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.alternatives.iter().flat_map(|alternative| &alternative.items).flat_map(Item::with_parts)
    }
}

pub struct Token {
    pub attributes: Attributes,
    /// How many tokens and skips stand before it.
    pub place: usize,
    pub name: Symbol,
    pub value_type: Option<TokenStream>,
    /// None after a mistake.
    pub matcher: Option<Matcher>,
    pub lexing: WrittenLexing,
    pub action: Option<Group>,
}

/// The mode that a token or a skip stands in, and what follows its pattern.
#[derive(Default)]
pub struct WrittenLexing {
    pub mode: Option<Ident>,
    pub guard: Option<Group>,
    pub until: Option<Until>,
    pub commands: Vec<Command>,
}

pub enum Command {
    Push(Ident),
    Pop,
    Switch(Ident),
    More,
}

/// How deep groups may nest. With one operator a group, this bounds all recursion on items.
pub const MAX_GROUP_DEPTH: usize = 32;

/// What stands after the `=` of a token.
pub enum Matcher {
    Regex(Text),
    /// A Rust pattern over the user's own token type.
    Variant(TokenStream),
    /// There is no `=`: in `token "endif";` the literal matches its own text, and `token NAME;` nothing.
    Literal,
}

pub struct Fragment {
    pub name: Ident,
    /// None after a mistake.
    pub pattern: Option<Text>,
    pub allow_unused: bool,
    pub origin: Origin,
}

pub struct Skip {
    /// How many tokens and skips stand before it.
    pub place: usize,
    pub allow_lexical: bool,
    /// The word `skip`.
    pub keyword: Ident,
    pub name: Option<Ident>,
    /// None after a mistake.
    pub pattern: Option<Text>,
    pub lexing: WrittenLexing,
}

pub struct Alternative {
    pub attributes: Attributes,
    pub items: Vec<Item>,
    /// Each `at` of `at @ X`, by the index of its item.
    pub span_bindings: BTreeMap<usize, Ident>,
    /// Whether it stands in a part, and not in the grammar itself.
    pub is_in_part: bool,
    /// From `=> Name`.
    pub name: Option<Ident>,
    pub action: Option<Group>,
    /// The alternative's items. If there are none, the `->` or `|` beside it.
    pub extent: Extent,
    pub confidence: Confidence,
}

impl Alternative {
    pub fn is_valid(&self) -> bool {
        self.confidence == Confidence::Valid
    }
}

/// How sure the reader is of an alternative, after the mistakes that it found there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Confidence {
    Valid,
    /// Something is left out, but its names are meant as symbols.
    Partial,
    /// Even its names may be something else, such as a type or code.
    Guessed,
}

pub struct Item {
    pub binding: Option<Binding>,
    pub kind: ItemKind,
    /// Without the binding.
    pub extent: Extent,
}

impl Item {
    /// The name that it uses, if it is a name or a name with arguments.
    pub fn name(&self) -> Option<&Ident> {
        match &self.kind {
            ItemKind::Symbol(Symbol::Name(name)) | ItemKind::Instance { name, .. } => Some(name),
            _ => None,
        }
    }

    /// This item and every item inside it, in the order of the source.
    pub fn with_parts(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let item = pending.pop()?;
            match &item.kind {
                ItemKind::Symbol(_) | ItemKind::Range(..) | ItemKind::Do(_) => {}
                ItemKind::Instance { arguments, .. } => pending.extend(arguments.iter().rev()),
                ItemKind::Group(alternatives) => {
                    pending.extend(alternatives.iter().flat_map(|it| &it.items).rev())
                }
                ItemKind::Optional { element, .. } | ItemKind::Test { subject: element, .. } => {
                    pending.push(element)
                }
                ItemKind::List { element, separator, .. } => {
                    pending.extend(separator.as_deref().into_iter().chain([&**element]));
                }
            }
            Some(item)
        })
    }
}

pub enum ItemKind {
    Symbol(Symbol),
    /// `'a'..='z'`.
    Range(char, char),
    /// `Name<…>`. Each argument is a symbol or another of these.
    Instance {
        name: Ident,
        arguments: Vec<Item>,
    },
    Group(Vec<Alternative>),
    /// The braces after `do`.
    Do(Group),
    /// `&X` or `!X`.
    Test {
        is_negated: bool,
        subject: Box<Item>,
    },
    Optional {
        element: Box<Item>,
        operator: Extent,
    },
    List {
        element: Box<Item>,
        operator: Extent,
        at_least_one: bool,
        separator: Option<Box<Item>>,
        trailing: bool,
        lazy: bool,
        count: Option<Count>,
    },
}

pub enum Symbol {
    Literal(Text),
    /// A rule, a token, or a word such as `epsilon`.
    Name(Ident),
}

impl Symbol {
    pub fn span(&self) -> proc_macro2::Span {
        match self {
            Self::Literal(text) => text.span,
            Self::Name(name) => name.span(),
        }
    }
}

/// The name that an identifier stands for: `r#type` is `type`.
pub fn unraw(name: &Ident) -> String {
    let text = name.to_string();
    text.strip_prefix("r#").map(str::to_owned).unwrap_or(text)
}

/// Whether Rust reserves this identifier.
pub fn is_keyword(name: &Ident) -> bool {
    const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum \
        extern false final fn for if impl in let loop macro match mod move mut override priv pub ref return \
        self Self static struct super trait true try type typeof unsafe unsized use virtual where while yield";
    let name = name.to_string();
    KEYWORDS.split(' ').any(|keyword| keyword == name)
}

/// What the attributes of one thing say.
#[derive(Default)]
pub struct Attributes {
    /// For a declaration. It is no attribute, but goes wherever they do.
    pub origin: Origin,
    /// Its `#[doc]` attributes, all as outer ones.
    pub docs: TokenStream,
    /// The parentheses of each `#[cfg(…)]`.
    pub conditions: Vec<Group>,
    pub prefer: Option<Extent>,
    pub contextual: Option<Extent>,
    pub soft: Option<Soft>,
    pub not_before: Option<Text>,
    pub first_wins: Option<Extent>,
    pub scannerless: Option<Extent>,
    pub ignore_case: Option<Extent>,
    pub no_skip: Option<Extent>,
    pub indentation: Option<Indentation>,
    pub bytes: bool,
    pub partial: Option<Extent>,
    pub rewrite: bool,
    pub general: bool,
    pub allow_unused: bool,
    pub allow_ambiguous: bool,
    pub allow_lexical: bool,
    pub operator: Option<Operator>,
    pub lookahead: Option<Lookahead>,
    pub views: bool,
    pub ast: Option<Ast>,
    pub hidden: bool,
    pub node: Option<Ident>,
    pub max_depth: Option<usize>,
    pub error_type: Option<TokenStream>,
    pub label: Option<String>,
    /// Whether one was wrong. It may have been meant to settle a conflict, so none is reported there.
    pub is_damaged: bool,
}

impl Attributes {
    /// Adds those that stand before `Rule |= …;`.
    pub fn add_for_rule(&mut self, more: Self) {
        self.docs.extend(more.docs);
        self.label = more.label.or(self.label.take());
        self.lookahead = more.lookahead.or(self.lookahead);
        self.no_skip = more.no_skip.or(self.no_skip);
        self.rewrite |= more.rewrite;
        self.hidden |= more.hidden;
        self.node = more.node.or(self.node.take());
        self.allow_unused |= more.allow_unused;
        self.allow_ambiguous |= more.allow_ambiguous;
        self.is_damaged |= more.is_damaged;
    }
}

/// Where a declaration stands, and what it does to others of its name.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Origin {
    /// The index of its part. The grammar itself comes after all its parts.
    pub unit: usize,
    pub change: Change,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Change {
    #[default]
    New,
    Override,
    /// `|=`.
    Extension,
}

/// How far the decisions of a rule may look.
#[derive(Clone, Copy)]
pub enum Lookahead {
    Tokens(usize),
    Any,
}

/// `#![ast]`.
pub struct Ast {
    pub extent: Extent,
    /// The paths in `derive(…)`.
    pub derives: Vec<TokenStream>,
}

/// `#[soft]`.
pub struct Soft {
    pub extent: Extent,
    /// Empty if it has no list.
    pub keywords: Vec<Text>,
}

/// `#![indentation]`.
pub struct Indentation {
    pub extent: Extent,
    /// Each opener with its closer.
    pub brackets: Vec<[Symbol; 2]>,
}
