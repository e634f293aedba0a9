//! `E -> T + E` copied from a book, where the `+` was meant as text.

use crate::parse::{Item, ItemKind, Symbol, quote_it};
use crate::report::Locate;
use ll1_core::compile::{AlternativeId, ItemId};
use ll1_core::explain::{Place, Report};
use proc_macro2::{Ident, Span};

/// A `+` or `*` between a name and another item. It is good notation, so only a conflict raises doubt.
pub struct Sign {
    alternative: AlternativeId,
    item: ItemId,
    name: Ident,
    pub span: Span,
    text: &'static str,
}

impl Sign {
    pub fn of(written: &Item, alternative: AlternativeId, item: ItemId) -> Option<Self> {
        let ItemKind::List { element, operator, at_least_one, separator: None, .. } = &written.kind else {
            return None;
        };
        let ItemKind::Symbol(Symbol::Name(name)) = &element.kind else { return None };
        let text = if *at_least_one { "+" } else { "*" };
        Some(Self { alternative, item, name: name.clone(), span: operator.first, text })
    }

    /// Whether the report points at this sign, and a blank parts the sign from its name.
    pub fn is_suspect(&self, report: &Report, locate: Locate<'_>) -> bool {
        let Self { alternative, item, name, span, .. } = self;
        let places = [Place::Alternative(*alternative), Place::Item(*item), Place::Operator(*item)];
        report.marks.iter().any(|mark| places.contains(&mark.place)) && {
            let (start, sign) = (locate(name.span()), locate(*span));
            sign.line == start.line && sign.column == start.column + name.to_string().chars().count() + 1
        }
    }

    pub fn hint(&self) -> String {
        let Self { name, text, .. } = self;
        format!("the bare `{text}` after `{name}` repeats `{name}`\n{}", quote_it(text))
    }
}
