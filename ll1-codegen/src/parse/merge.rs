//! Makes one grammar of the declarations of all units.
//!
//! Once this has run, no `override` or `|=` is left, and no two units define one name. The order of the parts decides
//! only the order of declarations and alternatives, never which definition wins.

use super::syntax::{Change, Origin, Rule, Symbol, Syntax, unraw};
use super::units::Unit;
use crate::model::Extent;
use crate::report::{Diagnostic, Diagnostics, nearest};
use ll1_core::graph;
use proc_macro2::Span;
use std::collections::{BTreeMap, HashSet};

/// Where a declaration is among the rules and templates, the tokens, or the fragments.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Index {
    Rule(usize),
    Token(usize),
    Fragment(usize),
}

#[derive(Clone, Copy)]
struct Declaration {
    index: Index,
    span: Span,
    origin: Origin,
}

/// Where two declarations of one name clash.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Namespace {
    /// Rules, and the tokens of the default mode.
    Symbols,
    Fragments,
    /// A token may be declared again in another mode.
    Mode(String),
}

/// The name is as messages quote it.
type Key = (Namespace, String);

pub fn merge(syntax: &mut Syntax, units: &[Unit], diagnostics: &mut Diagnostics) {
    let start = start(&syntax.rules, units);
    syntax.rules.append(&mut syntax.templates);
    let declarations = declarations(syntax);
    let uses: Vec<Vec<usize>> = units.iter().map(|unit| unit.uses.clone()).collect();
    let seen = (0..units.len()).map(|unit| graph::reachable(&uses, uses[unit].iter().copied())).collect();
    let mut merger = Merger { syntax, units, seen, diagnostics, removed: HashSet::new() };
    for (key, namesakes) in &declarations {
        if namesakes.len() > 1 || namesakes[0].origin.change != Change::New {
            merger.settle(&key.1, namesakes, &declarations);
        }
    }
    let removed = merger.removed;
    remove(&mut syntax.rules, &removed, Index::Rule);
    remove(&mut syntax.tokens, &removed, Index::Token);
    remove(&mut syntax.fragments, &removed, Index::Fragment);

    let is_in_part = |origin: Origin| origin.unit + 1 < units.len();
    let attributes = syntax.rules.iter_mut().map(|it| &mut it.attributes);
    for attributes in attributes.chain(syntax.tokens.iter_mut().map(|it| &mut it.attributes)) {
        attributes.allow_unused |= is_in_part(attributes.origin);
    }
    syntax.fragments.iter_mut().for_each(|it| it.allow_unused |= is_in_part(it.origin));
    syntax.templates = syntax.rules.extract_if(.., |rule| !rule.parameters.is_empty()).collect();
    if let Some(index) = syntax.rules.iter().position(|rule| Some(unraw(&rule.name)) == start) {
        syntax.rules[..=index].rotate_right(1);
    }
}

/// The grammar's first new rule, or else the start of its first part that has one.
fn start(rules: &[Rule], units: &[Unit]) -> Option<String> {
    let mut starts: Vec<Option<String>> = Vec::new();
    for (index, unit) in units.iter().enumerate() {
        let own =
            rules.iter().find(|rule| rule.attributes.origin == Origin { unit: index, change: Change::New });
        starts.push(
            own.map(|rule| unraw(&rule.name)).or_else(|| unit.uses.iter().find_map(|&it| starts[it].clone())),
        );
    }
    starts.pop()?
}

/// Those of one name are in the order of their units.
fn declarations(syntax: &Syntax) -> BTreeMap<Key, Vec<Declaration>> {
    let mut all = BTreeMap::<Key, Vec<Declaration>>::new();
    let mut add =
        |key, index, span, origin| all.entry(key).or_default().push(Declaration { index, span, origin });
    for (index, rule) in syntax.rules.iter().enumerate() {
        add(
            (Namespace::Symbols, unraw(&rule.name)),
            Index::Rule(index),
            rule.name.span(),
            rule.attributes.origin,
        );
    }
    for (index, token) in syntax.tokens.iter().enumerate() {
        let name = match &token.name {
            Symbol::Name(name) => unraw(name),
            Symbol::Literal(text) => format!("{:?}", text.value),
        };
        let mode = token.lexing.mode.as_ref().map(unraw).filter(|mode| mode != "default");
        add(
            (mode.map_or(Namespace::Symbols, Namespace::Mode), name),
            Index::Token(index),
            token.name.span(),
            token.attributes.origin,
        );
    }
    for (index, fragment) in syntax.fragments.iter().enumerate() {
        add(
            (Namespace::Fragments, unraw(&fragment.name)),
            Index::Fragment(index),
            fragment.name.span(),
            fragment.origin,
        );
    }
    all.values_mut().for_each(|namesakes| namesakes.sort_by_key(|it| it.origin.unit));
    all
}

fn remove<T>(all: &mut Vec<T>, removed: &HashSet<Index>, index: fn(usize) -> Index) {
    let mut indices = (0..).map(index);
    all.retain(|_| indices.next().is_some_and(|index| !removed.contains(&index)));
}

struct Merger<'a> {
    /// Its templates are among its rules.
    syntax: &'a mut Syntax,
    units: &'a [Unit],
    /// Whether one unit uses another, also through others.
    seen: Vec<Vec<bool>>,
    diagnostics: &'a mut Diagnostics,
    removed: HashSet<Index>,
}

impl Merger<'_> {
    fn sees(&self, user: &Declaration, used: &Declaration) -> bool {
        self.seen[user.origin.unit][used.origin.unit]
    }

    /// An override replaces all that its own parts say, and the first definition wherever that is, except in its users.
    fn replaces(&self, new: &Declaration, old: &Declaration) -> bool {
        let is_first = old.origin.change == Change::New && !self.sees(old, new);
        new.origin.change == Change::Override && (self.sees(new, old) || is_first)
    }

    fn settle(&mut self, name: &str, namesakes: &[Declaration], all: &BTreeMap<Key, Vec<Declaration>>) {
        let (replaced, left): (Vec<&Declaration>, Vec<_>) =
            namesakes.iter().partition(|old| namesakes.iter().any(|new| self.replaces(new, old)));
        let (extensions, definitions): (Vec<&Declaration>, Vec<_>) =
            left.into_iter().partition(|it| it.origin.change == Change::Extension);
        if namesakes.iter().all(|it| it.origin.change != Change::New) {
            self.report_missing(name, &namesakes[0], all);
        }
        // With nothing to add to, the first extension stands for the rule.
        let Some(&winner) = definitions.last().or(extensions.first()) else { return };
        for loser in definitions.iter().filter(|it| it.index != winner.index) {
            // A name that one unit defines twice is the resolver's to report.
            if loser.origin != winner.origin || winner.origin.change == Change::Override {
                self.report_clash(name, winner, loser);
                self.removed.insert(loser.index);
            }
        }
        for extension in extensions.iter().filter(|it| it.index != winner.index) {
            self.extend(name, winner, extension);
        }
        self.removed.extend(replaced.iter().map(|it| it.index));
        replaced.iter().rev().for_each(|old| self.inherit(winner.index, old.index));
        if let Some(first) = replaced.iter().find(|it| it.origin.change == Change::New) {
            self.take_place(winner.index, first.index);
        }
    }

    /// The users of a rule rely on its type, and on its function.
    fn inherit(&mut self, new: Index, old: Index) {
        if let (Index::Rule(new), Index::Rule(old)) = (new, old)
            && let Ok([new, old]) = self.syntax.rules.get_disjoint_mut([new, old])
        {
            new.is_public |= old.is_public;
            if new.parameters == old.parameters {
                new.value_type = new.value_type.take().or(old.value_type.take());
            }
        }
    }

    /// Moves an override to where the first definition stood, which decides ties and the order of variants.
    fn take_place(&mut self, new: Index, old: Index) {
        let Syntax { rules, tokens, .. } = &mut *self.syntax;
        match (new, old) {
            (Index::Rule(new), Index::Rule(old)) => rules.swap(new, old),
            (Index::Token(new), Index::Token(old)) => {
                tokens[new].place = tokens[old].place;
                tokens.swap(new, old);
            }
            _ => return,
        }
        self.removed.remove(&old);
        self.removed.insert(new);
    }

    fn extend(&mut self, name: &str, base: &Declaration, extension: &Declaration) {
        self.removed.insert(extension.index);
        let both = match (base.index, extension.index) {
            (Index::Rule(base), Index::Rule(more)) => self.syntax.rules.get_disjoint_mut([base, more]).ok(),
            _ => None,
        };
        let message = match both {
            Some([rule, more]) if rule.parameters == more.parameters => {
                rule.alternatives.append(&mut more.alternatives);
                rule.is_public |= more.is_public;
                return rule.attributes.add_for_rule(std::mem::take(&mut more.attributes));
            }
            Some(_) => format!("`|=` must name the parameters of `{name}` as its definition does"),
            None => format!(
                "`{name}` is a token, so `|=` cannot add to it\nhelp: replace it: `override token {name} = …;`"
            ),
        };
        self.report(extension, message, base, format!("`{name}` is defined here"));
    }

    fn report(&mut self, place: &Declaration, message: String, other: &Declaration, label: String) {
        let mut error = Diagnostic::error(Extent::from(place.span), message);
        error.related.push((Extent::from(other.span).into(), label));
        self.diagnostics.errors.push(error);
        self.syntax.attributes.is_damaged = true;
    }

    fn report_clash(&mut self, name: &str, later: &Declaration, earlier: &Declaration) {
        let unit = |it: &Declaration| match &self.units[it.origin.unit].name {
            Some(part) => format!("the part `{part}`"),
            None => "the grammar".to_owned(),
        };
        let (first, second) = (unit(earlier), unit(later));
        let verb = if later.origin.change == earlier.origin.change && later.origin.change == Change::Override
        {
            "overridden"
        } else {
            "defined"
        };
        let help = match later.index {
            _ if later.origin.unit == earlier.origin.unit => "remove one".to_owned(),
            _ if !self.sees(later, earlier) => {
                "where both are used, `override` it with the one that you want".to_owned()
            }
            Index::Rule(_) => format!(
                "to replace it, write `override` before this; to add alternatives, write `{name} |= …;`"
            ),
            _ => "to replace it, write `override` before this".to_owned(),
        };
        let places = if later.origin.unit == earlier.origin.unit {
            "twice".to_owned()
        } else {
            format!("in both {first} and {second}")
        };
        self.report(
            later,
            format!("`{name}` is {verb} {places}\nhelp: {help}"),
            earlier,
            format!("`{name}` is also {verb} here"),
        );
    }

    fn report_missing(&mut self, name: &str, first: &Declaration, all: &BTreeMap<Key, Vec<Declaration>>) {
        let (mut message, help) = match first.origin.change {
            Change::Extension => {
                (format!("there is no rule `{name}` to add to"), "to define it, write `->` for `|=`")
            }
            _ => (format!("there is no `{name}` to override"), "to define it, remove `override`"),
        };
        let mode = all.iter().find_map(|(key, namesakes)| match key {
            (Namespace::Mode(mode), other) if other == name && namesakes[0].index != first.index => {
                Some(mode)
            }
            _ => None,
        });
        match nearest(name, all.keys().map(|key| key.1.as_str()).filter(|&other| other != name)) {
            _ if mode.is_some() => message.extend(mode.map(|it| {
                format!(" here\nhelp: it is in the mode `{it}`, so write this in `mode {it} {{ … }}`")
            })),
            Some(meant) => message += &format!("\nhelp: did you mean `{meant}`?"),
            None => message += &format!("\nhelp: `use` the part that has it; {help}"),
        }
        if !self.syntax.skipped_words.contains(name) {
            self.diagnostics.error(first.span, message);
        }
    }
}
