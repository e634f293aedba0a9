//! ANTLR's literals and character sets: escapes and case.

use super::properties::property;
use crate::import::class::{Class, only_character};
use crate::import::expr::Expr;
use crate::import::model::Lexeme;
use crate::import::readers::scanner::{Result, Scanner, quoted_length};

/// Takes `'…'`, and gives its code points, which may be surrogates.
pub fn literal(scanner: &mut Scanner<'_>) -> Result<Vec<u32>> {
    let length = quoted_length(scanner.rest());
    let length = length.ok_or_else(|| scanner.error(1, "this quote is not closed on its line"))?;
    let (mut rest, mut codes) = (&scanner.rest()[1..length - 1], Vec::<u32>::new());
    while !rest.is_empty() {
        let code = code_point(&mut rest).map_err(|message| scanner.error(length, message))?;
        match (codes.last_mut(), code) {
            (Some(high @ 0xD800..0xDC00), 0xDC00..0xE000) => {
                *high = 0x10000 + ((*high - 0xD800) << 10) + (code - 0xDC00);
            }
            _ => codes.push(code),
        }
    }
    scanner.advance(length)?;
    Ok(codes)
}

/// Takes `[…]`.
pub fn set(scanner: &mut Scanner<'_>) -> Result<Class> {
    let text = scanner.rest();
    let (mut rest, mut class) = (&text[1..], Class::default());
    while !rest.starts_with(']') {
        let taken = match rest.chars().next() {
            None | Some('\n' | '\r') => Err("this `[` is not closed on its line".to_owned()),
            Some(_) => set_member(&mut rest, &mut class),
        };
        taken.map_err(|message| scanner.error(text.len() - rest.len(), message))?;
    }
    scanner.advance(text.len() - rest.len() + 1)?;
    Ok(class)
}

fn set_member(rest: &mut &str, class: &mut Class) -> std::result::Result<(), String> {
    if let Some(after) = rest.strip_prefix("\\p{").or_else(|| rest.strip_prefix("\\P{")) {
        let is_negated = rest.starts_with("\\P");
        let (name, after) = after.split_once('}').ok_or("a property is written `\\p{Name}`")?;
        *rest = after;
        class.properties.push(property(name, is_negated)?);
        return Ok(());
    }
    let first = code_point(rest)?;
    let mut last = first;
    if let Some(after) = rest.strip_prefix('-').filter(|after| !after.is_empty() && !after.starts_with(']')) {
        *rest = after;
        last = code_point(rest)?;
    }
    if last < first {
        return Err("this range ends before it starts".to_owned());
    }
    class.add(first, last);
    Ok(())
}

/// Takes a character or an escape.
fn code_point(rest: &mut &str) -> std::result::Result<u32, String> {
    let mut characters = rest.chars();
    let character = match (characters.next(), characters.clone().next()) {
        (Some('\\'), Some('u')) => return unicode_escape(rest),
        (Some('\\'), _) => match characters.next().unwrap_or('\\') {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'b' => '\u{8}',
            'f' => '\u{c}',
            other if other.is_alphanumeric() => return Err(format!("ANTLR has no escape `\\{other}`")),
            other => other,
        },
        (other, _) => other.unwrap_or_default(),
    };
    *rest = characters.as_str();
    Ok(character.into())
}

fn unicode_escape(rest: &mut &str) -> std::result::Result<u32, String> {
    let after = &rest[2..];
    let parts = after.strip_prefix('{').map_or(after.split_at_checked(4), |inside| inside.split_once('}'));
    let code = parts.and_then(|(digits, after)| {
        *rest = after;
        u32::from_str_radix(digits, 16).ok().filter(|&code| code <= u32::from(char::MAX))
    });
    code.ok_or_else(|| "a code point is written `\\u00E9` or `\\u{1F600}`, up to 10FFFF".to_owned())
}

/// Makes one class of many characters and ranges in a row, each of which would cost the lexer a state.
pub fn merge_choices(lexeme: &mut Lexeme) {
    const MIN_RUN: usize = 8;
    let ignores_case = lexeme.ignores_case;
    let class = |part: &Expr| match part {
        Expr::Literal(text) => {
            let class = only_character(text).map(|it| Class::range(it.into(), it.into()))?;
            Some(if ignores_case { in_both_cases(class) } else { class })
        }
        Expr::Class(class) if !class.is_negated => Some(class.clone()),
        _ => None,
    };
    let merged = |run: &[Expr]| {
        let mut all = Class::default();
        for class in run.iter().filter_map(class) {
            all.ranges.extend(class.ranges);
            all.properties.extend(class.properties);
        }
        if run.len() < MIN_RUN { run.to_vec() } else { vec![Expr::Class(all)] }
    };
    lexeme.pattern.replace(&mut |part| match &part {
        Expr::Choice(parts) => Expr::choice(
            parts.chunk_by(|left, right| class(left).and(class(right)).is_some()).flat_map(merged),
        ),
        _ => part,
    });
}

/// Adds the other case as ANTLR does: only for a range whose two ends move by the same distance.
pub fn in_both_cases(mut class: Class) -> Class {
    let only = |all: &mut dyn ExactSizeIterator<Item = char>| all.next().filter(|_| all.len() == 0);
    let lower = |character: char| only(&mut character.to_lowercase()).unwrap_or(character);
    let upper = |character: char| only(&mut character.to_uppercase()).unwrap_or(character);
    let length = |(first, last): (char, char)| i64::from(u32::from(last)) - i64::from(u32::from(first));
    for (first, last) in class.ranges.clone() {
        let cases = [(lower(first), lower(last)), (upper(first), upper(last))];
        let is_mixed = (lower(first) == first) != (lower(last) == last);
        if !is_mixed && length(cases[0]) == length(cases[1]) && length(cases[0]) >= 0 {
            class.ranges.extend(cases.into_iter().filter(|&range| range != (first, last)));
        }
    }
    let mut seen = std::collections::BTreeSet::new();
    class.ranges.retain(|&range| seen.insert(range));
    class
}
