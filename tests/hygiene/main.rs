//! Generated code beside the user's names and under the user's lints.
//!
//! `.ci/consumers` builds the same grammars with `no_std`, another edition and a renamed dependency.
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, clippy::pedantic)]

pub mod hostile;

mod strict {
    #![forbid(dead_code, non_camel_case_types, non_snake_case, non_upper_case_globals)]
    #![forbid(unused_variables, unused_mut, unused_assignments, unused_imports, unreachable_code)]
    #![deny(unused_qualifications, unused_results, trivial_casts, unused_lifetimes)]

    use ll1::grammar;

    include!("grammars.rs");
}

#[test]
fn beside_any_names() {
    hostile::check();
}

#[test]
fn under_strict_lints() {
    strict::check();
}

#[test]
fn with_no_prelude() {
    #[no_implicit_prelude]
    mod bare {
        ::ll1::grammar! {
            token WORD = r"[a-z]+";
            Count: usize -> "(" inner:Count ")" => { inner + 1 } | all:WORD* => { all.len() } | error => { 0 };
        }
    }
    assert_eq!(bare::parse("((a b c))").unwrap(), 5);
}

#[test]
fn inside_a_function_it_sees_the_items_there() {
    #[derive(Debug, PartialEq)]
    struct Depth(u8);
    ll1::grammar! {
        Nest: Depth -> "(" inner:Nest ")" => { Depth(inner.0 + 1) } | => { Depth(0) };
    }
    let input = "(())";
    assert_eq!(parse(input).unwrap(), Depth(2));
}

#[test]
fn inside_a_macro_actions_see_text_and_span() {
    macro_rules! words {
        ($($more:tt)*) => {
            ll1::grammar! {
                token WORD = r"[a-z]+";
                Start: (&'input str, usize) -> WORD => { (text, span.end) } | $($more)*;
            }
        };
    }
    words!("-" word:WORD => { (word, text.len() + span.start) });
    assert_eq!([parse(" ab").unwrap(), parse(" - ab").unwrap()], [("ab", 3), ("ab", 5)]);
}
