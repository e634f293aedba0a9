//! ABNF, as RFC 5234 and RFC 7405 define it. Every terminal has one length, so its longest match loses nothing.

mod pages;
mod read;

use super::scanner::Result;
use super::terminals;
use crate::import::expr::Expr;
use crate::import::identifier::identifier;
use crate::import::model::{Grammar, Lexeme, Role, Rule};
use crate::source::{Place, SourceFile};
use std::collections::BTreeMap;
use std::rc::Rc;

/// RFC 5234, appendix B.1.
const CORE_RULES: &str = r#"
ALPHA = %x41-5A / %x61-7A
BIT = %x30-31
CHAR = %x01-7F
CR = %x0D
CRLF = %x0D.0A
CTL = %x00-1F / %x7F
DIGIT = %x30-39
DQUOTE = %x22
HEXDIG = %x30-39 / %x41-46 / %x61-66
HTAB = %x09
LF = %x0A
LWSP = *(%x20 / %x09 / %x0D.0A (%x20 / %x09))
OCTET = %x00-FF
SP = %x20
VCHAR = %x21-7E
WSP = %x20 / %x09
"#;

pub fn read(source: &Rc<SourceFile>, start: Option<&str>) -> Result<Grammar> {
    let source = &SourceFile::new(&source.name, &pages::without_page_breaks(&source.text));
    let (core, _) = read::read(&SourceFile::new("core rules", CORE_RULES), &[])?;
    let (mut grammar, uses) = read::read(source, &core.rules)?;
    if grammar.rules.is_empty() {
        return Ok(grammar);
    }
    resolve(&mut grammar, uses, &core);
    let spelled = |wanted: &str| {
        let is_meant = |name: &&String| identifier(name).eq_ignore_ascii_case(&identifier(wanted));
        grammar.rules.iter().map(|rule| &rule.name).find(is_meant).map_or(wanted, |it| it).to_owned()
    };
    let start = start.map_or_else(|| likely_start(&grammar), spelled);
    grammar.start_at(&start, &Place::new(source, 0..0))?;
    warn_of_octets(&mut grammar);
    // A set of characters is a token, which spares the tree a level.
    let sets = grammar.rules.extract_if(1.., |rule| rule.body().as_set().is_some());
    grammar.lexemes.extend(sets.map(|rule| {
        let token = rule.into_lexeme(Role::Token);
        Lexeme { pattern: token.pattern.as_set().map_or(token.pattern, |set| Expr::from_set(&set)), ..token }
    }));
    terminals::declare(&mut grammar);
    grammar.attributes.push("no_skip");
    Ok(grammar)
}

/// The first rule, unless it uses less than half of the grammar, as where that goes from the letters up.
fn likely_start(grammar: &Grammar) -> String {
    let reached = ll1_core::graph::reachable(&grammar.rule_graph(), [0]);
    let is_top = 2 * reached.iter().filter(|&&it| it).count() > reached.len();
    if is_top { grammar.rules[0].name.clone() } else { grammar.likely_start() }
}

/// Names have no case. One with no rule is a core rule, or else a token to fill in.
fn resolve(grammar: &mut Grammar, uses: Vec<(String, Place)>, core: &Grammar) {
    let mut spellings: BTreeMap<String, String> =
        grammar.rules.iter().map(|rule| (rule.name.to_lowercase(), rule.name.clone())).collect();
    for (name, place) in uses {
        spellings.entry(name.to_lowercase()).or_insert_with(|| {
            if let Some(rule) = core.rules.iter().find(|rule| rule.name.eq_ignore_ascii_case(&name)) {
                grammar.rules.push(Rule { place, ..rule.clone() });
                return rule.name.clone();
            }
            let pattern = Expr::Literal(identifier(&name));
            grammar.add_placeholder(Lexeme::new(name.clone(), place, Role::Token, pattern));
            name
        });
    }
    for rule in &mut grammar.rules {
        rule.replace(&mut |part| match &part {
            Expr::Name(name) => Expr::Name(spellings[&name.to_lowercase()].clone()),
            _ => part,
        });
    }
}

/// ABNF leaves open what a value encodes. A grammar that ends at `%xFF` most likely speaks of bytes.
fn warn_of_octets(grammar: &mut Grammar) {
    let has_above = |limit: char| {
        move |part: &Expr| match part {
            Expr::Literal(text) => text.chars().any(|it| it > limit),
            Expr::Class(class) => class.ranges.iter().any(|&(_, last)| last > limit),
            _ => false,
        }
    };
    let first =
        |limit| grammar.rules.iter().find(|rule| rule.bodies().any(|it| it.contains(&has_above(limit))));
    if let (Some(rule), None) = (first('\u{7f}'), first('\u{ff}')) {
        let message =
            "values from `%x80` to `%xFF` are read as characters; if they are bytes, add `#![bytes]`";
        grammar.warn(&rule.place.clone(), message);
    }
}
