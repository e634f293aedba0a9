//! Prints a `Pattern` in the syntax of the `regex` crate, for a fix.

use crate::compile::Pattern;

/// A longer one is no help to a reader.
const MAX_LENGTH: usize = 80;

/// It fits into `r"…"`. None if it is too long, or needs fragments.
pub(super) fn print(pattern: &Pattern) -> Option<String> {
    let text = match pattern {
        Pattern::Class(ranges) => class(ranges)?,
        Pattern::Sequence(parts) => {
            let part =
                |part: &Pattern| if matches!(part, Pattern::Choice(_)) { group(part) } else { print(part) };
            parts.iter().map(part).collect::<Option<_>>()?
        }
        Pattern::Choice(parts) => parts.iter().map(print).collect::<Option<Vec<_>>>()?.join("|"),
        Pattern::Repeat { pattern, least, most, lazy } => {
            let count = match (least, most) {
                (0, None) => "*".to_owned(),
                (1, None) => "+".to_owned(),
                (0, Some(1)) => "?".to_owned(),
                (_, None) => format!("{{{least},}}"),
                (_, Some(most)) => format!("{{{least},{most}}}"),
            };
            let is_atom = matches!(
                (&**pattern, pattern.parts()),
                (Pattern::Class(_), _) | (Pattern::Sequence(_), [Pattern::Class(_)])
            );
            let body = if is_atom { print(pattern) } else { group(pattern) };
            body? + &count + if *lazy { "?" } else { "" }
        }
        Pattern::LineStart => "^".to_owned(),
        Pattern::EndOfInput => r"\z".to_owned(),
        Pattern::Recursive(_) | Pattern::Call(_) => return None,
    };
    (text.len() <= MAX_LENGTH).then_some(text)
}

fn group(pattern: &Pattern) -> Option<String> {
    Some(format!("({})", print(pattern)?))
}

fn class(ranges: &[(char, char)]) -> Option<String> {
    let holds = |character: &char| ranges.iter().any(|&(first, last)| (first..=last).contains(character));
    let members = || ranges.iter().flat_map(|&(first, last)| first..=last);
    // The last of Unicode's white space.
    const WIDE_SPACE: char = '\u{3000}';
    if holds(&WIDE_SPACE) && members().all(char::is_whitespace) {
        let missing: String =
            ('\0'..WIDE_SPACE).filter(|it| it.is_whitespace() && !holds(it)).map(escape).collect();
        return Some(if missing.is_empty() { r"\s".to_owned() } else { format!(r"[^\S{missing}]") });
    }
    let range = |(first, last): (char, char)| match (first..=last).take(3).count() {
        1 => escape(first),
        2 => escape(first) + &escape(last),
        _ => format!("{}-{}", escape(first), escape(last)),
    };
    Some(match *ranges {
        [] => return None,
        [(first, last)] if first == last => escape(first),
        [('\0', char::MAX)] => "(?s:.)".to_owned(),
        [('\0', _), .., (_, char::MAX)] => {
            let between =
                |pair: &[(char, char)]| Some(((pair[0].1..).nth(1)?, ('\0'..pair[1].0).next_back()?));
            format!("[^{}]", ranges.windows(2).filter_map(between).map(range).collect::<String>())
        }
        _ => format!("[{}]", ranges.iter().copied().map(range).collect::<String>()),
    })
}

fn escape(character: char) -> String {
    match character {
        '\t' | '\n' | '\r' => character.escape_default().collect(),
        '"' => r"\x22".to_owned(),
        _ if r"\.+*?()|[]{}^$&-~".contains(character) => format!(r"\{character}"),
        ' '..='~' => character.into(),
        '\0'..='\u{FF}' => format!(r"\x{:02X}", u32::from(character)),
        _ => format!(r"\u{{{:X}}}", u32::from(character)),
    }
}
