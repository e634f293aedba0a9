//! The values of numbers and strings. The grammar's patterns have checked their form.

use std::borrow::Cow;

pub fn integer(text: &str) -> Result<i64, &'static str> {
    let (digits, radix) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0o", digits)) => (digits, 8),
        Some(("0b", digits)) => (digits, 2),
        _ => (without_leading_zero(text)?, 10),
    };
    i64::from_str_radix(&without_underscores(digits), radix)
        .map_err(|_| "the integer does not fit in 64 bits")
}

pub fn float(text: &str) -> Result<f64, &'static str> {
    let value = without_underscores(without_leading_zero(text)?).parse::<f64>().ok();
    value
        .filter(|value| !value.is_infinite() || text.ends_with("inf"))
        .ok_or("the float does not fit in 64 bits")
}

/// The patterns admit `007` so that this can say what is wrong with it.
fn without_leading_zero(text: &str) -> Result<&str, &'static str> {
    match text.trim_start_matches(['+', '-']).as_bytes() {
        [b'0', b'0'..=b'9' | b'_', ..] => Err("a number cannot have leading zeros"),
        _ => Ok(text),
    }
}

fn without_underscores(text: &str) -> Cow<'_, str> {
    if text.contains('_') { text.replace('_', "").into() } else { text.into() }
}

pub fn string(text: &str) -> Result<Cow<'_, str>, String> {
    let body = &text[1..text.len() - 1];
    if text.starts_with('"') { unescape(body.into()) } else { Ok(body.into()) }
}

/// Every line break in it is `\n`, and one at the very start is dropped.
pub fn multiline_string(text: &str) -> Result<Cow<'_, str>, String> {
    let body = &text[3..text.len() - 3];
    let body = after_line_break(body).unwrap_or(body);
    let body = if body.contains('\r') { body.replace("\r\n", "\n").into() } else { body.into() };
    if text.starts_with('"') { unescape(body) } else { Ok(body) }
}

fn after_line_break(text: &str) -> Option<&str> {
    text.strip_prefix('\n').or_else(|| text.strip_prefix("\r\n"))
}

fn unescape(body: Cow<'_, str>) -> Result<Cow<'_, str>, String> {
    if !body.contains('\\') {
        return Ok(body);
    }
    let (mut value, mut rest) = (String::with_capacity(body.len()), &*body);
    while let Some((plain, escape)) = rest.split_once('\\') {
        value.push_str(plain);
        if let Some(next_line) = after_line_break(escape.trim_start_matches([' ', '\t'])) {
            rest = next_line.trim_start_matches([' ', '\t', '\n']);
        } else {
            let (character, length) = escaped(escape)?;
            value.push(character);
            rest = &escape[length..];
        }
    }
    Ok((value + rest).into())
}

/// The character that the text after a backslash stands for, and how much of the text that takes.
fn escaped(text: &str) -> Result<(char, usize), String> {
    let unicode = |digits: usize| {
        let hex = text.get(1..=digits).filter(|hex| !hex.starts_with('+'));
        let character = hex.and_then(|hex| u32::from_str_radix(hex, 16).ok()).and_then(char::from_u32);
        let complaint =
            || format!("`\\{text:.1}` takes a Unicode scalar value in {digits} hexadecimal digits");
        Ok((character.ok_or_else(complaint)?, 1 + digits))
    };
    let character = match text.chars().next() {
        Some('b') => '\x08',
        Some('t') => '\t',
        Some('n') => '\n',
        Some('f') => '\x0C',
        Some('r') => '\r',
        Some(character @ ('"' | '\\')) => character,
        Some('u') => return unicode(4),
        Some('U') => return unicode(8),
        _ => return Err(format!("invalid escape `\\{text:.1}`: a backslash is written `\\\\`")),
    };
    Ok((character, 1))
}
