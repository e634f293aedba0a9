//! Tells which of the well-known sorts a conflict is.

use super::survey::Survey;
use super::{Choice, Follow, Kind, Side, Spot};
use crate::Symbol;
use crate::compile::{ItemKind, Source};

pub(super) fn classify(survey: &Survey, choice: &Choice, is_ambiguous: bool) -> Kind {
    let starters: Vec<&Side> = choice.sides.iter().filter(|side| !side.is_empty).collect();
    let symbols = |side: &Side| survey.grammar.production(side.production).symbols().collect::<Vec<_>>();
    match (starters.as_slice(), &choice.follow) {
        _ if choice.sides.len() - starters.len() > 1 => Kind::TwoEmpty,
        ([side], Some(follow)) if is_ambiguous && dangles(survey, side, follow) => Kind::DanglingElse,
        ([side], Some(follow)) if trails(survey, side, follow) => Kind::TrailingSeparator,
        ([_], _) => Kind::OptionalPart,
        ([one, other], _) if is_ambiguous && extends_nesting(survey, &symbols(one), &symbols(other)) => {
            Kind::DanglingElse
        }
        _ => {
            let first = |side: &Side| symbols(side).first().map(|&symbol| spell(survey, symbol));
            let is_shared = starters.iter().all(|side| first(side) == first(starters[0]));
            if is_shared { Kind::CommonPrefix } else { Kind::HiddenPrefix }
        }
    }
}

/// Equal groups have different helpers, so symbols are compared as the user wrote them.
fn spell(survey: &Survey, symbol: Symbol) -> Result<Symbol, String> {
    let Symbol::Rule(rule) = symbol else { return Ok(symbol) };
    let item = survey.item_of_helper(rule).and_then(|item| survey.spec.find_item(survey.owner(rule), item));
    item.map_or(Ok(symbol), |item| Err(survey.spec.print_item(item)))
}

/// Whether the token that follows the optional part is that same part's, in an outer construct.
fn dangles(survey: &Survey, side: &Side, follow: &Follow) -> bool {
    let is_same_part = follow.chain.iter().any(|spot| spot.production == side.production);
    let is_nested = match (follow.endings.first(), follow.endings.last()) {
        (Some(inner), Some(outer)) => follow.endings.len() > 1 && inner.production == outer.production,
        _ => false,
    };
    is_same_part && is_nested && !repeats(survey, side)
}

/// Whether one body is the other and more, and the shorter ends in a rule after a start of its own.
fn extends_nesting(survey: &Survey, one: &[Symbol], other: &[Symbol]) -> bool {
    let (short, long) = if one.len() < other.len() { (one, other) } else { (other, one) };
    matches!(short, [Symbol::Terminal(_), .., Symbol::Rule(_)])
        && long.starts_with(short)
        && !survey.sets.nullable_word(&long[short.len()..])
        && matches!(long[short.len()], Symbol::Terminal(_))
}

/// Whether the token separates the elements of a list, and is the last thing but a bracket where it follows.
fn trails(survey: &Survey, side: &Side, follow: &Follow) -> bool {
    let Some(&last) = follow.chain.last() else { return false };
    let is_closer = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(terminal) => [")", "]", "}", ">"].contains(&survey.grammar.terminal_name(terminal)),
        Symbol::Rule(_) => false,
        Symbol::Action(_) => true,
    };
    let is_written_separator = matches!(survey.lowered.source(side.production), Source::Separator(_));
    let has_element = survey.grammar.production(side.production).symbols().count() > 2;
    let is_punctuation = |spot: Spot| match survey.symbol(spot) {
        Symbol::Terminal(terminal) => {
            let name = survey.grammar.terminal_name(terminal);
            !name.contains(char::is_alphanumeric) || ["COMMA", "SEMICOLON"].contains(&name)
        }
        _ => false,
    };
    let separates = side.chain.len() == 1 && has_element && is_punctuation(last) && repeats(survey, side);
    (is_written_separator || separates) && survey.after(last).iter().all(is_closer)
}

/// Whether taking the side leads back to the same choice: it is a round of a list.
fn repeats(survey: &Survey, side: &Side) -> bool {
    let rule = side.production.rule;
    let item = survey.item_of_helper(rule).and_then(|item| survey.spec.find_item(survey.owner(rule), item));
    item.is_some_and(|item| matches!(item.kind, ItemKind::List(_)))
        || survey.grammar.production(side.production).symbols().next_back() == Some(Symbol::Rule(rule))
}
