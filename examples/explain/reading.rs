//! Notes on text that was read by the rules of the notation, but that a book may have meant otherwise.

use crate::Source;
use ll1_core::{Grammar, Span, Symbol};
use std::collections::BTreeSet;

/// One for each doubtful word, and then those on semicolons.
pub fn notes(source: &Source) -> Vec<String> {
    let (text, grammar) = (&source.text, &source.located.grammar);
    let is_word = |span: Span| text[span.range()].starts_with(char::is_alphanumeric);
    let touch = |pair: &[Span]| pair[0].end == pair[1].start && is_word(pair[0]) && is_word(pair[1]);
    let has_split = source.located.productions.iter().flatten().any(|it| it.symbols.windows(2).any(touch));
    let (mut notes, mut seen) = (Vec::new(), BTreeSet::new());
    for (id, production) in grammar.productions() {
        for (symbol, &span) in production.symbols().zip(&source.located.production(id).symbols) {
            let word = &text[span.range()];
            // Quotes say that a terminal is meant.
            if !matches!(symbol, Symbol::Terminal(_)) || !is_word(span) {
                continue;
            }
            let advice = if source.located.doubtful_empty(text, id).is_some() {
                "for the empty alternative, write `ε`"
            } else if may_be_several(grammar, word, has_split) {
                "for several symbols, put spaces between them"
            } else {
                continue;
            };
            if seen.insert(word) {
                notes.push(format!("`{word}` is read as one terminal; {advice}"));
            }
        }
    }
    notes.extend(semicolons(source));
    notes
}

/// Whether its letters are symbols elsewhere in the grammar. Where other words have split, one is enough.
fn may_be_several(grammar: &Grammar, word: &str, has_split: bool) -> bool {
    let is_symbol =
        |name: &str| name == "ε" || grammar.terminal(name).is_some() || grammar.rule(name).is_some();
    // A prime stays with its letter, and a number with its capital.
    let mut letters: Vec<String> = Vec::new();
    for character in word.chars() {
        match letters.last_mut() {
            Some(last)
                if character == '\'' || character.is_numeric() && last.starts_with(char::is_uppercase) =>
            {
                last.push(character)
            }
            _ => letters.push(character.into()),
        }
    }
    let known = letters.iter().filter(|letter| is_symbol(letter)).count();
    let holds_numbered_rule =
        letters.iter().any(|letter| letter.contains(char::is_numeric) && grammar.rule(letter).is_some());
    letters.len() > 1 && (known == letters.len() || has_split && known > 0 || holds_numbered_rule)
}

/// Where most rules end with their line, a `;` there may be one of the language's.
fn semicolons(Source { text, located, .. }: &Source) -> Vec<String> {
    let (mut ended, mut open) = (Vec::new(), 0);
    for (id, _) in located.grammar.productions() {
        let after = text[located.production(id).span.end..].trim_start_matches([' ', '\t']);
        match after.strip_prefix(';') {
            Some(after)
                if matches!(
                    after.trim_start_matches([' ', '\t']).chars().next(),
                    None | Some('\r' | '\n' | '/')
                ) =>
            {
                ended.push(id)
            }
            Some(_) => return Vec::new(),
            None => open += usize::from(!after.trim_start().starts_with(['|', ';'])),
        }
    }
    let note = |id| {
        format!(
            "the `;` after `{}` ends the rule; for a terminal, write `';'`",
            located.grammar.spell_production(id)
        )
    };
    if ended.len() > open { Vec::new() } else { ended.into_iter().map(note).collect() }
}
