//! No rule is blamed for another's conflict, or for a budget that another spent.

use crate::random::Random;
use crate::refusals::{check, problems};
use crate::support::spec;
use ll1_core::compile::{Problem, compile};
use std::collections::BTreeSet;

/// The user's rules that have a conflict or meet a limit; none if the grammar compiles.
fn blamed(text: &str) -> Option<BTreeSet<String>> {
    let error = compile(&spec(text)).err()?;
    let scheme = &error.lowered.scheme;
    let rules = error.problems.iter().filter_map(|problem| match problem {
        Problem::Conflict { rule, .. } | Problem::LookaheadLimit { rule, .. } => {
            Some(scheme.grammar.rule_name(scheme.role(*rule).owner))
        }
        // Each rule of a cycle has a copy of this conflict, and any of them may be named.
        Problem::AfterRewrite { .. } => Some("a cycle"),
        _ => None,
    });
    Some(rules.map(str::to_owned).collect())
}

fn shuffled(head: &str, rules: &[&str], random: &mut Random) -> String {
    let (mut rules, mut text) = (rules.to_vec(), head.to_owned());
    while !rules.is_empty() {
        text += rules.swap_remove(random.below(rules.len()));
    }
    text
}

const LETTERS: &str = "L -> a | b | c | d | e | f | g | h; R -> a | b | c | d | e | f | g | h | z;";

#[test]
fn a_rule_does_not_pay_for_the_factoring_of_others() {
    let hard = |index| format!("Hard{index} -> L L L L L L L x | R R R R R R R y;");
    let text = format!(
        "#![rewrite] Top -> t0 Hard0 | t1 Hard1 | t2 Hard2 | t9 Easy; {} Easy -> k p | k q; {LETTERS}",
        (0..3).map(hard).collect::<String>()
    );
    assert_eq!(blamed(&text).unwrap(), ["Hard0", "Hard1", "Hard2"].map(String::from).into());

    // Past a few hopeless rules the others get little time, and no blame if that is too little.
    let uses: String = (0..8).map(|index| format!("t{index} Hard{index} | ")).collect();
    let text = format!(
        "#![rewrite] Top -> {uses} t9 Fair | t8 Same; {} Fair -> L L x | R R y; Same -> a | a; {LETTERS}",
        (0..8).map(hard).collect::<String>()
    );
    let found = blamed(&text).unwrap();
    assert!(found.contains("Hard0") && found.contains("Same") && !found.contains("Fair"), "{found:?}");
}

#[test]
fn a_rule_does_not_pay_for_the_lookahead_of_others() {
    let wide: Vec<String> = (0..140).map(|index| format!("w{index}")).collect();
    let words = format!("V -> {}; W -> {};", wide[..47].join(" | "), wide.join(" | "));
    // `Large` needs 19,789 entries and `Small` 421, so only together do they pass the limit.
    let rules = ["Large -> k V W x | k V W y;", "Small -> k W x | k W y;", &words];
    check(&format!("#![lookahead(4)] {} {words}", rules[0]), &[]);
    let mut random = Random(1);
    for _ in 0..4 {
        let text = shuffled("#![lookahead(4)] Top -> a Large | b Small;", &rules, &mut random);
        assert_eq!(problems(&text), ["lookahead limit in Large"]);
    }
}

#[test]
fn a_shared_list_keeps_its_own_follow_set() {
    let text = "#![rewrite] File -> Head? Item*; Head -> at* semi; Item -> Mark* (x | x Field?); Mark -> at;
        Field -> at* Type; Type -> at* (t Args?)+; Args -> (Type | at*) close";
    assert!(!blamed(text).unwrap().contains("Head"), "{:?}", problems(text));
}

#[test]
fn a_rule_that_needs_a_shared_list_is_not_blamed_for_an_ambiguous_one() {
    let pair = "Pair -> a* p | a* q;";
    for (odd, culprit) in [
        ("Odd -> a* Tail; Tail -> a* t;", "Odd"),
        ("Odd -> (b | c | d)* Tail; Tail -> (b | c | d)* t;", "Odd"),
        ("Odd -> Head b?; Head -> h b?;", "Head"),
        ("Odd -> i Odd (e Odd)? | s;", "Odd"),
    ] {
        let text = format!("#![rewrite] Top -> x Pair | y Odd; {pair} {odd}");
        assert_eq!(blamed(&text), Some([culprit.to_owned()].into()), "{text}");
    }
    let settled = "Odd -> (#[prefer] b)* Tail; Tail -> b* t;";
    assert_eq!(blamed(&format!("#![rewrite] Top -> x Pair | y Odd | z Tail; {pair} {settled}")), None);
}

#[test]
fn a_caller_is_not_blamed_for_a_conflict_inside_a_rule() {
    check("#![rewrite] S -> A x | a y; A -> a B | a B; B -> b", &["conflict A [0, 1] on a: NoCommonPrefix"]);
}

#[test]
fn the_order_of_rules_changes_neither_verdict_nor_blame() {
    let mut random = Random(11);
    let (mut accepted, mut refused) = (0, 0);
    for _ in 0..300 {
        let text = random.ebnf_grammar();
        let (head, rules) = text.split_once('\n').unwrap();
        let (head, rules) = (format!("{head} Top -> A;"), rules.split_inclusive('\n').collect::<Vec<_>>());
        let text = head.clone() + &rules.concat();
        let expected = blamed(&text);
        *if expected.is_some() { &mut refused } else { &mut accepted } += 1;
        for _ in 1..rules.len() {
            let other = shuffled(&head, &rules, &mut random);
            assert_eq!(
                blamed(&other),
                expected,
                "{text}\n{:?}\n{other}\n{:?}",
                problems(&text),
                problems(&other)
            );
        }
    }
    assert!(accepted > 40 && refused > 40, "{accepted} compile and {refused} do not");
}
