//! The names of the variants of `Terminal` and `Nonterminal`. `docs/generated.md` states the rule for users.

use ll1_core::compile::{ItemKind, Notation, Spec, TerminalKind, TerminalSpec};
use std::collections::BTreeMap;
use std::fmt::Write;

/// What a variant is named after.
#[derive(Clone, Copy)]
struct Source<'a> {
    text: &'a str,
    /// What is added on a clash.
    kind: &'static str,
    /// Whether the user wrote it as a Rust identifier, so that its letters can stand in another.
    is_identifier: bool,
}

/// By `TerminalId`, without the hidden terminals.
pub fn terminals(spec: &Spec) -> Vec<String> {
    let texts = Vec::from_iter(spec.terminals[..spec.visible_terminal_count()].iter().map(terminal_text));
    let sources =
        spec.terminals.iter().zip(&texts).skip(1).map(|(terminal, text)| terminal_source(terminal, text));
    let mut names = disambiguate(&sources.collect::<Vec<_>>(), &["End", "Self", "ALL"]);
    names.insert(0, "End".to_owned());
    names
}

/// `'a'..='z'` is spelt like `a to z`.
fn terminal_text(terminal: &TerminalSpec) -> String {
    let end = |end: char| spell(Source { text: &end.to_string(), kind: "", is_identifier: false });
    terminal.range.map_or(terminal.name.clone(), |(first, last)| format!("{} to {}", end(first), end(last)))
}

fn terminal_source<'a>(terminal: &TerminalSpec, text: &'a str) -> Source<'a> {
    let is_identifier = terminal.kind == TerminalKind::Token;
    Source { text, kind: if is_identifier { "Token" } else { "Literal" }, is_identifier }
}

/// By `RuleId`.
pub fn rules(spec: &Spec) -> Vec<String> {
    let is_identifier = spec.notation == Notation::Tokens;
    let mut texts: Vec<String> = Vec::new();
    for rule in &spec.rules {
        // `List<Expr, ",">` is spelt like a rule `List_Expr_Comma`. Its arguments come before it.
        let spell_argument = |argument: &ItemKind| match *argument {
            ItemKind::Rule(rule) => spell(Source { text: &texts[rule.index()], kind: "Rule", is_identifier }),
            ItemKind::Terminal(terminal) => {
                let terminal = &spec.terminals[terminal.index()];
                spell(terminal_source(terminal, &terminal_text(terminal)))
            }
            _ => String::new(),
        };
        let text = rule.instance.as_ref().map_or(rule.name.clone(), |instance| {
            instance
                .arguments
                .iter()
                .fold(instance.template.clone(), |text, it| text + "_" + &spell_argument(it))
        });
        texts.push(text);
    }
    let sources = texts.iter().map(|text| Source { text, kind: "Rule", is_identifier });
    disambiguate(&sources.collect::<Vec<_>>(), &["Self", "ALL"])
}

/// An identifier as it is spelt in a variant: `else_if` is `ElseIf`.
pub fn of_identifier(text: &str) -> String {
    spell(Source { text, kind: "", is_identifier: true })
}

/// Distinct names, each of which depends only on the set of sources.
fn disambiguate(sources: &[Source<'_>], reserved: &[&str]) -> Vec<String> {
    let mut names: Vec<String> = sources.iter().map(|&source| spell(source)).collect();
    let mut is_final = vec![false; names.len()];
    for mut sharers in sharing(&names) {
        let is_free = !reserved.contains(&names[sharers[0]].as_str());
        if sharers.len() > 1 {
            sharers.retain(|&index| sources[index].text == names[index]);
        }
        if let [only] = sharers[..] {
            is_final[only] = is_free;
        }
    }
    for index in (0..names.len()).filter(|&index| !is_final[index]) {
        names[index] += sources[index].kind;
    }
    // No name has an underscore so far, so these are new.
    for mut sharers in sharing(&names).into_iter().filter(|sharers| sharers.len() > 1) {
        sharers.retain(|&index| !is_final[index]);
        sharers.sort_by_key(|&index| sources[index].text);
        for (rank, index) in sharers.into_iter().enumerate() {
            _ = write!(names[index], "_{}", rank + 1);
        }
    }
    names
}

/// The indices of equal names.
fn sharing(names: &[String]) -> Vec<Vec<usize>> {
    let mut groups: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for (index, name) in names.iter().enumerate() {
        groups.entry(name).or_default().push(index);
    }
    groups.into_values().collect()
}

fn spell(Source { text, is_identifier, .. }: Source<'_>) -> String {
    let is_letter =
        |character: char| character.is_ascii_alphanumeric() || is_identifier && character.is_alphanumeric();
    let mut name = String::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let word = rest.split(|character| !is_letter(character)).next().unwrap_or_default();
        rest = &rest[word.len().max(first.len_utf8())..];
        if word.is_empty() {
            _ = match punctuation(first) {
                Some(word) => name.write_str(word),
                None => write!(name, "U{:04X}", u32::from(first)),
            };
            continue;
        }
        if name.is_empty() && first.is_ascii_digit() {
            name.push('N');
        }
        name.extend(first.to_uppercase());
        let tail = &word[first.len_utf8()..];
        name += &if word.contains(char::is_lowercase) { tail.to_owned() } else { tail.to_lowercase() };
        rest =
            rest.strip_prefix(['_', '-', ' ']).filter(|after| after.starts_with(is_letter)).unwrap_or(rest);
    }
    if name.is_empty() { "Empty".to_owned() } else { name }
}

fn punctuation(character: char) -> Option<&'static str> {
    Some(match character {
        '!' => "Bang",
        '"' => "Quote",
        '#' => "Hash",
        '$' => "Dollar",
        '%' => "Percent",
        '&' => "Ampersand",
        '\'' | '′' | '’' => "Prime",
        '(' => "LeftParen",
        ')' => "RightParen",
        '*' => "Star",
        '+' => "Plus",
        ',' => "Comma",
        '-' => "Minus",
        '.' => "Dot",
        '/' => "Slash",
        ':' => "Colon",
        ';' => "Semicolon",
        '<' => "Less",
        '=' => "Equal",
        '>' => "Greater",
        '?' => "Question",
        '@' => "At",
        '[' => "LeftBracket",
        '\\' => "Backslash",
        ']' => "RightBracket",
        '^' => "Caret",
        '_' => "Underscore",
        '`' => "Backtick",
        '{' => "LeftBrace",
        '|' => "Pipe",
        '}' => "RightBrace",
        '~' => "Tilde",
        ' ' => "Space",
        '\t' => "Tab",
        '\n' => "Newline",
        '\r' => "Return",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    fn literals(texts: &[&str]) -> Vec<String> {
        let sources = texts.iter().map(|text| Source { text, kind: "Literal", is_identifier: false });
        disambiguate(&sources.collect::<Vec<_>>(), &["End", "Self", "ALL"])
    }

    #[test]
    fn clashes_are_settled_alike_in_any_order() {
        let mut pairs = [
            ("end", "EndLiteral_2"),
            ("END", "EndLiteral_1"),
            ("end_literal", "EndLiteral"),
            ("a", "ALiteral"),
            ("A", "A"),
            ("self", "SelfLiteral"),
            ("a-l-l", "ALLLiteral"),
            ("+", "PlusLiteral_1"),
            ("plus", "PlusLiteral_2"),
        ];
        for _ in 0..pairs.len() {
            pairs.rotate_left(1);
            assert_eq!(literals(&pairs.map(|pair| pair.0)), pairs.map(|pair| pair.1));
        }
    }

    #[test]
    fn every_short_text_gets_an_identifier_of_its_own() {
        let parts = ["", "a", "A", "_", "-", "0", "N", "é", "U00E9", "Literal", "end", "Minus", "\0", "_1"];
        let texts: BTreeSet<String> = (parts.iter().flat_map(|a| parts.map(|b| format!("{a}{b}"))))
            .flat_map(|start| parts.map(|c| format!("{start}{c}")))
            .collect();
        let names = literals(&texts.iter().map(String::as_str).collect::<Vec<_>>());
        assert_eq!(names.iter().collect::<BTreeSet<_>>().len(), texts.len());
        for name in names {
            assert!(name.starts_with(|first: char| first.is_ascii_uppercase()) && name != "End", "{name}");
            assert!(name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_'), "{name}");
        }
    }
}
