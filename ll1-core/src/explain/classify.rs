//! Tells which of the well-known sorts a conflict is.

use super::analysis::Analysis;
use super::{Choice, ConflictingAlternative, FindingKind, FollowPath, Occurrence};
use crate::Symbol;
use crate::compile::{ItemKind, Source};

pub(super) fn classify(analysis: &Analysis, choice: &Choice, may_be_ambiguous: bool) -> FindingKind {
    let starters: Vec<&ConflictingAlternative> =
        choice.alternatives.iter().filter(|alternative| !alternative.matches_nothing).collect();
    let symbols = |alternative: &ConflictingAlternative| {
        analysis.grammar.production(alternative.production).symbols().collect::<Vec<_>>()
    };
    match (starters.as_slice(), &choice.follow) {
        _ if choice.alternatives.len() - starters.len() > 1 => FindingKind::TwoEmpty,
        ([alternative], Some(follow))
            if may_be_ambiguous && is_dangling_else(analysis, alternative, follow) =>
        {
            FindingKind::DanglingElse
        }
        ([alternative], Some(follow)) if is_trailing_separator(analysis, alternative, follow) => {
            FindingKind::TrailingSeparator
        }
        ([_], _) => FindingKind::OptionalPart,
        ([one, other], _)
            if may_be_ambiguous && extends_nesting(analysis, &symbols(one), &symbols(other)) =>
        {
            FindingKind::DanglingElse
        }
        _ => {
            let first = |alternative: &ConflictingAlternative| {
                symbols(alternative).first().map(|&symbol| spell(analysis, symbol))
            };
            let is_shared = starters.iter().all(|alternative| first(alternative) == first(starters[0]));
            if is_shared { FindingKind::CommonPrefix } else { FindingKind::HiddenPrefix }
        }
    }
}

/// Equal groups have different helpers, so symbols are compared as the user wrote them.
fn spell(analysis: &Analysis, symbol: Symbol) -> Result<Symbol, String> {
    let Symbol::Rule(rule) = symbol else { return Ok(symbol) };
    let item =
        analysis.item_of_helper(rule).and_then(|item| analysis.spec.find_item(analysis.owner(rule), item));
    item.map_or(Ok(symbol), |item| Err(analysis.spec.print_item(item)))
}

/// Whether the token that follows the optional part is that same part's, in an outer construct.
fn is_dangling_else(analysis: &Analysis, alternative: &ConflictingAlternative, follow: &FollowPath) -> bool {
    let is_same_part =
        follow.path_to_token.iter().any(|occurrence| occurrence.production == alternative.production);
    let is_nested = match (follow.uses.first(), follow.uses.last()) {
        (Some(inner), Some(outer)) => follow.uses.len() > 1 && inner.production == outer.production,
        _ => false,
    };
    is_same_part && is_nested && !repeats(analysis, alternative)
}

/// Whether the two are a dangling else that is not factored, as `if S` and `if S else S` are.
fn extends_nesting(analysis: &Analysis, one: &[Symbol], other: &[Symbol]) -> bool {
    let (short, long) = if one.len() < other.len() { (one, other) } else { (other, one) };
    matches!(short, [Symbol::Terminal(_), .., Symbol::Rule(_)])
        && long.starts_with(short)
        && !analysis.sets.nullable_word(&long[short.len()..])
        && matches!(long[short.len()], Symbol::Terminal(_))
}

/// Whether the token separates the elements of a list, and is the last thing but a bracket where it follows.
fn is_trailing_separator(
    analysis: &Analysis,
    alternative: &ConflictingAlternative,
    follow: &FollowPath,
) -> bool {
    let Some(&last) = follow.path_to_token.last() else { return false };
    let is_closer = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(terminal) => {
            [")", "]", "}", ">"].contains(&analysis.grammar.terminal_name(terminal))
        }
        Symbol::Rule(_) => false,
        Symbol::Action(_) => true,
    };
    let is_written_separator =
        matches!(analysis.lowered.source(alternative.production), Source::Separator(_));
    let has_element = analysis.grammar.production(alternative.production).symbols().count() > 2;
    let is_punctuation = |occurrence: Occurrence| match analysis.index.symbol(occurrence) {
        Symbol::Terminal(terminal) => {
            let name = analysis.grammar.terminal_name(terminal);
            !name.contains(char::is_alphanumeric) || ["COMMA", "SEMICOLON"].contains(&name)
        }
        _ => false,
    };
    let separates = alternative.path_to_token.len() == 1
        && has_element
        && is_punctuation(last)
        && repeats(analysis, alternative);
    (is_written_separator || separates) && analysis.index.after(last).iter().all(is_closer)
}

/// Whether taking the alternative leads back to the same choice: it is a round of a list.
fn repeats(analysis: &Analysis, alternative: &ConflictingAlternative) -> bool {
    let rule = alternative.production.rule;
    let item =
        analysis.item_of_helper(rule).and_then(|item| analysis.spec.find_item(analysis.owner(rule), item));
    item.is_some_and(|item| matches!(item.kind, ItemKind::List(_)))
        || analysis.grammar.production(alternative.production).symbols().next_back()
            == Some(Symbol::Rule(rule))
}
