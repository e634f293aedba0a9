//! The escapes of C, which yacc and some EBNF use.

/// Nothing if the text holds a backslash that starts no escape.
pub fn unescape(mut rest: &str) -> Option<String> {
    let mut text = String::new();
    while let Some((plain, after)) = rest.split_once('\\') {
        let first = after.chars().next()?;
        let (character, length) = match first {
            '0'..='7' => number(after, 8, 3)?,
            'x' | 'u' | 'U' => {
                let (character, length) = number(&after[1..], 16, if first == 'u' { 4 } else { 8 })?;
                (character, length + 1)
            }
            '\\' | '\'' | '"' | '?' => (first, 1),
            _ => (char::from(b"\x07\x08\x0c\n\r\t\x0b"["abfnrtv".find(first)?]), 1),
        };
        text.push_str(plain);
        text.push(character);
        rest = &after[length..];
    }
    Some(text + rest)
}

/// The character whose code starts the text, and how many digits that takes.
fn number(text: &str, radix: u32, max_digits: usize) -> Option<(char, usize)> {
    let length = text.chars().take(max_digits).take_while(|digit| digit.is_digit(radix)).count();
    Some((char::from_u32(u32::from_str_radix(&text[..length], radix).ok()?)?, length))
}
