//! Books leave spaces out. This puts them back into a word that has no rule.

use super::chars::{is_accent, is_prime, straighten};

/// How many letters after its capital a name may have inside a word. Trying all would be quadratic.
const MAX_SUFFIX_LENGTH: usize = 32;

/// Each character of `word`, with the primes and accents that follow it.
pub(super) fn letters(word: &str) -> impl Iterator<Item = &str> {
    let mut rest = word;
    std::iter::from_fn(move || {
        let after = rest.strip_prefix(|_| true)?.trim_start_matches(|next| is_prime(next) || is_accent(next));
        let letter = &rest[..rest.len() - after.len()];
        rest = after;
        Some(letter)
    })
}

/// If `word` has capitals and each is a rule: the longest rule that starts at each, and the runs between them.
/// So `aS1b` holds `S1` if that has a rule, and `S` if not.
pub(super) fn split_at_capitals(word: &str, is_rule: impl Fn(&str) -> bool) -> Option<Vec<&str>> {
    let mut pieces = Vec::new();
    // Where the last capital stands, where its name ends so far, and how many more letters may join it.
    let (mut capital, mut run, mut room) = (0, 0, 0);
    let mut offset = 0;
    for letter in letters(word) {
        let end = offset + letter.len();
        if letter.starts_with(char::is_uppercase) {
            if !is_rule(&straighten(letter)) {
                return None;
            }
            pieces.extend([&word[capital..run], &word[run..offset]]);
            (capital, run, room) = (offset, end, MAX_SUFFIX_LENGTH);
        } else if room > 0 {
            room -= 1;
            if is_rule(&straighten(&word[capital..end])) {
                run = end;
            }
        }
        offset = end;
    }
    pieces.extend([&word[capital..run], &word[run..]]);
    pieces.retain(|piece| !piece.is_empty());
    (run > 0).then_some(pieces)
}

/// Whether a split that leaves this piece puts the grammar in one-letter style.
pub(super) fn is_lower_case_letter(piece: &str) -> bool {
    piece.starts_with(char::is_lowercase) && letters(piece).count() == 1
}

/// Whether, in one-letter style, this is a row of letters. `NUM` and `end_if` are not.
pub(super) fn is_row_of_letters(piece: &str) -> bool {
    !piece.contains(|character: char| character.is_uppercase() || character == '_')
}

/// Whether it has nothing but digits.
pub(super) fn is_row_of_digits(piece: &str) -> bool {
    piece.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether some books write the empty alternative so, though here it is a word like any other.
pub(super) fn names_empty(word: &str) -> bool {
    ["eps", "epsilon", "lambda", "empty"].iter().any(|name| word.eq_ignore_ascii_case(name))
}
