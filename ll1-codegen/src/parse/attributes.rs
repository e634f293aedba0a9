//! Attributes: which there are, how each is written, and where it may stand.

use super::cursor::Cursor;
use super::types::{Before, take_type};
use super::{Ast, Attributes, GrammarReader, Indentation, Lookahead, Soft, Symbol};
use super::{fragments, labels};
use crate::model::Extent;
use crate::report::nearest;
use crate::rust::flatten;
use crate::rust::types::unnamed_part;
use crate::text::Text;
use crate::unknown::unknown_type;
use ll1_core::compile::{Fixity, Operator};
use ll1_core::explain::listed;
use ll1_core::lookahead::MAX_K;
use proc_macro2::{Delimiter, Group};
use quote::quote_spanned;

/// What an attribute stands on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Site {
    Grammar,
    Rule,
    Token,
    Alternative,
    GroupAlternative,
    Skip,
    Fragment,
    /// `context`, `lexer` or `use`.
    Setting,
    /// The textbook string.
    Textbook,
    /// A symbol that is not the first of its alternative.
    Symbol,
}

pub struct Attribute {
    is_inner: bool,
    /// None if the brackets or the `#` are missing.
    brackets: Option<Group>,
    extent: Extent,
}

impl Attribute {
    /// Its first word, if it has one.
    pub(super) fn name(&self) -> String {
        let first = self.brackets.as_ref().and_then(|brackets| flatten(brackets.stream()).into_iter().next());
        first.map(|word| word.to_string()).unwrap_or_default()
    }
}

/// Each attribute's name, what follows the name in an example, and where it may stand.
const KNOWN: &[(&str, &str, &[Site])] = &[
    ("prefer", "", &[Site::Alternative, Site::GroupAlternative, Site::Token]),
    ("general", "", &[Site::Grammar]),
    ("scannerless", "", &[Site::Grammar]),
    ("rewrite", "", &[Site::Rule, Site::Grammar]),
    ("left", "(1)", &[Site::Alternative]),
    ("right", "(1)", &[Site::Alternative]),
    ("nonassoc", "(1)", &[Site::Alternative]),
    ("prefix", "(1)", &[Site::Alternative]),
    ("postfix", "(1)", &[Site::Alternative]),
    ("lookahead", "(2)", &[Site::Rule, Site::Grammar]),
    ("contextual", "", &[Site::Token, Site::Grammar]),
    ("not_before", "(r\"[a-z]\")", &[Site::Token]),
    ("first_wins", "", &[Site::Grammar]),
    ("soft", "(\"type\", \"on\")", &[Site::Token]),
    ("name", " = \"a number\"", &[Site::Token, Site::Rule]),
    ("allow", "(unused)", &[Site::Rule, Site::Token, Site::Skip, Site::Fragment, Site::Grammar]),
    ("ignore_case", "", &[Site::Grammar]),
    ("no_skip", "", &[Site::Rule, Site::Grammar]),
    ("indentation", r#"("(" ")", "[" "]")"#, &[Site::Grammar]),
    ("error", "(MyError)", &[Site::Grammar]),
    ("views", "", &[Site::Grammar]),
    ("ast", "(derive(Eq, Hash))", &[Site::Grammar]),
    ("hidden", "", &[Site::Rule]),
    ("node", "(Rule)", &[Site::Rule]),
    ("max_depth", "(4096)", &[Site::Grammar]),
    ("bytes", "", &[Site::Grammar]),
    ("partial", "", &[Site::Grammar]),
];

impl GrammarReader<'_> {
    /// Takes the attributes that come next. Those of the grammar end with the last inner one.
    pub(super) fn take_attributes(&mut self, cursor: &mut Cursor, site: Site) -> Vec<Attribute> {
        let (mut attributes, mut next, mut taken) = (Vec::new(), cursor.clone(), 0);
        loop {
            let first = next.span();
            let (has_hash, is_inner) = (next.take("#"), next.take("!"));
            let brackets = next.take_group(Delimiter::Bracket);
            let is_meant = match &brackets {
                Some(brackets) => {
                    has_hash || KNOWN.iter().any(|known| Cursor::inside(brackets).is_word(known.0))
                }
                // In a rule's body, a lone `#` is more likely a literal without its quotes.
                None => has_hash && matches!(site, Site::Grammar | Site::Rule),
            };
            if !is_meant {
                attributes.truncate(taken);
                return attributes;
            }
            attributes.push(Attribute {
                is_inner,
                brackets: brackets.filter(|_| has_hash),
                extent: next.since(first),
            });
            if is_inner || site != Site::Grammar {
                (*cursor, taken) = (next.clone(), attributes.len());
            }
        }
    }

    pub(super) fn check_attributes(&mut self, written: Vec<Attribute>, site: Site) -> Attributes {
        let (mut attributes, mut seen) = (Attributes::default(), Vec::new());
        for attribute in written {
            if let Err(message) = apply(&attribute, site, &mut attributes, &mut seen) {
                self.error(attribute.extent, message);
                attributes.is_damaged = true;
            }
        }
        attributes
    }
}

fn apply(
    attribute: &Attribute,
    site: Site,
    attributes: &mut Attributes,
    seen: &mut Vec<String>,
) -> Result<(), String> {
    let Attribute { is_inner, brackets, extent } = attribute;
    let brackets = brackets.as_ref().ok_or("an attribute is written `#[…]`")?;
    let mut cursor = Cursor::new(flatten(brackets.stream()).into_iter().collect(), brackets.span());
    let name = cursor.take_name().ok_or_else(|| unknown("", site))?.to_string();
    if name == "doc" {
        attributes.docs.extend(quote_spanned!(extent.first=> # #brackets));
        return Ok(());
    }
    if name == "cfg" {
        if *is_inner || matches!(site, Site::Grammar | Site::Textbook | Site::Symbol) {
            return Err("`cfg` cannot stand here\nhelp: it goes before a declaration, at the start of an \
                alternative, or before the macro"
                .to_owned());
        }
        let condition = cursor.take_group(Delimiter::Parenthesis).filter(|_| cursor.is_at_end());
        let malformed = "malformed attribute\nhelp: write it like `#[cfg(feature = \"name\")]`";
        attributes.conditions.push(condition.ok_or(malformed)?);
        return Ok(());
    }
    let &(_, example, sites) =
        KNOWN.iter().find(|known| known.0 == name).ok_or_else(|| unknown(&name, site))?;
    let bang = if *is_inner { "!" } else { "" };
    if !sites.contains(&site) || *is_inner != (site == Site::Grammar) {
        let mut places: Vec<_> =
            sites.iter().filter_map(|&site| place(site, &format!("{name}{example}"))).collect();
        if site == Site::Symbol && name == "prefer" {
            places.insert(0, "inside the group that should win, at its start: `(#[prefer] …)?`".to_owned());
        }
        return Err(format!(
            "`#{bang}[{name}]` cannot stand here\nhelp: it goes {}",
            places.join("\nhelp: or ")
        ));
    }
    if seen.contains(&name) && name != "allow" {
        return Err(format!("`#{bang}[{name}]` is given twice"));
    }
    let malformed = || format!("malformed attribute\nhelp: write it like `#{bang}[{name}{example}]`");
    match name.as_str() {
        "prefer" => attributes.prefer = Some(*extent),
        "contextual" => attributes.contextual = Some(*extent),
        "first_wins" => attributes.first_wins = Some(*extent),
        "not_before" => {
            let mut inside =
                Cursor::inside(&cursor.take_group(Delimiter::Parenthesis).ok_or_else(malformed)?);
            attributes.not_before =
                Some(inside.take_string().filter(|_| inside.is_at_end()).ok_or_else(malformed)?);
        }
        "soft" => {
            let list =
                cursor.take_group(Delimiter::Parenthesis).map(|group| strings(&group).ok_or_else(malformed));
            attributes.soft = Some(Soft { extent: *extent, keywords: list.transpose()?.unwrap_or_default() });
        }
        "ignore_case" => attributes.ignore_case = Some(*extent),
        "views" => attributes.views = true,
        "hidden" => attributes.hidden = true,
        "node" => {
            let mut inside =
                Cursor::inside(&cursor.take_group(Delimiter::Parenthesis).ok_or_else(malformed)?);
            attributes.node = Some(inside.take_name().filter(|_| inside.is_at_end()).ok_or_else(malformed)?);
        }
        "ast" => {
            // Whatever goes wrong, the types are there.
            let ast = attributes.ast.insert(Ast { extent: *extent, derives: Vec::new() });
            if let Some(group) = cursor.take_group(Delimiter::Parenthesis) {
                ast.derives = labels::derives(&group).ok_or_else(malformed)?;
            }
        }
        "no_skip" => attributes.no_skip = Some(*extent),
        "partial" => attributes.partial = Some(*extent),
        "bytes" => attributes.bytes = true,
        "indentation" => {
            let group = cursor.take_group(Delimiter::Parenthesis);
            let brackets = group.map_or(Some(Vec::new()), |group| bracket_pairs(Cursor::inside(&group)));
            let is_malformed = brackets.is_none();
            // Even then its terminals are declared, so that their uses cause no more errors.
            attributes.indentation =
                Some(Indentation { extent: *extent, brackets: brackets.unwrap_or_default() });
            if is_malformed {
                return Err(malformed());
            }
        }
        "general" => attributes.general = true,
        "scannerless" => attributes.scannerless = Some(*extent),
        "rewrite" => attributes.rewrite = true,
        "allow" => {
            let mut lints = Cursor::inside(&cursor.take_group(Delimiter::Parenthesis).ok_or_else(malformed)?);
            loop {
                allow(&lints.take_name().ok_or_else(malformed)?.to_string(), site, attributes)?;
                let has_comma = lints.take(",");
                if lints.is_at_end() {
                    break;
                } else if !has_comma {
                    return Err(malformed());
                }
            }
        }
        "error" => {
            let mut inside =
                Cursor::inside(&cursor.take_group(Delimiter::Parenthesis).ok_or_else(malformed)?);
            let written = take_type(&mut inside, Before::Other).filter(|_| inside.is_at_end());
            let written = written.filter(|written| unnamed_part(written.clone()).is_none());
            // Whatever goes wrong, the parse functions do not give `ll1::Error`, which their callers would refuse.
            attributes.error_type = Some(unknown_type());
            attributes.error_type = Some(fragments::in_type(written.ok_or_else(malformed)?));
        }
        "name" => {
            let text = cursor.take("=").then(|| cursor.take_string()).flatten();
            attributes.label = Some(text.filter(|text| !text.value.is_empty()).ok_or_else(malformed)?.value);
        }
        _ => {
            let digits = argument(&mut cursor).ok_or_else(malformed)?.replace('_', "");
            match (name.as_str(), digits.as_str()) {
                ("lookahead", "any") => attributes.lookahead = Some(Lookahead::Any),
                _ if digits.bytes().all(|digit| digit.is_ascii_digit()) => {
                    apply_number(&name, &digits, attributes)?
                }
                _ => return Err(malformed()),
            }
        }
    }
    seen.push(name.clone());
    if cursor.is_at_end() { Ok(()) } else { Err(malformed()) }
}

/// One or more strings with commas between them, and perhaps one after.
fn strings(group: &Group) -> Option<Vec<Text>> {
    let mut cursor = Cursor::inside(group);
    let mut strings = vec![cursor.take_string()?];
    while cursor.take(",") && !cursor.is_at_end() {
        strings.push(cursor.take_string()?);
    }
    cursor.is_at_end().then_some(strings)
}

fn bracket_pairs(mut cursor: Cursor) -> Option<Vec<[Symbol; 2]>> {
    let symbol = |cursor: &mut Cursor| {
        cursor.take_name().map(Symbol::Name).or_else(|| cursor.take_string().map(Symbol::Literal))
    };
    let mut pairs = Vec::new();
    while !cursor.is_at_end() {
        pairs.push([symbol(&mut cursor)?, symbol(&mut cursor)?]);
        if !cursor.take(",") && !cursor.is_at_end() {
            return None;
        }
    }
    Some(pairs)
}

/// Turns off one kind of warning.
fn allow(lint: &str, site: Site, attributes: &mut Attributes) -> Result<(), String> {
    let lints = [
        ("unused", site != Site::Skip, &mut attributes.allow_unused),
        ("ambiguous", matches!(site, Site::Rule | Site::Grammar), &mut attributes.allow_ambiguous),
        ("lexical", matches!(site, Site::Token | Site::Skip | Site::Grammar), &mut attributes.allow_lexical),
    ];
    let mut others = Vec::new();
    for (name, _, is_allowed) in lints.into_iter().filter(|&(_, fits_site, _)| fits_site) {
        if name == lint {
            *is_allowed = true;
            return Ok(());
        }
        others.push(format!("`{name}`"));
    }
    Err(format!("there is no warning `{lint}` to allow here\nhelp: you can allow {}", listed(&others, "or")))
}

fn apply_number(name: &str, digits: &str, attributes: &mut Attributes) -> Result<(), String> {
    let within = |least: usize, most: usize| {
        let number = digits.parse().ok().filter(|number| (least..=most).contains(number));
        number.ok_or_else(|| format!("`{name}` takes a number from {least} to {most}, not {digits}"))
    };
    let fixity = match name {
        "lookahead" => {
            return within(1, MAX_K).map(|depth| attributes.lookahead = Some(Lookahead::Tokens(depth)));
        }
        "max_depth" => return within(1, usize::MAX).map(|depth| attributes.max_depth = Some(depth)),
        "left" => Fixity::Left,
        "right" => Fixity::Right,
        "nonassoc" => Fixity::NonAssociative,
        "prefix" => Fixity::Prefix,
        _ => Fixity::Postfix,
    };
    let precedence = within(0, u32::MAX as usize)? as u32;
    match attributes.operator.replace(Operator { fixity, precedence }) {
        None => Ok(()),
        Some(_) => Err("an alternative can be only one kind of operator".to_owned()),
    }
}

/// The one token in the parentheses that come next.
fn argument(cursor: &mut Cursor) -> Option<String> {
    let mut inside = Cursor::inside(&cursor.take_group(Delimiter::Parenthesis)?);
    let token = inside.advance()?;
    inside.is_at_end().then(|| token.to_string())
}

fn place(site: Site, attribute: &str) -> Option<String> {
    match site {
        Site::Grammar => Some(format!("at the very top, for the whole grammar: `#![{attribute}]`")),
        Site::Rule => Some(format!("before a rule: `#[{attribute}] Rule -> …;`")),
        Site::Token => Some(format!("before a token: `#[{attribute}] token NAME = …;`")),
        Site::Alternative => {
            Some(format!("at the start of a rule's alternative: `Rule -> … | #[{attribute}] …;`"))
        }
        Site::GroupAlternative
        | Site::Skip
        | Site::Fragment
        | Site::Setting
        | Site::Textbook
        | Site::Symbol => None,
    }
}

fn unknown(name: &str, site: Site) -> String {
    let summary = if name.is_empty() {
        "an attribute starts with its name".to_owned()
    } else {
        format!("unknown attribute `{name}`")
    };
    if let Some(meant) = nearest(name, KNOWN.iter().map(|known| known.0)) {
        return format!("{summary}\nhelp: did you mean `{meant}`?");
    }
    let here: Vec<_> =
        KNOWN.iter().filter(|known| known.2.contains(&site)).map(|known| format!("`{}`", known.0)).collect();
    if here.is_empty() {
        summary
    } else {
        format!("{summary}\nhelp: here you can use {}", listed(&here, "or"))
    }
}
