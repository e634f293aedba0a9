//! Keeps users' text from steering a terminal.

use std::borrow::Cow;

pub const ESCAPE: char = '\u{1b}';

/// A name on one line, with a picture in place of each control character.
pub fn visible(name: &str) -> Cow<'_, str> {
    visible_except(name, &[])
}

/// The same for text that has lines and tabs.
pub fn visible_lines(text: &str) -> Cow<'_, str> {
    visible_except(text, &['\n', '\t'])
}

pub fn visible_except<'a>(text: &'a str, kept: &[char]) -> Cow<'a, str> {
    let replacement = |character: char| picture(character).filter(|_| !kept.contains(&character));
    if text.chars().all(|character| replacement(character).is_none()) {
        return text.into();
    }
    text.chars().map(|character| replacement(character).unwrap_or(character)).collect()
}

/// What stands for a control character, or for one that turns the text around it.
fn picture(character: char) -> Option<char> {
    match character {
        '\0'..='\u{1f}' => char::from_u32(u32::from('␀') + u32::from(character)),
        '\u{7f}' => Some('␡'),
        '\u{80}'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            Some(char::REPLACEMENT_CHARACTER)
        }
        _ => None,
    }
}
