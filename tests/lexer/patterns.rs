//! Reading regular expressions.

use crate::lexicon::Lexicon;
use ll1_codegen::pattern;

#[test]
fn a_refusal_has_its_place_and_says_what_to_write() {
    let cases = [
        ("a^", "a^", r"`\^`"),
        (r"\Aa", r"\A", "`^` for the start of a line"),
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
        let said = error.message + &error.help.unwrap_or_default();
        assert!(said.contains(advice), "{regex}: {said}");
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

#[test]
fn a_mistake_around_fragments_gets_one_error() {
    let cases = [
        (r#"fragment A = "(a"; token T = "(?&A)x(?&A)"; S -> T;"#, "never closed"),
        (r#"fragment A = "a"; fragment A = "b"; token T = "(?&A)"; S -> T;"#, "`A` is defined twice"),
        (r#"fragment T = "a"; token T = "b"; S -> T;"#, "as a fragment and as a token"),
        (r#"fragment DIGIT = "0"; token T = "(?&DIGTI)"; S -> T;"#, "did you mean `DIGIT`?"),
        (r#"fragment A = "a"; S -> A;"#, "which only patterns can use"),
        (r#"fragment A = "[^a]"; token T = "(?-u)(?&A)"; S -> T;"#, "in `A`, with the flags that hold here"),
        (r#"token T = "(?&T)a|b"; S -> T;"#, "left-recursive"),
        (r#"token T = "a(?&T)"; S -> T;"#, "never matches"),
        (r#"#[not_before("ab")] token T = "a"; S -> T;"#, "one character or one class"),
        (r#"#[not_before("b")] token T = "a" until end; S -> T;"#, "cannot be used with `until`"),
    ];
    let locate = |span| ll1_codegen::Position { span, file: String::new(), line: 0, column: 0 };
    for (grammar, words) in cases {
        let errors = ll1_codegen::interpret(grammar.parse().unwrap(), &locate, None).diagnostics.errors;
        let messages = Vec::from_iter(errors.into_iter().map(|error| error.message));
        assert!(messages.len() == 1 && messages[0].contains(words), "{grammar}: {messages:?}");
    }
}
