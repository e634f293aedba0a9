//! `#[lookahead(any)]` in the typed parser.

use ll1::ErrorKind;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

mod lambdas {
    ll1::grammar! {
        context log: &mut Vec<String>;
        token NAME = "[a-z]+";
        token NUM: u8 = "[0-9]+" => { text.parse()? };

        #[lookahead(any)]
        Expr: String -> "(" all:Param ** "," ")" "=>" body:Expr => { format!("fn({}){body}", all.join(",")) }
            | "(" all:Expr ++ "," ")" => { format!("[{}]", all.join(",")) }
            | name:NAME => { log.push(format!("use {name}")); name.into() }
            | value:NUM => { value.to_string() }
            | error => { "?".into() };
        Param: String -> name:NAME => { log.push(format!("bind {name}")); name.into() };
    }
}

#[test]
fn only_the_survivors_actions_run() {
    let mut log = Vec::new();
    assert_eq!(lambdas::parse("((a, b), (c, d) => e)", &mut log).unwrap(), "[[a,b],fn(c,d)e]");
    assert_eq!(log, ["use a", "use b", "bind c", "bind d", "use e"]);

    let mut recovered = Vec::new();
    let (value, errors) = lambdas::parse_recovering("((a, b), (c, d) => e)", &mut recovered);
    assert_eq!((value.as_deref(), &errors[..], recovered), (Some("[[a,b],fn(c,d)e]"), &[][..], log));
}

#[test]
fn an_error_stands_where_the_last_reading_fails() {
    let error = lambdas::parse("(a, b) c", &mut Vec::new()).unwrap_err();
    assert_eq!(error.to_string(), "1:8: expected `=>` or end of input, found `c`");
    let error = lambdas::parse("(a, 1) => c", &mut Vec::new()).unwrap_err();
    assert_eq!(error.to_string(), "1:8: expected end of input, found `=>`");
}

#[test]
fn an_action_that_fails_before_the_error_comes_first() {
    let error = lambdas::parse("(a, 300, b c", &mut Vec::new()).unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Action, 4..7));
}

#[test]
fn lookahead_that_fits_only_another_caller_runs_no_action() {
    ll1::grammar! {
        context log: &mut Vec<&'static str>;
        S: () -> "x" A "a" => {} | "y" A "b" "c" => {};
        #[lookahead(any)]
        A: () -> "b" => { log.push("b") } | epsilon => { log.push("nothing") };
    }
    let run = |input| {
        let mut log = Vec::new();
        (parse(input, &mut log).map_err(|error| error.span().start), log)
    };
    assert_eq!(run("ybc"), (Ok(()), vec!["nothing"]));
    // `b c` can only follow an empty `A`, but not after `x`.
    assert_eq!(run("xbc"), (Err(2), vec!["b"]));
}

#[test]
fn the_callers_operator_level_decides() {
    ll1::grammar! {
        #![lookahead(any)]
        token NAME = "[a-z]";
        S: String -> all:E => { all } | all:E "*" "("* "!" => { format!("{all}!") };
        E: String -> name:NAME => { name.into() }
            | "(" inner:E ")" => { inner }
            | #[nonassoc(1)] a:E "<" b:E => { format!("({a}<{b})") }
            | #[left(2)] a:E "*" b:E => { format!("({a}*{b})") }
            | #[right(3)] a:E "^" b:E => { format!("({a}^{b})") };
    }
    let (open, close) = ("(".repeat(50), ")".repeat(50));
    assert_eq!(parse(&format!("a < b ^ c * {open} d {close}")).unwrap(), "(a<((b^c)*d))");
    assert_eq!(parse(&format!("a < b ^ c * {open} !")).unwrap(), "(a<(b^c))!");
    assert_eq!(
        parse(&format!("a < b * {open} c {close} < d")).unwrap_err().kind(),
        ErrorKind::ChainedOperator
    );
}

#[test]
fn a_long_token_is_not_scanned_for_each_rule_that_peeks_at_it() {
    static SCANS: AtomicUsize = AtomicUsize::new(0);
    fn count(rest: &str) -> Option<usize> {
        SCANS.fetch_add(1, Relaxed);
        rest.find('>').map(|index| index + 1)
    }
    ll1::grammar! {
        #![max_depth(2_000)]
        token TEXT = "<" until count;
        S: () -> Nested "," TEXT => {};
        #[lookahead(any)]
        #[allow(ambiguous)]
        Nested -> "(" Nested ("," "x")? | "x";
    }
    let input = format!("{}x, <{}>", "(".repeat(1_000), " ".repeat(1_000));
    assert_eq!(parse(&input), Ok(()));
    assert!(SCANS.swap(0, Relaxed) < 10);
    assert!(parse_tree(&input).errors().is_empty());
    assert!(SCANS.swap(0, Relaxed) < 10);
}

#[test]
fn only_the_survivor_counts_for_the_depth() {
    ll1::grammar! {
        #![max_depth(3)]
        #[lookahead(any)]
        S: bool -> Nested "a" => { true } | "("* ")"* "b" => { false };
        #[lookahead(any)]
        Nested -> "(" Nested? ")";
    }
    assert_eq!(parse("(((((()))))) b"), Ok(false));
    assert_eq!(parse("(((((()))))) a").unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn it_works_with_the_users_lexer() {
    pub enum Token {
        Digit(u32),
        Sign(char),
    }
    ll1::grammar! {
        lexer Token;
        token DIGIT: u32 = Token::Digit(digit);
        token "+" = Token::Sign('+');
        token "*" = Token::Sign('*');
        S: Vec<u32> -> Fold*;
        #[lookahead(any)]
        Fold: u32 -> all:DIGIT+ "+" => { all.iter().sum() } | all:DIGIT+ "*" => { all.iter().product() };
    }
    let run = |input: &str| {
        let token = |letter: char| letter.to_digit(10).map_or(Token::Sign(letter), Token::Digit);
        parse(input, input.char_indices().map(|(at, letter)| (Ok::<_, ()>(token(letter)), at..at + 1)))
    };
    assert_eq!(run("2345*2345+"), Ok(vec![120, 14]));
    assert_eq!(
        run("23*2345").unwrap_err().to_string(),
        "1:8: expected `*`, `+` or DIGIT, found end of input"
    );
    // The lexer runs only as far as the decisions need, so one that never ends does no harm.
    let tokens =
        "12+*".chars().cycle().map(|letter| letter.to_digit(10).map_or(Token::Sign(letter), Token::Digit));
    let error =
        parse("12+*", tokens.zip(0..).map(|(token, at)| (Ok::<_, ()>(token), at..at + 1))).unwrap_err();
    assert_eq!(error.span().start, 3);
}

#[test]
fn a_tie_that_going_on_always_wins_costs_nothing() {
    ll1::grammar! {
        #![lookahead(any)]
        #![allow(ambiguous)]
        #![max_depth(100_000)]
        S: () -> "a" S S | epsilon;
    }
    assert_eq!(parse(&"a".repeat(100_000)), Ok(()));
}

#[test]
#[ignore = "slow"]
fn a_highly_ambiguous_input_meets_the_limit() {
    ll1::grammar! {
        #![lookahead(any)]
        #![allow(ambiguous)]
        S: () -> "a" S S | "a";
    }
    assert_eq!(parse(&"a".repeat(41)), Ok(()));
    assert_eq!(parse(&"a".repeat(100_001)).unwrap_err().kind(), ErrorKind::TooAmbiguous);
}
