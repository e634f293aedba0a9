//! Folds the warnings of one kind, so that thousands of actions do not bury the one warning that matters.

use crate::diagnostic::Diagnostic;
use std::collections::BTreeMap;

/// Of a kind with more than `MAX_UNFOLDED` warnings, this many are shown.
const SHOWN: usize = 3;
const MAX_UNFOLDED: usize = 8;
const MAX_LINES: usize = 20;

/// Two warnings are of one kind if they differ only in what they quote.
pub fn fold(warnings: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let kind = |warning: &Diagnostic| String::from_iter(warning.message.split('`').step_by(2));
    let mut kinds: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for (index, warning) in warnings.iter().enumerate() {
        kinds.entry(kind(warning)).or_default().push(index);
    }
    let mut kept: Vec<Option<Diagnostic>> = warnings.into_iter().map(Some).collect();
    for members in kinds.values().filter(|members| members.len() > MAX_UNFOLDED) {
        let folded: Vec<Diagnostic> =
            members[SHOWN..].iter().filter_map(|&index| kept[index].take()).collect();
        let places = folded.iter().filter_map(|warning| warning.place.source());
        let mut lines: Vec<String> =
            places.map(|place| place.file.line(place.range.start).0.to_string()).collect();
        lines.dedup();
        let more = if lines.len() > MAX_LINES { ", …" } else { "" };
        lines.truncate(MAX_LINES);
        if let Some(last) = &mut kept[members[SHOWN - 1]] {
            last.message +=
                &format!("; and {} more like this, at lines {}{more}", folded.len(), lines.join(", "));
        }
    }
    kept.into_iter().flatten().collect()
}
