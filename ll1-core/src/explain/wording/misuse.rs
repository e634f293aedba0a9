//! The words for attributes that cannot be obeyed.

use super::names::Names;
use crate::compile::{AlternativeId, Fixity, MAX_PRECEDENCES, OperatorFault, Source};
use crate::explain::{Place, Report};
use crate::{ProductionId, RuleId};

pub(super) fn never_taken(names: &Names, loser: ProductionId, winners: &[ProductionId]) -> Report {
    let analysis = names.analysis;
    let rule = names.rule(loser.rule);
    let tokens = names.tokens(&analysis.sets.predict_set(loser.rule, analysis.index.body(loser)));
    let effect = match names.place(loser) {
        Place::Operator(_) => format!("keeps the parser from ever getting past {}", names.part(loser.rule)),
        Place::Rule(_) => format!("keeps {rule} from ever ending"),
        _ => format!("makes the alternative `{}` of {rule} unreachable", names.alternative(loser)),
    };
    if let &[exit] = winners
        && let Source::Absent(_) = analysis.lowered.source(exit)
    {
        let mut report =
            Report::error(names.place(loser), format!("the lazy list {} {effect}", names.part(exit.rule)));
        report.add_line(format!(
            "note: that is chosen only when {tokens} comes next, and there the list always ends"
        ));
        return report;
    }
    let mut report = Report::error(names.place(loser), format!("`#[prefer]` {effect}"));
    report.add_line(format!(
        "note: that is chosen only when {tokens} comes next, and there the marked alternative always wins"
    ));
    for &winner in winners {
        report.add_label(
            names.place(winner),
            format!("the alternative of {} that is marked `#[prefer]`", names.rule(winner.rule)),
        );
    }
    report
}

pub(super) fn lookahead_limit(names: &Names, rule: RuleId, limit: &str) -> Report {
    let depth = names.spec.rules[names.analysis.owner(rule).index()].lookahead;
    let attribute = names.attribute(&format!("lookahead({depth})"));
    let headline = format!("{} cannot have `{attribute}`: {limit}", names.rule(rule));
    let mut report = Report::error(Place::Rule(names.analysis.owner(rule)), headline);
    report.add_line(
        "help: ask for fewer tokens; without the attribute, the error shows the conflict and its fixes",
    );
    report
}

pub(super) fn operator(names: &Names, rule: RuleId, id: AlternativeId, fault: OperatorFault) -> Report {
    let operator = |id| names.spec.find_alternative(rule, id).and_then(|alternative| alternative.operator);
    let attribute = |id| operator(id).map(|operator| format!("`{}`", operator.print())).unwrap_or_default();
    let (name, bare) = (names.rule(rule), names.spec.print_rule_name(rule));
    let (headline, help) = match fault {
        OperatorFault::WrongShape => {
            let (shape, example) = match operator(id).map(|operator| operator.fixity) {
                Some(Fixity::Prefix) => {
                    (format!("end with {name}, and not start with it"), format!("\"-\" {bare}"))
                }
                Some(Fixity::Postfix) => {
                    (format!("start with {name}, and not end with it"), format!("{bare} \"!\""))
                }
                _ => (format!("both start and end with {name}"), format!("{bare} \"+\" {bare}")),
            };
            (
                format!("an alternative marked {} must {shape}", attribute(id)),
                format!(
                    "write it like `{example}`, or change the attribute: `left`, `right` and `nonassoc` take an operand\n      \
                     on each side, `prefix` one after the operator, and `postfix` one before it"
                ),
            )
        }
        OperatorFault::NoSymbol => (
            format!("this operator of {name} can be empty, so no token shows that it is there"),
            "give it a token that cannot be left out".to_owned(),
        ),
        OperatorFault::MixedAssociativity { other } => (
            format!(
                "{name} has both {} and {}, so a chain of the two has no grouping",
                attribute(other),
                attribute(id)
            ),
            "give them the same attribute, or different numbers".to_owned(),
        ),
        OperatorFault::NoOperand => (
            format!("every alternative of {name} is an operator, so it has no operand to start from"),
            "add an alternative with no attribute, such as a number or a name".to_owned(),
        ),
        OperatorFault::TooManyPrecedences => (
            format!("{name} has more than the limit of {MAX_PRECEDENCES} precedences"),
            "let operators share a number, or split the rule in two".to_owned(),
        ),
    };
    let mut report = Report::error(Place::Alternative(id), format!("{headline}\nhelp: {help}"));
    if let OperatorFault::MixedAssociativity { other } = fault {
        report.add_label(
            Place::Alternative(other),
            format!("the operator that is marked {}", attribute(other)),
        );
    }
    report
}
