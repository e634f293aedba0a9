//! lalrpop's regular expressions as patterns of the notation.

use crate::diagnostic::Diagnostic;
use crate::import::print::pattern::raw_string;
use crate::source::Place;
use regex_syntax::hir::{Hir, HirKind, Repetition};

/// In bytes.
const MAX_LENGTH: usize = 100_000;
/// Such a one is printed with its classes written out.
const MAX_NULLABLE_LENGTH: usize = 1000;

pub struct Pattern {
    /// As a Rust string.
    pub literal: String,
    pub matched_empty: bool,
}

/// Without its empty match, which the notation refuses. With `is_ordered`, the first way to match counts, not the longest.
pub fn convert(regex: &str, is_ordered: bool, place: &Place) -> Result<Pattern, Diagnostic> {
    let refuse = |message: String| Diagnostic::error(place.clone(), message);
    if regex.len() > MAX_LENGTH {
        return Err(refuse(format!("the regular expression passes the limit of {MAX_LENGTH} bytes")));
    }
    let hir = regex_syntax::parse(regex).map_err(|error| {
        let cause = error.to_string();
        refuse(format!(
            "this is no regular expression: {}",
            cause.rsplit("error: ").next().unwrap_or_default()
        ))
    })?;
    let (mut text, matched_empty) = (regex.to_owned(), is_nullable(&hir));
    if matched_empty && regex.len() > MAX_NULLABLE_LENGTH {
        return Err(refuse(format!(
            "a regular expression that can match nothing has a limit of {MAX_NULLABLE_LENGTH} bytes"
        )));
    } else if matched_empty {
        // The usual `\s*` stays readable.
        let plus = regex.strip_suffix('*').map(|start| format!("{start}+"));
        let is_same = |plus: &String| regex_syntax::parse(plus).is_ok_and(|it| it == nonempty(&hir));
        text = plus.filter(is_same).unwrap_or_else(|| nonempty(&hir).to_string());
    }
    if is_ordered && choices(&hir) > 1 {
        // A lazy repetition, here of nothing, makes a pattern match as in the `regex` crate.
        text = format!("(?:{text}{})[a&&b]*?", if text.contains("(?x") { "\n" } else { "" });
    }
    let is_plain =
        text.chars().all(|it| it == '\n' || it.is_ascii() && !it.is_control() || it.is_alphanumeric());
    Ok(Pattern { literal: if is_plain { raw_string(&text) } else { format!("{text:?}") }, matched_empty })
}

fn is_nullable(hir: &Hir) -> bool {
    hir.properties().minimum_len() == Some(0)
}

fn nonempty(hir: &Hir) -> Hir {
    match hir.kind() {
        _ if !is_nullable(hir) => hir.clone(),
        HirKind::Capture(capture) => nonempty(&capture.sub),
        HirKind::Alternation(options) => Hir::alternation(options.iter().map(nonempty).collect()),
        HirKind::Repetition(repetition) if !is_nullable(&repetition.sub) => {
            Hir::repetition(Repetition { min: 1, ..repetition.clone() })
        }
        HirKind::Repetition(repetition) => {
            Hir::repetition(Repetition { min: 1, ..repetition.with(nonempty(&repetition.sub)) })
        }
        HirKind::Concat(parts) => {
            let [first, second] =
                <[_; 2]>::from(parts.split_at(parts.len() / 2)).map(|half| Hir::concat(half.to_vec()));
            let later = nonempty(&second);
            Hir::alternation(vec![Hir::concat(vec![nonempty(&first), second]), later])
        }
        _ => Hir::fail(),
    }
}

/// With at most one, the first match is the longest. An alternation counts as two.
fn choices(hir: &Hir) -> usize {
    let own = match hir.kind() {
        HirKind::Alternation(_) => 2,
        HirKind::Repetition(repetition) => usize::from(repetition.max != Some(repetition.min)),
        _ => 0,
    };
    own + hir.kind().subs().iter().map(choices).sum::<usize>()
}
