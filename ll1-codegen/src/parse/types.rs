//! Finds where a Rust type ends, without parsing it.

use super::cursor::Cursor;
use crate::rust::types::FUNCTIONS;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Words after which a type must go on.
const PREFIXES: [&str; 5] = ["dyn", "impl", "unsafe", "extern", "for"];

/// What may come after a type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Before {
    /// The arrow of a rule, which `fn()` must not take for its own.
    Arrow,
    Other,
}

/// Takes a type. If there is none, or it breaks off, the cursor stays where it was.
pub fn take_type(cursor: &mut Cursor, before: Before) -> Option<TokenStream> {
    let end = end_of_type(cursor.clone(), before)?;
    let tokens = cursor.up_to(&end);
    *cursor = end;
    Some(tokens)
}

pub fn end_of_type(mut cursor: Cursor, before: Before) -> Option<Cursor> {
    // Whether the tokens so far could be a whole type, and whether `+` could add a bound to it.
    let (mut is_whole, mut has_bounds) = (false, false);
    loop {
        if cursor.is("::<") {
            cursor.take("::");
        } else if cursor.is("<") && !cursor.is("<-") {
            take_generics(&mut cursor)?;
        } else if cursor.is_path_separator() || is_whole && has_bounds && cursor.is("+") {
            let _ = cursor.take("::") || cursor.take("+");
            is_whole = false;
        } else if is_whole {
            if !(cursor.is("!") && matches!(cursor.ahead(1).peek(), Some(TokenTree::Group(_)))) {
                return Some(cursor);
            }
            cursor = cursor.ahead(2);
        } else if cursor.take("&") {
            if cursor.take("'") {
                cursor.take_name()?;
            }
            cursor.take_word("mut");
        } else if cursor.take("*") {
            cursor.take_word("mut").or_else(|| cursor.take_word("const"))?;
        } else if has_bounds && cursor.take("'") {
            cursor.take_name()?;
            is_whole = true;
        } else if let Some(word) = cursor.take_name() {
            let is_one_of = |words: &[&str]| words.iter().any(|wanted| word == wanted);
            has_bounds |= is_one_of(&["dyn", "impl"]);
            is_whole = !is_one_of(&PREFIXES);
            if word == "extern" {
                cursor.take_string();
            } else if is_one_of(&FUNCTIONS) && cursor.take_group(Delimiter::Parenthesis).is_some() {
                let returns = cursor.is("->") && (before == Before::Other || has_arrow(cursor.ahead(2)));
                is_whole = !(returns && cursor.take("->"));
            }
        } else if matches!(cursor.peek(), Some(TokenTree::Group(group)) if group.delimiter() != Delimiter::Brace)
            || cursor.is("!")
        {
            cursor.advance();
            is_whole = true;
        } else if !(has_bounds && cursor.take("?")) {
            return None;
        }
    }
}

/// Takes `<…>`, and gives the parts between its commas.
pub fn take_generics(cursor: &mut Cursor) -> Option<Vec<TokenStream>> {
    cursor.take("<");
    let (mut parts, mut start, mut depth) = (Vec::new(), cursor.clone(), 1);
    while depth > 0 {
        if cursor.is(";") || cursor.is("|") {
            return None;
        }
        if cursor.take("->") {
            continue;
        }
        if depth == 1 && (cursor.is(",") || cursor.is(">")) {
            parts.push(start.up_to(cursor));
            start = cursor.ahead(1);
        }
        depth += usize::from(cursor.is("<"));
        depth -= usize::from(cursor.is(">"));
        cursor.advance()?;
    }
    parts.retain(|part| !part.is_empty());
    Some(parts)
}

/// Whether another arrow comes before anything that only the body of a rule can hold.
fn has_arrow(mut cursor: Cursor) -> bool {
    while !(cursor.is_at_end() || cursor.is(";") || cursor.is("|") || cursor.is("=>")) {
        if cursor.is("->") {
            return true;
        }
        cursor.advance();
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;
    use proc_macro2::Span;

    fn before_arrow(text: &str) -> Option<String> {
        let mut cursor = Cursor::new(text.parse().unwrap(), Span::call_site());
        let found = take_type(&mut cursor, Before::Arrow)?;
        cursor.is("->").then(|| found.to_string().replace(' ', ""))
    }

    #[test]
    fn a_type_ends_at_the_arrow_of_its_rule() {
        for written in [
            "()",
            "!",
            "[u8; 4]",
            "Vec<Vec<u8>>",
            "::std::vec::Vec::<u8>",
            "<B as Maker>::Node",
            "&'input mut [&'input str]",
            "*const u8",
            "fn(u8)",
            "fn(u8) -> fn() -> u8",
            "for<'a> unsafe extern \"C\" fn(&'a u8) -> &'a u8",
            "Box<dyn Fn(u8) -> Vec<u8> + Send + 'input>",
            "&'static dyn Fn(u8) -> u8",
            "impl Iterator<Item = u8> + 'input",
            "Array<{ 1 << 2 }, -1>",
            "made::by!(a macro)",
        ] {
            for gap in [" ", ""] {
                let found = before_arrow(&format!("{written}{gap}-> a:A \"b\" => {{ a }}; Next -> A;"));
                assert_eq!(found, Some(written.replace(' ', "")));
            }
        }
    }

    #[test]
    fn the_end_of_a_rule_and_the_next_head_are_no_type() {
        for text in [
            "A Next ->",
            "A* Next ->",
            "A+ Next ->",
            "A? Next ->",
            "(A) Next ->",
            "Vec<u8 -> A;",
            "->",
            "& ->",
        ] {
            assert_eq!(before_arrow(text), None, "{text}");
        }
    }
}
