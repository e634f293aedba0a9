//! Puts findings into words: the user's own names and notation, and never a helper rule.

mod brief;
mod conflict;
mod evidence;
mod help;
mod misuse;
mod names;
mod phrases;
mod recursion;
mod summary;
mod warnings;
mod wrap;

use super::{Finding, Place, Report};
use crate::compile::{MAX_DELAY, MAX_NESTING, Problem, RewriteFailure};
pub use brief::brief;
pub(super) use names::Names;
pub use phrases::listed;
pub(super) use summary::summary;
pub(super) use warnings::{ambiguous, undecided, unreachable, unused_preference};

pub(super) fn report(names: &Names, finding: &Finding) -> Report {
    let mut report = match (&finding.problems[0], &finding.choice) {
        (Problem::Conflict { .. }, Some(choice)) => conflict::conflict(names, finding, choice),
        (Problem::Conflict { .. } | Problem::LeftRecursion { .. } | Problem::AfterRewrite { .. }, _) => {
            recursion::recursion(names, finding)
        }
        (Problem::EmptyBody { item, .. }, _) => conflict::empty_body(names, finding, *item),
        (Problem::NeverTaken { production, winners }, _) => misuse::never_taken(names, *production, winners),
        (Problem::Operator { rule, alternative, fault }, _) => {
            misuse::operator(names, *rule, *alternative, *fault)
        }
        (Problem::LookaheadLimit { rule, message }, _) => misuse::lookahead_limit(names, *rule, message),
        (Problem::EndCycle { rule }, _) => {
            let message = "this rule can go round on `EOF` alone, which takes no input, so it would never end\n\
                help: make each round take a token, as in `(Item (\";\" | EOF))*`";
            return Report::error(Place::Rule(*rule), message.to_owned());
        }
        (Problem::TooLarge { rule, cause }, _) => {
            return Report::error(Place::Rule(*rule), cause.to_string());
        }
        (Problem::Unproductive { rules }, _) => return recursion::unproductive(names, rules),
    };
    if let Problem::Conflict { rewrite_failure: Some(reason), .. }
    | Problem::LeftRecursion { rewrite_failure: Some(reason), .. } = finding.problems[0]
    {
        let attribute =
            if names.spec.is_general { "#![general]".to_owned() } else { names.attribute("rewrite") };
        report.add_line(format!("note: `{attribute}` does not help: {}", why_not(reason)));
    }
    help::add(names, finding, &mut report);
    report
}

fn why_not(reason: RewriteFailure) -> String {
    let words = match reason {
        RewriteFailure::NoCommonPrefix => {
            "the conflict is still there once all that is shared is factored out"
        }
        RewriteFailure::Endless => {
            return format!(
                "the two stay alike through more than {MAX_NESTING} levels of nesting or repetition"
            );
        }
        RewriteFailure::ActionInTheWay => {
            return format!(
                "for more than {MAX_DELAY} tokens the sides read the same text into different lists, groups or \
                 rules; let both sides start with one and the same rule"
            );
        }
        RewriteFailure::Operators => "it cannot move or merge alternatives that are marked as operators",
        RewriteFailure::Tests => {
            "it cannot merge alternatives that test the gap before one token in different ways"
        }
        RewriteFailure::Cycle => "a rule can consist of itself alone, so an input has endless trees",
        RewriteFailure::BehindEmpty => "the recursion stands behind something that can be empty",
        RewriteFailure::InsideItself => {
            "a group or list would have to be copied into itself; give it a rule of its own"
        }
        RewriteFailure::TooLarge { limit } => {
            return format!("it would add more than its limit of {limit} symbols");
        }
    };
    words.to_owned()
}
