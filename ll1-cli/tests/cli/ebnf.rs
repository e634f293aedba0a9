//! EBNF in its three styles.

use crate::support::{Grammar, assert_holds};

fn grammar(text: &str) -> Grammar {
    Grammar::new("g.ebnf", text)
}

#[test]
fn the_three_styles_give_one_language() {
    let w3c = "/* Sums. */\n[1] sum ::= term ((\"+\" | '-') term)*\n[2] term ::= '-'? (number | \"(\" sum \")\")\n[3] number ::= [0-9]+";
    let iso = "(* Sums (* nested *). *)\nthe sum = term, {('+' / '-'), term};\nterm = (/ '-' /), (number | '(', the sum, ')');\n\
        number = {digit}-;\ndigit = '0'|'1'|'2'|'3'|'4'|'5'|'6'|'7'|'8'|'9';";
    let wirth = "(* Sums. *)\nsum = term {(\"+\" | \"-\") term}.\nterm = [\"-\"] (number | \"(\" sum \")\").\n\
        number = digit {digit}.\ndigit = \"0\" | \"1\" | ... | \"9\".";
    let mixed = "// Sums.\nsum ::= term {(\"+\" | \"-\") term}\nterm ::= [\"-\"] (number | \"(\" sum \")\")\nnumber ::= [0-9]+";
    for text in [w3c, iso, wirth, mixed] {
        let grammar = grammar(text);
        grammar.judges(&["1+-(23-4)", " 19 + 2\n"], &["1 2", "1+", "--1", "a"]);
        assert_eq!(grammar.brackets("12+3"), "[12 + 3]");
        assert_holds(&grammar.import().output, &["// Sums", "token number = "]);
    }
}

#[test]
fn white_space_is_skipped_only_where_the_grammar_never_speaks_of_it() {
    grammar("pair ::= word #x20 word\nword ::= [a-z]+").judges(&["a bc"], &["a  b", "ab", " a b"]);
    grammar("date ::= d d '-' d d\nd ::= [0-9]").judges(&["12-31"], &["12 - 31"]);
    grammar("s = \"a\" s \"b\" | .").judges(&["a a b b", "ab", ""], &["a b b"]);
}

#[test]
fn overlapping_terminals_lose_no_sentence() {
    grammar("s ::= hex '!' | name '?' | 'ab' '.' | 'a' 'b' ':' | ' '\nhex ::= [0-9a-f]+\nname ::= [a-z]+")
        .judges(&["ab!", "ab?", "ab.", "ab:", "1!", "z?"], &["z!", "1?", "abc."]);
    grammar("s ::= a 'x' | b 'y' | '(' s ')'\na ::= [0-9]+\nb ::= [0-9]+").judges(&["1x", "(12y)"], &["x"]);
}

#[test]
fn a_keyword_is_a_name_where_it_cannot_stand() {
    grammar("s = \"let\" name \"=\" (name | \"(\" s \")\"). name = letter {letter}. letter = \"a\" … \"z\".")
        .judges(&["let let = x", "let a = (let b = c)"], &["let = x", "let a b = c"]);
}

#[test]
fn an_exception_is_exact_between_sets_and_named_elsewhere() {
    grammar("s ::= '\"' (Char - ('\"' | Esc))* '\"'\nChar ::= [#x20-#x7E]\nEsc ::= '\\'")
        .judges(&["\"a b\""], &["\"a\"b\"", "\"\\\""]);
    let run = grammar("s = word - 'no', '.';\nword = {'n' | 'o'}-;").import();
    assert_holds(&run.errors, &["g.ebnf:1:1: left out: an exception in `s`"]);
}

#[test]
fn counts_and_special_sequences() {
    let grammar = grammar("row = 3 * cell, [? any letter ?], other;\ncell = 'x' | 'o';");
    grammar.judges(&["xox other", "x o x any_letter other"], &["xo other"]);
    assert_holds(
        &grammar.import().errors,
        &["1:18: the token `?any letter?` has no pattern", "1:35: the token `other` has no pattern"],
    );
}

#[test]
fn a_grammar_from_the_letters_up_starts_at_the_top() {
    grammar("digit = '0' | '1';\npair = '(', digit, digit, ')';").judges(&["(01)"], &["0"]);
}

#[test]
fn a_file_with_no_extension_is_known_by_its_text() {
    for text in ["list = 'x', {',', 'x'};", "list ::= 'x' (',' 'x')*"] {
        assert_holds(&Grammar::new("g.txt", text).import().output, &[r#"list -> "x" ("," "x")*;"#]);
    }
    assert_holds(
        &Grammar::new("g.txt", "E -> ( E ) E' | x\nE' -> ε").import().output,
        &[r#"E -> "(" E ")" E_prime | "x";"#],
    );
}

#[test]
fn mistakes_are_refused_with_their_place() {
    grammar("s = 'a' | ('b';").is_refused(&["g.ebnf:1:15", "expected `)`"]);
    grammar("s ::= 'a").is_refused(&["g.ebnf:1:7", "not closed"]);
    grammar("s ::= [z-a]").is_refused(&["g.ebnf:1:7", "ends before it starts"]);
    grammar("").is_refused(&["no rules"]);
}

#[test]
fn an_accent_may_be_stored_apart_from_its_letter() {
    grammar("de\u{301}but = 'a' e\u{301}te\u{301}. e\u{301}te\u{301} = 'b'.").judges(&["a b"], &["a"]);
}
