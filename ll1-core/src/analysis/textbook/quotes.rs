//! Quoted text, in both directions.

use super::NotationErrorKind;
use super::chars::{is_blank, is_line_end, is_unprintable};

/// The quote that closes this one. Word processors curl them.
pub(super) fn closing_quote(opening: char) -> Option<char> {
    match opening {
        '\'' | '"' | '’' | '”' => Some(opening),
        '‘' => Some('’'),
        '“' => Some('”'),
        _ => None,
    }
}

/// Reads the quoted text that `source` starts with, and tells how many bytes it takes.
pub(super) fn unquote(source: &str) -> (Result<String, NotationErrorKind>, usize) {
    let mut rest = source.chars();
    let closing = rest.next().and_then(closing_quote);
    let (mut text, mut is_valid) = (String::new(), true);
    loop {
        let offset = source.len() - rest.as_str().len();
        let Some(character) = rest.next().filter(|&character| !is_line_end(character)) else {
            return (Err(NotationErrorKind::UnclosedQuote), offset);
        };
        if Some(character) == closing {
            let text = if is_valid { Ok(text) } else { Err(NotationErrorKind::BadEscape) };
            return (text, offset + character.len_utf8());
        }
        if character != '\\' || text.is_empty() && closes_here(rest.as_str(), closing) {
            text.push(character);
        } else if let Some((escaped, length)) = escape(rest.as_str()) {
            text.push(escaped);
            rest = rest.as_str()[length..].chars();
        } else {
            is_valid = false;
        }
    }
}

/// Most BNF has no escapes, so `'\'` on its own is a backslash.
fn closes_here(rest: &str, closing: Option<char>) -> bool {
    let mut rest = rest.chars();
    rest.next() == closing && rest.next().is_none_or(|next| is_blank(next) || matches!(next, '|' | ';'))
}

/// What a backslash before `rest` stands for, and how many bytes of `rest` belong to it.
fn escape(rest: &str) -> Option<(char, usize)> {
    Some(match rest.as_bytes() {
        [b'n', ..] => ('\n', 1),
        [b'r', ..] => ('\r', 1),
        [b't', ..] => ('\t', 1),
        [byte @ (b'\\' | b'\'' | b'"'), ..] => (char::from(*byte), 1),
        [b'u', b'{', after @ ..] => {
            let digits = after.iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
            let code = u32::from_str_radix(&rest[2..2 + digits], 16).ok()?;
            (char::from_u32(code).filter(|_| after.get(digits) == Some(&b'}'))?, digits + 3)
        }
        _ => ('\\', 0),
    })
}

/// Puts `text` in quotes, so that `unquote` gives it back.
pub(super) fn quote(text: &str) -> String {
    // The quote differs from the first character, so the result never starts like a lone backslash.
    let quote = if text.starts_with('\'') || text.contains('\'') && !text.contains('"') { '"' } else { '\'' };
    let mut quoted = String::from(quote);
    for character in text.chars() {
        match character {
            '\\' | '\n' | '\r' | '\t' => quoted.extend(character.escape_default()),
            _ if character == quote => quoted.extend(['\\', quote]),
            ' ' => quoted.push(' '),
            _ if is_blank(character) || is_unprintable(character) => {
                quoted.extend(character.escape_unicode())
            }
            _ => quoted.push(character),
        }
    }
    quoted.push(quote);
    quoted
}
