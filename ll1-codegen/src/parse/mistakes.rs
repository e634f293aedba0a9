//! What the user may have meant by something that a rule cannot hold, and how a message quotes it.

use super::cursor::Cursor;
use super::{Item, ItemKind, Symbol, is_keyword, peg};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// Takes something that is no symbol, and says what to write instead.
pub fn stray(cursor: &mut Cursor) -> String {
    let (found, start) = (cursor.describe(), cursor.clone());
    if cursor.is_name() || cursor.is_path_separator() {
        cursor.take_name();
        while cursor.is_path_separator() && cursor.take("::") {
            cursor.take_name();
        }
        let path = start.up_to(cursor).to_string().replace(' ', "");
        return format!(
            "`{path}` is a path, but a rule holds only literals, tokens and rules\n\
             help: for a token of your own lexer, declare `token NAME = {path};` and write `NAME` here"
        );
    }
    let help = match cursor.advance() {
        Some(TokenTree::Punct(punct)) => {
            let (mut text, mut is_joint) = (punct.to_string(), start.is_joint());
            while is_joint
                && !["|", ";", "=>", "#"].iter().any(|end| cursor.is(end))
                && let Some(TokenTree::Punct(next)) = cursor.peek()
            {
                text.push(next.as_char());
                is_joint = cursor.is_joint();
                cursor.advance();
            }
            // Whoever quotes the literals around it did not forget to quote this one.
            let is_beside_literal =
                cursor.is_string() || matches!(start.previous(), Some(TokenTree::Literal(_)));
            let help = match peg::operator(&text, cursor) {
                Some(help) if is_beside_literal || ["$", "<"].contains(&text.as_str()) => help,
                Some(help) => format!("{help}\n{}", quote_it(&text)),
                None => quote_it(&text),
            };
            return format!("a bare `{text}` is not a symbol\n{help}");
        }
        Some(TokenTree::Literal(literal)) => {
            let text = literal.to_string();
            match text.strip_prefix('\'').and_then(|text| text.strip_suffix('\'')) {
                Some(inside) => {
                    format!("help: a literal takes double quotes: \"{}\"", inside.replace('"', "\\\""))
                }
                None if text.starts_with("b'") && text.ends_with('\'') => {
                    format!(
                        "help: a literal takes double quotes: b\"{}\"",
                        text[2..text.len() - 1].replace('"', "\\\"")
                    )
                }
                None if has_suffix(&text) => "help: put a blank after the closing quote".to_owned(),
                None if text.contains(['"', '\'']) => {
                    "help: a literal is a plain string, such as \"while\"".to_owned()
                }
                None => quote_it(&text),
            }
        }
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace && peg::is_count(&group) => {
            peg::COUNT.to_owned()
        }
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Bracket && peg::is_class(&group) => {
            peg::CLASS.to_owned()
        }
        Some(TokenTree::Group(group)) if group.delimiter() != Delimiter::None => {
            let (what, sign, open, close) = match group.delimiter() {
                Delimiter::Bracket => ("an option", '?', '[', ']'),
                _ => ("a repetition", '*', '{', '}'),
            };
            let is_last = cursor.is_at_end() || cursor.is(";") || cursor.is("|");
            let action =
                if open == '{' && is_last { "\nhelp: an action is written `=> { … }`" } else { "" };
            format!(
                "help: {what} is written `( … ){sign}`{action}\n\
                 help: to match a bracket as text, quote it (\"{open}\" … \"{close}\"), or use the textbook string"
            )
        }
        _ => "help: from `macro_rules!`, pass several symbols as `$($symbol:tt)*`".to_owned(),
    };
    format!("{found} is not a symbol\n{help}")
}

pub fn has_suffix(literal: &str) -> bool {
    literal.contains('"') && !literal.ends_with(['"', '#', '\''])
}

/// Code as a message quotes it.
pub fn abridged(code: &TokenStream) -> String {
    const MAX_LENGTH: usize = 40;
    let text = code.to_string();
    if text.len() > MAX_LENGTH || text.contains('\n') { "…".to_owned() } else { text }
}

/// An item as a message quotes it.
pub fn sketch(item: &Item) -> String {
    match &item.kind {
        ItemKind::Symbol(Symbol::Literal(text)) => text.source.clone(),
        ItemKind::Symbol(Symbol::Name(name)) => name.to_string(),
        ItemKind::Instance { name, arguments } => {
            format!("{name}<{}>", arguments.iter().map(sketch).collect::<Vec<_>>().join(", "))
        }
        ItemKind::Range(first, last) => format!("{first:?}..={last:?}"),
        ItemKind::List { element, count: Some(count), .. } => sketch(element) + &count.print(),
        ItemKind::Group(_) => "( … )".to_owned(),
        ItemKind::Do(_) => "do { … }".to_owned(),
        ItemKind::Test { is_negated, subject } => {
            format!("{}{}", if *is_negated { '!' } else { '&' }, sketch(subject))
        }
        ItemKind::Optional { element, .. } => sketch(element) + "?",
        ItemKind::List { element, at_least_one, separator: None, .. } => {
            sketch(element) + if *at_least_one { "+" } else { "*" }
        }
        ItemKind::List { .. } => " … ".to_owned(),
    }
}

/// Whether braces with no arrow hold a repetition as other EBNFs write it, and not Rust.
pub fn holds_symbols(braces: &Group) -> bool {
    let mut cursor = Cursor::inside(braces);
    if cursor.is_string() {
        return !cursor.ahead(1).is(".");
    }
    // Rust has no operand directly after another, and a lone capital name is rarely all of an action.
    let (mut is_after_operand, mut has_neighbours, mut has_only_capitals) =
        (false, false, !cursor.is_at_end());
    while let Some(token) = cursor.peek() {
        match token {
            TokenTree::Ident(name) if !is_keyword(name) => {
                has_only_capitals &= name.to_string().starts_with(char::is_uppercase);
            }
            TokenTree::Group(_) => has_only_capitals = false,
            _ if cursor.is_string() || cursor.is("|") => {}
            _ => return false,
        }
        has_neighbours |= is_after_operand && (cursor.is_name() || cursor.is_string());
        is_after_operand = !cursor.is("|");
        cursor.advance();
    }
    has_neighbours || has_only_capitals
}

/// How to get the text of something that the notation would read otherwise.
pub fn quote_it(text: &str) -> String {
    format!("help: to match it as text, quote it ({text:?}), or use the textbook string")
}
