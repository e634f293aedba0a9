//! No input overflows the stack, in parsing or in dropping.

use crate::{grammar, parse};
use ll1::ErrorKind;
use std::thread;

/// Each kind of nesting: what comes first, what opens a level, what is innermost, and what closes a level.
const NESTINGS: [[&str; 4]; 17] = [
    ["a = ", "(", "1", ")"],
    ["a = ", "{", "1", "}"],
    ["a = ", "{ b = ", "1", "}"],
    ["a = ", "{ 1, [", "1", "] = 1 }"],
    ["a = ", "b[", "1", "]"],
    ["a = ", "f(", "1", ")"],
    ["a = ", "1 + -b:c{ 1, ", "1", "} .. 2"],
    ["", "a.b(1, function() ", "", "end) "],
    ["", "local a = function() ", "", "end "],
    ["", "return function() ", "", "end "],
    ["", "function f() ", "", "end "],
    ["", "do ", "", "end "],
    ["", "while a do ", "", "end "],
    ["", "for i = 1, 2 do ", "", "end "],
    ["", "repeat ", "", "until a "],
    ["", "if a then ", "", "end "],
    ["", "if a then elseif b then else ", "", "end "],
];

fn nested([start, open, innermost, close]: [&str; 4], levels: usize) -> String {
    [start, &open.repeat(levels), innermost, &close.repeat(levels)].concat()
}

fn on_stack(kibibytes: usize, test: impl FnOnce() + Send + 'static) {
    thread::Builder::new().stack_size(kibibytes << 10).spawn(test).unwrap().join().unwrap();
}

/// What Rust derives recurses, so these take the most stack.
fn clone_compare_and_print(source: &str) {
    let chunk = parse(source).unwrap();
    assert!(chunk.clone() == chunk && format!("{chunk:?}").len() > source.len());
}

fn kinds_of_errors(source: &str) -> Vec<ErrorKind> {
    parse(source).map(drop).unwrap_err().iter().map(ll1::Error::kind).collect()
}

#[test]
fn a_million_terms_are_refused() {
    let source = format!("return 1{}", "+1".repeat(999_999));
    on_stack(2048, move || assert_eq!(kinds_of_errors(&source), [ErrorKind::TooDeep]));
}

#[test]
fn chains_of_every_kind_count_for_the_depth() {
    on_stack(2048, || {
        for chain in [
            ["return ", "a..", "a", ""],
            ["return ", "2^", "2", ""],
            ["return ", "2^-", "2", ""],
            ["return ", "not #~", "a", ""],
            ["return a", ".b", "", ""],
            ["a", ".b[1]", " = 1", ""],
            ["a", "():b''{}", "", ""],
        ] {
            clone_compare_and_print(&nested(chain, 300));
            assert_eq!(kinds_of_errors(&nested(chain, 20_000)), [ErrorKind::TooDeep], "{chain:?}");
            assert_eq!(kinds_of_errors(&(nested(chain, 300) + " )")).len(), 1, "{chain:?}");
        }
    });
}

#[test]
fn lists_have_no_limit() {
    on_stack(256, || {
        for list in [["if a then ", "elseif a then ", "end", ""], ["return {", "a + 1, ", "}", ""]] {
            assert!(parse(&nested(list, 20_000)).is_ok(), "{list:?}");
            assert_eq!(kinds_of_errors(&(nested(list, 4_000) + " )")).len(), 1, "{list:?}");
        }
    });
}

#[test]
fn all_brackets_and_blocks_nest_256_deep() {
    for nesting in NESTINGS {
        assert!(parse(&nested(nesting, 256)).is_ok(), "{nesting:?}");
    }
}

#[test]
fn the_deepest_tree_drops_and_a_deeper_one_is_refused() {
    on_stack(2048, || {
        for nesting in NESTINGS {
            // The search parses and drops the deepest that is admitted.
            let refused = Vec::from_iter(0..4096).partition_point(|&levels| {
                let source = nested(nesting, levels);
                grammar::parse(&source, &source).is_ok()
            });
            clone_compare_and_print(&nested(nesting, refused - 1));
            for levels in [refused, 4096] {
                assert_eq!(kinds_of_errors(&nested(nesting, levels)), [ErrorKind::TooDeep], "{nesting:?}");
            }
        }
    });
}
