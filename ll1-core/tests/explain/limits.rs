//! Large and odd grammars get short reports.

use crate::support::spec;
use crate::{reports, textbook};
use ll1_core::explain::{MAX_EXPLAINED, MAX_MARKED, MAX_REPORTS};

fn rules(count: usize, rule: impl Fn(usize) -> String) -> String {
    (0..count).map(rule).collect::<Vec<_>>().join("\n")
}

fn messages(text: &str) -> Vec<String> {
    reports(&textbook(text)).into_iter().map(|mut report| report.marks.swap_remove(0).message).collect()
}

#[test]
fn an_exponentially_long_example_is_left_out() {
    let doubling = rules(80, |index| format!("R{index} -> R{0} R{0}", index + 1));
    let messages = messages(&format!("Top -> R0 Pick\nPick -> a b | a c\n{doubling}\nR80 -> x"));
    assert!(messages[0].contains("no input of up to 200 tokens") && messages[0].contains("Pick -> a Pick'"));
}

#[test]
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
fn hundreds_of_conflicts_are_not_all_explained() {
    let messages = messages(&rules(300, |index| format!("R{index} -> a b | a c R{}", (index + 1) % 300)));
    assert_eq!(messages.len(), MAX_REPORTS);
    assert_eq!(messages.iter().filter(|message| message.contains('•')).count(), MAX_EXPLAINED);
    assert!(messages[MAX_REPORTS - 1].ends_with("this grammar has 200 more"));
}

#[test]
fn thousands_of_rivals_are_not_all_marked() {
    let reports = reports(&textbook(&rules(5000, |index| format!("S -> a t{index}"))));
    assert_eq!((reports.len(), reports[0].marks.len()), (1, MAX_MARKED));
    assert!(reports[0].marks[0].message.contains("5000 alternatives can start with `a`"));
}

#[test]
fn a_rewrite_that_gives_up_names_its_limit() {
    let message = |text: &str| reports(&spec(text)).swap_remove(0).marks.swap_remove(0).message;
    let nested = message("#[rewrite] S -> A | B; A -> l A r | a; B -> l B r | b");
    assert!(nested.contains("more than 8 levels"), "{nested}");
    let delayed = message(&format!("#[rewrite] S -> A {0} y | B {0} z; A -> a; B -> a", "x ".repeat(17)));
    assert!(delayed.contains("more than 16 tokens"), "{delayed}");
}
