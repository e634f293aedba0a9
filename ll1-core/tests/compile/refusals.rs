//! What `compile` refuses, and that one cause gives one problem.

use crate::invariants;
use crate::random::Random;
use crate::support::spec;
use ll1_core::compile::{Problem, compile, unused_preferences};
use ll1_core::{Grammar, PredictiveTable, ProductionId, RuleId, TerminalSet};

/// One line for each problem; none if the grammar compiles.
pub fn problems(text: &str) -> Vec<String> {
    let Err(refusal) = compile(&spec(text)) else { return Vec::new() };
    refusal.problems.iter().map(|problem| describe(&refusal.lowered.scheme.grammar, problem)).collect()
}

fn describe(grammar: &Grammar, problem: &Problem) -> String {
    let name = |rule: &RuleId| grammar.rule_name(*rule);
    let names = |rules: &[RuleId]| rules.iter().map(name).collect::<Vec<_>>().join(" ");
    let place = |id: &ProductionId| format!("{}.{}", name(&id.rule), id.alternative);
    let places = |ids: &Vec<ProductionId>| ids.iter().map(place).collect::<Vec<_>>().join(" ");
    let tokens =
        |set: &TerminalSet| set.iter().map(|id| grammar.terminal_name(id)).collect::<Vec<_>>().join(" ");
    let reason =
        |rewrite_failure: &Option<_>| rewrite_failure.map_or(String::new(), |reason| format!(": {reason:?}"));
    match problem {
        Problem::Operator { alternative, fault, .. } => {
            format!("operator {}: {fault:?}", alternative.index())
        }
        Problem::Unproductive { rules } => format!("unproductive {}", names(rules)),
        Problem::EmptyBody { rule, .. } => format!("empty body in {}", name(rule)),
        Problem::LeftRecursion { rules, preferred, rewrite_failure } => {
            let mark = preferred.map_or(String::new(), |id| format!(" preferring {}", place(&id)));
            format!("left recursion {}{mark}{}", names(rules), reason(rewrite_failure))
        }
        Problem::Conflict { rule, alternatives, terminals, rewrite_failure } => {
            format!(
                "conflict {} {alternatives:?} on {}{}",
                name(rule),
                tokens(terminals),
                reason(rewrite_failure)
            )
        }
        Problem::AfterRewrite { rule, sides, terminals } => {
            let sides: Vec<String> = sides.iter().map(places).collect();
            format!("rewritten {} {sides:?} on {}", name(rule), tokens(terminals))
        }
        Problem::NeverTaken { production, winners } => {
            format!("{} loses to {}", place(production), places(winners))
        }
        Problem::TooLarge { rule, .. } => format!("size limit in {}", name(rule)),
        Problem::EndCycle { rule } => format!("cycle of ends in {}", name(rule)),
        Problem::LookaheadLimit { rule, .. } => format!("lookahead limit in {}", name(rule)),
    }
}

#[track_caller]
pub fn check(text: &str, expected: &[&str]) {
    assert_eq!(problems(text), expected, "{text}");
}

#[test]
fn conflicts_are_reported_once_with_all_their_tokens() {
    check(
        "E -> T plus E | T; T -> int | int times T | open E close",
        &["conflict E [0, 1] on int open", "conflict T [0, 1] on int"],
    );
    check("Top -> Pick z; Pick -> Left | Right; Left -> ; Right -> ", &["conflict Pick [0, 1] on z"]);
}

#[test]
fn left_recursion_hides_only_the_conflicts_that_it_causes() {
    check("Doc -> h Rows t; Rows -> Rows r | ", &["left recursion Rows"]);
    check("Ping -> Pong | x; Pong -> Gap Ping y; Gap -> g*", &["left recursion Ping Pong"]);
    check("E -> E x | a b | a c", &["left recursion E", "conflict E [1, 2] on a"]);
    check("E -> #[prefer] E x | a", &["left recursion E preferring E.0"]);
}

#[test]
fn a_body_that_can_be_empty_is_one_problem() {
    for body in ["(a?)*", "(a?)+", "(a*)?", "(a | )*", "(a?) ** b", "(a?) ++ b?", "(a?) ++ (b?)"] {
        check(&format!("List -> {body}"), &["empty body in List"]);
    }
    check("List -> (a?) ++ b", &[]);
    check("List -> a ++ (b?)", &[]);
}

#[test]
fn only_the_cause_of_an_empty_language_is_named() {
    check("S -> A; A -> a B; B -> (b A)+", &["unproductive A B"]);
    check("S -> a | C; C -> C", &["unproductive C"]);
}

#[test]
fn rules_out_of_reach_have_no_conflicts() {
    check("S -> a; Unused -> Unused b | b | b", &[]);
}

#[test]
fn operators_need_their_shape() {
    check("E -> #[left(1)] E plus n | n", &["operator 0: WrongShape"]);
    check(
        "E -> #[prefix(1)] E plus E | #[postfix(1)] E plus E | n",
        &["operator 0: WrongShape", "operator 1: WrongShape"],
    );
    check("E -> #[left(1)] E E | #[prefix(2)] minus? E | n", &["operator 1: NoSymbol"]);
    check("E -> #[left(1)] E E | n | ", &["operator 0: NoSymbol"]);
    check(
        "E -> #[left(1)] E plus E | #[right(1)] E minus E | n",
        &["operator 1: MixedAssociativity { other: AlternativeId(0) }"],
    );
    check("S -> E; E -> #[left(1)] E plus E", &["operator 1: NoOperand"]);
    check(
        "E -> #[left(1)] E minus E | #[prefix(1)] minus E | #[postfix(1)] E open E ** comma close | n",
        &[],
    );
}

#[test]
fn a_preference_wins_against_leaving_on_its_own_tokens() {
    check("S -> if S (else S)? | s", &["conflict S' [0, 1] on else"]);
    check("S -> if S (#[prefer] else S)? | s", &[]);
    check("S -> if S (#[prefer] else S | elif S)? | s", &["conflict S' [1, 2] on elif"]);
    for operator in ["*", "+", "** c", "++ c?", "** c?"] {
        let text = |mark| format!("S -> x L (a | e); L -> ({mark} a | b){operator}");
        assert_ne!(problems(&text("")), [""; 0]);
        check(&text("#[prefer]"), &[]);
    }
    check("S -> a ++ (#[prefer] c) (c | e)", &[]);
    check("E -> #[left(1)] E plus E | fn E | n", &["conflict E'' [0, 1] on plus"]);
    check("E -> #[prefer] #[left(1)] E plus E | fn E | n", &[]);
}

#[test]
fn a_preference_may_not_take_every_token() {
    check("S -> i S T | a; T -> e S | #[prefer] ", &["T.0 loses to T.1"]);
    check("S -> (#[prefer] a)* a", &["S'.1 loses to S'.0"]);
}

#[test]
fn idle_preferences_are_found() {
    let spec = spec("S -> #[prefer] if S (#[prefer] else S)? | (#[prefer] s)");
    let idle = unused_preferences(&spec, &compile(&spec).unwrap());
    assert_eq!(idle.iter().map(|id| id.index()).collect::<Vec<_>>(), [0, 3]);
}

/// A refusal must make sense in the grammar as written, whatever a rewrite did to that.
#[test]
fn random_refusals_are_true_of_the_grammar_as_written() {
    let mut random = Random(6);
    for _ in 0..400 {
        let plain = random.ebnf_grammar();
        let marks = ["", "", "", "#[prefer] "];
        let text: String =
            plain.split_inclusive("| ").map(|part| random.pick(&marks).to_owned() + part).collect();
        let spec = spec(text.trim_start_matches("#[prefer] "));
        let refusal = match compile(&spec) {
            Ok(compiled) => {
                invariants::check(&compiled);
                continue;
            }
            Err(refusal) => refusal,
        };
        let grammar = &refusal.lowered.scheme.grammar;
        let table = PredictiveTable::new(grammar, &refusal.sets);
        assert_ne!(refusal.problems, [], "{text}");
        for problem in &refusal.problems {
            let is_true = match problem {
                Problem::Conflict { rule, alternatives, terminals, .. } => {
                    let has_all =
                        |terminal| alternatives.iter().all(|each| table.cell(*rule, terminal).contains(each));
                    alternatives.len() > 1 && !terminals.is_empty() && terminals.iter().all(has_all)
                }
                Problem::LeftRecursion { rules, .. } => {
                    refusal.sets.left_recursive_rules(grammar).contains(rules)
                }
                Problem::AfterRewrite { sides, .. } => !sides.concat().is_empty(),
                Problem::NeverTaken { winners, .. } => {
                    !winners.is_empty() && winners.iter().all(|&winner| grammar.production(winner).preferred)
                }
                _ => true,
            };
            assert!(is_true, "{} in\n{text}", describe(grammar, problem));
        }
    }
}

#[test]
fn a_long_chain_compiles() {
    let rules: String = (0..10_000).map(|index| format!("R{index} -> a R{} b | c?;", index + 1)).collect();
    check(&format!("{rules} R10000 -> c"), &[]);
}

#[test]
fn helpers_look_as_far_ahead_as_their_rule() {
    check("#[lookahead(2)] S -> (a b)* a c T; T -> x y | x z", &["conflict T [0, 1] on x"]);
    check("#[lookahead(2)] S -> a b | a c d | a c e", &["conflict S [1, 2] on a"]);
    check("#[lookahead(2)] S -> S a | b", &["left recursion S"]);
    check("#[lookahead(99)] S -> a b | a c", &["lookahead limit in S"]);
}
