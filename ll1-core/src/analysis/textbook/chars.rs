//! The kinds of characters that the notation tells apart.

pub(super) const BYTE_ORDER_MARK: char = '\u{feff}';
/// The prime, and what keyboards and copying from a page put in its place: quotes, accents and modifier letters.
const SINGLE_PRIMES: [char; 9] = ['′', '’', '＇', '´', '\u{384}', '\u{2b9}', '\u{2bc}', '\u{2ca}', '\u{374}'];

/// Writes every prime as `'`.
pub(super) fn straighten(name: &str) -> String {
    if name.is_ascii() {
        name.to_owned()
    } else {
        name.replace(SINGLE_PRIMES, "'").replace(['″', 'ʺ'], "''").replace('‴', "'''")
    }
}

pub(super) fn means_empty(word: &str) -> bool {
    matches!(word, "ε" | "ϵ" | "λ" | "epsilon")
}

pub(super) fn is_prime(character: char) -> bool {
    matches!(character, '\'' | '″' | 'ʺ' | '‴') || !character.is_ascii() && SINGLE_PRIMES.contains(&character)
}

/// An accent that is stored apart from its letter.
pub(super) fn is_accent(character: char) -> bool {
    matches!(character, '\u{300}'..='\u{36f}' | '\u{3099}'..='\u{309a}')
}

pub(super) fn is_word(character: char) -> bool {
    // Unicode counts some primes as letters.
    character.is_alphanumeric() && !is_prime(character) || character == '_' || is_accent(character)
}

/// White space, with the kinds of no width that copying from a page brings along.
pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, BYTE_ORDER_MARK | '\u{200b}' | '\u{2060}')
}

pub(super) fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Controls, marks of direction and joining, the private characters of symbol fonts, and U+FFFD.
pub(super) fn is_unprintable(character: char) -> bool {
    character.is_control() && !character.is_whitespace()
        || matches!(character, '\u{ad}' | '\u{200c}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2061}'..='\u{2069}')
        || matches!(character, '\u{e000}'..='\u{f8ff}' | '\u{fffd}')
}
