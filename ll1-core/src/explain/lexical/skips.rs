//! Narrower patterns for a skip that swallows a token.

use super::regex;
use crate::compile::Pattern;

/// The skip without `lost` among its blanks, and without the line end that closes a comment.
pub(super) fn narrower(skip: &Pattern, lost: char) -> impl Iterator<Item = Pattern> {
    let mut without_end = skip.clone();
    drop_line_end(&mut without_end);
    let [mut without_blank, mut without_both] = [skip.clone(), without_end.clone()];
    remove(&mut without_blank, lost);
    remove(&mut without_both, lost);
    let mut patterns = vec![without_end, without_blank, without_both];
    patterns.dedup();
    patterns
        .retain(|pattern| pattern != skip && pattern.matches_something() && regex::print(pattern).is_some());
    patterns.into_iter()
}

fn holds(ranges: &[(char, char)], character: char) -> bool {
    ranges.iter().any(|&(first, last)| (first..=last).contains(&character))
}

/// Takes `lost` out of the classes that hold it among others, unless they are the text of a comment.
fn remove(pattern: &mut Pattern, lost: char) {
    match pattern {
        Pattern::Class(ranges) if !holds(ranges, 'x') && *ranges != [(lost, lost)] => {
            let split = |&(first, last): &(char, char)| {
                let (below, above) = ((first..lost).next_back(), (lost..=last).nth(1));
                [below.map(|below| (first, below.min(last))), above.map(|above| (above.max(first), last))]
            };
            *ranges = ranges.iter().flat_map(split).flatten().collect();
        }
        Pattern::Sequence(parts) | Pattern::Choice(parts) => {
            parts.iter_mut().for_each(|part| remove(part, lost))
        }
        Pattern::Repeat { pattern, .. } => remove(pattern, lost),
        _ => {}
    }
}

fn drop_line_end(pattern: &mut Pattern) {
    fn is_line_end(pattern: &Pattern) -> bool {
        match pattern {
            Pattern::Class(ranges) => {
                ranges.iter().all(|&(first, last)| first == last && "\r\n".contains(first))
            }
            _ => pattern.parts().iter().all(is_line_end),
        }
    }
    match pattern {
        Pattern::Sequence(parts) if !parts.iter().all(is_line_end) => {
            while parts.pop_if(|last| is_line_end(last)).is_some() {
                if let Some(Pattern::Repeat { lazy, .. }) = parts.last_mut() {
                    *lazy = false;
                }
            }
        }
        Pattern::Choice(parts) => parts.iter_mut().for_each(drop_line_end),
        Pattern::Repeat { pattern, .. } => drop_line_end(pattern),
        _ => {}
    }
}
