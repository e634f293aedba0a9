//! What other parser generators write in a rule, and how it is said here.

use super::cursor::Cursor;
use proc_macro2::{Delimiter, Group, TokenTree};

pub const COUNT: &str =
    "help: a count stands right after a symbol or a group: `HEX{4}`, `HEX{1,4}` or `HEX{2,}`";
pub const CLASS: &str = "help: a range needs no brackets: write `'0'..='9'`, or `('a'..='z' | \"_\")`";

/// The help for this punctuation, if `next` goes on as it would in a PEG or in lalrpop.
pub fn operator(text: &str, next: &Cursor) -> Option<String> {
    let is_group = next.is_group(Delimiter::Parenthesis);
    let is_symbol = next.is_name() || next.is_string() || is_group || next.is_group(Delimiter::Bracket);
    let is_prefixed = is_symbol || ["!", "&", "^", "$"].iter().any(|prefix| next.is(prefix));
    let help = match text {
        "!" if next.is("=>") => "what lalrpop calls `!` is the alternative `error`".to_owned(),
        "~" | "~!" | "~&" if is_prefixed => "a PEG's sequence `a ~ b` is written `a b`".to_owned(),
        "/" if is_prefixed => {
            "a PEG's ordered choice `a / b` is written `a | b`, and the next token picks one".to_owned()
        }
        "^" | "~^" if next.is_string() => {
            "a PEG's `^\"word\"` matches in any case: write `#![ignore_case]` at the top of the grammar"
                .to_owned()
        }
        "$" if is_group => {
            "a PEG's slice `$( … )` is the `text` that every action sees: `( … => { text })`".to_owned()
        }
        "<" if is_number(next) => return Some(COUNT.to_owned()),
        _ => return None,
    };
    Some(format!("help: {help}"))
}

/// The help for a name that is built into another generator.
pub fn built_in(name: &str) -> Option<&'static str> {
    Some(match name {
        "SOI" => "help: the start of input, a PEG's `SOI`, is implied: remove this",
        "_" | "__" | "WHITESPACE" => {
            "help: a PEG's rule for white space is not needed: it is skipped between tokens, and \
             `skip r\"…\";` says what else is"
        }
        _ if name == "ANY" || name.starts_with("ASCII_") => {
            "help: a PEG's class of characters becomes a token: declare `token DIGIT = r\"[0-9]\";`"
        }
        _ => return None,
    })
}

/// The help for a whole rule in the syntax of pest or peg. `next` is after its first word.
pub fn rule(first_word: &str, next: &Cursor) -> Option<&'static str> {
    if first_word == "rule" && next.is_name() && next.ahead(1).is_group(Delimiter::Parenthesis) {
        return Some("help: a PEG's `rule name() -> Type = a() b()` is written `Name: Type -> A B;`");
    }
    let modifier = next.ahead(1);
    let has_modifier = modifier.is_word("_") || ["@", "$", "!"].iter().any(|sign| modifier.is(sign));
    (next.is("=") && modifier.ahead(usize::from(has_modifier)).is_group(Delimiter::Brace)).then_some(
        "help: a PEG's `name = { a ~ b }`, or lalrpop's, is written `Name -> A B;`\n\
         help: a rule about characters becomes a token: `token NAME = r\"…\";`",
    )
}

/// Whether braces hold `4`, `2,`, `,4` or `2, 4`.
pub fn is_count(braces: &Group) -> bool {
    let mut cursor = Cursor::inside(braces);
    let take_number = |cursor: &mut Cursor| is_number(cursor) && cursor.advance().is_some();
    let least = take_number(&mut cursor);
    let most = cursor.take(",") && take_number(&mut cursor);
    (least || most) && cursor.is_at_end()
}

/// Whether brackets hold a class of characters, such as `['0'..='9']`.
pub fn is_class(brackets: &Group) -> bool {
    let mut cursor = Cursor::inside(brackets);
    cursor.take("^");
    let is_character =
        matches!(cursor.peek(), Some(TokenTree::Literal(first)) if first.to_string().starts_with('\''));
    is_character && cursor.ahead(1).is("..") || cursor.is_word("_")
}

fn is_number(cursor: &Cursor) -> bool {
    matches!(cursor.peek(), Some(TokenTree::Literal(literal)) if literal.to_string().parse::<u32>().is_ok())
}
