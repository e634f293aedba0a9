//! Putting text into a message.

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
    for (index, character) in text.chars().enumerate() {
        match character {
            _ if index == longest => return message.add("…"),
            '\n' => message.add("\\n"),
            '\r' => message.add("\\r"),
            '\t' => message.add("\\t"),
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
