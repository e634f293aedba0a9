//! The table-driven parser against the plain recogniser, on random grammars. `LL1_SEED` picks others.

use crate::model::{self, Grammar};
use crate::random::Random;
use ll1::__private::support::StateCode;
use ll1::{Kind, Recovery, Table};
use ll1_codegen::{Position, interpret};

/// A symbol of a grammar that is read as data.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Id(usize);

impl Kind for Id {
    fn from_index(index: usize) -> Self {
        Self(index)
    }

    fn to_index(self) -> usize {
        self.0
    }
}

/// The state, with what the grammar's Rust would know.
#[derive(Clone)]
struct State<'a> {
    n: usize,
    effects: &'a [&'static str],
    terminals: &'a [String],
}

impl<'a> StateCode<'_, State<'a>, str> for Id {
    fn copy(state: &State<'a>) -> State<'a> {
        state.clone()
    }

    fn run(id: u16, state: &mut State<'a>, text: &str) {
        state.n = model::run(state.effects[usize::from(id)], state.n, text);
    }

    fn admits(kind: u16, state: &State<'a>, text: &str) -> bool {
        model::admits(&state.terminals[usize::from(kind)], state.n, text)
    }

    fn length(_: u16, _: &State<'a>, _: &str) -> Option<usize> {
        unreachable!("no token has an `until`")
    }
}

/// Gives how many inputs were valid, or None if the grammar has a conflict.
fn check(grammar: &Grammar, marks: &str, random: &mut Random) -> Option<usize> {
    let text = grammar.text(marks, |_| String::new());
    let locate = |span| Position { span, file: String::new(), line: 0, column: 0 };
    // Explaining a conflict takes long, so the grammar is first tried with a mark that allows any.
    let general = interpret(
        format!("#![general] {}", grammar.text("", |_| String::new())).parse().unwrap(),
        &locate,
        None,
    );
    let mut spec = general.spec.filter(|_| general.parser.is_some())?;
    if !marks.contains("general") {
        spec.is_general = false;
        spec.rules
            .iter_mut()
            .for_each(|rule| (rule.any_lookahead, rule.rewrite) = (false, marks.contains("rewrite")));
    }
    let compiled = ll1_core::compile::compile(&spec).ok()?;
    let encoded = ll1_core::compile::encode(&spec, &compiled).unwrap();
    let lexer = general.parser?.automaton?.encode(&spec);
    let table = Table::<Id, Id>::new(&encoded.table(lexer.table()));
    let (effects, terminals) =
        (grammar.effects(), Vec::from_iter(spec.terminals.iter().map(|it| it.name.clone())));
    let mut valid = 0;
    for input in grammar.inputs(random, 15) {
        let run = || table.run(&input).state(State { n: 0, effects: &effects, terminals: &terminals });
        let (parsed, is_sentence, context) =
            (run().parse(), grammar.accepts(&input), format!("on {input:?} with\n{text}"));
        assert!(is_sentence || parsed.is_err(), "{context}");
        assert!(
            !is_sentence || parsed.is_ok() || !grammar.is_exact || marks.contains("rewrite"),
            "{context}"
        );
        let error = parsed.as_ref().err().map(|error| error.span());
        for recovery in [Recovery::Repair, Recovery::Panic] {
            let tree = run().recovery(recovery).tree();
            assert_eq!(String::from_iter(tree.leaves().map(|leaf| leaf.text())), input, "{context}");
            assert_eq!(tree.errors().first().map(|it| it.span()), error, "{context}");
            assert!(parsed.iter().all(|parsed| *parsed == tree), "{context}");
        }
        assert_eq!(run().trace().errors().first().map(|it| it.span()), error, "{context}");
        for leaf in parsed.iter().flat_map(|tree| tree.leaves()) {
            let ll1::NodeKind::Token(terminal) = leaf.kind() else { continue };
            let completion = run().completion(leaf.span().start + 1);
            let is_there = completion.span().start == leaf.span().start;
            assert!(
                !is_there || completion.tokens().any(|it| it == terminal),
                "at {:?} {context}",
                leaf.span()
            );
        }
        valid += usize::from(parsed.is_ok());
    }
    Some(valid)
}

fn sweep(grammars: usize) {
    let mut random = Random(std::env::var("LL1_SEED").map_or(1, |seed| seed.parse().unwrap()));
    for marks in ["", "#![rewrite]", "#![general]", "#![general]"] {
        let checked = std::iter::repeat_with(|| check(&Grammar::random(&mut random), marks, &mut random));
        let valid: usize = checked.flatten().take(grammars).sum();
        assert!(valid > 2 * grammars, "only {valid} inputs were valid under `{marks}`");
    }
}

#[test]
fn every_function_agrees_with_the_plain_recogniser() {
    sweep(12);
}

#[test]
#[ignore = "slow"]
fn the_same_on_more_grammars() {
    sweep(150);
}
