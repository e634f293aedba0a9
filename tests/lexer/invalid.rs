//! Where text that no token matches ends. Recovery goes on from there.

use crate::lexicon::Lexicon;

fn json() -> Lexicon {
    let string = r#""([^"\\\x00-\x1f]|\\["\\n]|\\u[0-9a-f]{4})*""#;
    Lexicon::new().literals(&[",", "true", "null"]).token(string).token(r"-?[0-9]+(\.[0-9]+)?")
}

#[test]
fn a_string_with_faults_is_one_lexeme() {
    for string in [r#""a\qb, c""#, r#""\u12""#, r#""\é\q\"\u""#, "\"a\tb\"", "\"\\\t\""] {
        assert_eq!(json().lex(&format!("{string},1"), 0), format!("!:{string} 1:, 5:1"));
    }
}

#[test]
fn an_open_string_ends_with_its_line() {
    assert_eq!(json().lex("\"a, b\r\n\"c\"", 0), "!:\"a, b 4:\"c\"");
    assert_eq!(json().lex("\"a\\\n1", 0), "!:\"a\\ 5:1");
    assert_eq!(json().lex("1 \"a\\", 0), "5:1 !:\"a\\");
}

#[test]
fn an_unknown_word_is_one_lexeme() {
    assert_eq!(json().lex("tru,undefined ?é😀1", 0), "!:tru 1:, !:undefined !:?é😀 5:1");
}

#[test]
fn it_starts_where_the_failed_token_began() {
    assert_eq!(json().lex("1 -,2.", 0), "5:1 !:- 1:, 5:2 !:.");
}

#[test]
fn noise_comes_in_bounded_pieces() {
    let tokens = json().tokens(&"?".repeat(100_000), 0);
    assert!(tokens.iter().all(|token| token.end - token.start <= 256));
    assert_eq!(tokens.last().unwrap().end, 100_000);
}
