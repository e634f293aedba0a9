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

#[test]
fn a_million_terms_parse_and_drop() {
    on_stack(256, || assert!(parse(&format!("return 1{}", "+1".repeat(999_999))).is_ok()));
}

#[test]
fn chains_of_every_kind_parse_and_drop() {
    on_stack(256, || {
        for chain in [
            ["return ", "a..", "a", ""],
            ["return ", "2^", "2", ""],
            ["return ", "2^-", "2", ""],
            ["return ", "not #~", "a", ""],
            ["return a", ".b", "", ""],
            ["a", ".b[1]", " = 1", ""],
            ["a", "():b''{}", "", ""],
            ["if a then ", "elseif a then ", "end", ""],
        ] {
            assert!(parse(&nested(chain, 20_000)).is_ok(), "{chain:?}");
            assert_eq!(parse(&(nested(chain, 4_000) + " )")).unwrap_err().len(), 1, "{chain:?}");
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
            for levels in [refused, 4096] {
                let errors = parse(&nested(nesting, levels)).map(drop).unwrap_err();
                assert_eq!(
                    Vec::from_iter(errors.iter().map(ll1::Error::kind)),
                    [ErrorKind::TooDeep],
                    "{nesting:?}"
                );
            }
        }
    });
}
