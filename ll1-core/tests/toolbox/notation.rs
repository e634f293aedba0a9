//! Reading and printing the textbook notation.

use crate::support::{chain, grammar, seeded};
use ll1_core::textbook::read_textbook;
use ll1_core::{Grammar, NotationErrorKind as Kind, Production, Span, Symbol};
use proptest::prelude::*;

/// Reads the text and spells out what it found: rules in `<>`, terminals bare, commas between.
fn read(text: &str) -> String {
    let grammar = grammar(text);
    assert_eq!(grammar.to_string().parse().as_ref(), Ok(&grammar));
    let symbol = |symbol| match symbol {
        Symbol::Terminal(terminal) => grammar.terminal_name(terminal).to_owned(),
        Symbol::Rule(rule) => format!("<{}>", grammar.rule_name(rule)),
        Symbol::Action(_) => unreachable!(),
    };
    let bodies =
        grammar.productions().map(|(_, body)| body.symbols().map(symbol).collect::<Vec<_>>().join(","));
    bodies.collect::<Vec<_>>().join(" / ")
}

fn mistakes(text: &str) -> Vec<(usize, usize, Kind)> {
    let errors = text.parse::<Grammar>().expect_err(text);
    errors.iter().map(|error| (error.line, error.column, error.kind.clone())).collect()
}

#[test]
fn a_pasted_grammar_equals_a_clean_one() {
    let clean = grammar("E -> T E'\nE' -> + T E' | ε\nT -> ( E ) | id");
    for pasted in [
        "E→TE′;E′→+TE′|ϵ;T→(E)|id",
        "\u{feff}E ::= T E’\r\n\r\nE’ ::= + T E’ | λ\r\nT ::= ( E ) | id\r\n\r\n",
        "E\u{a0}->\u{a0}T\u{202f}E'\rE'\t-> + T E' | epsilon\rT -> (\u{200b}E) | id",
        "// sums\nE -> T E'; // the start\nE' -> + T E'\n\n  // or\n  |\nT -> ( E )\nT -> id;",
        "<E> ::= <T> <E'>\n<E'> ::= \"+\" <T> <E>' | \"\"\n<T> ::= '(' <E> ')' | 'id'",
        "E->TE';E'->“+”TE'|;T->‘(’E ’)’|id",
    ] {
        assert_eq!(grammar(pasted), clean, "{pasted}");
    }
}

#[test]
fn words_split_only_at_one_letter_rules() {
    assert_eq!(read("S -> id NUM SS | idS"), "id,NUM,<S>,<S> / id,<S>");
    assert_eq!(read("S -> aSb | ab | NUM | 'ab' | end_if"), "a,<S>,b / a,b / NUM / ab / end_if");
    assert_eq!(read("S -> iEtSS'; S' -> S'S; E -> SX"), "i,<E>,t,<S>,<S'> / <S'>,<S> / SX");
    assert_eq!(read("S -> aS | SS | ab; SS -> x; ab -> y"), "a,<S> / <SS> / <ab> / x / y");
    assert_eq!(read("S -> 0S1 | id"), "0,<S>,1 / id");
    assert_eq!(read("S -> abSc | a'b"), "a,b,<S>,c / a',b");
}

#[test]
fn a_split_takes_the_longest_defined_name() {
    for name in ["S1", "S₁", "S_1", "S12", "S1'", "Sum"] {
        assert_eq!(
            read(&format!("S -> {name}; {name} -> a{name}b | ε")),
            format!("<{name}> / a,<{name}>,b / ")
        );
    }
    assert_eq!(read("S -> S1S12S2; S1 -> x; S12 -> y"), "<S1>,<S12>,<S>,2 / x / y");
    assert_eq!(read("S -> S1S1 | 10 | 'aS1'; S1 -> x"), "<S1>,<S1> / 10 / aS1 / x");
    assert_eq!(read("S -> aA1b; A1 -> x"), "aA1b / x");
}

#[test]
fn a_single_digit_makes_words_of_digits_split() {
    assert_eq!(read("S -> 0S1 | 01 | 00S | '01' | x1 | id"), "0,<S>,1 / 0,1 / 0,0,<S> / 01 / x1 / id");
    assert_eq!(read("S -> 0 S 1 | 01"), "0,<S>,1 / 01");
}

#[test]
fn look_alikes_of_a_prime_are_primes() {
    for prime in ['´', '\u{2b9}', '\u{2bc}', '\u{2ca}', '\u{374}', '\u{384}', '＇'] {
        let text = format!("E -> TE{prime}; E' -> + T E{prime} | ε; T{prime} -> E\u{2ba}; E'' -> x");
        assert_eq!(read(&format!("{text}; T -> T'")), "<T>,<E'> / +,<T>,<E'> /  / <E''> / x / <T'>");
    }
    assert_eq!(mistakes("E -> x E`; E' -> y"), [(1, 9, Kind::LookAlike { found: '`', meant: '\'' })]);
    assert_eq!(read("E -> `E` | x"), "`,<E>,` / x");
}

#[test]
fn a_semicolon_is_not_lost_inside_a_rule() {
    for rest in ["\n | { stmts }", " // assign\r\n\r\n | a\n | b", " ;", " | { stmts }"] {
        assert_eq!(mistakes(&format!("stmt -> id = expr ;{rest}")), [(1, 19, Kind::TextAfterSemicolon)]);
    }
    assert_eq!(read("S -> a ';'\n | T\n ;\nT -> b;\n"), "a,; / <T> / b");
}

#[test]
fn what_may_mean_the_empty_alternative_gives_no_other_symbols() {
    for text in [r"\epsilon", r"\varepsilon", r"\lambda", "ε.", "ε .", "epsilon,", "eps", "lambda", "Epsilon"]
    {
        let found = mistakes(&format!("E -> aEb | {text}"));
        assert_eq!(found, [(1, 12, Kind::UnclearEmpty(text.into()))]);
    }
    assert_eq!(mistakes(r"S -> $\epsilon$"), [(1, 6, Kind::UnclearEmpty(r"$\epsilon".into()))]);
    assert_eq!(mistakes("S -> λ."), [(1, 6, Kind::LambdaAmongSymbols)]);
    assert_eq!(
        read(r"S -> a ε b | ( ε ) | \x . S | eps | \ lambda"),
        r"a,b / (,) / \,x,.,<S> / eps / \,lambda"
    );
    assert_eq!(
        read("S -> aεSb | 'eps' | e p s | lambda; lambda -> ε"),
        "a,<S>,b / eps / e,p,s / <lambda> / "
    );
}

#[test]
fn brackets_stand_alone_and_other_punctuation_in_runs() {
    assert_eq!(read("S->x:=[[S]]|-S|S<=S|+|*"), "x,:=,[,[,<S>,],] / -,<S> / <S>,<=,<S> / + / *");
    assert_eq!(read("S -> a < b > c | S $ +// no more"), "a,<,b,>,c / <S>,$,+");
}

#[test]
fn angle_brackets_name_rules_as_in_bnf() {
    assert_eq!(
        read("<if> ::= if <long\u{a0} name> <b>\n<long name> ::= <'x'>"),
        "if,<long name>,<b> / <,x,>"
    );
    assert_eq!(
        grammar("<long name> ::= <a-b>\n<a-b> ::= <b>").to_string(),
        "<long name> -> <a-b>\n<a-b> -> <b>\n"
    );
    assert!(grammar("S -> <b>").terminal("<b>").is_some());
}

#[test]
fn quotes_make_a_terminal_of_anything() {
    assert_eq!(read(r#"S -> ';' "|" 'S' 'ε' '->' '//' "'" '"' 'a b'"#), r#";,|,S,ε,->,//,',",a b"#);
    assert_eq!(read(r"S -> '\' '\\' '\'' '\d' '\n' '\u{3b5}'"), "\\,\\,',\\d,\n,ε");
}

#[test]
fn printing_quotes_only_what_needs_it() {
    let text = "S -> #[prefer] ab $ <= '|' 'S' 'aS' aX ∅ | '∅' | ε\nT -> ∅\n";
    assert_eq!(grammar(text).to_string(), text);
    assert_eq!(grammar(text).productions().count(), 3);
}

#[test]
fn equality_goes_by_names_order_and_marks() {
    assert_eq!(grammar("S -> A; A -> a; S -> b"), grammar("S -> A | b; A -> a"));
    for other in
        ["S -> b | a", "S -> a | c", "T -> a | b", "S -> a", "S -> #[prefer] a | b", "S -> a | b; T -> ∅"]
    {
        assert_ne!(grammar("S -> a | b"), grammar(other));
    }
}

#[test]
fn each_mistake_has_its_place_and_cause() {
    let arrow = |head: &str, found: Option<&str>| Kind::ExpectedArrow {
        head: head.into(),
        found: found.map(Into::into),
    };
    for (text, column, kind) in [
        (" // nothing", 1, Kind::NoRules),
        ("-> a", 1, Kind::ExpectedHead("->".into())),
        ("| a", 1, Kind::ExpectedHead("|".into())),
        ("\u{feff}É --> a", 3, arrow("É", Some("-->"))),
        ("S ⇒ a", 3, arrow("S", Some("⇒"))),
        ("S", 1, arrow("S", None)),
        ("L -> s ; L | s", 8, Kind::TextAfterSemicolon),
        ("S -> a B -> b", 10, Kind::SecondArrow),
        ("E -> E || E", 8, Kind::DoubleBar),
        ("E -> λ x . E", 6, Kind::LambdaAmongSymbols),
        ("E -> T E '", 10, Kind::UnclosedQuote),
        (r"E -> '\u{d800}'", 6, Kind::BadEscape),
        ("E -> #[left(1)] a", 6, Kind::UnknownAttribute("#[left(1)]".into())),
        ("E -> a #[prefer]", 8, Kind::MisplacedPrefer),
        ("E -> a ∣ b", 8, Kind::LookAlike { found: '∣', meant: '|' }),
        ("E -> a | 𝜀", 10, Kind::LookAlike { found: '𝜀', meant: 'ε' }),
        ("E -> a | ∈", 10, Kind::LookAlike { found: '∈', meant: 'ε' }),
        ("E\0 -> a", 2, Kind::Unprintable('\0')),
    ] {
        assert_eq!(mistakes(text), [(1, column, kind)], "{text}");
    }
}

#[test]
fn all_independent_mistakes_are_reported_without_echoes() {
    let text = "A = a\r\n  | b\r\nB -> 'b\r\nC -> c || d -> e";
    let places: Vec<_> = mistakes(text).into_iter().map(|(line, column, _)| (line, column)).collect();
    assert_eq!(places, [(1, 3), (3, 6), (4, 8), (4, 13)]);
    let message = "S = a".parse::<Grammar>().unwrap_err().to_string();
    assert_eq!(message, "1:3: expected an arrow (`->`, `→` or `::=`) after `S`, found `=`");
}

#[test]
fn every_part_is_located() {
    let text = "\u{feff}S → #[prefer] aS′b | λ\nS′ → 'x' |";
    let located = read_textbook(text).unwrap();
    let shown = |spans: &[Span]| spans.iter().map(|span| &text[span.range()]).collect::<Vec<_>>();
    assert_eq!(shown(&located.heads), ["S", "S′"]);
    assert_eq!(shown(&located.terminals), ["", "a", "b", "'x'"]);
    let bodies: Vec<Span> = located.productions.iter().flatten().map(|production| production.span).collect();
    assert_eq!(shown(&bodies), ["aS′b", "λ", "'x'", "|"]);
    assert_eq!(shown(&located.productions[0][0].symbols), ["a", "S′", "b"]);
    assert_eq!(shown(located.productions[0][0].prefer.as_slice()), ["#[prefer]"]);
}

#[test]
fn a_long_chain_is_read_and_printed() {
    let long = chain(10_000, "x @ | ε", "y");
    assert_eq!(grammar(&long.to_string()), long);
}

/// Short rows of everything that means something to the reader.
fn awkward(length: std::ops::Range<usize>) -> impl Strategy<Value = String> {
    let pieces = "a~b~A~B~0~_~$~'~\"~′~’~“~\\~n~ε~λ~∅~∈~<~>~-~->~|~;~(~/~#[prefer]~#~ ~\n~\u{a0}~\0~\u{301}~\\u{~´~ʹ~`~.~eps";
    let piece = prop::sample::select(pieces.split('~').collect::<Vec<_>>());
    prop::collection::vec(piece, length).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn printing_then_reading_gives_any_grammar_back(
        rules in prop::collection::btree_set(awkward(0..3), 1..4),
        terminals in prop::collection::btree_set(awkward(1..4), 1..5),
        productions in prop::collection::vec((0..3_usize, any::<bool>(), prop::collection::vec(0..7_usize, 0..4)), 0..6),
    ) {
        let mut written = Grammar::new(rules.first().unwrap());
        rules.iter().skip(1).for_each(|name| _ = written.add_rule(name));
        let heads: Vec<_> = written.rules().collect();
        let mut symbols: Vec<_> = terminals.iter().map(|name| Symbol::Terminal(written.add_terminal(name))).collect();
        symbols.extend(written.rules().map(Symbol::Rule));
        for (head, preferred, body) in productions {
            let mut production = Production::new(body.iter().map(|code| symbols[code % symbols.len()]).collect());
            production.preferred = preferred;
            written.add_production(heads[head % heads.len()], production);
        }
        let text = written.to_string();
        prop_assert_eq!(text.lines().count(), rules.len());
        prop_assert_eq!(text.parse::<Grammar>(), Ok(written), "{}", text);
    }

    #[test]
    fn any_text_gives_a_grammar_or_located_errors(body in awkward(0..10)) {
        let text = format!("A -> {body}");
        match text.parse::<Grammar>() {
            Ok(read) => prop_assert_eq!(read.to_string().parse(), Ok(read)),
            Err(errors) => prop_assert!(!errors.is_empty() && errors.iter().all(|error| text.get(error.span.range()).is_some())),
        }
    }
}

#[test]
fn a_foreign_file_gets_one_error_that_names_the_cause() {
    let other = |format, found: &str| Kind::OtherFormat { format, found: found.into() };
    for (text, line, kind) in [
        ("// rules\n3\nL->PL'\nL'->,PL'|ε\nP->x", 2, Kind::Count),
        ("1. L -> P L\n2. L -> ε\n(3) P -> x", 1, Kind::NumberedRule),
        ("/*\n * A list.\n */\nL -> x\n/* More. */", 1, Kind::BlockComment),
        ("/*\n * A list.\n */\n%%\nlist\n : 'x' more\n ;\nmore : | ',' list ;", 4, other("yacc", "%%")),
        ("list : 'x' more ;\nmore : | ',' list ;", 1, other("yacc", ":")),
        ("// Lists.\ngrammar L;\nlist : X+ ;\nWS : ' ' -> skip ;", 2, other("ANTLR", "grammar")),
        ("(* Lists. *)\na list = 'x', {more};\nmore = ',', 'x';", 2, other("EBNF", "=")),
        ("[1] list ::= 'x' more*\n[2] more ::= ',x'", 1, other("EBNF", "[1]")),
    ] {
        let found: Vec<_> = mistakes(text).into_iter().map(|(line, _, kind)| (line, kind)).collect();
        assert_eq!(found, [(line, kind)], "{text}");
    }
}

/// The text at each doubt, with a `!` if it is a likely one.
fn doubts(text: &str) -> String {
    let doubts = read_textbook(text).expect(text).doubts(text);
    let shown =
        doubts.iter().map(|it| format!("{}{}", &text[it.span.range()], if it.is_likely { "!" } else { "" }));
    shown.collect::<Vec<_>>().join(" ")
}

#[test]
fn what_may_have_been_misread_is_named() {
    for mark in ["#", "@", "e", "^", "NULL", "eps"] {
        assert_eq!(doubts(&format!("L->PL'\nL'->,PL'|{mark}\nP->(L)|x")), format!("{mark}!"));
    }
    for (text, expected) in [
        ("S -> i S T | a\nT -> e S | e", "e"),
        ("L->PL'\nL'->,PL'/@\nP->(L)/x", "/@!"),
        ("sum ::= atom {(\"+\" | \"-\") atom}\natom ::= [\"-\"] num", "{!"),
        ("E -> T { + T }\nT -> id", "{!"),
        ("atom ::= [\"-\"] num", "["),
        ("list -> item item*\nitem -> x", "*"),
        ("P -> S P | ε\nS -> id = id ;\nS -> read id ;", "; ;"),
    ] {
        assert_eq!(doubts(text), expected, "{text}");
    }
}

#[test]
fn an_ordinary_grammar_raises_no_doubt() {
    for text in [
        "E → TE'\nE' → +TE' | ε\nT → FT'\nT' → *FT' | /FT' | ε\nF → (E) | id",
        "S -> a S | #\nT -> ε",
        "L -> a | b | c | d | e",
        "L -> x L | '#'",
        "V -> { M } | [ V ] | true | false | null\nM -> id : V",
        "B -> { S ';' } | ( B ) | x\nS -> id",
        "R -> R* | RR | (R) | a",
    ] {
        assert_eq!(doubts(text), "", "{text}");
    }
}

#[test]
fn a_named_mark_is_empty_only_as_a_whole_alternative() {
    let replace = ll1_core::textbook::replace_empty_mark;
    assert_eq!(replace("T -> e S | e | 'e'\n  | e", "e").unwrap(), "T -> e S | ε | 'e'\n  | ε");
    assert_eq!(replace("T -> e S |", "e"), None);
}
