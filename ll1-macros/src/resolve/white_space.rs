//! What a grammar with no `skip` skips.

use crate::model::{Model, SkipCode};
use ll1_core::compile::{Pattern, SkipSpec};

/// Skips white space in runs, but one at a time the characters that can start a token. A longer run
/// would beat the token by longest match, and a literal `"\n"` would be lost after a blank.
pub fn add_default(model: &mut Model) {
    let mut skip = SkipSpec::white_space();
    let (mut blanks, mut starts) = (Vec::new(), Vec::new());
    add_starts(&skip.pattern, &mut blanks);
    for pattern in model.spec.terminals.iter().filter_map(|terminal| terminal.pattern.as_ref()) {
        add_starts(pattern, &mut starts);
    }
    let (single, in_runs): (Vec<_>, Vec<_>) = (blanks.into_iter().flat_map(|(first, last)| first..=last))
        .map(|blank| (blank, blank))
        .partition(|(blank, _)| starts.iter().any(|(first, last)| first <= blank && blank <= last));
    if !single.is_empty() {
        let run = Pattern::Repeat { pattern: Box::new(Pattern::Class(in_runs)), least: 1, most: None };
        skip.pattern = Pattern::Choice(vec![run, Pattern::Class(single)]);
    }
    model.spec.skips.push(skip);
    model.skips.push(SkipCode { until: None });
}

/// Adds the characters that a match can start with, and tells whether a match can be empty.
fn add_starts(pattern: &Pattern, starts: &mut Vec<(char, char)>) -> bool {
    match pattern {
        Pattern::Class(ranges) => {
            starts.extend(ranges);
            false
        }
        Pattern::Sequence(parts) => parts.iter().all(|part| add_starts(part, starts)),
        Pattern::Choice(parts) => parts.iter().filter(|part| add_starts(part, starts)).count() > 0,
        Pattern::Repeat { pattern, least, .. } => add_starts(pattern, starts) || *least == 0,
    }
}
