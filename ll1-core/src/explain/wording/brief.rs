//! One line for a refused grammar, where no source can be shown and no search is wanted.

use crate::RuleId;
use crate::compile::{CompileError, Problem, Spec};
use crate::explain::{Place, Report};

/// The first problem, with no example and no fix.
pub fn brief(spec: &Spec, error: &CompileError) -> Report {
    let about = |rule: RuleId, fault: &str| {
        let owner = error.lowered.scheme.role(rule).owner;
        Report::error(Place::Rule(owner), format!("`{}` {fault}", spec.rules[owner.index()].name))
    };
    let written = |rule: RuleId| &spec.rules[error.lowered.scheme.role(rule).owner.index()];
    match &error.problems[0] {
        Problem::Unproductive { rules } => about(rules[0], "derives no sentence"),
        Problem::LeftRecursion { rules, .. } => about(rules[0], "is left-recursive"),
        &(Problem::Conflict { rule, .. } | Problem::AfterRewrite { rule, .. }) => {
            match written(rule).lookahead {
                1 => about(rule, "is not LL(1)"),
                k => about(rule, &format!("is not strong LL({k})")),
            }
        }
        Problem::NeverTaken { production, .. } => {
            let name = &written(production.rule).name;
            let message = format!("`#[prefer]` leaves no token for an alternative of `{name}`");
            Report { message, ..about(production.rule, "") }
        }
        Problem::LookaheadLimit { rule, message } => Report::error(Place::Rule(*rule), message),
        Problem::TooLarge { rule, cause } => Report::error(Place::Rule(*rule), cause.to_string()),
        &Problem::Operator { rule, .. } => about(rule, "has an operator whose attribute cannot be obeyed"),
        &Problem::EmptyBody { rule, .. } => about(rule, "has an option or a list whose body can be empty"),
        &Problem::EndCycle { rule } => about(rule, "can go round on `EOF` alone"),
    }
}
