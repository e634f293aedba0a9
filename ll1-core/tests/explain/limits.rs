//! Large and odd grammars get short reports.

use crate::support::spec;
use crate::{assert_holds, reports, textbook};
use ll1_core::explain::{MAX_EXPLAINED, MAX_LABELS, MAX_SAMPLES};

fn rules(count: usize, rule: impl Fn(usize) -> String) -> String {
    (0..count).map(rule).collect::<Vec<_>>().join("\n")
}

fn messages(text: &str) -> Vec<String> {
    crate::messages(&textbook(text))
}

#[test]
fn an_exponentially_long_example_is_left_out() {
    let doubling = rules(80, |index| format!("R{index} -> R{0} R{0}", index + 1));
    let messages = messages(&format!("Top -> R0 Pick\nPick -> a b | a c\n{doubling}\nR80 -> x"));
    assert!(messages[0].contains("no input of up to 200 tokens") && messages[0].contains("Pick -> a Pick'"));
}

#[test]
#[ignore = "slow"]
fn a_long_chain_and_a_long_cycle_are_cut() {
    let chain = rules(10_000, |index| format!("R{index} -> R{}", index + 1));
    for text in [format!("Top -> R0 | a b\n{chain}\nR10000 -> a"), format!("{chain}\nR10000 -> R0 a | b")] {
        let messages = messages(&text);
        assert!(
            messages.len() == 1 && messages[0].len() < 1000 && messages[0].contains("more) →"),
            "{messages:?}"
        );
    }
}

#[test]
fn a_long_list_of_tokens_is_cut() {
    let tokens = rules(50, |index| format!("Word -> t{index}"));
    let messages = messages(&format!("Top -> Word x | Word y\n{tokens}"));
    assert!(messages[0].contains("can start with `t0`, `t1`, `t2`, `t3` or 46 others\n"), "{messages:?}");
}

#[test]
fn past_a_dozen_conflicts_a_summary_leads() {
    let ring =
        |count| messages(&rules(count, |index| format!("R{index} -> a b | a c R{}", (index + 1) % count)));
    assert!(ring(MAX_EXPLAINED).iter().all(|message| message.contains('•')));
    let messages = ring(300);
    let parts = [
        "has 300 conflicts",
        "300  a common prefix",
        "`R59` and 240 more",
        "`#![rewrite]` before the string: that mends them all",
    ];
    assert_holds(&messages[0], &parts);
    assert_eq!(messages.len(), 1 + MAX_SAMPLES);
    assert!(messages[1..].iter().all(|message| message.contains('•')));
}

#[test]
fn a_summary_sorts_by_cause_and_shows_one_of_each() {
    let text = [
        format!(
            "Top -> {} | \"e\" Sum | \"l\" (\"l\"?)*;",
            rules(4, |i| format!("\"{i}\" (\"k\" K{i} | \"m\" M{i} | \"p\" P{i})")).replace('\n', " | ")
        ),
        rules(4, |i| {
            format!(r#"K{i} -> "on" Name | Name "="; M{i} -> Mods "f" | Mods "c"; P{i} -> "a" | "a" "b";"#)
        }),
        r#"Name -> NAME | Soft; Soft -> "on" | "off"; Mods -> "@"+; Sum -> Sum "+" "n" | "n";"#.to_owned(),
    ];
    let messages = crate::messages(&spec(&text.concat()));
    let parts = [
        "4  a keyword that can also stand for a name: \"on\"\n          in `K0`, `K1`, `K2` and `K3`",
        "4  both sides can start with `Mods`",
        "4  a common prefix",
        "1  left recursion",
        "`#![general]` at the top: that mends all but 1",
    ];
    assert_holds(&messages[0], &parts);
    assert_holds(&messages[1..].concat(), &["`K0` is", "`M0` is", "`P0` is", "`Sum` is", "`Top` is"]);
}

#[test]
#[ignore = "slow"]
fn no_conflict_spends_the_budget_of_another() {
    let filler = format!("Big -> {};", rules(1500, |index| format!("\"t{index}\"")).replace('\n', " | "));
    let hard = rules(11, |i| {
        format!(
            r#"H{i} -> A "x" | B "y" | "{i}" {};"#,
            if i < 10 { format!("H{}", i + 1) } else { "Easy".to_owned() }
        )
    });
    let (easy, rest) =
        (r#"Easy -> "k" "p" | "k" "q" Big;"#, r#"A -> "(" A ")" | "a"; B -> "(" B ")" | "b";"#);
    let report = |rules: [&str; 2]| {
        let messages = crate::messages(&spec(&format!("Top -> H0; {} {rest} {filler}", rules.concat())));
        messages.into_iter().find(|message| message.starts_with("`Easy`")).unwrap()
    };
    assert_eq!(report([easy, &hard]), report([&hard, easy]));
    assert_holds(&report([&hard, easy]), &["factor out"]);
}

#[test]
fn a_long_fix_is_wrapped() {
    let alternatives =
        rules(12, |index| format!(r#""a" "word{index}" ("(" | ")")? "and more""#)).replace('\n', " | ");
    let spec = spec(&format!("S -> {alternatives};"));
    let message = &crate::messages(&spec)[0];
    assert!(message.lines().all(|line| line.chars().count() <= 110), "{message}");
    assert_holds(message, &["    S -> \"a\" (\"word0\" ", "\n             | \"word2\" "]);
    crate::verify::verify(&spec, 3);
}

#[test]
fn thousands_of_conflicting_alternatives_are_not_all_labelled() {
    let reports = reports(&textbook(&rules(5000, |index| format!("S -> a t{index}"))));
    assert_eq!((reports.len(), reports[0].labels().count()), (1, MAX_LABELS));
    assert!(reports[0].message.contains("5000 alternatives can start with `a`"));
}

#[test]
fn a_rewrite_that_gives_up_names_its_limit() {
    let message = |text: &str| reports(&spec(text)).swap_remove(0).message;
    let nested = message("#[rewrite] S -> A | B; A -> l A r | a; B -> l B r | b");
    assert!(nested.contains("more than 8 levels"), "{nested}");
    let delayed = message(&format!("#[rewrite] S -> A {0} y | B {0} z; A -> a; B -> a", "x ".repeat(17)));
    assert!(delayed.contains("more than 16 tokens"), "{delayed}");
}
