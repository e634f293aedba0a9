//! `E -> T + E` copied from a book, where the `+` was meant as text.

use crate::notation::{Item, ItemKind, Symbol, quote_it};
use crate::report::Locate;
use ll1_core::compile::{AlternativeId, ItemId, Place, Report};
use proc_macro2::{Ident, Span};

/// A `+` or `*` between a name and another item. It is good notation, so only a conflict raises doubt.
pub struct Sign {
    alternative: AlternativeId,
    item: ItemId,
    name: Ident,
    span: Span,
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

    /// More lines for a report that points at this sign, if a blank parts the sign from its name.
    pub fn hint(&self, report: &Report, locate: Locate<'_>) -> Option<String> {
        let Self { alternative, item, name, span, text } = self;
        let places = [Place::Alternative(*alternative), Place::Item(*item), Place::Operator(*item)];
        report.marks.iter().find(|mark| places.contains(&mark.place))?;
        let (start, sign) = (locate(name.span()), locate(*span));
        let is_apart =
            sign.line == start.line && sign.column == start.column + name.to_string().chars().count() + 1;
        is_apart
            .then(|| format!("\nnote: the bare `{text}` after `{name}` repeats `{name}`\n{}", quote_it(text)))
    }
}
