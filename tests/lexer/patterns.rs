//! Reading regular expressions.

use crate::lexicon::Lexicon;
use ll1_codegen::pattern;

#[test]
fn a_refusal_has_its_place_and_says_what_to_write() {
    let cases = [
        ("^a", "^", r"`\^`"),
        ("é+$", "$", r"`[^\n]*`"),
        (r"if\b", r"\b", "longest match"),
        (r"\<a", r"\<", "no backslash"),
        ("a(?!b)", "(?!", "#[contextual]"),
        ("(?<=a)b", "(?<=", "`until`"),
        (r"(a|b)\1", r"\1", "an alternative for each case"),
        ("a(?&DIGIT)+", "(?&DIGIT)", "fragment DIGIT = "),
        ("a(?&)", "&", "`(?&NAME)`"),
        (r"a(?-u:\xFF)", r"\xFF", "not UTF-8"),
        ("(?-u)[^a]", "[^a]", "not UTF-8"),
        ("a(b", "(", r"`\(`"),
        ("+", "", "backslash"),
        ("[z-a]", "z-a", "range"),
        (r"\p{Nope}", r"\p{Nope}", "not found"),
    ];
    for (regex, place, advice) in cases {
        let error = pattern::regex(regex).unwrap_err();
        assert_eq!(&regex[error.place], place, "{regex}");
        assert!(error.message.contains(advice), "{regex}: {}", error.message);
    }
}

#[test]
fn deep_nesting_is_refused() {
    let error = pattern::regex(&format!("{}a{}", "(".repeat(50_000), ")".repeat(50_000))).unwrap_err();
    assert_eq!(error.message, "a pattern may nest at most 100 levels deep");
}

#[test]
fn flags_and_classes_mean_what_they_do_in_the_regex_crate() {
    let lexicon =
        Lexicon::new().token(r"(?ix) 0x [[:xdigit:]]+ # hexadecimal").token(r"(?-u:@\w+)").token("(?s)'.'");
    assert_eq!(lexicon.lex("0XfF @aé '\n'", 0), "1:0XfF 2:@a !:é 3:'\n'");
}

#[test]
fn a_literal_can_ignore_case() {
    let mut lexicon = Lexicon::new();
    for text in ["ok.", "σέ"] {
        lexicon = lexicon.literals(&[text]);
        lexicon.spec.terminals.last_mut().unwrap().pattern = Some(pattern::literal(text, true, false));
    }
    assert_eq!(lexicon.lex("Ok. oK. ΣΈ ςέ o\u{212A}.", 0), "1:Ok. 1:oK. 2:ΣΈ 2:ςέ !:o\u{212A}.");
}
