//! String literals, decoded so that a place in the value can be found again in the source.

use proc_macro2::{Literal, Span};
use std::str::CharIndices;

/// A string literal, raw or not. In a byte string, the characters U+0000 to U+00FF stand for the bytes.
#[derive(Clone)]
pub struct Text {
    pub value: String,
    /// As it is written, with its quotes.
    pub source: String,
    pub span: Span,
    /// Offsets in `value` and `source` from which the two run alike: at the start, and after each escape.
    anchors: Vec<(usize, usize)>,
}

impl Text {
    /// None if it is any other literal, or has a suffix.
    pub fn read(literal: &Literal) -> Option<Self> {
        let source = literal.to_string();
        let opening = source.find('"')? + 1;
        let prefix = source[..opening - 1].trim_end_matches('#');
        let is_raw = prefix.ends_with('r');
        if !matches!(prefix, "" | "r" | "b" | "br") {
            return None;
        }
        let body = source.trim_end_matches('#').strip_suffix('"')?.get(opening..)?;
        let mut value = String::with_capacity(body.len());
        let mut anchors = vec![(0, opening)];
        if is_raw || !body.contains('\\') {
            value.push_str(body);
        } else {
            let mut characters = body.char_indices();
            while let Some((_, character)) = characters.next() {
                if character == '\\' {
                    unescape(&mut characters, &mut value)?;
                    anchors.push((value.len(), opening + characters.offset()));
                } else {
                    value.push(character);
                }
            }
        }
        Some(Self { value, source, span: literal.span(), anchors })
    }

    pub fn is_raw(&self) -> bool {
        self.source.trim_start_matches('b').starts_with('r')
    }

    pub fn is_byte_string(&self) -> bool {
        self.source.starts_with('b')
    }

    /// The value with one character for each byte that it matches in a grammar with `#![bytes]`.
    pub fn byte_characters(&self) -> String {
        if self.is_byte_string() { self.value.clone() } else { self.value.bytes().map(char::from).collect() }
    }

    /// Makes it the text of a pattern, where U+00FF would mean two bytes of UTF-8, by escaping such bytes again.
    pub fn into_pattern(mut self) -> Self {
        let escape =
            |it: char| if it.is_ascii() { it.to_string() } else { format!("\\x{:X}", u32::from(it)) };
        if self.is_byte_string() {
            let (mut escaped, mut done) = (String::new(), 0);
            for (offset, _) in &mut self.anchors {
                escaped.extend(self.value[done..*offset].chars().map(escape));
                done = std::mem::replace(offset, escaped.len());
            }
            self.value = escaped + &self.value[done..];
        }
        self
    }

    /// Whether it is raw, and has a class or an escape that hardly any text has.
    pub fn looks_like_pattern(&self) -> bool {
        let bytes = self.value.as_bytes();
        let is_syntax = |start: usize| match bytes[start..] {
            // A letter after it makes a command of TeX, such as `\sum`.
            [b'\\', b'd' | b'D' | b's' | b'S' | b'w' | b'W', ref rest @ ..] => {
                !rest.first().is_some_and(u8::is_ascii_alphabetic)
            }
            [b'\\', b'p' | b'P', b'{', ..] => true,
            [b'[', _, second, ref rest @ ..] => {
                second != b']' && rest.contains(&b']') && !bytes[..start].ends_with(b"\\")
            }
            _ => false,
        };
        self.is_raw() && bytes.len() > 2 && (0..bytes.len()).any(is_syntax)
    }

    /// Where the character at this offset of `value` starts in `source`.
    pub fn source_offset(&self, offset: usize) -> usize {
        let offset = offset.min(self.value.len());
        let (value, source) = self.anchors[self.anchors.partition_point(|&(value, _)| value <= offset) - 1];
        source + offset - value
    }
}

/// The value of `'a'` or `b'a'`, and whether it is the second.
pub fn character(literal: &Literal) -> Option<(char, bool)> {
    let source = literal.to_string();
    let inside = source.trim_start_matches('b').strip_prefix('\'')?.strip_suffix('\'')?;
    let mut value = String::new();
    match inside.strip_prefix('\\') {
        Some(escape) => unescape(&mut escape.char_indices(), &mut value)?,
        None => value.push_str(inside),
    }
    Some((value.parse().ok()?, source.starts_with('b')))
}

/// Decodes what follows a backslash.
fn unescape(characters: &mut CharIndices<'_>, value: &mut String) -> Option<()> {
    let from_hex = |digits: String| char::from_u32(u32::from_str_radix(&digits, 16).ok()?);
    let mut rest = characters.by_ref().map(|(_, character)| character);
    value.push(match rest.next()? {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        '0' => '\0',
        'x' => from_hex(rest.take(2).collect())?,
        'u' => from_hex(rest.take_while(|&digit| digit != '}').filter(char::is_ascii_hexdigit).collect())?,
        '\n' | '\r' => {
            while characters.as_str().starts_with([' ', '\t', '\n', '\r']) {
                characters.next();
            }
            return Some(());
        }
        other => other,
    });
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(source: &str) -> Option<Text> {
        Text::read(&source.parse().unwrap())
    }

    #[test]
    fn decodes_as_rust_does() {
        assert_eq!(read(r#""a\n\r\t\0\\\"\'\x41\u{1_F600}""#).unwrap().value, "a\n\r\t\0\\\"'A\u{1F600}");
        assert_eq!(read("\"a\\\n   \n b\"").unwrap().value, "ab");
        assert_eq!(read(r###"r##"\n"#"##"###).unwrap().value, "\\n\"#");
        assert_eq!(read(r##""#""##).unwrap().value, "#");
    }

    #[test]
    fn a_string_and_a_byte_string_can_be_the_same_bytes() {
        for source in [r#""é\\""#, r#"b"\xC3\xA9\\""#] {
            assert_eq!(read(source).unwrap().byte_characters(), "\u{C3}\u{A9}\\");
        }
    }

    #[test]
    fn tells_a_pattern_from_text() {
        let looks_like_pattern = |value: &str| read(&format!("r#\"{value}\"#")).unwrap().looks_like_pattern();
        for pattern in ["[0-9]+", "[+-]", "0x[0-9a-f]+", "\"[^\"]*\"", r"\d+", r"-?\d", r"\w\w", r"\p{L}"] {
            assert!(looks_like_pattern(pattern), "{pattern}");
        }
        for text in
            [r"\", "\"", "[", "[]", "[x]", "[[]]", r"\(", r"\d", r"\[x\]", r"\sum", "<![CDATA[", "a+b"]
        {
            assert!(!looks_like_pattern(text), "{text}");
        }
        assert!(!read("\"[0-9]+\"").unwrap().looks_like_pattern());
    }

    #[test]
    fn refuses_other_literals() {
        for source in [r#"c"a""#, r#"cr"a""#, r#""a"suffix"#, "'\"'", "b'\"'", "1"] {
            assert!(read(source).is_none(), "{source}");
        }
    }

    #[test]
    fn finds_each_character_in_the_source() {
        let text = read("\"é\\u{41}b\\\n  c\"").unwrap();
        let offsets: Vec<_> =
            text.value.char_indices().map(|(offset, _)| text.source_offset(offset)).collect();
        assert_eq!(offsets, [1, 3, 9, 14]);
        assert_eq!(read(r##"r#"ab"#"##).unwrap().source_offset(1), 4);
    }
}
