//! Resolves names, and makes a rule of each different use of a macro.

use super::names::Namer;
use super::plain::{self, Rule, Symbol};
use super::syntax::{self, Alternative, Conditions, Entry, File, Guard, Item, Terminal, TypePart};
use crate::diagnostic::Diagnostic;
use crate::import::identifier::identifier;
use crate::import::limits::{Budget, MAX_NESTING, check_declarations};
use crate::import::readers::scanner::Result;
use crate::source::Place;
use ll1_core::RuleId;
use std::collections::{BTreeMap, BTreeSet};

/// The bytes of copied text that count as one symbol.
const BYTES_PER_SYMBOL: usize = 16;
/// What compiling a regular expression counts as.
const SYMBOLS_PER_MATCH: usize = 1000;

/// The characters of lalrpop's name for a rule that are kept, since it can double with each use of a macro.
const MAX_SPELLING: usize = 200;

/// A use of a macro under `#[cfg]` is a rule under the same, since what it names may be.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Instance<'a> {
    name: &'a str,
    arguments: Vec<Item<Symbol>>,
    conditions: Conditions,
}

struct Expander<'a, 'n> {
    definitions: BTreeMap<&'a str, Vec<&'a syntax::Rule>>,
    bare_terminals: BTreeSet<&'a str>,
    ids: BTreeMap<Instance<'a>, RuleId>,
    rules: Vec<Rule<'a>>,
    /// For each rule.
    arguments: Vec<Vec<Item<Symbol>>>,
    budget: Budget,
    namer: &'n mut Namer<'a>,
}

/// Where symbols are resolved.
struct Scope<'a> {
    arguments: &'a BTreeMap<&'a str, Item<Symbol>>,
    conditions: &'a Conditions,
    place: &'a Place,
}

pub fn expand<'a>(file: &'a File, namer: &mut Namer<'a>) -> Result<Vec<Rule<'a>>> {
    let mapped = file.tiers.iter().flatten().filter_map(|entry| match entry {
        Entry::Pattern { name, .. } => name.as_ref(),
        Entry::Others => None,
    });
    let terminals = mapped.chain(file.conversions.iter().map(|conversion| &conversion.terminal));
    let bare = terminals.filter_map(|it| if let Terminal::Bare(name) = it { Some(&**name) } else { None });
    let mut expander = Expander {
        definitions: BTreeMap::new(),
        bare_terminals: bare.collect(),
        ids: BTreeMap::new(),
        rules: Vec::new(),
        arguments: Vec::new(),
        budget: Budget::new(),
        namer,
    };
    for rule in &file.rules {
        let earlier = expander.definitions.entry(&rule.name).or_default();
        let clashes = |other: &&syntax::Rule| {
            other.conditions.is_empty()
                || rule.conditions.is_empty()
                || other.parameters.len() != rule.parameters.len()
        };
        if earlier.first().is_some_and(clashes) || expander.bare_terminals.contains(&*rule.name) {
            return Err(Diagnostic::error(rule.place.clone(), format!("`{}` is defined twice", rule.name)));
        }
        earlier.push(rule);
    }
    for rule in file.rules.iter().filter(|rule| rule.parameters.is_empty()) {
        expander.declare(Instance { name: &rule.name, ..Instance::default() }, &rule.place)?;
    }
    let mut next = 0;
    while next < expander.rules.len() {
        expander.define(next)?;
        next += 1;
    }
    Ok(expander.rules)
}

impl<'a> Expander<'a, '_> {
    fn declare(&mut self, instance: Instance<'a>, place: &Place) -> Result<RuleId> {
        if let Some(&id) = self.ids.get(&instance) {
            return Ok(id);
        }
        let (id, definitions) = (RuleId::new(self.rules.len()), &self.definitions[instance.name]);
        check_declarations(self.rules.len() + definitions.len(), place)?;
        let words =
            instance.arguments.iter().flat_map(|it| it.symbol.parts()).filter_map(|(part, _)| match part {
                Symbol::Rule(rule) => Some(self.rules[rule.index()].name.clone()),
                Symbol::Terminal(Terminal::Quoted(text) | Terminal::Bare(text)) => {
                    text.contains(char::is_alphabetic).then(|| identifier(text))
                }
                _ => None,
            });
        let is_public = definitions.iter().any(|rule| rule.visibility.is_some());
        let name = self.namer.rule(instance.name, words, is_public);
        let mut spelling = instance.name.to_owned();
        if !instance.arguments.is_empty() {
            spelling += &format!("<{}>", plain::spelling(&instance.arguments, ", ", &self.rules));
        }
        if let Some((end, _)) = spelling.char_indices().nth(MAX_SPELLING) {
            spelling.replace_range(end.., &name);
        }
        for &written in definitions {
            let conditions = &written.conditions | &instance.conditions;
            self.rules.push(Rule {
                written,
                name: name.clone(),
                spelling: spelling.clone(),
                conditions,
                declared_type: None,
                alternatives: Vec::new(),
            });
            self.arguments.push(instance.arguments.clone());
        }
        self.ids.insert(instance, id);
        Ok(id)
    }

    fn define(&mut self, index: usize) -> Result<()> {
        let (written, conditions) = (self.rules[index].written, self.rules[index].conditions.clone());
        let given = std::mem::take(&mut self.arguments[index]);
        let arguments = &written.parameters.iter().map(String::as_str).zip(given).collect();
        let scope = Scope { arguments, conditions: &conditions, place: &written.place };
        if let Some(parts) = &written.declared_type {
            let parts: Result<_> = parts.iter().map(|part| self.type_part(part, &scope)).collect();
            self.rules[index].declared_type = Some(parts?);
        }
        for alternative in &written.alternatives {
            let Alternative { place, comments, items, guard, action, .. } = alternative;
            let scope = Scope { arguments, conditions: &(&conditions | &alternative.conditions), place };
            let copied = action.as_ref().map_or(0, |it| it.code.len()) + place.range.len();
            let matching = if guard.as_ref().is_some_and(|it| it.is_regex) { SYMBOLS_PER_MATCH } else { 1 };
            self.spend(scope.conditions.len() + matching + copied / BYTES_PER_SYMBOL, &scope)?;
            if guard.as_ref().map_or(Ok(true), |guard| holds(guard, &scope))? {
                let items = self.items(items, &scope)?;
                self.rules[index].alternatives.push(Alternative {
                    place: place.clone(),
                    comments: comments.clone(),
                    conditions: alternative.conditions.clone(),
                    level: None,
                    side: None,
                    items,
                    guard: None,
                    action: action.clone(),
                });
            }
        }
        Ok(())
    }

    /// Only what a macro writes counts.
    fn spend(&mut self, symbols: usize, scope: &Scope<'_>) -> Result<()> {
        self.budget.spend(if scope.arguments.is_empty() { 0 } else { symbols });
        self.budget.check(scope.place)
    }

    fn type_part(
        &mut self,
        part: &'a TypePart<syntax::Symbol>,
        scope: &Scope<'_>,
    ) -> Result<TypePart<Symbol>> {
        // Each level of a precedence copies the type too.
        self.budget.spend(1);
        self.budget.check(scope.place)?;
        Ok(match part {
            TypePart::Word(word) if scope.arguments.contains_key(&**word) => {
                TypePart::Of(self.named(word, &[], scope.place, scope)?)
            }
            TypePart::Word(text) | TypePart::Text(text) => TypePart::Text(text.clone()),
            TypePart::Of(symbol) => TypePart::Of(self.whole_symbol(symbol, scope)?),
        })
    }

    fn items(&mut self, items: &'a [Item<syntax::Symbol>], scope: &Scope<'_>) -> Result<Vec<Item<Symbol>>> {
        let resolve = |Item { binding, symbol }: &'a Item<_>| {
            // An argument may bring its own `<…>`.
            let given = match symbol {
                syntax::Symbol::Name(name, ..) => scope.arguments.get(&**name).map(|it| &it.binding),
                _ => None,
            };
            Ok(Item {
                binding: binding.max(given.unwrap_or(binding)).clone(),
                symbol: self.whole_symbol(symbol, scope)?,
            })
        };
        items.iter().map(resolve).collect()
    }

    /// With its arguments in place, it may nest deeper than it is written.
    fn whole_symbol(&mut self, symbol: &'a syntax::Symbol, scope: &Scope<'_>) -> Result<Symbol> {
        let symbol = match symbol {
            syntax::Symbol::Terminal(terminal) => Symbol::Terminal(terminal.clone()),
            syntax::Symbol::Name(name, arguments, place) => self.named(name, arguments, place, scope)?,
            syntax::Symbol::Group(items) => Symbol::Group(self.items(items, scope)?),
            syntax::Symbol::Repeat(element, count) => {
                Symbol::Repeat(Box::new(self.whole_symbol(element, scope)?), *count)
            }
            syntax::Symbol::Location(edge) => Symbol::Location(*edge),
            syntax::Symbol::Error => Symbol::Error,
        };
        if symbol.parts().any(|(_, depth)| depth > MAX_NESTING) {
            let message = format!("groups nest past the limit of {MAX_NESTING} levels");
            return Err(Diagnostic::error(scope.place.clone(), message));
        }
        Ok(symbol)
    }

    fn named(
        &mut self,
        name: &'a str,
        given: &'a [Item<syntax::Symbol>],
        place: &Place,
        scope: &Scope<'_>,
    ) -> Result<Symbol> {
        let refuse = |message: String| Err(Diagnostic::error(place.clone(), message));
        if let Some(argument) = scope.arguments.get(name).filter(|_| given.is_empty()) {
            let bytes = argument.symbol.spelling(&self.rules).len();
            self.spend(argument.symbol.parts().count() + bytes / BYTES_PER_SYMBOL, scope)?;
            return Ok(argument.symbol.clone());
        } else if given.is_empty() && self.bare_terminals.contains(name) {
            return Ok(Symbol::Terminal(Terminal::Bare(name.into())));
        }
        let Some(definitions) = self.definitions.get(name) else {
            return refuse(format!("there is no rule, macro or terminal `{name}`"));
        };
        let wanted = definitions[0].parameters.len();
        if wanted != given.len() {
            return refuse(format!("the number of arguments of `{name}` is {wanted}, not {}", given.len()));
        }
        let arguments = self.items(given, scope)?;
        let conditions = if given.is_empty() { Conditions::new() } else { scope.conditions.clone() };
        Ok(Symbol::Rule(self.declare(Instance { name, arguments, conditions }, place)?))
    }
}

fn holds(guard: &Guard, scope: &Scope<'_>) -> Result<bool> {
    let refuse = |message: String| Diagnostic::error(guard.place.clone(), message);
    let Some(Symbol::Terminal(Terminal::Quoted(argument))) =
        scope.arguments.get(&*guard.parameter).map(|it| &it.symbol)
    else {
        return Err(refuse(format!(
            "`{}` must be a macro's parameter that is given a string",
            guard.parameter
        )));
    };
    let matches = match guard.is_regex {
        true => regex::Regex::new(&guard.text)
            .map_err(|cause| refuse(format!("this is no regular expression: {cause}")))?
            .is_match(argument),
        false => *argument == guard.text,
    };
    Ok(matches != guard.is_negated)
}
