//! What lalrpop writes, and how it is said here. Each habit is taken whole, so that it is one error.

use super::cursor::{Cursor, end_of_arguments};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

pub const FALLIBLE_ACTION: &str = "an action that can fail needs no `=>?`, as it does in lalrpop\n\
    help: give the value itself, and use `?` on what can fail: `=> { text.parse()? }`";
const POSITIONS: &str =
    "help: lalrpop's `@L` and `@R` are `span.start` and `span.end`, which every action sees";
const ALL_VALUES: &str = "an action has no `<>`, as it does in lalrpop\n\
    help: name the values, and put the action in braces: `a:A b:B => { f(a, b) }`\n\
    help: what was matched is `text`";

/// Takes a binding or a position in lalrpop's way, if one comes next, and gives the message for it.
pub fn take_item(cursor: &mut Cursor) -> Option<String> {
    if let Some(message) = take_position(cursor).or_else(|| take_tuple(cursor)) {
        return Some(message);
    }
    let end = cursor.is("<").then(|| end_of_arguments(cursor.clone()))??;
    let mut inside = cursor.ahead(1);
    let message = if let Some(message) = take_tuple(&mut inside) {
        message
    } else if take_label(&mut inside) {
        take_position(&mut inside).unwrap_or_else(|| {
            "a binding has no angle brackets\nhelp: lalrpop's `<name:Symbol>` is written `name:Symbol`"
                .to_owned()
        })
    } else if let Some(message) = take_position(&mut inside) {
        message
    } else if inside.is_name() {
        "a symbol has no angle brackets\n\
         help: lalrpop's `\"(\" <A> \")\"` is written `\"(\" A \")\"`, since literals give no value\n\
         help: for BNF's `<name>`, use the textbook string"
            .to_owned()
    } else {
        return None;
    };
    *cursor = end;
    Some(message)
}

/// Whether `<name:`, `<mut name:` or `<(a, b):` comes next.
pub fn is_at_binding(cursor: &Cursor) -> bool {
    let mut inside = cursor.clone();
    inside.take("<") && (take_label(&mut inside) || take_tuple(&mut inside).is_some())
}

fn take_label(cursor: &mut Cursor) -> bool {
    let name = cursor.ahead(usize::from(cursor.is_word("mut")));
    let is_label = name.is_name() && name.ahead(1).is_colon();
    if is_label {
        *cursor = name.ahead(2);
    }
    is_label
}

/// Takes `(a, b):`. The symbol after it is read as any other.
fn take_tuple(cursor: &mut Cursor) -> Option<String> {
    let mut after = cursor.clone();
    let pattern = after.take_group(Delimiter::Parenthesis).filter(|_| after.is_colon())?;
    *cursor = after.ahead(1);
    let pattern = pattern.to_string().replace(" ,", ",").replace(", ", ",").replace(',', ", ");
    Some(format!(
        "a binding is one name, not a pattern\n\
         help: take the value apart in the action: `value:Symbol => {{ let {pattern} = value; … }}`"
    ))
}

fn take_position(cursor: &mut Cursor) -> Option<String> {
    let side = ["L", "R"].into_iter().find(|side| cursor.is("@") && cursor.ahead(1).is_word(side))?;
    *cursor = cursor.ahead(2);
    Some(format!("there is no `@{side}`\n{POSITIONS}"))
}

/// The message for an action with no braces that would not be Rust with them either.
pub fn action(code: &TokenStream) -> Option<String> {
    let mut cursor = Cursor::new(code.clone(), proc_macro2::Span::call_site());
    take_position(&mut cursor).or_else(|| has_all_values(cursor).then(|| ALL_VALUES.to_owned()))
}

/// Whether `<>` stands in the code, at any depth.
fn has_all_values(code: Cursor) -> bool {
    let mut pending = vec![code];
    while let Some(mut cursor) = pending.pop() {
        while !cursor.is_at_end() {
            if cursor.is("<>") {
                return true;
            }
            if let Some(TokenTree::Group(group)) = cursor.advance() {
                pending.push(Cursor::inside(&group));
            }
        }
    }
    false
}

/// Whether `=` and a rule's body in lalrpop's way come next: alternatives in braces, or one with a binding in
/// angle brackets or an action with no braces.
pub fn is_at_body(cursor: &Cursor) -> bool {
    let mut rest = cursor.clone();
    // With a raw string or a path, it is rather a token that lacks its keyword.
    if rest.is("=>")
        || !rest.take("=")
        || rest.clone().take_string().is_some_and(|text| text.is_raw())
        || rest.ahead(1).is_path_separator()
    {
        return false;
    }
    if rest.is_group(Delimiter::Brace) || rest.is("<") {
        return true;
    }
    rest.take_while(|rest| !rest.is(";") && !rest.is("=>") && !is_at_binding(rest));
    is_at_binding(&rest) || rest.take("=>") && !rest.is_group(Delimiter::Brace)
}

pub fn body_message(name: &str) -> String {
    format!(
        "this is a rule as lalrpop writes it\n\
         help: write `{name}: Type -> a:A => {{ … }} | B;`, with `|` between alternatives, and braces only around actions"
    )
}

/// The help for a declaration of lalrpop's that is no rule. `next` is after its first word.
pub fn declaration(first_word: &str, next: &Cursor) -> Option<&'static str> {
    let has_braces = next.is_group(Delimiter::Brace);
    Some(match first_word {
        "grammar" if next.is(";") || next.is_group(Delimiter::Parenthesis) => {
            "help: leave out lalrpop's `grammar`; a parameter of it is written `context name: Type;`"
        }
        "extern" if has_braces => {
            "help: for your own lexer, write `lexer Token;` and `token \"+\" = Token::Plus;`\n\
             help: for your own error type, put `#![error(E)]` at the top"
        }
        "match" if has_braces => "help: declare each pattern as `token NAME = r\"…\";` or `skip r\"…\";`",
        _ => return None,
    })
}
