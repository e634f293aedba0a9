//! Tokens that give no lexer.

use crate::lexicon::Lexicon;
use ll1_core::compile::automaton::{self, Lexeme, LexerProblem, Limit};
use ll1_core::{TerminalId, TerminalSet};

fn terminal(index: usize) -> Lexeme {
    Lexeme::Terminal(TerminalId::new(index))
}

fn problems(lexicon: Lexicon) -> Vec<LexerProblem> {
    lexicon.build().err().unwrap_or_default()
}

fn tie(first: Lexeme, second: Lexeme, sample: &str) -> LexerProblem {
    LexerProblem::Tie { first, second, sample: sample.to_owned() }
}

#[test]
fn every_pattern_must_match_some_text_and_not_the_empty_one() {
    let expected = [
        LexerProblem::MatchesEmpty(terminal(1)),
        LexerProblem::MatchesNothing(terminal(2)),
        LexerProblem::MatchesEmpty(terminal(3)),
        LexerProblem::MatchesEmpty(Lexeme::Skip(0)),
    ];
    assert_eq!(problems(Lexicon::new().token("_*").token("a[b&&c]").literals(&[""]).skip("_?")), expected);
}

#[test]
fn a_pattern_with_the_end_of_input_can_be_dead_too() {
    assert_eq!(problems(Lexicon::new().token(r"a\zb")), [LexerProblem::MatchesNothing(terminal(1))]);
    let hidden = LexerProblem::Hidden { lexeme: terminal(1), by: vec![terminal(2)], sample: "a".into() };
    assert_eq!(problems(Lexicon::new().token(r"a\z").literals(&["a"])), [hidden]);
}

#[test]
fn a_token_that_never_wins_is_hidden() {
    let lexicon = Lexicon::new().literals(&["p", "q"]).token("[pq]");
    let hidden =
        LexerProblem::Hidden { lexeme: terminal(3), by: vec![terminal(1), terminal(2)], sample: "p".into() };
    assert_eq!(problems(lexicon.clone()), [hidden]);
    assert_eq!(lexicon.contextual().lex("q", 1), "3:q");
}

#[test]
fn a_contextual_token_that_competes_nowhere_is_not_hidden() {
    let lexicon = Lexicon::new().token("a").contextual();
    assert!(automaton::build(&lexicon.spec, &[TerminalSet::new()]).is_ok());
}

#[test]
fn a_hand_over_that_never_runs_is_hidden() {
    let hidden = LexerProblem::Hidden { lexeme: Lexeme::Skip(0), by: vec![terminal(1)], sample: "{".into() };
    assert_eq!(problems(Lexicon::new().literals(&["{"]).skip(r"\{").until(|_| None)), [hidden]);
}

#[test]
fn a_tie_is_reported_once_with_a_text_that_both_match() {
    let lexicon = Lexicon::new().token("[a-z]+").token("[0-9a-f]{2,}");
    assert_eq!(problems(lexicon.clone()), [tie(terminal(1), terminal(2), "aa")]);
    assert_eq!(problems(lexicon.preferred()), []);
    assert_eq!(problems(Lexicon::new().token("a+").token("a+")), [tie(terminal(1), terminal(2), "a")]);
    assert_eq!(problems(Lexicon::new().literals(&["x"]).token("[a-x]").token("[x-z]")), []);
}

#[test]
fn contextual_tokens_tie_only_where_they_meet() {
    let lexicon = Lexicon::new().token("[a-z]+").contextual().token("[a-z0-9]+").contextual();
    assert_eq!(problems(lexicon.clone()), [tie(terminal(1), terminal(2), "x")]);
    let apart = [1, 2].map(|index| TerminalSet::from_iter([TerminalId::new(index)]));
    assert!(automaton::build(&lexicon.spec, &apart).is_ok());
}

#[test]
fn skips_tie_with_tokens_and_hand_overs_but_not_with_each_other() {
    assert_eq!(problems(Lexicon::new().skip(r"\s+").skip(" +")), []);
    assert_eq!(problems(Lexicon::new().token(" +")), []);
    assert_eq!(problems(Lexicon::new().literals(&["\n"]).skip(r"\s")), []);
    assert_eq!(problems(Lexicon::new().token(" +").skip(r"\s+")), [tie(terminal(1), Lexeme::Skip(0), " ")]);
    let comments = Lexicon::new().skip("#.*").skip("#=").until(|_| None);
    assert_eq!(problems(comments), [tie(Lexeme::Skip(0), Lexeme::Skip(1), "#=")]);
}

#[test]
#[ignore = "slow"]
fn a_pattern_that_blows_up_is_named_with_its_limit() {
    let wide: String = ('一'..).take(2500).collect();
    let cases = [
        ("(a|b)*a(a|b){30}", Limit::States),
        ("a{1000}{1000}", Limit::PatternSize),
        ("a{4000000000}{4000000000}{4000000000}", Limit::PatternSize),
        ("(a?b?){5000}c", Limit::Steps),
        (&wide, Limit::Cells),
    ];
    for (regex, limit) in cases {
        let lexicon =
            Lexicon::new().literals(&["abba"]).token("[a-z]+").token(regex).preferred().token("[0-9]{50}");
        assert_eq!(problems(lexicon), [LexerProblem::TooLarge { lexeme: terminal(3), limit }], "{regex}");
    }
    assert_eq!(Limit::States.to_string(), "more than 30000 states");
}

#[test]
fn ten_thousand_literals_fit() {
    let words: Vec<String> = (0..10_000).map(|number| format!("word{number}")).collect();
    let lexicon = Lexicon::new().literals(&Vec::from_iter(words.iter().map(String::as_str)));
    assert_eq!(lexicon.lex("word9999 word10", 0), "10000:word9999 11:word10");
}

#[test]
fn a_hundred_keywords_fit_beside_unicode_names() {
    let letter = |number: u32| char::from(b'a' + (number % 26) as u8);
    let word =
        |number: u32| [number, number / 26, number * 7, number * 11, 4].map(letter).into_iter().collect();
    let words: Vec<String> = (0..100).map(word).collect();
    let lexicon = Lexicon::new().token(r"\p{XID_Start}\p{XID_Continue}*").token(r"\$\w+");
    let lexicon = lexicon.literals(&Vec::from_iter(words.iter().map(String::as_str)));
    assert_eq!(lexicon.lex("aaaae aaaaeé $é", 0), "3:aaaae 1:aaaaeé 2:$é");
}
