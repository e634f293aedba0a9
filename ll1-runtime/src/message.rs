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
    pub(crate) fn push_escaped(self, message: &mut String, longest: usize) {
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
            // Controls, then what is invisible or turns the direction of writing.
            '\0'..='\u{1F}'
            | '\u{7F}'..='\u{A0}'
            | '\u{AD}'
            | '\u{61C}'
            | '\u{200B}'..='\u{200F}'
            | '\u{2028}'..='\u{202F}'
            | '\u{2060}'..='\u{2069}'
            | '\u{FEFF}' => character.escape_unicode().for_each(|part| message.add_character(part)),
            _ => message.add_character(character),
        }
    }
}
