//! Why a grammar does not compile, in the user's words.

mod report;

pub use report::{Mark, Place, Report};

use super::{Compiled, Problem, Refusal, Source, Spec, idle_preferences};
use crate::{ProductionId, RuleId};
use std::prelude::rust_2024::*;

/// One report for each cause of a refusal.
pub fn explain(spec: &Spec, refusal: &Refusal) -> Vec<Report> {
    let owner = |rule: RuleId| refusal.lowered.scheme.role(rule).owner;
    let name = |rule: RuleId| &spec.rules[owner(rule).index()].name;
    let place = |production: ProductionId| match refusal.lowered.source(production) {
        Source::Alternative(alternative) => Place::Alternative(alternative),
        Source::Enter(item) | Source::Separator(item) | Source::Leave(item) => Place::Operator(item),
        Source::Operation | Source::NoOperator => Place::Rule(owner(production.rule)),
    };
    let about =
        |rule, words: &str| Report::new(Place::Rule(owner(rule)), format!("`{}` {words}", name(rule)));
    let word = |problem: &Problem| match problem {
        Problem::Operator { rule, .. } => about(*rule, "has an operator mark that cannot be obeyed"),
        Problem::Unproductive { rules } => about(rules[0], "derives nothing"),
        Problem::EmptyBody { rule, .. } => about(*rule, "is not LL(1): the body of a loop can be empty"),
        Problem::LeftRecursion { rules, .. } => about(rules[0], "is not LL(1): it is left-recursive"),
        Problem::AfterRewrite { rule, .. } => about(*rule, "is not LL(1), even with `#[rewrite]`"),
        Problem::NeverTaken { production, .. } => {
            about(production.rule, "has an alternative that is never taken")
        }
        Problem::LookaheadLimit { rule, message } => about(*rule, &format!("looks too far ahead: {message}")),
        Problem::Conflict { rule, alternatives, terminals, .. } => {
            let tokens: Vec<String> =
                terminals.iter().map(|terminal| spec.quote_terminal(terminal)).collect();
            let mut places =
                alternatives.iter().map(|&alternative| place(ProductionId { rule: *rule, alternative }));
            let message =
                format!("`{}` is not LL(1): several alternatives fit {}", name(*rule), tokens.join(", "));
            let mut report = Report::new(places.next().expect("a conflict has rivals"), message);
            places.for_each(|place| report.mark(place, "this alternative fits too".to_owned()));
            report
        }
    };
    refusal.problems.iter().map(word).collect()
}

/// What is odd about a grammar that compiles.
pub fn warnings(spec: &Spec, compiled: &Compiled) -> Vec<Report> {
    let message = "this `#[prefer]` decides nothing: the alternative has no rival, so remove the mark";
    let idle = idle_preferences(spec, compiled).into_iter();
    idle.map(|alternative| Report::new(Place::Alternative(alternative), message.to_owned())).collect()
}
