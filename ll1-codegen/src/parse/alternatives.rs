//! The body of a rule: alternatives, their items and their actions.

use super::attributes::Site;
use super::bounds::is_at_range;
use super::cursor::Cursor;
use super::mistakes::{abridged, has_suffix, holds_symbols, sketch, stray};
use super::parameters::is_at_instance;
use super::{
    Alternative, Confidence, GrammarReader, Item, ItemKind, MAX_GROUP_DEPTH, Symbol, is_keyword, labels,
    lalrpop, quote_it,
};
use crate::model::{Binding, Extent};
use crate::unknown::unknown_value;
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use std::collections::BTreeMap;

const MISSING_ARROW: &str = "an action starts with `=>`\nhelp: write `=> { … }`";

impl GrammarReader<'_> {
    /// Reads alternatives up to the end of the rule, which is at depth 0, or of the group.
    pub(super) fn alternatives(&mut self, cursor: &mut Cursor, depth: usize) -> Vec<Alternative> {
        let first = cursor.span();
        let written = self.written_alternatives(cursor, depth);
        let (enabled, mut disabled): (Vec<_>, Vec<_>) =
            written.into_iter().partition(|alternative| self.is_enabled(&alternative.attributes));
        if !enabled.is_empty() {
            return enabled;
        }
        let message = "`#[cfg]` leaves no alternative here\nhelp: put it on the whole rule, or on the alternative around this group";
        self.error(cursor.since(first), message);
        disabled.iter_mut().for_each(|alternative| alternative.confidence = Confidence::Guessed);
        disabled
    }

    fn written_alternatives(&mut self, cursor: &mut Cursor, depth: usize) -> Vec<Alternative> {
        let mut alternatives = Vec::new();
        let (mut follows_code, mut docs) = (false, TokenStream::new());
        loop {
            let (mut alternative, has_braces) = self.alternative(cursor, depth);
            // The `|` that ended an action without braces may have been Rust's.
            if follows_code || self.is_quiet {
                alternative.confidence = Confidence::Guessed;
            }
            follows_code = !has_braces;
            alternative.attributes.docs.extend(std::mem::take(&mut docs));
            // A doc comment above a `|` is about the alternative after it.
            if cursor.past_attributes().is("|") {
                let late = self.take_attributes(cursor, Site::Symbol);
                let late = self.check_attributes(late, Site::Symbol);
                if late.is_damaged && alternative.action.is_none() {
                    alternative.confidence = alternative.confidence.max(Confidence::Partial);
                }
                docs = late.docs;
            }
            alternatives.push(alternative);
            if cursor.take("|") {
                continue;
            }
            if self.is_at_body_end(cursor, depth) {
                return alternatives;
            }
            self.expected(
                cursor,
                if depth == 0 { "`|` or `;` after the action" } else { "`|` or `)` after the action" },
            );
            follows_code = true;
            // A comma, as after an arm of `match`, may stand for the `|` or beside it.
            if cursor.take(",") && !cursor.take("|") && self.is_at_body_end(cursor, depth) {
                self.is_quiet |= depth == 0;
                return alternatives;
            }
        }
    }

    fn is_at_body_end(&self, cursor: &Cursor, depth: usize) -> bool {
        cursor.is_at_end() || depth == 0 && (cursor.is(";") || self.is_at_declaration(cursor))
    }

    pub(super) fn is_at_alternative_end(&self, cursor: &Cursor, depth: usize) -> bool {
        cursor.past_attributes().is("|") || self.is_at_body_end(cursor, depth)
    }

    /// Whether an action comes next, perhaps with a wrong arrow or none.
    fn is_at_action(&self, cursor: &Cursor, depth: usize) -> bool {
        let mut braces = cursor.clone();
        take_wrong_arrow(&mut braces);
        let is_code = |group: Group| !cursor.is_group(Delimiter::Brace) || !holds_symbols(&group);
        cursor.is("=>")
            || braces.take_group(Delimiter::Brace).is_some_and(is_code)
                && self.is_at_alternative_end(&braces, depth)
    }

    /// Also tells whether its action, if it has one, has braces.
    fn alternative(&mut self, cursor: &mut Cursor, depth: usize) -> (Alternative, bool) {
        let before = cursor.previous_span();
        let site = if depth == 0 { Site::Alternative } else { Site::GroupAlternative };
        let attributes =
            if self.is_at_body_end(cursor, depth) { Vec::new() } else { self.take_attributes(cursor, site) };
        let attributes = self.check_attributes(attributes, site);
        let (first, mut items, mut confidence) = (cursor.span(), Vec::new(), Confidence::Valid);
        let (mut extent, mut span_bindings) = (Extent::from(before), BTreeMap::new());
        while !self.is_at_alternative_end(cursor, depth) && !self.is_at_action(cursor, depth) {
            let late = self.take_attributes(cursor, Site::Symbol);
            if late.is_empty() {
                match self.span_binding(cursor, depth) {
                    Some(name) => _ = span_bindings.insert(items.len(), name),
                    None if self.is_at_alternative_end(cursor, depth) || cursor.is("=>") => {}
                    None => items.extend(self.item(cursor, depth, &mut confidence)),
                }
                extent = cursor.since(first);
            } else if self.check_attributes(late, Site::Symbol).is_damaged {
                confidence = confidence.max(Confidence::Partial);
            }
        }
        if span_bindings.remove(&items.len()).is_some() {
            confidence = confidence.max(Confidence::Partial);
        }
        let name = self.alternative_name(cursor, depth);
        let action = if self.is_at_action(cursor, depth) { self.action(cursor, true) } else { None };
        if let Some(braces) =
            misread_action(&items).filter(|_| self.gives_number && depth == 0 && action.is_none())
        {
            self.error(braces, MISSING_ARROW);
            confidence = Confidence::Guessed;
        }
        let has_braces = action.as_ref().is_none_or(|(_, has_braces)| *has_braces);
        if attributes.is_damaged || !has_braces {
            confidence = confidence.max(Confidence::Partial);
        }
        let action = action.map(|(action, _)| action);
        let is_in_part = self.is_in_part;
        (
            Alternative { attributes, items, span_bindings, is_in_part, name, action, extent, confidence },
            has_braces,
        )
    }

    /// Takes an action, if one comes next, and tells whether the user put it in braces.
    pub(super) fn action(&mut self, cursor: &mut Cursor, ends_at_bar: bool) -> Option<(Group, bool)> {
        let first = cursor.span();
        if !cursor.take("=>") {
            let mut after = cursor.clone();
            take_wrong_arrow(&mut after);
            let braces = after.take_group(Delimiter::Brace)?;
            *cursor = after;
            self.error(cursor.since(first), MISSING_ARROW);
            return Some((braces, true));
        }
        if let Some(braces) = cursor.take_group(Delimiter::Brace) {
            return Some((braces, true));
        }
        let (start, is_fallible) = (cursor.span(), cursor.take("?"));
        let arrow = cursor.since(first);
        let code = self.take_code(cursor, |cursor| ends_at_bar && cursor.is("|") || cursor.is(","));
        // Code that is not kept could only give rustc more to complain of.
        let mut kept = unknown_value();
        if is_fallible {
            self.error(arrow, lalrpop::FALLIBLE_ACTION);
        } else if let Some(message) = code.as_ref().and_then(lalrpop::action) {
            self.error(cursor.since(start), message);
        } else if let Some(code) = code {
            let hint = if ends_at_bar { labels::name_hint(&code) } else { "" };
            let message = format!("an action needs braces\nhelp: write `=> {{ {} }}`{hint}", abridged(&code));
            self.error(cursor.since(start), message);
            kept = code;
        } else {
            self.error(arrow, "expected an action after `=>`\nhelp: write `=> { … }`");
        }
        let mut braces = Group::new(Delimiter::Brace, kept);
        braces.set_span(start);
        Some((braces, false))
    }

    /// Reads an item, and takes at least one token.
    fn item(&mut self, cursor: &mut Cursor, depth: usize, confidence: &mut Confidence) -> Option<Item> {
        let first = cursor.span();
        let mut after = cursor.clone();
        let mutability = after.ahead(1).is_name().then(|| after.take_word("mut")).flatten();
        let mut binding = None;
        if let Some(name) = after.take_name().filter(|_| after.is_colon()) {
            *cursor = after.ahead(1);
            if name != "_" {
                binding = self.check_variable(&name).map(|()| Binding { name: name.clone(), mutability });
                if binding.is_none() {
                    *confidence = (*confidence).max(Confidence::Partial);
                }
            }
            if self.is_at_alternative_end(cursor, depth) || self.is_at_action(cursor, depth) {
                self.error(cursor.since(first), format!("expected a symbol after `{name}:`"));
                *confidence = Confidence::Guessed;
                return None;
            }
        }
        let Some(element) = self.primary(cursor, depth, confidence) else {
            *confidence = (*confidence).max(Confidence::Partial);
            return None;
        };
        Some(Item { binding, ..self.with_operator(element, cursor, depth, confidence) })
    }

    /// Refuses a name that Rust would not take for a variable.
    pub(super) fn check_variable(&mut self, name: &Ident) -> Option<()> {
        if is_keyword(name) {
            self.error(
                name.span(),
                format!("`{name}` is a keyword of Rust, so it cannot name a value\nhelp: use another name"),
            );
            return None;
        }
        Some(())
    }

    fn with_operator(
        &mut self,
        element: Item,
        cursor: &mut Cursor,
        depth: usize,
        confidence: &mut Confidence,
    ) -> Item {
        let (first, operator_start) = (element.extent.first, cursor.span());
        let count = self.count(cursor);
        let Some(sign) = count.map(|_| "").or_else(|| take_operator(cursor)) else { return element };
        let (element, operator) = (Box::new(element), cursor.since(operator_start));
        let kind = if sign == "?" {
            ItemKind::Optional { element, operator }
        } else {
            let separator = if sign.len() == 2 {
                self.separator(cursor, sign, operator, depth, confidence)
            } else {
                None
            };
            let trailing = separator.is_some() && cursor.take("?");
            let lazy = sign.len() == 1 && cursor.take("?");
            ItemKind::List {
                element,
                operator,
                at_least_one: count.map_or(sign.starts_with('+'), |count| count.least > 0),
                count,
                separator,
                trailing,
                lazy,
            }
        };
        let item = Item { binding: None, kind, extent: cursor.since(first) };
        let second_start = cursor.span();
        if let Some(count) = self.count(cursor) {
            let message = format!(
                "a count cannot follow another operator\nhelp: put what it applies to in parentheses: `( … ){}`",
                count.print()
            );
            self.error(second_start, message);
        }
        if let Some(second) = take_operator(cursor) {
            let extent = cursor.since(second_start);
            let mut corrected = format!("`( … ){second}`\n{}", quote_it(second));
            if second.len() == 2 {
                let separator = self.separator(cursor, second, extent, depth, confidence);
                let separator = separator.map_or("…".to_owned(), |separator| sketch(&separator));
                let trailing = if cursor.take("?") { "?" } else { "" };
                corrected = format!("`({}) {second} {separator}{trailing}`", sketch(&item));
            }
            let message = format!(
                "`{second}` cannot follow another operator\nhelp: put what it applies to in parentheses: {corrected}"
            );
            self.error(extent, message);
            *confidence = (*confidence).max(Confidence::Partial);
        }
        item
    }

    fn separator(
        &mut self,
        cursor: &mut Cursor,
        sign: &str,
        operator: Extent,
        depth: usize,
        confidence: &mut Confidence,
    ) -> Option<Box<Item>> {
        let is_bound = cursor.is_name() && cursor.ahead(1).is_colon();
        let separator = if is_bound
            || self.is_at_alternative_end(cursor, depth)
            || self.is_at_action(cursor, depth)
        {
            self.error(operator, format!("expected a separator after `{sign}`, as in `Item {sign} \",\"`"));
            None
        } else {
            self.primary(cursor, depth, confidence)
        };
        if separator.is_none() {
            *confidence = (*confidence).max(Confidence::Partial);
        }
        separator.map(Box::new)
    }

    /// Reads a literal, a name, a group or a test of one, and takes at least one token.
    fn primary(&mut self, cursor: &mut Cursor, depth: usize, confidence: &mut Confidence) -> Option<Item> {
        let first = cursor.span();
        let kind = if let Some(text) = self.take_literal(cursor) {
            ItemKind::Symbol(Symbol::Literal(text))
        } else if let Some(block) = take_effect(cursor, self.redefined.contains(&"do")) {
            return Some(Item { binding: None, kind: ItemKind::Do(block), extent: cursor.since(first) });
        } else if is_at_range(cursor) {
            return Some(Item { binding: None, kind: self.range(cursor)?, extent: cursor.since(first) });
        } else if is_at_test(cursor) && !self.is_at_alternative_end(&cursor.ahead(1), depth) {
            let is_negated = cursor.is("!");
            cursor.advance();
            let kind =
                ItemKind::Test { is_negated, subject: Box::new(self.primary(cursor, depth, confidence)?) };
            return Some(Item { binding: None, kind, extent: cursor.since(first) });
        } else if let Some(message) = lalrpop::take_item(cursor) {
            self.error(cursor.since(first), message);
            *confidence = Confidence::Guessed;
            return None;
        } else if is_at_instance(cursor) {
            return self.instance(cursor);
        } else if self.broken_instance(cursor) {
            *confidence = Confidence::Guessed;
            return None;
        } else if cursor.is_name() && !cursor.ahead(1).is_path_separator() {
            ItemKind::Symbol(Symbol::Name(cursor.take_name()?))
        } else if let Some(group) = cursor.take_group(Delimiter::Parenthesis) {
            if depth == MAX_GROUP_DEPTH {
                let message = format!(
                    "groups nest more than {MAX_GROUP_DEPTH} deep\nhelp: make this one a rule of its own"
                );
                self.error(group.span_open(), message);
                return None;
            }
            let alternatives = self.alternatives(&mut Cursor::inside(&group), depth + 1);
            *confidence = alternatives
                .iter()
                .fold(*confidence, |worst, inner| worst.max(inner.confidence.min(Confidence::Partial)));
            ItemKind::Group(alternatives)
        } else {
            // The name before a colon, or glued to a literal, was meant as a binding.
            let is_glued = matches!(cursor.peek(), Some(TokenTree::Literal(literal)) if has_suffix(&literal.to_string()));
            if is_glued || cursor.is_colon() {
                *confidence = Confidence::Guessed;
            }
            let message = stray(cursor);
            self.error(cursor.since(first), message);
            if is_glued {
                cursor.take(":");
            }
            return None;
        };
        Some(Item { binding: None, kind, extent: first.into() })
    }
}

/// The braces in `"a" "b" { 4 }`. As a count, they would leave the alternative no number to give.
fn misread_action(items: &[Item]) -> Option<Extent> {
    let (last, others) = items.split_last()?;
    let ItemKind::List { element, operator, count: Some(_), .. } = &last.kind else { return None };
    let is_literal = |item: &Item| matches!(item.kind, ItemKind::Symbol(Symbol::Literal(_)));
    others.iter().chain([&**element]).all(is_literal).then_some(*operator)
}

/// Takes `do { … }`. Where the grammar has a symbol of that name, a count after it stays a count.
fn take_effect(cursor: &mut Cursor, is_symbol: bool) -> Option<Group> {
    let mut after = cursor.ahead(1);
    let block = after.take_group(Delimiter::Brace).filter(|_| cursor.is_word("do"))?;
    (!is_symbol || !super::peg::is_count(&block)).then(|| *cursor = after)?;
    Some(block)
}

fn is_at_test(cursor: &Cursor) -> bool {
    let next = cursor.ahead(1);
    (cursor.is("&") || cursor.is("!"))
        && (next.is_name() || next.is_string() || is_at_range(&next) || next.is_group(Delimiter::Parenthesis))
}

/// Takes an EBNF operator. Of three equal signs, as in `X+ ++ ","`, the first stands alone.
fn take_operator(cursor: &mut Cursor) -> Option<&'static str> {
    let skipped = if cursor.is("***") || cursor.is("+++") { 2 } else { 0 };
    ["**", "++", "*", "+", "?"][skipped..].iter().copied().find(|sign| cursor.take(sign))
}

/// Takes what may stand before an action in place of `=>`.
fn take_wrong_arrow(cursor: &mut Cursor) {
    let _ = cursor.take("->") || cursor.take("=") || cursor.take(">");
}
