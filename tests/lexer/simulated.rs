//! Lazy repetition, fragments, `\z` and `#[not_before]`, held against the `regex` crate.

use crate::lexicon::Lexicon;
use crate::naive::Oracle;
use ll1_codegen::pattern::{Fragments, Options};
use ll1_core::TerminalSet;
use ll1_core::compile::automaton::{self, Lexeme, LexerProblem, OwnedLexerTable};
use ll1_core::compile::{SkipSpec, TerminalKind, TerminalSpec};
use ll1_runtime::__private::{INVALID, Lexer, SKIP, UNTERMINATED};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use regex::Regex;

const MAX_INPUT_LENGTH: usize = 9;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Skip,
    Token,
    Contextual,
}

/// A role, a pattern, and its `#[not_before]` if that is not empty.
type Entry<Text> = (Role, Text, &'static str);

/// The tokens come before the skips, in the order given. Nothing else is skipped.
fn lexicon(fragments: &[(&str, &str)], entries: &[Entry<&str>]) -> Lexicon {
    let definitions = fragments.iter().map(|&(name, text)| (name.to_owned(), Some(text)));
    let (mut fragments, mut lexicon) = (Fragments::new(Options::default(), definitions), Lexicon::new());
    lexicon.spec.skips.clear();
    for &(role, text, guard) in entries {
        let pattern = fragments.pattern(text).unwrap();
        match role {
            Role::Skip => {
                lexicon.spec.skips.push(SkipSpec { pattern, is_default: false, ..SkipSpec::white_space() })
            }
            _ => lexicon.spec.terminals.push(TerminalSpec {
                kind: TerminalKind::Token,
                pattern: Some(pattern),
                not_before: (!guard.is_empty()).then(|| fragments.class(guard).unwrap()),
                contextual: role == Role::Contextual,
                ..TerminalSpec::literal(text)
            }),
        }
    }
    lexicon
}

fn tokens(fragments: &[(&str, &str)], patterns: &[&str]) -> Lexicon {
    let entries = patterns.iter().map(|&pattern| (Role::Token, pattern, ""));
    lexicon(fragments, &Vec::from_iter(entries.chain([(Role::Skip, " +", "")])))
}

fn table(lexicon: &Lexicon) -> OwnedLexerTable {
    automaton::build_without(&lexicon.spec, &lexicon.valid_sets(), &TerminalSet::new()).encode(&lexicon.spec)
}

fn regex(atoms: &'static [&'static str]) -> impl Strategy<Value = String> {
    select(atoms).prop_map(String::from).prop_recursive(3, 8, 2, |inner| {
        let counts = select(&["*", "+", "?", "{1,2}", "*?", "+?", "??", "{1,3}?", "{2,}?"][..]);
        prop_oneof![
            3 => (inner.clone(), inner.clone()).prop_map(|(left, right)| format!("{left}{right}")),
            // With captures, the `regex` crate does not factor alternatives, which can change their order.
            2 => (inner.clone(), inner.clone()).prop_map(|(left, right)| format!("(({left})|({right}))")),
            2 => (inner, counts).prop_map(|(body, count)| format!("({body}){count}")),
        ]
    })
}

const PLAIN: &[&str] = &["a", "b", "c", "é", "[ab]", "[^a]", "A"];
const ATOMS: &[&str] = &["a", "a", "b", "c", "[ab]", "[^a]", "(?&F)", "(?i:(?&F))", "(?&R)", r"(c|\z)"];

/// A fragment with a place, `@`, where it refers to itself after it has read a character.
fn recursive() -> impl Strategy<Value = String> {
    select(&["a@?b", "a(@|[^a])*b", "a(@|.)*?b", "c|a@", "(a@a|b.*?b)", "[ab]@*?c?", "a(b|@)+"][..])
        .prop_map(String::from)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 250,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_lexer_agrees_with_the_regex_crate(
        plain in regex(PLAIN),
        recursive in recursive(),
        mut entries in prop::collection::vec((
            select(&[Role::Token, Role::Token, Role::Token, Role::Skip, Role::Contextual][..]),
            regex(ATOMS),
            select(&["", "", "a", "[bc]", "[^b]"][..]),
        ), 1..4),
        inputs in prop::collection::vec(prop::collection::vec(select(&['a', 'a', 'a', 'b', 'b', 'c', 'é', 'A'][..]), 1..=MAX_INPUT_LENGTH), 12),
    ) {
        // No input can nest deeper than it is long.
        let unrolled = (0..MAX_INPUT_LENGTH).fold("[a&&b]".to_owned(), |inner, _| recursive.replace('@', &format!("({inner})")));
        let written_out = |text: &str| text.replace("(?&F)", &format!("({plain})")).replace("(?&R)", &format!("({unrolled})"));
        entries.retain(|(_, text, _)| Oracle::new(&written_out(text)).unwrap().length("").is_none());
        entries.sort_by_key(|entry| entry.0 == Role::Skip);
        let entries: Vec<Entry<&str>> = entries.iter().map(|(role, text, guard)| (*role, text.as_str(), *guard)).collect();
        let table = table(&lexicon(&[("F", &plain), ("R", &recursive.replace('@', "(?&R)"))], &entries));
        let oracles: Vec<_> = entries.iter().map(|&(role, text, guard)| {
            let guard = (role != Role::Skip && !guard.is_empty()).then(|| Regex::new(&format!(r"\A{guard}")).unwrap());
            (role, Oracle::new(&written_out(text)).unwrap(), guard)
        }).collect();

        for input in inputs.into_iter().map(String::from_iter) {
            let table = table.table();
            let mut lexer = Lexer::new(&table, &input);
            for ((start, _), valid_set) in input.char_indices().flat_map(|place| [(place, 0), (place, 1)]) {
                let mut matches: Vec<_> = oracles.iter().zip(1..).filter_map(|((role, oracle, guard), kind)| {
                    let end = start + oracle.length(&input[start..]).filter(|_| valid_set == 1 || *role != Role::Contextual)?;
                    let is_put_out = guard.as_ref().is_some_and(|guard| guard.is_match(&input[end..]));
                    (!is_put_out).then_some((end, *role, if *role == Role::Skip { SKIP } else { kind }))
                }).collect();
                if matches.iter().any(|found| found.1 == Role::Contextual) {
                    matches.retain(|found| found.1 != Role::Skip);
                }
                let expected = matches.iter().rev().max_by_key(|&&(end, role, _)| (end, role)).map(|&(end, _, kind)| (kind, end));
                let (kind, end) = lexer.scan(start, valid_set);
                prop_assert_eq!((kind != INVALID).then_some((kind, end)), expected, "{:?} at {} in valid_set {}", input, start, valid_set);
                prop_assert!(end > start && input.is_char_boundary(end));
            }
        }
    }

    #[test]
    fn remembered_runs_change_no_answer(
        recursive in recursive(),
        stretches in prop::collection::vec((select(&["a", "b", "ab", "aab", "c", "é"][..]), 1..40_usize), 1..8),
        places in prop::collection::vec(any::<usize>(), 12),
    ) {
        let entries = [(Role::Token, "(?&R)", ""), (Role::Token, "[^c]+", "c"), (Role::Token, ".", "")];
        let table = table(&lexicon(&[("R", &recursive.replace('@', "(?&R)"))], &entries));
        let input: String = stretches.iter().map(|(text, count)| text.repeat(*count)).collect();
        let boundaries: Vec<usize> = input.char_indices().map(|(position, _)| position).collect();
        let table = table.table();
        let mut remembering = Lexer::new(&table, &input);
        for position in places.iter().map(|place| boundaries[place % boundaries.len()]) {
            prop_assert_eq!(remembering.scan(position, 0), Lexer::new(&table, &input).scan(position, 0));
        }
    }
}

const COMMENT: (&str, &str) = ("C", r"(?s)/\*((?&C)|.)*?\*/");
const BRACES: (&str, &str) = ("B", r"\{([^{}]|(?&B))*\}");

#[test]
fn only_what_a_dfa_cannot_do_needs_the_simulator() {
    assert!(table(&tokens(&[("D", "[0-9]")], &["(?&D)+", r"/\*.*?\*/"])).simulator.is_none());
    assert!(table(&tokens(&[COMMENT], &["(?&C)"])).simulator.is_some());
}

#[test]
fn tokens_nest() {
    let long = ("L", r"(?s)=(?&L)=|\[.*?\]");
    let lexicon = tokens(&[COMMENT, BRACES, long], &["(?&C)", "(?&B)", r"\[(?&L)\]", "[^ ]"]);
    assert_eq!(lexicon.lex("/* a /* b */ c */ /* /* d */ e", 0), "1:/* a /* b */ c */ 1:/* /* d */ 4:e");
    assert_eq!(lexicon.lex("{a{b{c{}}}{}}} {{}", 0), "2:{a{b{c{}}}{}} 4:} 4:{ 2:{}");
    assert_eq!(
        lexicon.lex("[===[ ]] ]==] ]====] ]===] [[]] [=", 0),
        "3:[===[ ]] ]==] ]====] ]===] 3:[[]] 4:[ 4:="
    );
}

#[test]
fn a_token_that_closes_nests_to_any_depth() {
    let lexicon = tokens(&[COMMENT, BRACES], &["(?&C)", "(?&B)", "[^ ]"]);
    for (input, kind) in
        [("/* ".repeat(1000) + &"*/ ".repeat(999) + "*/", 1), ("{".repeat(50_000) + &"}".repeat(50_000), 2)]
    {
        let tokens = lexicon.tokens(&input, 0);
        assert_eq!((tokens.len(), tokens[0].kind), (1, kind));
    }
}

#[test]
fn a_token_does_not_fall_back_from_past_the_limit() {
    let lexicon = tokens(&[BRACES], &["(?&B)", r"\{"]);
    assert_eq!(lexicon.tokens(&"{".repeat(64), 0).len(), 64);
    assert_eq!(lexicon.tokens(&"{".repeat(70), 0)[0].kind, UNTERMINATED);
}

#[test]
fn the_work_is_linear() {
    let entries = [
        (Role::Token, "a+", "b"),
        (Role::Token, "(?&B)", ""),
        (Role::Token, "(?&C)", ""),
        (Role::Token, "x(?&B)[^!]*!", ""),
        (Role::Token, r"y.*?(!|\z)", "!"),
        (Role::Token, "[^?]", ""),
    ];
    let table = table(&lexicon(&[COMMENT, BRACES], &entries));
    for (piece, end) in
        [("a", "b"), ("{", ""), ("/* /* */", ""), ("x{{{}}}", ""), ("?y", "!!"), ("{{{}}", "")]
    {
        let steps = |count: usize| {
            let input = piece.repeat(count) + end;
            let table = table.table();
            let (mut lexer, mut position) = (Lexer::new(&table, &input), 0);
            while position < input.len() {
                position = lexer.scan(position, 0).1;
            }
            lexer.simulated_steps()
        };
        let (few, many) = (steps(300), steps(3000));
        assert!(few > 0 && many < 14 * few, "{piece}: {few} steps, then {many}");
    }
}

#[test]
fn a_token_behind_one_with_a_guard_is_not_hidden() {
    let mut lexicon = lexicon(&[], &[(Role::Token, "a+", "b"), (Role::Token, "a", "")]);
    lexicon.spec.terminals[1].preferred = true;
    assert_eq!(lexicon.lex("aab", 0), "2:a 2:a !:b");
}

#[test]
fn left_recursion_is_refused() {
    let lexicon = tokens(&[("A", "a|b?(?&B)c"), ("B", "(?&A)+")], &["x(?&A)"]);
    let first = Lexeme::Terminal(ll1_core::TerminalId::new(1));
    assert_eq!(lexicon.build().unwrap_err(), [LexerProblem::LeftRecursive(first)]);
}

#[test]
fn a_reference_is_one_only_where_a_group_could_stand() {
    assert_eq!(tokens(&[("D", "0|1")], &[r"[(?&D)]+(?&D)"]).lex("(?&D)1", 0), "1:(?&D)1");
}

#[test]
fn fragments_that_multiply_or_nest_too_deep_are_refused() {
    for (body, advice) in
        [("(?&F@)(?&F@)", "at most 2000000 parts"), ("((((((((((?&F@))))))))))", "levels deep")]
    {
        let texts: Vec<String> =
            (1..40).map(|next| body.replace('@', &next.to_string())).chain([r"\w".into()]).collect();
        let definitions =
            texts.iter().enumerate().map(|(index, text)| (format!("F{index}"), Some(text.as_str())));
        let error = Fragments::new(Options::default(), definitions).pattern("x(?&F0)").unwrap_err();
        assert!(error.message.contains(advice) && error.place == (1..7), "{error:?}");
    }
}
