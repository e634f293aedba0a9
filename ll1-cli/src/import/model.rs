//! A grammar on its way from another format to the token notation.

use super::class::Class;
use super::expr::Expr;
use super::identifier::identifier;
use crate::diagnostic::Diagnostic;
use crate::source::Place;
use ll1_core::compile::Operator;
use std::collections::{BTreeMap, BTreeSet};

/// Where that way ends.
pub struct Import {
    /// Rust source with one `ll1::grammar! { … }`.
    pub text: String,
    /// What was left out, guessed or changed.
    pub warnings: Vec<Diagnostic>,
    /// Where each rule stands in the source, by its new name.
    pub origins: BTreeMap<String, Place>,
}

#[derive(Default)]
pub struct Grammar {
    /// The comments before the first declaration.
    pub header: Vec<String>,
    /// The comments after the last.
    pub footer: Vec<String>,
    /// Attributes that the format needs, without their `#![…]`.
    pub attributes: Vec<&'static str>,
    /// Whether its tokens do not compete.
    pub is_scannerless: bool,
    /// The first is the start.
    pub rules: Vec<Rule>,
    /// At equal length, the first wins.
    pub lexemes: Vec<Lexeme>,
    /// What was left out, guessed or changed.
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Default)]
pub struct Comments {
    /// Lines above a declaration. An empty one parts two comments.
    pub before: Vec<String>,
    /// Those within it, or after it on its last line.
    pub after: Vec<String>,
}

#[derive(Clone)]
pub struct Rule {
    pub name: String,
    pub place: Place,
    pub comments: Comments,
    pub alternatives: Vec<Alternative>,
    /// `#[hidden]`.
    pub is_hidden: bool,
    /// `#[no_skip]`.
    pub is_glued: bool,
    /// `#[node(…)]`.
    pub node: Option<String>,
}

#[derive(Clone)]
pub struct Alternative {
    pub body: Expr,
    pub operator: Option<Operator>,
    pub is_preferred: bool,
    pub comments: Vec<String>,
}

/// A declaration of the lexer.
#[derive(Clone)]
pub struct Lexeme {
    pub name: String,
    pub place: Place,
    pub comments: Comments,
    pub role: Role,
    /// `Expr::NEVER` for a token that the lexer never gives.
    pub pattern: Expr,
    /// Whether the literals of the pattern match in any case.
    pub ignores_case: bool,
    pub not_before: Option<Class>,
    /// None in the default mode.
    pub mode: Option<String>,
    pub commands: Vec<Command>,
}

/// What a lexeme does to the lexer. None stands for the default mode.
#[derive(Clone, PartialEq, Eq)]
pub enum Command {
    Push(Option<String>),
    Pop,
    Switch(Option<String>),
    More,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Token,
    Skip,
    Fragment,
}

impl Alternative {
    pub fn new(body: Expr) -> Self {
        Self { body, operator: None, is_preferred: false, comments: Vec::new() }
    }
}

impl Rule {
    pub fn new(name: String, place: Place, body: Expr) -> Self {
        let alternatives = body.into_alternatives().into_iter().map(Alternative::new).collect();
        let comments = Comments::default();
        Self { name, place, comments, alternatives, is_hidden: false, is_glued: false, node: None }
    }

    pub fn bodies(&self) -> impl Iterator<Item = &Expr> {
        self.alternatives.iter().map(|alternative| &alternative.body)
    }

    /// All its alternatives as one choice.
    pub fn body(&self) -> Expr {
        Expr::choice(self.bodies().cloned())
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.bodies().flat_map(Expr::names)
    }

    pub fn replace(&mut self, change: &mut impl FnMut(Expr) -> Expr) {
        for alternative in &mut self.alternatives {
            alternative.body.replace(change);
        }
    }

    /// A rule whose alternatives have become one pattern keeps their comments.
    pub fn into_lexeme(mut self, role: Role) -> Lexeme {
        let pattern = self.body();
        let inner = self.alternatives.into_iter().flat_map(|alternative| alternative.comments);
        self.comments.after.splice(..0, inner);
        Lexeme { comments: self.comments, ..Lexeme::new(self.name, self.place, role, pattern) }
    }
}

impl Lexeme {
    pub fn new(name: String, place: Place, role: Role, pattern: Expr) -> Self {
        Self {
            name,
            place,
            comments: Comments::default(),
            role,
            pattern,
            ignores_case: false,
            not_before: None,
            mode: None,
            commands: Vec::new(),
        }
    }
}

impl Grammar {
    pub fn warn(&mut self, place: &Place, message: impl Into<String>) {
        self.warnings.push(Diagnostic::warning(place.clone(), message));
    }

    /// Adds a token whose pattern is not known, and that matches its own name until someone writes one.
    pub fn add_placeholder(&mut self, mut token: Lexeme) {
        let Lexeme { name, place, .. } = &token;
        self.warn(place, format!("the token `{name}` has no pattern, so for now it matches its own name"));
        token.comments.after.push(format!("Write its pattern: there is none at {place}."));
        self.lexemes.push(token);
    }

    pub fn rule_indices(&self) -> BTreeMap<String, usize> {
        self.rules.iter().enumerate().map(|(index, rule)| (rule.name.clone(), index)).collect()
    }

    /// For each rule, the rules that it uses.
    pub fn rule_graph(&self) -> Vec<Vec<usize>> {
        let indices = self.rule_indices();
        let used = |rule: &Rule| rule.names().filter_map(|name| indices.get(name).copied()).collect();
        self.rules.iter().map(used).collect()
    }

    pub fn taken_names(&self) -> Names {
        let rules = self.rules.iter().map(|rule| rule.name.clone());
        Names(rules.chain(self.lexemes.iter().map(|lexeme| lexeme.name.clone())).collect(), 1)
    }

    /// Some grammars go from the letters up. Then the start is the rule that reaches the most.
    pub fn likely_start(&self) -> String {
        const MAX_CANDIDATES: usize = 100;
        let graph = self.rule_graph();
        let reached = |rule| ll1_core::graph::reachable(&graph, [rule]);
        let mut is_used = vec![false; graph.len()];
        for (rule, used) in graph.iter().enumerate() {
            used.iter().filter(|&&used| used != rule).for_each(|&used| is_used[used] = true);
        }
        let roots = (0..graph.len())
            .filter(|&rule| !is_used[rule])
            .take(MAX_CANDIDATES)
            .map(|rule| (rule, reached(rule)));
        let from_first = reached(0);
        // A first rule that is part of a cycle, such as `expression`, is a start already.
        let is_recursive = (0..graph.len()).any(|rule| from_first[rule] && graph[rule].contains(&0));
        let above_first = roots.filter(|(_, reached)| reached[0] && is_used[0] && !is_recursive);
        let best =
            above_first.min_by_key(|(_, reached)| reached.iter().filter(|&&is_reached| !is_reached).count());
        self.rules[best.map_or(0, |(rule, _)| rule)].name.clone()
    }

    /// Moves the start rule to the front.
    pub fn start_at(&mut self, name: &str, file: &Place) -> Result<(), Diagnostic> {
        let names = || self.rules.iter().map(|rule| rule.name.as_str());
        let found =
            names().position(|own| own == name).or_else(|| names().position(|own| identifier(own) == name));
        let index = found.ok_or_else(|| file.file.no_such_rule(name, names()))?;
        self.rules[..=index].rotate_right(1);
        Ok(())
    }
}

/// The names in use, and the last number that was added to one.
#[derive(Clone, Default)]
pub struct Names(BTreeSet<String>, usize);

impl Names {
    /// Takes `wanted`, with a number after it if it is in use.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while !self.0.insert(name.clone()) {
            self.1 += 1;
            name = format!("{wanted}_{}", self.1);
        }
        name
    }
}

/// The least set of names such that each one's expression can be passed through them and the accepted leaves.
///
/// With no leaf accepted, these are the nullable ones; with all but the defined names, the productive ones.
pub fn passable<'a>(
    definitions: impl IntoIterator<Item = (&'a str, &'a Expr)>,
    accepts: &dyn Fn(&Expr) -> bool,
) -> BTreeSet<String> {
    let mut pending: Vec<(&str, &Expr)> = definitions.into_iter().collect();
    let mut users: BTreeMap<&str, Vec<(&str, &Expr)>> = BTreeMap::new();
    for &(name, body) in &pending {
        for used in BTreeSet::from_iter(body.names()) {
            users.entry(used).or_default().push((name, body));
        }
    }
    let mut found = BTreeSet::new();
    while let Some((name, body)) = pending.pop() {
        let passes = |leaf: &Expr| matches!(leaf, Expr::Name(name) if found.contains(name)) || accepts(leaf);
        if !found.contains(name) && body.can_pass(&passes) {
            found.insert(name.to_owned());
            pending.extend(users.remove(name).unwrap_or_default());
        }
    }
    found
}

/// Each alternative with the name of its rule.
pub fn definitions(rules: &[Rule]) -> impl Iterator<Item = (&str, &Expr)> {
    rules.iter().flat_map(|rule| rule.bodies().map(|body| (rule.name.as_str(), body)))
}
