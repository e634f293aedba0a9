//! Notes on text that was read by the rules of the notation, but that a book may have meant otherwise.

use crate::Source;

pub fn notes(source: &Source) -> Vec<String> {
    source.located.doubts(&source.text).into_iter().map(|doubt| doubt.message).collect()
}
