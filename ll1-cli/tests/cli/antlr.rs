//! ANTLR's meaning, feature by feature.

use crate::support::{Grammar, assert_holds};

fn grammar(rules: &str) -> Grammar {
    Grammar::new("T.g4", format!("grammar T;\n{rules}"))
}

/// With names, numbers and skipped blanks.
fn spaced(rules: &str) -> Grammar {
    grammar(&format!("{rules}\nID: [a-z]+; INT: [0-9]+; WS: ' '+ -> skip;"))
}

#[test]
fn the_output_keeps_names_and_comments() {
    let run = Grammar::new(
        "Calc.g4",
        r"/* A calculator. */
grammar Calc;

/** The start. */
prog : stat+ EOF ;
stat : name=ID '=' expr ';' | expr ';' ; // Two kinds.
expr : <assoc=right> expr '^' expr # Power
     | '-' expr
     | expr (MUL | '/') expr
     | INT | ID
     ;
MUL : '*' ;
// Names.
ID : LETTER (LETTER | [0-9])* ;
INT : '0'..'9'+ ;
fragment LETTER : [a-z_] ;
COMMENT : '/*' .*? '*/' -> channel(HIDDEN) ;
",
    )
    .import();
    let expected = r##"// A calculator.

ll1::grammar! {
    #![general]
    #![first_wins]
    #![allow(unused, ambiguous, lexical)]

    // The start.
    prog -> stat+;
    stat -> name:ID "=" expr ";" | expr ";"; // Two kinds.

    expr
        -> #[right(3)] expr "^" expr // #Power
         | #[prefix(2)] "-" expr
         | #[left(1)] expr (MUL | "/") expr
         | INT
         | ID;

    token MUL = r"\*";

    // Names.
    token ID = r"(?&LETTER)((?&LETTER)|[0-9])*";
    token INT = r"[0-9]+";
    fragment LETTER = r"[a-z_]";
    skip r"(?s)/\*.*?\*/"; // COMMENT
}
"##;
    assert_eq!((run.code, &*run.output, &*run.errors), (0, expected, ""));
}

#[test]
fn the_first_rule_wins_a_tie_and_an_implicit_token_wins_all() {
    grammar("s: A | ID '!' | LATE '?' | 'if' ID; A: 'a'; ID: [a-z]+; LATE: 'late'; WS: ' ' -> skip;")
        .judges(&["a", "ab!", "late!", "if b", "iff!"], &["a!", "late?", "if!"]);
    grammar("s: X+; WS: ' ' -> skip; X: [ x];").judges(&["x x"], &[" "]);
    grammar("s: X X; X: [ x]; WS: ' ' -> skip;").judges(&["x "], &["x x"]);
}

#[test]
fn nothing_is_skipped_unless_a_rule_says_so() {
    grammar("s: 'a' 'b';").judges(&["ab"], &["a b", "ab\n"]);
}

#[test]
fn a_hidden_token_never_reaches_the_parser() {
    let grammar = spaced("s: ID (NOTE | INDENT | '.'); NOTE: '#' -> channel(2); DOT: '.' -> channel(0);");
    grammar.judges(&["a # ."], &["a #", "a INDENT"]);
    assert_holds(
        &grammar.import().errors,
        &["T.g4:2:30: the token `NOTE` is hidden", "T.g4:2:15: the token `INDENT` has no pattern"],
    );
}

#[test]
fn a_command_can_give_a_token_another_type() {
    spaced("tokens { STR } s: STR ID; A: '\"' ~'\"'* '\"' -> type(STR); B: '`' ID '`' -> type(ID);")
        .judges(&["\"x\" a", "\"\" `a`"], &["`a` a"]);
    grammar("s: X+; X: 'x' | ' ' -> skip;").judges(&["x x"], &[" "]);
}

#[test]
fn case_is_ignored_by_grammar_and_by_rule() {
    grammar(
        "options { caseInsensitive = true; } s: 'go' TO N? K?; TO: 'TO'; N: ~[a-y ]; \
             K options { caseInsensitive = false; }: 'kk'; WS: ' ' -> skip;",
    )
    .judges(&["Go tO", "go to Z kk", "go to z"], &["go to A", "go to KK"]);
}

#[test]
fn escapes_sets_and_properties() {
    grammar(r"s: A B C D; A: '\'\\\u00e9\u{1F600}'; B: [\]\-^&~[]+; C: [\p{Lu}\p{Script=Greek}]; D: ~[\P{Nd}0] | [\uD800-\uDBFF] 'x';")
        .judges(&["'\\é😀]-^&~[α٣", "'\\é😀-Ä1"], &["'\\é😀-ä1", "'\\é😀-Ä0"]);
    grammar(r"s: A; A: [\p{Nonsense}];").is_refused(&["T.g4:2:10", "`Nonsense` is not known"]);
}

#[test]
fn blocks_and_enumerated_properties() {
    for (property, member, other) in [
        (r"\p{East_Asian_Width=Wide}", "漢", "a"),
        (r"\P{ea=W}", "a", "漢"),
        (r"\p{InThai}", "฿", "$"),
        (r"\p{InLatin_1_Supplement}", "é", "e"),
        (r"\p{Block=Basic_Latin}", "e", "é"),
        (r"\p{bc=R}", "א", "a"),
        (r"\p{Line_Break=Open_Punctuation}", "(", ")"),
        (r"\p{ccc=Above}", "\u{301}", "\u{327}"),
        (r"\p{Numeric_Type=Digit}", "²", "2"),
        (r"\p{Script=Unknown}", "\u{378}", "a"),
        (r"\p{Comp_Ex}", "\u{958}", "\u{915}"),
        (r"\p{Control}", "\u{200b}", "a"),
        (r"\p{EmojiNRK}", "😀", "#"),
        (r"\p{Cs}a", "a", "b"),
    ] {
        grammar(&format!("s: A; A: [{property}];")).judges(&[member], &[other]);
    }
    grammar(r"s: A; A: [\p{ea=Thai}];").is_refused(&["`ea=Thai` is not known"]);
}

#[test]
fn lazy_and_recursive_lexer_rules() {
    spaced("s: ID*; C: '/*' (C | .)*? '*/' -> skip; L: '#' .*? ('\\n' | EOF) -> skip;")
        .judges(&["a /* ! /* ! */ ! */ b", "/**/ a /**/", "a # !\nb # !"], &["/* */ ! /* */", "#\n!"]);
    grammar(r#"s: S; S: '"' ~["]* '"' | '"""' .*? '"""';"#)
        .judges(&["\"\"", "\"\"\"a\"b\"\"\""], &["\"\"\"\"\"\"\""]);
}

#[test]
fn a_lexer_rule_that_can_be_empty_matches_the_rest() {
    grammar("s: N '.'; N: SIGN D; M: N '!'; fragment SIGN: '-'?; fragment D: [0-9]*; WS: ' '* -> skip;")
        .judges(&["- .", "-1.", "12 ."], &[".", "1 2.", "!"]);
}

#[test]
fn complement_and_wildcard_take_tokens() {
    spaced("s: '(' ~(')' | INT | '!')* ')' . ;").judges(&["(a ( b) 1", "())"], &["(1) a", "()", "(!) a"]);
    spaced("s: '<' .*? '>' ID*; A: 'A'; B: 'B'; C: 'C'; D: 'D'; E: 'E';")
        .judges(&["< A > 1 > a", "<>"], &["< a"]);
}

#[test]
fn an_earlier_alternative_binds_tighter() {
    let grammar = spaced(
        "e: e '[' e ']' | <assoc=right> e '^' e | '-' e | e '*' e | e e | e '+' e | e '!' | <assoc=right> e '?' e ':' e | ID;",
    );
    assert_eq!(grammar.brackets("a + b * c + d"), "[[a + [b * c]] + d]");
    assert_eq!(grammar.brackets("- a ^ b ^ c * d"), "[[- [a ^ [b ^ c]]] * d]");
    assert_eq!(grammar.brackets("a + b ! * c"), "[[[a + b] !] * c]");
    assert_eq!(grammar.brackets("f a b + c[d + e]"), "[[[f a] b] + [c [ [d + e] ]]]");
    assert_eq!(grammar.brackets("a ? b : c ? d : e"), "[a ? b : [c ? d : e]]");
}

#[test]
fn loops_are_greedy_unless_marked() {
    let tree = |rule: &str| spaced(&format!("{rule} x: ID; y: ID*;")).brackets("a b c");
    assert_eq!(["s: x* y;", "s: x+? y;", "s: x?? y;"].map(tree), ["[a b c ]", "[a [b c]]", "[a b c]"]);
}

#[test]
fn the_start_rule_is_named_or_ends_in_eof() {
    let grammar = spaced("item: ID; list: item+ EOF;");
    grammar.judges(&["a b"], &[""]);
    assert_eq!(grammar.folder.run_on(&["parse", "--start", "item", "T.g4", "-"], "a b").code, 1);
    assert_holds(
        &grammar.folder.run(&["import", "--start", "lst", "T.g4"]).errors,
        &["no rule `lst`", "`list`, `item`"],
    );
}

#[test]
fn eof_may_end_a_line() {
    spaced("s: line* EOF; line: ID? (';' | EOF);").judges(&["", "a;;b", "a;"], &["a b"]);
    spaced("s: (ID (';' | EOF)+)+;").judges(&["a", "a;;b"], &["", "a b"]);
}

#[test]
fn options_and_loops_over_what_can_be_empty() {
    spaced("s: a? (b | INT)* '.'; a: '!'*; b: ID? '?'?;").judges(&[".", "!! a ? ? 1 b ."], &["a ! ."]);
}

#[test]
fn a_split_grammar_and_its_imports_are_found() {
    let grammar = Grammar::new(
        "PParser.g4",
        "parser grammar PParser; options { tokenVocab = PLexer; } import Base; s: v '=' v; v: ID;",
    )
    .beside("PLexer.g4", "lexer grammar PLexer; import Words; channels { NOTES } EQ: '='; ID: [a-c]+;")
    .beside("Base.g4", "parser grammar Base; import PParser; v: INT; w: v;")
    .beside("imports/Words.g4", "lexer grammar Words; ID: [a-z]+; INT: [0-9]+; WS: ' ' -> channel(NOTES);");
    grammar.judges(&["a = b"], &["a = 1", "a = z"]);
    assert_eq!(grammar.folder.run(&["import", "PLexer.g4"]).output, grammar.import().output);
    Grammar::new("P.g4", "parser grammar P; options { tokenVocab = L; } s: A;")
        .is_refused(&["P.g4:1:42", "`L.g4` must stand beside"]);
}

#[test]
fn names_that_rust_or_the_notation_has_are_usable() {
    let grammar = spaced(
        "token: type=type Self=self skip+=skip skip+=error epsilon | ; type: 'a'; self: 'b'; skip: 'c'; error: 'd'; \
         epsilon: lexer pub; lexer: context; context: End; pub: Big=Self; End: 'E'; Self: 'S';",
    );
    grammar.judges(&["a b c d E S", ""], &["a"]);
    assert_holds(
        &grammar.import().output,
        &["token_ -> r#type:r#type", "r#type -> \"a\";", "self_ -> \"b\";"],
    );
}

#[test]
fn embedded_code_is_named_with_its_place() {
    let grammar = spaced(
        "@members { int n = '}'; }\ns[int a] returns [int b]\n : {n > 0}? ID { print(\"}\"); } s[1]? ;",
    );
    let run = grammar.judges(&["a b"], &[""]).import();
    let places = [
        "2:1: left out: the code of `@members`",
        "3:2: left out: the parameters",
        "3:10: left out: the `returns`",
        "4:4: left out: a predicate",
        "4:16: left out: an action",
        "4:33: left out: the arguments",
    ];
    assert_holds(&run.errors, &places);
    assert_holds(&run.output, &["// Left out: a predicate, which counts as true at T.g4:4"]);
}

#[test]
fn modes_and_more_are_kept() {
    let rules = "s: (OPEN (NAME | STRING)* CLOSE | TEXT)*; OPEN: '<' -> pushMode(In); TEXT: ~'<'+;
        mode In; CLOSE: '>' -> popMode; NAME: [a-z]+; WS: ' ' -> skip; QUOTE: '\\'' -> more, mode(Quoted); HASH: '#' -> pushMode(Id), skip;
        mode Quoted; STRING: '\\'' -> mode(In); ANY: . -> more;
        mode Id; DIGITS: [0-9]* -> popMode, skip;";
    let output = grammar(rules).import().output;
    assert_holds(&output, &["mode In {", "-> push(In);", "-> mode(Quoted), more;", "skip r\"\" -> pop;"]);
    grammar(rules).judges(&["a <b '>' #12 c#d> e"], &["<a", "<'a>", "<1>"]);
}

#[test]
fn the_warning_for_a_predicate_names_a_form_for_it() {
    for (rules, form) in [
        ("s: {this.notLineTerminator()}? 'a';", "`LINE_BREAK`"),
        ("s: {_input.LT(1).getText().equals(\"a\")}? 'a';", "`&X` or `!X`"),
        ("s: {isType()}? 'a';", "`state`"),
        ("s: A; A: {getCharPositionInLine() == 0}? 'a';", "`^`"),
        ("s: A; A: 'a' {_input.LA(1) != '.'}?;", "`#[not_before"),
        ("s: A; A: 'a' {isStrict}?;", "`if { … }`"),
    ] {
        assert_holds(&grammar(rules).import().errors, &[form]);
    }
}

#[test]
fn what_cannot_be_imported_is_refused_with_its_place() {
    grammar("s: A; A: 'a' -> pushMode(M);").is_refused(&["T.g4:2:26", "there is no mode `M`"]);
    grammar("s: t;").is_refused(&["T.g4:2:4", "there is no rule `t`"]);
    grammar("s: 'a'\nt: 'b';").is_refused(&["T.g4:3:1", "expected `;` to end the rule `s`"]);
    grammar("s: 'a'; s: 'b';").is_refused(&["T.g4:2:9", "defined twice"]);
    grammar("s: 'a' s;").is_refused(&["the language is empty"]);
    grammar("s: 'a'; /* open").is_refused(&["T.g4:2:9", "never closed"]);
}

#[test]
fn the_other_files_of_a_grammar_are_found_in_any_case() {
    Grammar::new(
        "GParser.G4",
        "parser grammar GParser; options { tokenVocab = GLexer; } import Items; s: item+;",
    )
    .beside("GLexer.G4", "lexer grammar GLexer; A: 'a';")
    .beside("imports/ITEMS.G4", "parser grammar Items; item: A;")
    .judges(&["aa"], &["ab"]);
}

#[test]
fn a_lazy_loop_leaves_the_other_alternatives_as_antlr_has_them() {
    let values = grammar(r#"s: V*; V: D | D '.' D | '"' .*? '"'; fragment D: [0-9]+; WS: ' ' -> skip;"#);
    assert_eq!(values.brackets(r#"1.5 "x" "y""#), r#"[1.5 "x" "y"]"#);
    let notes = grammar("s: N*; C: ('(**)' | '(*' ~[!] .*? '*)') -> skip; N: [0-9]; WS: ' ' -> skip;");
    assert_eq!(notes.brackets("(**) 5 (* x *) 6"), "[5 6]");
}

#[test]
fn operators_tie_and_group_as_in_antlr() {
    let calls = spaced("e: e '<' ID '>' | e '(' e ')' | e '<' e | e '>' e | '(' e ')' | ID;");
    assert_eq!(calls.brackets("a < b > (c)"), "[[a < b] > [( c )]]");
    assert_eq!(spaced("e: e ('*' e) | e '+' e | ID;").brackets("a * b + c"), "[a * [b + c]]");
}

#[test]
fn a_letter_without_case_has_two_spellings() {
    grammar("options { caseInsensitive = true; } s: A | B; A: 'ks'; B: 'σk' [0-9];")
        .judges(&["Ks", "ΣK1"], &["\u{212a}s", "k\u{17f}", "ςk1", "σ\u{212a}1"]);
}

#[test]
fn a_long_choice_of_characters_is_one_class() {
    let letters = Vec::from_iter((0..12).map(|it| format!("'\\u{:X}'", 0x4E00 + 2 * it))).join(" | ");
    let grammar = grammar(&format!("s: W; W: ('a'..'z' | {letters})+;"));
    grammar.judges(&["a\u{4E02}"], &["\u{4E01}"]);
    assert_holds(&grammar.import().output, &[r"[a-z\u{4E00}\u{4E02}"]);
}
