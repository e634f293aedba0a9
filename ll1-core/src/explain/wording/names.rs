//! What messages call rules, tokens, alternatives and inputs.

use super::phrases::{list, shorten};
use crate::compile::{Item, ItemKind, Notation, RoleKind, Source, Spec, TerminalKind, automaton};
use crate::explain::analysis::Analysis;
use crate::explain::{Occurrence, Place};
use crate::{ProductionId, RuleId, Symbol, TerminalId, TerminalSet};
use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

pub(in crate::explain) struct Names<'a> {
    pub(super) analysis: &'a Analysis<'a>,
    pub(super) spec: &'a Spec,
    samples: OnceCell<BTreeMap<TerminalId, String>>,
}

impl<'a> Names<'a> {
    pub fn new(analysis: &'a Analysis<'a>) -> Self {
        Self { analysis, spec: analysis.spec, samples: OnceCell::new() }
    }

    /// The user's rule that `rule` is or helps, in backticks.
    pub(super) fn rule(&self, rule: RuleId) -> String {
        format!("`{}`", self.spec.print_rule_name(self.analysis.owner(rule)))
    }

    /// An attribute of a rule, as this notation has it.
    pub(super) fn attribute(&self, inside: &str) -> String {
        format!("#{}[{inside}]", if self.spec.notation == Notation::Textbook { "!" } else { "" })
    }

    /// How to give the whole grammar an attribute.
    pub(super) fn add_to_grammar(&self, inside: &str) -> String {
        let place = if self.spec.notation == Notation::Textbook { "before the string" } else { "at the top" };
        format!("put `#![{inside}]` {place}")
    }

    /// How to put every rule under `#![general]`. A rule's own `#[lookahead(k)]` would win over that attribute.
    pub(super) fn add_general(&self) -> String {
        let bounded = self.spec.rules.iter().filter(|rule| rule.lookahead > 1).map(|rule| rule.lookahead);
        let bounded = BTreeSet::from_iter(bounded).into_iter();
        let bounded =
            list(bounded.map(|depth| format!("`{}`", self.attribute(&format!("lookahead({depth})")))), "and");
        match (self.spec.is_general, bounded.is_empty()) {
            (_, true) => self.add_to_grammar("general"),
            (true, false) => format!("remove each {bounded}"),
            (false, false) => format!("{} in place of each {bounded}", self.add_to_grammar("general")),
        }
    }

    pub(super) fn token(&self, token: TerminalId) -> String {
        match self.spec.notation {
            _ if token == TerminalId::END => "the end of input".to_owned(),
            Notation::Textbook => format!("`{}`", self.spec.print_terminal(token)),
            Notation::Tokens => self.spec.print_terminal(token),
        }
    }

    pub(super) fn tokens(&self, tokens: &TerminalSet) -> String {
        let (end, written): (Vec<_>, Vec<_>) = tokens.iter().partition(|&token| token == TerminalId::END);
        list(written.into_iter().chain(end).map(|token| self.token(token)), "or")
    }

    /// The group, option or list that a helper stands for.
    pub(super) fn item_of(&self, helper: RuleId) -> Option<&'a Item> {
        self.spec.find_item(self.analysis.owner(helper), self.analysis.item_of_helper(helper)?)
    }

    pub(super) fn quote(&self, item: &Item) -> String {
        format!("`{}`", shorten(self.spec.print_item(item)))
    }

    /// A rule of the scheme as the user knows it: a rule, or a group, option or list.
    pub(super) fn part(&self, rule: RuleId) -> String {
        if let RoleKind::Name(token) = self.analysis.lowered.scheme.role(rule).kind {
            return self.token(token);
        }
        self.item_of(rule).map_or_else(|| self.rule(rule), |item| self.quote(item))
    }

    pub(super) fn symbol(&self, symbol: Symbol) -> Option<String> {
        match symbol {
            Symbol::Terminal(terminal) => Some(self.token(terminal)),
            Symbol::Rule(rule) if self.analysis.lowered.scheme.role(rule).kind == RoleKind::Tail => None,
            Symbol::Rule(rule) => Some(self.part(rule)),
            Symbol::Action(_) => None,
        }
    }

    /// The user's rule at an occurrence, if one stands there.
    pub(super) fn written_rule(&self, occurrence: Occurrence) -> Option<RuleId> {
        match self.analysis.index.symbol(occurrence) {
            Symbol::Rule(rule) if self.analysis.owner(rule) == rule => Some(rule),
            _ => None,
        }
    }

    /// What taking a production means, without backticks.
    pub(super) fn alternative(&self, production: ProductionId) -> String {
        let owner = self.analysis.owner(production.rule);
        let source = self.analysis.lowered.source(production);
        let quote = |item: &Item| shorten(self.spec.print_item(item));
        match (source, self.item_of(production.rule).map(|item| &item.kind)) {
            (Source::Alternative(id), _) => {
                let alternative = self.spec.find_alternative(owner, id);
                shorten(alternative.map(|found| self.spec.print_alternative(found)).unwrap_or_default())
            }
            (Source::Enter(_), Some(ItemKind::Optional(inner))) => quote(inner),
            (Source::Enter(_), Some(ItemKind::List(list))) => quote(&list.element),
            (Source::Separator(_), Some(ItemKind::List(list))) => {
                let parts: Vec<String> = list.separator.iter().chain([&list.element]).map(quote).collect();
                parts[..parts.len() - usize::from(list.trailing)].join(" ")
            }
            (Source::Absent(_), Some(ItemKind::Optional(_))) => "(left out)".to_owned(),
            (Source::Absent(_), _) => "(the list ends)".to_owned(),
            (Source::NoOperator, _) => format!("({} ends)", self.spec.print_rule_name(owner)),
            (Source::Name(token), _) => self.spec.print_terminal(token),
            _ => self.spec.print_rule_name(owner),
        }
    }

    /// What to underline for a production.
    pub(super) fn place(&self, production: ProductionId) -> Place {
        match (self.analysis.lowered.source(production), self.item_of(production.rule).map(|item| &item.kind))
        {
            (Source::Alternative(id), _) => Place::Alternative(id),
            (Source::Enter(_), Some(ItemKind::Optional(inner))) => Place::Item(inner.id),
            (Source::Enter(_), Some(ItemKind::List(list))) => Place::Item(list.element.id),
            (Source::Separator(id), Some(ItemKind::List(list))) => {
                Place::Item(list.separator.as_ref().map_or(id, |separator| separator.id))
            }
            (Source::Enter(id) | Source::Separator(id) | Source::Absent(id), _) => Place::Operator(id),
            (Source::Name(_) | Source::Operation | Source::NoOperator, _) => {
                Place::Rule(self.analysis.owner(production.rule))
            }
        }
    }

    /// Text that the lexer reads as these tokens.
    pub(super) fn text(&self, tokens: &[TerminalId]) -> String {
        let written = tokens.iter().filter(|&&token| token != TerminalId::END);
        written.map(|&token| self.sample(token)).collect::<Vec<_>>().join(self.gap())
    }

    /// What stands between the tokens of an example. With the user's own lexer, they stand as their names.
    pub(super) fn gap(&self) -> &'static str {
        let has_lexer = self.spec.terminals.iter().any(|terminal| terminal.pattern.is_some());
        if has_lexer && self.spec.skips.is_empty() { "" } else { " " }
    }

    /// A token with no text of its own, such as one of the user's own lexer, stands as its name.
    fn sample(&self, token: TerminalId) -> String {
        let written = &self.spec.terminals[token.index()];
        let text = match (written.kind, &written.pattern) {
            (TerminalKind::Token, Some(_)) if !written.has_until => self.samples().get(&token),
            _ => None,
        };
        let visible = |character: char| match character {
            ' ' if text.unwrap_or(&written.name).trim().is_empty() => "␣".to_owned(),
            _ if character.is_control() => character.escape_debug().to_string(),
            _ => character.to_string(),
        };
        text.unwrap_or(&written.name).chars().map(visible).collect()
    }

    fn samples(&self) -> &BTreeMap<TerminalId, String> {
        self.samples.get_or_init(|| {
            let lexer = automaton::build(self.spec, &automaton::lone_valid_sets(self.spec));
            lexer.map(|lexer| lexer.samples()).unwrap_or_default()
        })
    }
}
