//! The Rust inside a grammar means what it would outside.

#[derive(Clone, Copy)]
enum Token {
    Number(i32),
    Pair(i32, i32),
}

fn lexed(token: Token) -> [(Result<Token, ()>, std::ops::Range<usize>); 1] {
    [(Ok(token), 0..1)]
}

#[test]
fn a_fragment_keeps_its_grouping_in_patterns_and_guards() {
    macro_rules! make {
        ($limit:expr, $values:pat, $variant:path) => {
            ll1::grammar! {
                lexer Token;
                token CHOSEN: i32 = $variant(n @ $values);
                token SMALL = Token::Number(n) if *n < $limit * 2 && [$limit * 2][0] == 6;
                token LARGE = Token::Number(_);
                Start: i32 -> CHOSEN | SMALL => { -1 } | LARGE => { -2 };
            }
        };
    }
    make!(1 + 2, 10 | 20, Token::Number);
    assert_eq!([5, 6, 20].map(|n| parse("n", lexed(Token::Number(n))).unwrap()), [-1, -2, 20]);
}

#[test]
fn a_fragment_keeps_its_grouping_in_types() {
    struct Count<const N: usize>;
    macro_rules! make {
        ($length:expr, $shown:ty) => {
            ll1::grammar! {
                context shown: &(&'static $shown, [u8; $length * 2]);
                token BYTES: (&str, [u8; $length * 2]) = "x" => { (text, shown.1) };
                Start: (Count<$length>, &'static $shown, usize) -> b:BYTES => { (Count, shown.0, b.1.len()) };
            }
        };
    }
    make!(1 + 2, dyn std::fmt::Display + Sync);
    let (Count::<3>, shown, length) = parse("x", &(&7, [0; 6])).unwrap();
    assert_eq!((shown.to_string().as_str(), length), ("7", 6));
}

#[test]
fn a_macro_and_its_caller_each_see_text_and_span() {
    struct Label {
        text: usize,
    }
    macro_rules! make {
        ($first:expr, $second:expr) => {
            ll1::grammar! {
                Start: usize -> "x" => { $first + text.len() + span.end } | text:"yy" "z" => { $second * 10 + text.len() };
            }
        };
    }
    make!(Label { text: 1 }.text + span.start, text.len());
    assert_eq!([parse(" x").unwrap(), parse("yyz").unwrap()], [5, 32]);
}

#[test]
fn a_macros_bindings_hide_nothing_of_its_caller() {
    macro_rules! make {
        ($module:ident, $context:ident: $type:ty, $binding:ident, $value:expr) => {
            mod $module {
                ll1::grammar! {
                    context $context: $type;
                    token WORD = "[a-z]+";
                    Start: usize -> w:WORD x:WORD $binding:WORD => { $value + w.len() + x.len() };
                }
            }
        };
    }
    make!(owned, w: usize, x, w * 100 + x.len() * 10);
    make!(shared, w: &usize, x, w * 100 + x.len() * 10);
    make!(unique, w: &mut usize, x, std::mem::take(w) * 100 + x.len() * 10);
    let input = "a bb cccc";
    assert_eq!(
        [owned::parse(input, 5), shared::parse(input, &5), unique::parse(input, &mut 5)],
        [const { Ok(543) }; 3]
    );
}

#[test]
fn a_callers_variable_does_not_take_the_macros_context() {
    macro_rules! make {
        ($module:ident, $type:ty, $value:expr) => {
            mod $module {
                ll1::grammar! {
                    context all: $type;
                    Start: usize -> "x" => { all.push($value); all.len() } | "y" => { $value + all.len() };
                }
            }
        };
    }
    make!(owned, Vec<usize>, [1, 2].map(|all| all * 2)[1]);
    make!(unique, &mut Vec<usize>, [1, 2].map(|all| all * 2)[1]);
    assert_eq!([owned::parse("x", vec![0]).unwrap(), unique::parse("y", &mut vec![0]).unwrap()], [2, 5]);
}

#[test]
fn a_pattern_keeps_its_hygiene() {
    macro_rules! make {
        ($first:ident, $guard:expr) => {
            ll1::grammar! {
                lexer Token;
                token RISING: i32 = Token::Pair($first, n) if $guard < *n => { n - $first };
                Start: i32 -> RISING;
            }
        };
    }
    make!(n, *n);
    assert_eq!(parse("p", lexed(Token::Pair(2, 7))).unwrap(), 5);
    assert!(parse("p", lexed(Token::Pair(7, 2))).is_err());
}

#[test]
fn a_macro_and_its_caller_may_both_name_a_variable_in_a_guard() {
    macro_rules! make {
        ($guard:expr) => {
            ll1::grammar! {
                lexer Token;
                token SMALL: i32 = Token::Pair(n, _) if *n > 0 && $guard;
                Start: i32 -> SMALL;
            }
        };
    }
    make!(*n < 5);
    let parsed = [0, 2, 7].map(|first| parse("p", lexed(Token::Pair(first, 0))).ok());
    assert_eq!(parsed, [None, Some(2), None]);
}

#[test]
#[expect(clippy::type_complexity, reason = "the macro must read this type as it is written")]
fn a_reference_after_a_function_type_borrows_the_input() {
    ll1::grammar! {
        token WORD = "[a-z]+";
        Start: (fn(&str) -> &str, &str, Box<dyn Fn() -> usize + '_>)
            -> word:WORD => { (str::trim, word, Box::new(move || word.len())) };
    }
    let input = String::from("abc");
    let (trim, word, length) = parse(&input).unwrap();
    assert_eq!((trim(" x"), word, length()), ("x", "abc", 3));
}

#[test]
fn a_literal_beside_a_token_in_a_group_gives_its_text() {
    ll1::grammar! {
        token NAME = "[a-z]+";
        Path: (Vec<&str>, Option<&str>) -> (NAME | "." | ("~" | "..")) ++ "/" (Query | "!")?;
        Query: &str -> "?" NAME;
    }
    assert_eq!(parse("../a/.!").unwrap(), (vec!["..", "a", "."], Some("!")));
    assert_eq!(parse("~?b").unwrap(), (vec!["~"], Some("b")));
}

#[test]
fn an_action_returns_early_with_a_result() {
    ll1::grammar! {
        token NUM = "[0-9]+";
        Start: u32 -> n:NUM => {
            match n {
                "0" => return Ok(99),
                "1" => return Err("one".into()),
                _ => n.parse()?,
            }
        };
    }
    assert_eq!([parse("0"), parse("2")], [Ok(99), Ok(2)]);
    assert_eq!(parse("1").unwrap_err().message(), "one");
}
