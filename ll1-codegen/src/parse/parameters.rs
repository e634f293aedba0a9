//! `List<X> -> …;` and its uses, such as `List<Expr>`.

use super::cursor::{Cursor, end_of_arguments};
use super::{GrammarReader, Item, ItemKind, MAX_GROUP_DEPTH, Symbol, lalrpop, unraw};
use proc_macro2::Ident;
use std::collections::HashSet;

/// Whether a `<` comes next that is no part of a wrong arrow or of a comparison.
fn is_at_angle(cursor: &Cursor) -> bool {
    cursor.is("<") && !["<-", "<=", "<<"].iter().any(|other| cursor.is(other))
}

/// Whether `Name<…>` comes next. Without the `>`, as in `Expr < Expr`, the `<` is rather meant as text.
pub fn is_at_instance(cursor: &Cursor) -> bool {
    let next = cursor.ahead(1);
    cursor.is_name()
        && is_at_angle(&next)
        && !lalrpop::is_at_binding(&next)
        && end_of_arguments(next).is_some()
}

/// A copy that is past `<A, B>`, if that comes next.
pub fn past_parameters(cursor: &Cursor) -> Cursor {
    let mut after = cursor.clone();
    if !after.take("<") {
        return after;
    }
    while after.take_name().is_some() && after.take(",") {}
    if after.take(">") { after } else { cursor.clone() }
}

/// The names that stand after a `;` or first, and before parameters.
pub fn template_names(start: &Cursor) -> HashSet<String> {
    let (mut names, mut cursor) = (HashSet::new(), start.clone());
    while !cursor.is_at_end() {
        cursor = cursor.past_attributes();
        names.extend(cursor.take_name().filter(|_| is_at_angle(&cursor)).map(|name| unraw(&name)));
        cursor.take_while(|cursor| !cursor.is(";"));
        cursor.advance();
    }
    names
}

impl GrammarReader<'_> {
    /// If the use of a rule with parameters comes next, but lacks one of its angle brackets, takes it as one mistake.
    pub(super) fn broken_instance(&mut self, cursor: &mut Cursor) -> bool {
        let mut end = cursor.clone();
        let Some(name) = end.take_name().filter(|name| self.templates.contains(&unraw(name))) else {
            return false;
        };
        let mut depth = 0;
        end.take_while(|rest| {
            let goes_on = ![";", "|", "=>"].iter().any(|end| rest.is(end));
            depth += isize::from(rest.is("<")) - isize::from(rest.is(">"));
            goes_on
        });
        if depth != 0 {
            let missing = if depth > 0 { '>' } else { '<' };
            self.error(
                name.span(),
                format!("the arguments of `{name}` lack a `{missing}`\nhelp: write `{name}<…>`"),
            );
            *cursor = end;
        }
        depth != 0
    }

    /// Takes the parameters of a rule, if it has any. None is a mistake.
    pub(super) fn parameters(&mut self, cursor: &mut Cursor) -> Option<Vec<Ident>> {
        let mut after = cursor.clone();
        while after.take_name().is_some() && after.take(",") {}
        let lacks_opener = cursor.is_name() && after.is(">");
        if !is_at_angle(cursor) && !lacks_opener {
            return Some(Vec::new());
        }
        let parameters = self.parameter_list(cursor);
        if parameters.is_none() {
            // The type that follows must not pass for the head of the next rule.
            cursor.take_while(|cursor| !cursor.is(";"));
        }
        parameters
    }

    fn parameter_list(&mut self, cursor: &mut Cursor) -> Option<Vec<Ident>> {
        let mut parameters: Vec<Ident> = Vec::new();
        self.require(cursor.take("<").then_some(()), cursor, "`<` before the parameters")?;
        while parameters.is_empty() || !cursor.take(">") {
            let name =
                self.require(cursor.take_name(), cursor, "the name of a parameter, as in `List<X>`")?;
            if parameters.iter().any(|earlier| unraw(earlier) == unraw(&name)) {
                self.error(name.span(), format!("there are two parameters named `{name}`\nhelp: rename one"));
            }
            parameters.push(name);
            let goes_on = cursor.take(",") || cursor.is(">");
            self.require(goes_on.then_some(()), cursor, "`,` or `>` after the parameter")?;
        }
        Some(parameters)
    }

    /// Takes a name and its arguments, also after a mistake in them.
    pub(super) fn instance(&mut self, cursor: &mut Cursor) -> Option<Item> {
        let end = end_of_arguments(cursor.ahead(1))?;
        let item = self.argument(cursor, 0);
        *cursor = end;
        item
    }

    fn argument(&mut self, cursor: &mut Cursor, depth: usize) -> Option<Item> {
        let first = cursor.span();
        let kind = if let Some(text) = cursor.take_string() {
            ItemKind::Symbol(Symbol::Literal(text))
        } else {
            let Some(name) = cursor.take_name() else { return self.wrong_argument(cursor, "an argument") };
            if !cursor.take("<") {
                ItemKind::Symbol(Symbol::Name(name))
            } else if depth == MAX_GROUP_DEPTH {
                let message = format!(
                    "arguments nest more than {MAX_GROUP_DEPTH} deep\nhelp: make this one a rule of its own"
                );
                self.error(first, message);
                return None;
            } else {
                let mut arguments = Vec::new();
                while arguments.is_empty() || !cursor.take(">") {
                    arguments.push(self.argument(cursor, depth + 1)?);
                    if !cursor.take(",") && !cursor.is(">") {
                        return self.wrong_argument(cursor, "`,` or `>`");
                    }
                }
                ItemKind::Instance { name, arguments }
            }
        };
        Some(Item { binding: None, kind, extent: cursor.since(first) })
    }

    fn wrong_argument(&mut self, cursor: &Cursor, wanted: &str) -> Option<Item> {
        let message = format!(
            "expected {wanted}, found {}\n\
             help: an argument is one name, literal or use such as `List<X>`; make anything more a rule of its own",
            cursor.describe()
        );
        self.error(cursor.span(), message);
        None
    }
}
