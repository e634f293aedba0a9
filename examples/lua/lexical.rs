//! The values of numerals and strings.

use std::borrow::Cow;

/// The value of a numeral.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Numeral {
    Integer(i64),
    Float(f64),
}

pub fn check_shebang(before: &str) -> Result<(), &'static str> {
    match before {
        "" | "\u{feff}" => Ok(()),
        _ => Err("a shebang line must be the first thing in the file"),
    }
}

pub fn numeral(text: &str) -> Result<Numeral, String> {
    let value = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => hexadecimal(&text[2..]),
        // A decimal integer that does not fit is a float.
        _ => text.parse().map(Numeral::Integer).or_else(|_| text.parse().map(Numeral::Float)).ok(),
    };
    value.ok_or_else(|| format!("malformed number `{text:.40}`"))
}

fn hexadecimal(text: &str) -> Option<Numeral> {
    let (mantissa, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: Vec<u32> =
        whole.chars().chain(fraction.chars()).map(|c| c.to_digit(16)).collect::<Option<_>>()?;
    if digits.is_empty() || !exponent.trim_start_matches(['+', '-']).bytes().all(|byte| byte.is_ascii_digit())
    {
        return None;
    }
    if whole.len() == text.len() {
        // A hexadecimal integer that does not fit wraps around.
        return Some(Numeral::Integer(digits.iter().fold(0, |value, &digit| value << 4 | i64::from(digit))));
    }
    let (mut value, mut power) = (0_u128, exponent.parse::<f64>().ok()? - 4.0 * fraction.len() as f64);
    for digit in digits {
        match value.checked_mul(16) {
            Some(shifted) => value = shifted + u128::from(digit),
            None => power += 4.0,
        }
    }
    // Two steps, because 2 to the whole power may be out of range where the result is not.
    let power = power.clamp(-2000.0, 2000.0) as i32;
    Some(Numeral::Float(value as f64 * 2_f64.powi(power / 2) * 2_f64.powi(power - power / 2)))
}

/// Nothing in it is an escape, but every line break is `\n`, and one at the very start is dropped.
pub fn long_string(text: &str) -> Cow<'_, [u8]> {
    let width = 2 + text[1..].bytes().take_while(|&byte| byte == b'=').count();
    let body = &text.as_bytes()[width..text.len() - width];
    let mut rest = after_line_break(body).unwrap_or(body);
    if !rest.contains(&b'\r') {
        return Cow::Borrowed(rest);
    }
    let mut value = Vec::with_capacity(rest.len());
    while let [first, others @ ..] = rest {
        value.push(if *first == b'\r' { b'\n' } else { *first });
        rest = after_line_break(rest).unwrap_or(others);
    }
    Cow::Owned(value)
}

fn after_line_break(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b'\r', b'\n', rest @ ..] | [b'\n', b'\r', rest @ ..] | [b'\r' | b'\n', rest @ ..] => Some(rest),
        _ => None,
    }
}

pub fn short_string(text: &str) -> Result<Cow<'_, [u8]>, String> {
    let mut rest = &text[1..text.len() - 1];
    if !rest.contains('\\') {
        return Ok(Cow::Borrowed(rest.as_bytes()));
    }
    let mut value = Vec::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        value.extend(plain.as_bytes());
        let shown = escape.bytes().take(3).take_while(u8::is_ascii_digit).count().max(1);
        rest = unescape(escape, &mut value)
            .map_err(|why| format!("invalid escape `\\{escape:.shown$}`: {why}"))?;
    }
    value.extend(rest.as_bytes());
    Ok(Cow::Owned(value))
}

/// Adds what the escape stands for to `value`. `text` follows the backslash; the result follows the escape.
fn unescape<'a>(text: &'a str, value: &mut Vec<u8>) -> Result<&'a str, &'static str> {
    let (byte, length) = match *text.as_bytes() {
        [b'a', ..] => (0x07, 1),
        [b'b', ..] => (0x08, 1),
        [b'f', ..] => (0x0C, 1),
        [b'n', ..] => (b'\n', 1),
        [b'r', ..] => (b'\r', 1),
        [b't', ..] => (b'\t', 1),
        [b'v', ..] => (0x0B, 1),
        [byte @ (b'\\' | b'"' | b'\''), ..] => (byte, 1),
        [b'\r', b'\n', ..] | [b'\n', b'\r', ..] => (b'\n', 2),
        [b'\r' | b'\n', ..] => (b'\n', 1),
        [b'x', ..] => (text.get(1..3).and_then(hex).ok_or("it takes two hexadecimal digits")? as u8, 3),
        [b'0'..=b'9', ..] => {
            let length = text.bytes().take(3).take_while(u8::is_ascii_digit).count();
            (text[..length].parse().map_err(|_| "a decimal escape is at most 255")?, length)
        }
        [b'z', ..] => return Ok(text[1..].trim_start_matches(|c| matches!(c, ' ' | '\t'..='\r'))),
        [b'u', ..] => {
            const FORM: &str = "it takes a hexadecimal number up to 7FFFFFFF, in braces";
            let (digits, rest) = text.strip_prefix("u{").and_then(|rest| rest.split_once('}')).ok_or(FORM)?;
            push_utf8(hex(digits).filter(|&code| code < 1 << 31).ok_or(FORM)?, value);
            return Ok(rest);
        }
        _ => return Err("a backslash is written `\\\\`"),
    };
    value.push(byte);
    Ok(&text[length..])
}

fn hex(digits: &str) -> Option<u32> {
    u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}

/// UTF-8 as first defined, for 31 bits. `char` would refuse surrogates and all past U+10FFFF.
fn push_utf8(code: u32, value: &mut Vec<u8>) {
    if code < 0x80 {
        return value.push(code as u8);
    }
    let trailing = (code.ilog2() - 1) / 5;
    value.push(0xFF << (7 - trailing) | (code >> (6 * trailing)) as u8);
    value.extend((0..trailing).rev().map(|index| 0x80 | (code >> (6 * index)) as u8 & 0x3F));
}
