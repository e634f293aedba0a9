//! A linked grammar as *units*: each of its parts once, and then its own declarations. Also `override` and `|=`.

use super::attributes::{Attribute, Site};
use super::cursor::Cursor;
use super::reader::GrammarReader;
use super::syntax::{Attributes, Change};
use super::types::{Before, end_of_type};
use super::uses::{Use, is_at_use};
use proc_macro2::{Ident, Span, TokenStream};
use std::collections::{HashMap, HashSet};

pub struct Unit {
    /// The name of the part. The grammar has none.
    pub name: Option<String>,
    pub cursor: Cursor,
    /// The indices of the parts that it uses, in order. They are lower than its own.
    pub uses: Vec<usize>,
}

pub fn units(tokens: TokenStream) -> Vec<Unit> {
    let open = |id, name, tokens: TokenStream| {
        let unit = Unit { name, cursor: Cursor::new(tokens.clone(), Span::call_site()), uses: Vec::new() };
        (id, unit, Use::all(tokens).into_iter())
    };
    let (mut units, mut indices, mut path) =
        (Vec::new(), HashMap::new(), vec![open(String::new(), None, tokens)]);
    while let Some((_, unit, uses)) = path.last_mut() {
        if let Some(used) = uses.next() {
            let Some((id, declarations)) = used.linked() else { continue };
            match indices.get(&id) {
                Some(&index) => unit.uses.push(index),
                None => path.push(open(id, used.segments().pop(), declarations)),
            }
        } else if let Some((id, unit, _)) = path.pop() {
            path.last_mut().into_iter().for_each(|(_, user, _)| user.uses.push(units.len()));
            indices.insert(id, units.len());
            units.push(unit);
        }
    }
    units
}

/// Whether `Name |=` comes next. In `Name |=> { … }`, an empty alternative has an action.
pub(super) fn is_at_extension(cursor: &Cursor) -> bool {
    let next = cursor.ahead(1);
    cursor.is_name() && next.is("|=") && next.is_joint() && !next.is("|=>") && !next.is("|==")
}

impl GrammarReader<'_> {
    /// Takes the attributes at the top of each unit. All hold for the whole grammar, and a user's replaces its part's.
    pub(super) fn grammar_attributes(&mut self, units: &mut [Unit]) -> Attributes {
        let (mut all, mut taken) = (Vec::new(), HashSet::new());
        for unit in units.iter_mut().rev() {
            let mut own = self.take_attributes(&mut unit.cursor, Site::Grammar);
            own.retain(|attribute| !taken.contains(&attribute.name()));
            taken.extend(
                own.iter().map(Attribute::name).filter(|name| name != "allow").chain(["doc".to_owned()]),
            );
            all.extend(own);
        }
        self.check_attributes(all, Site::Grammar)
    }

    /// Takes `use path`, if that comes next. Its part has been read.
    pub(super) fn use_of_part(&mut self, cursor: &mut Cursor, is_enabled: bool) -> Option<()> {
        let first = cursor.span();
        let Some(used) = Use::take(cursor) else {
            cursor.take_while(|cursor| !cursor.is(";"));
            let message = "in a grammar, `use` takes the path of one part that `rules!` defines\n\
                help: if it is meant for Rust, put it before the macro";
            self.error(cursor.since(first), message);
            return None;
        };
        if used.part.is_none() && is_enabled {
            self.error(used.extent(), format!("cannot find the part `{}`", used.segments().join("::")));
        }
        Some(())
    }

    /// Takes `override`, if that comes next and is not the name of a rule.
    pub(super) fn take_override(&mut self, cursor: &mut Cursor) -> Change {
        let next = cursor.ahead(1);
        let Some(keyword) = next.is_name().then(|| cursor.take_word("override")).flatten() else {
            return Change::New;
        };
        let is_name = next.ahead(1).is("->") || next.ahead(1).is_colon();
        if is_at_use(&next) || ["skip", "context", "lexer"].iter().any(|word| next.is_word(word)) && !is_name
        {
            self.error(
                keyword.span(),
                "only a rule, a token or a fragment can be overridden\nhelp: remove `override`",
            );
        }
        Change::Override
    }

    /// Takes `|=`, if that comes next, perhaps after a type.
    pub(super) fn take_extension(
        &mut self,
        cursor: &mut Cursor,
        name: &Ident,
        attributes: &mut Attributes,
    ) -> bool {
        let typed = cursor.is_colon().then(|| end_of_type(cursor.ahead(1), Before::Other)).flatten();
        let mut after = typed.clone().unwrap_or_else(|| cursor.clone());
        if !after.take("|=") {
            return false;
        }
        if let Some(end) = typed {
            self.error(
                end.since(cursor.span()),
                format!("`|=` keeps the type of `{name}`\nhelp: remove this"),
            );
        }
        if attributes.origin.change == Change::Override {
            let message = format!(
                "`override` replaces `{name}`, but `|=` adds to it\nhelp: remove `override`, or write `->`"
            );
            self.error(name.span(), message);
        }
        (attributes.origin.change, *cursor) = (Change::Extension, after);
        true
    }
}
