//! `E -> T + E` copied from a book, where the `+` was meant as text.

use crate::parse::quote_it;
use crate::report::{Locate, Location, Places};
use ll1_core::compile::{Alternative, AlternativeId, Item, ItemId, ItemKind, Spec, TerminalKind};
use ll1_core::explain::{Place, Report};
use proc_macro2::Span;

/// A `+` or `*` between a name and another item. It is good notation, so only a conflict raises doubt.
pub struct BareRepetition<'a> {
    alternative: AlternativeId,
    item: ItemId,
    name: &'a str,
    name_span: Span,
    /// Where the `+` or `*` stands.
    pub span: Span,
    text: &'static str,
}

impl<'a> BareRepetition<'a> {
    pub fn all(spec: &'a Spec, places: &Places<'_>) -> Vec<Self> {
        let mut found = Vec::new();
        let mut search = |alternative: &Alternative| {
            let items = alternative.items.iter().rev().skip(1);
            found.extend(items.filter_map(|item| Self::of(item, alternative.id, spec, places)));
        };
        for alternative in spec.rules.iter().flat_map(|rule| &rule.alternatives) {
            alternative.visit_items(&mut |item| {
                if let ItemKind::Group(alternatives) = &item.kind {
                    alternatives.iter().for_each(&mut search);
                }
            });
            search(alternative);
        }
        found
    }

    fn of(item: &Item, alternative: AlternativeId, spec: &'a Spec, places: &Places<'_>) -> Option<Self> {
        let ItemKind::List(list) = &item.kind else { return None };
        let name = match list.element.kind {
            _ if list.separator.is_some() || list.count.is_some() => return None,
            ItemKind::Rule(rule) => &spec.rules[rule.index()].name,
            ItemKind::Terminal(terminal) if spec.terminals[terminal.index()].kind == TerminalKind::Token => {
                &spec.terminals[terminal.index()].name
            }
            _ => return None,
        };
        let start = |place| match places.parts.get(&place)? {
            Location::Tokens(extent) => Some(extent.first),
            Location::Text(_) => None,
        };
        let (name_span, span) = (start(Place::Item(list.element.id))?, start(Place::Operator(item.id))?);
        let text = if list.at_least_one { "+" } else { "*" };
        Some(Self { alternative, item: item.id, name, name_span, span, text })
    }

    /// Whether the report points here, and a blank stands before the `+` or `*`.
    pub fn is_suspect(&self, report: &Report, locate: Locate<'_>) -> bool {
        let Self { alternative, item, name, name_span, span, .. } = self;
        let places = [Place::Alternative(*alternative), Place::Item(*item), Place::Operator(*item)];
        report.labels().any(|(place, _)| places.contains(place)) && {
            let (start, sign) = (locate(*name_span), locate(*span));
            sign.line == start.line && sign.column == start.column + name.chars().count() + 1
        }
    }

    pub fn hint(&self) -> String {
        let Self { name, text, .. } = self;
        format!("the bare `{text}` after `{name}` repeats `{name}`\n{}", quote_it(text))
    }
}
