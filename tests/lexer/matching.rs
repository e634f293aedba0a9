//! Which token wins.

use crate::lexicon::Lexicon;
use ll1_core::TerminalId;
use ll1_core::compile::automaton;
use ll1_runtime::__private::{INVALID, Lexer, LexerTable, Token};

#[test]
fn falls_back_to_the_longest_token_that_matched() {
    let lexicon = Lexicon::new().literals(&["@", "@@", "@@def", "@@!"]).token("[a-z]+");
    assert_eq!(lexicon.lex("@@de", 0), "2:@@ 5:de");
    assert_eq!(lexicon.lex("@@def@@!@", 0), "3:@@def 4:@@! 1:@");
}

#[test]
fn a_byte_order_mark_is_skipped_only_at_the_start() {
    let lexicon = Lexicon::new().token("[a-z]+");
    assert_eq!(lexicon.tokens("\u{FEFF}hi", 0), [Token { kind: 1, start: 3, end: 5 }]);
    assert_eq!(lexicon.lex("a\u{FEFF}", 0), "1:a !:\u{FEFF}");
}

#[test]
fn on_equal_length_contextual_beats_literal_beats_preferred() {
    let lexicon = Lexicon::new().token("[a-z]+").token("[a-f]+").preferred().literals(&["ab", "cd"]);
    let lexicon = lexicon.token("a[a-z]").contextual();
    assert_eq!(lexicon.lex("ab cd ef gh abz", 0), "3:ab 4:cd 2:ef 1:gh 1:abz");
    assert_eq!(lexicon.lex("ab cd ef gh abz", 1), "5:ab 4:cd 2:ef 1:gh 1:abz");
}

#[test]
fn skips_drop_out_once_a_contextual_token_matches() {
    let lexicon = Lexicon::new().literals(&["}"]).token("[a-z /]+").contextual().skip(r"\s+").skip("//.*");
    assert_eq!(lexicon.lex(" // a}", 0), "");
    assert_eq!(lexicon.lex(" // a}", 1), "2: // a 1:}");
    assert_eq!(lexicon.lex("\n}", 1), "1:}");
}

#[test]
fn the_default_skip_swallows_no_token() {
    assert_eq!(Lexicon::new().literals(&["\n"]).token("[a-z]").lex("a \n\n b", 0), "2:a 1:\n 1:\n 2:b");
    assert_eq!(Lexicon::new().literals(&["\r\n"]).lex(" \r\r\n\n ", 0), "1:\r\n");
    let lexicon = Lexicon::new().token(r"\n").contextual();
    assert_eq!(lexicon.lex(" \n ", 0), "");
    assert_eq!(lexicon.lex(" \n ", 1), "1:\n");
}

#[test]
fn valid_sets_share_their_states() {
    let plain = Lexicon::new().literals(&["while", "until"]).token("[0-9]+");
    let with_valid_set = plain.clone().token("#").contextual();
    // One more start, and the state after `#`.
    assert_eq!(with_valid_set.build().unwrap().states.len(), plain.build().unwrap().states.len() + 2);
}

#[test]
fn unicode_classes_cost_no_states() {
    let lexicon = Lexicon::new().token(r"\p{XID_Start}\p{XID_Continue}*").token(r"[\u{D7FF}\u{10FFFF}]");
    assert_eq!(lexicon.build().unwrap().states.len(), 4);
    let lexed = lexicon.lex("größe\u{3000}変数٣ \u{10FFFF}\u{D7FF}\u{E000}", 0);
    assert_eq!(lexed, "1:größe 1:変数٣ 2:\u{10FFFF} 2:\u{D7FF} !:\u{E000}");
}

#[test]
fn literals_alone_need_no_memo() {
    let has_memo = |lexicon: Lexicon| lexicon.build().unwrap().encode(&lexicon.spec).memo.is_some();
    assert!(!has_memo(Lexicon::new().literals(&["a", "aaab"]).token("[0-9]+")));
    assert!(has_memo(Lexicon::new().literals(&["a"]).token("a*b")));
}

/// Without the memo each of these would take tens of billions of steps.
#[test]
fn a_token_that_keeps_failing_at_its_end_stays_linear() {
    const COUNT: usize = 200_000;
    for (letter, long) in [("a", "a*b"), ("é", "(ééé)*b")] {
        let lexicon = Lexicon::new().literals(&[letter]).token(long);
        let (table, input) = (lexicon.build().unwrap().encode(&lexicon.spec), letter.repeat(COUNT));
        let table = table.table();
        let mut lexer = Lexer::new(&table, &input);
        assert_eq!(lexer.failed_until(), 0);
        let forwards = (0..COUNT / 2).map(|index| index * letter.len());
        for position in forwards.clone().rev().step_by(7).chain(forwards) {
            assert_eq!(lexer.scan(position, 0), (1, position + letter.len()));
        }
        assert_eq!(lexer.failed_until(), input.len());
    }
}

#[test]
fn a_function_finds_the_end_of_a_token_or_skip() {
    let lexicon =
        Lexicon::new().literals(&["[", "/"]).token(r"\[\[").until(|text| Some(text.find("]]")? + 2));
    let lexicon = lexicon.skip(" ").skip(r"/\*").until(|text| Some(text[2..].find("*/")? + 4));
    assert_eq!(lexicon.lex("[ [[ /* ]]/* [[ *//", 0), "1:[ 3:[[ /* ]] 2:/");
    assert_eq!(lexicon.lex("[[ a", 0), "…:[[ a");
    assert_eq!(lexicon.lex("/ /* a", 0), "2:/ …:/* a");
}

#[test]
fn a_length_that_cannot_be_is_a_lexical_error() {
    let lengths: [fn(&str) -> Option<usize>; 2] = [|_| Some(0), |_| Some(3)];
    for until in lengths {
        assert_eq!(Lexicon::new().literals(&["é"]).token("<<").until(until).lex("<<é", 0), "!:<< 1:é");
    }
}

#[test]
fn a_length_past_the_end_leaves_the_token_unterminated() {
    let lengths: [fn(&str) -> Option<usize>; 2] = [|_| Some(5), |_| Some(usize::MAX)];
    for until in lengths {
        assert_eq!(Lexicon::new().literals(&["é"]).token("<<").until(until).lex("<<é", 0), "…:<<é");
    }
}

#[test]
fn keywords_can_be_left_out() {
    let lexicon = Lexicon::new().literals(&["if", "+"]).token("[a-z]+");
    let keywords = [TerminalId::new(1)].into_iter().collect();
    let automaton = automaton::build_without(&lexicon.spec, &lexicon.valid_sets(), &keywords);
    assert_eq!(Lexer::new(&automaton.encode(&lexicon.spec).table(), "if").scan(0, 0), (3, 2));
    assert_eq!(automaton.states.len(), 4);
}

#[test]
fn samples_are_short_and_readable() {
    let lexicon = Lexicon::new().token(r"[\p{XID_Start}_]\p{XID_Continue}*").token(r"-?\d+(\.\d+)?");
    let lexicon = lexicon.token(r#""[^"]+""#).token("(?i)#end").token(r"[\x01-\x08§]").token(r"\r?\n");
    let samples = lexicon.build().unwrap().samples();
    assert_eq!(Vec::from_iter(samples.values()), ["x", "0", "\"x\"", "#end", "§", "\n"]);

    let automaton = Lexicon::new().literals(&["x"]).token("[a-z]+").build().unwrap();
    assert_eq!(automaton.sample(TerminalId::new(2)).unwrap(), "a");
    assert_eq!(automaton.sample(TerminalId::END), None);
}

#[test]
fn the_empty_table_matches_nothing() {
    assert_eq!(Lexer::new(&LexerTable::EMPTY, "aé").scan(0, 0), (INVALID, 3));
}
