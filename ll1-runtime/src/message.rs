//! Putting text into a message.

use crate::RawInput;
use alloc::string::String;

/// `push_str` and `push`, kept out of line.
pub(super) trait Message {
    fn add(&mut self, text: &str);
    fn add_character(&mut self, character: char);
}

impl Message for String {
    #[inline(never)]
    fn add(&mut self, text: &str) {
        self.push_str(text);
    }

    #[inline(never)]
    fn add_character(&mut self, character: char) {
        self.push(character);
    }
}

/// Adds at most `longest` characters of `text`, in a form that cannot move a terminal's cursor or hide.
pub fn push_escaped(message: &mut String, text: &str, longest: usize) {
    RawInput::Text(text).push_escaped(message, longest);
}

impl RawInput<'_> {
    /// Adds at most `longest` of its characters, escaped.
    pub fn push_escaped(self, message: &mut String, longest: usize) {
        for (index, character) in self.characters().enumerate() {
            if index == longest {
                return message.add("…");
            }
            self.push_character(message, character);
        }
    }

    /// Adds one of its characters, escaped as in a Rust literal of its type.
    pub(crate) fn push_character(self, message: &mut String, character: char) {
        match character {
            '\n' => message.add("\\n"),
            '\r' => message.add("\\r"),
            '\t' => message.add("\\t"),
            ' '..='~' => message.add_character(character),
            _ if matches!(self, Self::Bytes(_)) => {
                message.add("\\x");
                for digit in [character as u8 >> 4, character as u8 & 0xF] {
                    message.add_character(char::from(b"0123456789ABCDEF"[usize::from(digit)]));
                }
            }
            _ if is_invisible(character) => {
                character.escape_unicode().for_each(|part| message.add_character(part))
            }
            _ => message.add_character(character),
        }
    }
}

/// Controls, blanks that look like a space, and Unicode's format and default ignorable characters.
fn is_invisible(character: char) -> bool {
    matches!(
        u32::from(character),
        0..=0x1F
            | 0x7F..=0xA0
            | 0xAD
            | 0x34F
            | 0x61C
            | 0x115F..=0x1160
            | 0x1680
            | 0x17B4..=0x17B5
            | 0x180B..=0x180F
            | 0x2000..=0x200F
            | 0x2028..=0x202F
            | 0x205F..=0x206F
            | 0x3000
            | 0x3164
            | 0xFE00..=0xFE0F
            | 0xFEFF
            | 0xFFA0
            | 0xFFF0..=0xFFFB
            | 0x13430..=0x1343F
            | 0x1BCA0..=0x1BCA3
            | 0x1D173..=0x1D17A
            | 0xE0000..=0xE0FFF
    )
}
