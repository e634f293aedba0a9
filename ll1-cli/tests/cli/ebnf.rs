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
fn pass_says_what_is_skipped() {
    let text = "list ::= WORD+\n@pass (WS | '#' [^#xA]*)*\n@terminals\nWORD ::= [a-z]+\nWS ::= [#x20#xA]";
    let words = grammar(text);
    words.judges(&["a # b!\n c #"], &["a\tb", "# a"]);
    assert_eq!(words.import().errors, "");
    grammar("a ::= 'x'\n@pass b\nb ::= '(' b* ')'").is_refused(&["g.ebnf:2:1", "no recursion"]);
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
fn an_exception_is_exact_where_both_sides_are_regular() {
    grammar("s ::= '\"' (Char - ('\"' | Esc))* '\"'\nChar ::= [#x20-#x7E]\nEsc ::= '\\'")
        .judges(&["\"a b\""], &["\"a\"b\"", "\"\\\""]);
    grammar("s ::= (word - 'no') '.' s?\nword ::= [a-z]+").judges(&["n. non . on."], &["no.", "n o."]);
    grammar("s = word - 'no', '.';\nword = {'n' | 'o'}-;").judges(&["n.", "noo."], &["no."]);
    let sections = grammar("text ::= part+\npart ::= '[' (c* - (c* ']]' c*)) ']]'\nc ::= [#x20-#x7E]");
    assert_eq!(
        sections.folder.run_on(&["parse", "g.ebnf", "-"], "[a]]][b]]").output.matches("part").count(),
        2
    );
    let run = grammar("s = nest - '()', '.';\nnest = '(', [nest], ')';").import();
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

#[test]
fn a_warning_tells_the_guess_about_white_space_and_a_flag_settles_it() {
    let pairs = grammar("s ::= (word '=' char)+\nword ::= [a-z]+\nchar ::= \"'\" [^'] \"'\"");
    pairs.judges(&["ab = ' ' c='d'"], &["a b='c'", "a=' c'"]);
    assert_holds(&pairs.import().errors, &["1:1: white space is skipped", "`--whitespace keep`"]);
    let run = pairs.folder.run_on(&["parse", "--whitespace", "keep", "g.ebnf", "-"], "a ='b'");
    assert_eq!((run.code, run.errors.contains("warning")), (1, false));

    let link = grammar("link ::= scheme ':' path\nscheme ::= [a-z]+\npath ::= ('/' [a-z]*)*");
    link.judges(&["a:/b/"], &["a : /b"]);
    assert_holds(&link.import().errors, &["not skipped, since `link` looks like one word"]);
    assert_eq!(link.folder.run_on(&["parse", "--whitespace", "skip", "g.ebnf", "-"], "a : /b").code, 0);
}

#[test]
fn a_word_is_a_token_only_where_its_longest_match_loses_nothing() {
    let grammar = grammar(
        "s ::= name '.x' | whole '..' whole | real | '(' s ')'\nname ::= [a-z] [a-z.]*\nwhole ::= [0-9]+\nreal ::= [0-9]+ '.' [0-9]*",
    );
    grammar.judges(&["a.b.x", "( 1..2 )", "1."], &["a b.x", "1 ."]);
    assert_holds(&grammar.import().output, &["#[no_skip] name ->", "token whole ="]);
}

#[test]
fn the_longest_token_wins_a_tie_or_a_warning_shows_it() {
    let rules = "s ::= e | e '<-' e | t NAME\ne ::= u (('<' | '>>' | '+') u | SIGNED)*\nu ::= '-'? (NAME | NUMBER)\n\
        t ::= NAME ('<' t '>')?\nNAME ::= [a-z]+\nNUMBER ::= [0-9]+\nSIGNED ::= '+' [0-9]+";
    let marked = grammar(rules);
    let trees = ["a <- b", "a < -b", "a +1", "a + 1"].map(|it| marked.brackets(it));
    assert_eq!(trees, ["[a <- b]", "[a < [- b]]", "[a +1]", "[a + 1]"]);
    marked.judges(&["a<b<c>> d"], &[]);
    assert_holds(
        &marked.import().errors,
        &["2:1: the longest token wins, so `<-` is not", "4:1: `>>` may be one token, or `>` in `t`"],
    );
    let unmarked =
        grammar(&rules.replace("NAME", "Name").replace("NUMBER", "Number").replace("SIGNED", "Signed"));
    unmarked.judges(&["a <- b <- c"], &[]);
    assert_holds(&unmarked.import().errors, &["2:1: `<-` may be one token, or `<` in `e` and then `-`"]);
}

#[test]
fn pasted_text_is_read_as_it_was_meant() {
    grammar("# Bits.\n1. s ::= 'b'\n  bit\n(2) bit ::= [01] #x21 # Not a code.").judges(&["b1!"], &["b"]);
    grammar("s ::= 'b'\n  [01]\nt ::= 'y'").judges(&["b1"], &["b"]);
    grammar("s ::= [0–9]+ x?\nx ::= [x] [0-9]+").judges(&["15x2"], &["–"]);
    grammar("s = one bit | two;\none bit = '0';\ntwo = '2';").judges(&["0"], &["1"]);
    grammar("s ::= '(' s ')' | Hex\n<?TOKENS?>\nHex ::= '0' 'x'").judges(&["( 0x )"], &["0 x"]);
    Grammar::new("g.bnf", "/* Sums. */\nsum ::= n ( '+' n )*\nn ::= [0-9]+").judges(&["1 + 2"], &["1 +"]);
}

#[test]
#[ignore = "reads ../shared/data"]
fn published_grammars_parse_their_languages() {
    let published = |name: &str| {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/data/notations");
        grammar(&std::fs::read_to_string(format!("{folder}/{name}.ebnf")).unwrap())
    };
    let query =
        "PREFIX a: <http://a/>\nSELECT ?x (COUNT(*) AS ?n) WHERE { ?x a:b \"c d\"@en . FILTER(?x < 1.5e3) }";
    published("sparql").judges(&["SELECT * WHERE { }", query], &["SELECT ? x WHERE { }"]);
    published("turtle")
        .judges(&["@prefix a: <b> .\na:c a [ a:d (1 -2.5 '''e\n''') ], true."], &["<a> <b> ."]);
    let document = "<?xml version=\"1.0\"?>\n<!DOCTYPE a [<!ELEMENT a (b|c)*>]>\n<a b='&lt;'>c <![CDATA[]]]]><!-- d --><?e f?><g/></a>\n";
    published("xml").judges(&[document], &["<a><?xml b?></a>", "<a b=c/>", "< a/>"]);

    let mut go = published("go").folder.run(&["import", "--start", "SourceFile", "g.ebnf"]).output;
    for (name, pattern) in [
        ("newline", r"\n"),
        ("unicode_char", r"[^\n]"),
        ("unicode_letter", r"\p{L}"),
        ("unicode_digit", r"\p{Nd}"),
    ] {
        go = go.replace(&format!("r\"{name}\""), &format!("r\"{pattern}\""));
    }
    let program = "package main; import \"fmt\"; func f(a, b int) (int) { for i := 0x1F; i < 2.5; i++ { g(\"a\" + h(\"b\"), 'c'); }; };";
    let go = Grammar::new("go.rs", go);
    go.judges(&[program], &["package main; var a = 0 x1;"]);
    assert_holds(&go.brackets("package p; func f() { a <- b; c = d &^ e; };"), &["[a <- b]", "[d &^ e]"]);
    assert_holds(&published("sparql").brackets("ASK { FILTER(?a +1) }"), &["[?a +1]"]);
}
