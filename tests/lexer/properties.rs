//! Random tokens on random inputs.

use crate::lexicon::Lexicon;
use crate::naive;
use ll1_core::TerminalSet;
use ll1_core::compile::automaton::{self, Automaton};
use ll1_runtime::__private::Lexer;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use std::collections::BTreeSet;

fn text(most: usize) -> impl Strategy<Value = String> {
    let character = select(&['a', 'a', 'a', 'b', 'b', 'c', ' ', '\n', 'é', '😀'][..]);
    prop::collection::vec(character, 1..=most).prop_map(String::from_iter)
}

fn regex() -> impl Strategy<Value = String> {
    let atoms = &["a", "b", "c", " ", r"\n", "é", "[ab]", "[^a]", "[b-é]", "[a😀]", "[a&&b]"][..];
    select(atoms).prop_map(String::from).prop_recursive(3, 10, 2, |inner| {
        let counts = select(&["*", "+", "+", "?", "{2}", "{1,3}", "{2,}"][..]);
        prop_oneof![
            2 => (inner.clone(), inner.clone()).prop_map(|(left, right)| format!("{left}{right}")),
            1 => (inner.clone(), inner.clone()).prop_map(|(left, right)| format!("({left}|{right})")),
            2 => (inner, counts).prop_map(|(body, count)| format!("({body}){count}")),
        ]
    })
}

fn lexicon() -> impl Strategy<Value = Lexicon> {
    prop::collection::vec((0..8, regex(), text(3)), 1..6).prop_map(|entries| {
        entries.into_iter().fold(Lexicon::new(), |lexicon, (role, regex, text)| match role {
            0 | 1 => lexicon.literals(&[&text]),
            2 => lexicon.skip(&regex),
            3 => lexicon.token(&regex).contextual(),
            4 => lexicon.token(&regex).preferred(),
            _ => lexicon.token(&regex),
        })
    })
}

fn unchecked(lexicon: &Lexicon) -> Automaton {
    automaton::build_without(&lexicon.spec, &lexicon.valid_sets(), &TerminalSet::new())
}

/// How many states differ in what they accept after some text (Moore).
fn distinct_states(automaton: &Automaton) -> usize {
    let mut blocks = vec![0; automaton.states.len()];
    for _ in &automaton.states {
        let signatures = automaton.states.iter().map(|state| {
            (
                state.accepts,
                state.edges().map(|(class, next)| (class, blocks[next.index()])).collect::<Vec<_>>(),
            )
        });
        let signatures: Vec<_> = signatures.collect();
        blocks =
            signatures.iter().map(|own| signatures.iter().position(|other| other == own).unwrap()).collect();
    }
    BTreeSet::from_iter(blocks).len()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn agrees_with_naive_longest_match(lexicon in lexicon(), inputs in prop::collection::vec(text(10), 6)) {
        naive::compare(&lexicon, &inputs);
    }

    #[test]
    fn no_two_states_or_classes_are_alike(lexicon in lexicon()) {
        let automaton = unchecked(&lexicon);
        prop_assert_eq!(distinct_states(&automaton), automaton.states.len());
        let column = |class: usize| automaton.states.iter().map(|state| state.next[class]).collect::<Vec<_>>();
        let columns: BTreeSet<_> = (0..automaton.class_count()).map(column).collect();
        prop_assert_eq!(columns.len(), automaton.class_count());
    }

    #[test]
    fn remembered_failures_change_no_answer(
        lexicon in lexicon(),
        stretches in prop::collection::vec((text(3), 1..120_usize), 1..5),
        places in prop::collection::vec((any::<usize>(), 0..2_u16), 60),
    ) {
        let lexicon = lexicon.token("(a[^c]|[^ac])*c").token("([^\n]{3})+\n");
        let input: String = stretches.iter().map(|(text, count)| text.repeat(*count)).collect();
        let owned = unchecked(&lexicon).encode(&lexicon.spec);
        let tables = [owned.table(), ll1_runtime::__private::LexerTable { memo: None, ..owned.table() }];
        let [mut remembering, mut forgetting] = tables.each_ref().map(|table| Lexer::new(table, &input));
        let boundaries: Vec<usize> = input.char_indices().map(|(position, _)| position).collect();
        for (place, valid_set) in places {
            let position = boundaries[place % boundaries.len()];
            prop_assert_eq!(remembering.scan(position, valid_set), forgetting.scan(position, valid_set));
        }
    }
}
