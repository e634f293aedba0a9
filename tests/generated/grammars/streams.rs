//! `#![partial]` on random grammars, and `#![bytes]` on random classes of bytes.

use crate::random::Random;
use crate::{run, seeded};

/// A value must be that of the tree of the text that it took, however that text arrives.
const PARTIAL_CHECK: &str = r#"
    let closed = format!("{} §", input.trim());
    let mut partial_log = Vec::new();
    let partial = parse_partial(&closed, &mut partial_log);
    if tree.errors().is_empty() && !input.trim().is_empty() {
        assert_eq!(partial.as_ref().map(|found| found.1), Ok(input.trim().len()), "on {input:?}");
    }
    let (mut reader, mut reader_log) = (ll1::ChunkReader::new(), Vec::new());
    let first = closed.bytes().find_map(|byte| {
        reader.push([byte]);
        parse_next(&mut reader, &mut reader_log).transpose()
    });
    assert_eq!(first.unwrap().as_ref(), partial.as_ref().map(|found| &found.0), "on {input:?}");
    if let Ok((value, length)) = partial {
        assert!(parse_tree(&closed[..length]).errors().is_empty(), "on {input:?}");
        let mut whole_log = Vec::new();
        assert_eq!(parse(&closed[..length], &mut whole_log), Ok(value), "on {input:?}");
        assert_eq!((&partial_log, &reader_log), (&whole_log, &whole_log), "on {input:?}");
    }
"#;

#[test]
#[ignore = "builds a crate"]
fn partial_input_agrees_with_the_whole() {
    let (mut random, mut cases) = (seeded(), Vec::new());
    while cases.len() < 24 {
        let case = super::case(&mut random, 2 * usize::from(cases.len() % 3 == 0));
        cases.extend(case.filter(|case| !case.contains("EOF")).map(|case| {
            let (before, after) = case.split_once("let typed =").unwrap();
            format!(
                "{}{PARTIAL_CHECK} let typed ={after}",
                before.replace("#![rewrite]", "#![rewrite] #![partial]")
            )
        }));
    }
    run("partial", &cases);
}

const BYTES: [u8; 8] = [0, b'a', 0x7F, 0x80, 0xBF, 0xC3, 0xFE, 0xFF];

fn byte_class(random: &mut Random) -> String {
    let [first, second] = [(); 2].map(|()| random.pick(&BYTES));
    let negation = if first != second || random.below(2) == 0 { "" } else { "^" };
    format!(r"[{negation}\x{:02X}-\x{:02X}]", first.min(second), first.max(second))
}

/// Each token starts with a byte of its own, so none is hidden.
fn bytes_case(random: &mut Random) -> String {
    let offset = random.below(BYTES.len());
    let [a, b, c] = [0, 3, 5].map(|index| {
        let (first, repetition) =
            (BYTES[(offset + index) % BYTES.len()], random.pick(&["*", "+", "?", "{2}"]));
        let tail = format!("({}{})?", byte_class(random), byte_class(random));
        format!(r"\x{first:02X}{}{repetition}{tail}", byte_class(random))
    });
    let inputs: Vec<Vec<u8>> =
        (0..300).map(|length| (0..length % 9).map(|_| random.pick(&BYTES)).collect()).collect();
    format!(
        r#"ll1::grammar! {{
            #![bytes]
            #![allow(lexical)]
            token A = r"{a}"; token B = r"{b}"; token C = r"{c}";
            Tokens: Vec<&[u8]> -> (A | B | C)*;
        }}
        pub fn check() {{
            let inputs: &[&[u8]] = &[{}];
            for input in inputs {{
                let tree = parse_tree(input);
                if let Some(tokens) = crate::same_verdict(parse(input), tree.errors(), &format!("{{input:?}}")) {{
                    assert!(tree.leaves().map(|leaf| leaf.text()).eq(tokens), "on {{input:?}}");
                }}
                let compiled = __LL1_TABLE.lexer;
                let interpreted = ll1::__private::LexerTable {{ scan: ll1::__private::walk_table, ..compiled }};
                let [found, expected] = [compiled, interpreted].map(|table| ll1::__private::Lexer::new(&table, *input).scan(0, 0));
                assert_eq!(found, expected, "on {{input:?}}");
            }}
        }}"#,
        inputs.iter().map(|input| format!("b\"{}\"", input.escape_ascii())).collect::<Vec<_>>().join(", ")
    )
}

#[test]
#[ignore = "builds a crate"]
fn both_parsers_read_bytes_alike() {
    let mut random = seeded();
    run("bytes", &[(); 12].map(|()| bytes_case(&mut random)));
}
