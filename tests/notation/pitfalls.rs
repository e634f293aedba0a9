//! Small cases that parser tools get wrong. Those that must not compile are in `ui-tests/`.

use crate::tokens;

#[test]
fn the_lexer_falls_back_to_the_longest_token_that_matched() {
    ll1::grammar! {
        token WORD = r"[a-z]+";
        List -> ("@" | "@@" | "@@def" | "@@!" | WORD)*;
    }
    assert_eq!(tokens(&parse("@@de").unwrap()), [(Terminal::AtAt, 0..2), (Terminal::Word, 2..4)]);
}

#[test]
fn a_contextual_token_is_not_hidden_by_literals() {
    ll1::grammar! {
        #[contextual]
        token LOW = r"[pq]";
        Pair -> "p" "q" | "q" LOW;
    }
    assert_eq!(tokens(&parse("qq").unwrap()), [(Terminal::Q, 0..1), (Terminal::Low, 1..2)]);
    assert_eq!(tokens(&parse("pq").unwrap()), [(Terminal::P, 0..1), (Terminal::Q, 1..2)]);
}

#[test]
fn positions_are_true_after_crlf_and_a_byte_order_mark() {
    ll1::grammar! {
        token WORD = r"[a-z]+";
        List -> WORD*;
    }
    let error = parse("ab\r\ncd\r\nef ?").unwrap_err();
    assert_eq!((error.span().start, error.line(), error.column()), (11, 3, 4));
    assert_eq!(tokens(&parse("\u{FEFF}hi").unwrap()), [(Terminal::Word, 3..5)]);
}

#[test]
fn follow_sets_do_not_depend_on_the_order_of_rules() {
    macro_rules! check {
        ($($rules:tt)*) => {{
            ll1::grammar! { Top -> Seq "!"; $($rules)* }
            for input in ["!", "n!", "n&!", "n&n!"] {
                assert!(parse(input).is_ok(), "{input}");
            }
            for rule in [Nonterminal::Seq, Nonterminal::More] {
                assert_eq!(TABLE.follow(rule).collect::<Vec<_>>(), [Terminal::Bang]);
            }
        }};
    }
    check!(Seq -> "n" More | epsilon; More -> "&" Seq | epsilon;);
    check!(More -> "&" Seq | epsilon; Seq -> "n" More | epsilon;);
}

#[test]
fn a_nullable_body_is_also_predicted_by_what_it_starts_with() {
    ll1::grammar! { Outer -> Inner; Inner -> "k" | ; }
    assert!(parse("").is_ok() && parse("k").is_ok());
    assert_eq!(parse("kk").unwrap_err().span().start, 1);
}

#[test]
fn left_recursion_with_an_empty_base_can_be_rewritten() {
    ll1::grammar! {
        Doc -> "h" Rows "t";
        #[rewrite]
        Rows -> Rows "r" | epsilon;
    }
    assert!(parse("ht").is_ok() && parse("hrrt").is_ok() && parse("hr").is_err());
}

#[test]
fn a_generic_context_serves_two_makers() {
    trait Maker {
        type Node;
        fn leaf(&mut self, word: &str) -> Self::Node;
    }
    impl Maker for usize {
        type Node = usize;
        fn leaf(&mut self, word: &str) -> usize {
            *self += 1;
            word.len()
        }
    }
    impl Maker for Vec<String> {
        type Node = String;
        fn leaf(&mut self, word: &str) -> String {
            self.push(word.to_owned());
            word.to_uppercase()
        }
    }
    ll1::grammar! {
        context<'a, B: Maker> maker: &'a mut B;
        token WORD = r"[a-z]+";
        Tree: B::Node -> word:WORD => { maker.leaf(word) } | "{" Tree "}";
    }
    let (mut count, mut words) = (0_usize, Vec::new());
    assert_eq!((parse("{{oak}}", &mut count).unwrap(), count), (3, 1));
    assert_eq!(parse("{{oak}}", &mut words).unwrap(), "OAK");
    assert_eq!(words, ["oak"]);
}

#[test]
fn only_what_can_continue_the_input_is_expected() {
    ll1::grammar! {
        token ID = r"[a-z]+";
        Top -> Item ";";
        Item -> "[" Path "]" | "use" Path "as" ID | Path;
        Path -> ID ("." ID)*;
    }
    assert_eq!(parse("k").unwrap_err().expected().collect::<Vec<_>>(), ["`.`", "`;`"]);
}

#[test]
fn a_grammar_may_be_empty_or_have_no_choice() {
    mod empty {
        ll1::grammar! { Top -> epsilon; }
    }
    mod straight {
        ll1::grammar! { Top -> "a" "b"; }
    }
    assert!(empty::parse(" ").is_ok() && empty::parse("a").is_err());
    assert!(straight::parse("a b").is_ok() && straight::parse("a").is_err());
}
