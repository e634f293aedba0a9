//! Under the attributes of commit 9bec034, trees and errors stay those of that commit.
//!
//! `released.txt` has a digest for each seed, or `-` where that commit refuses the grammar. To write it, put this
//! module, `ebnf`, `reference`, `seeded` and `support` (less `#![general]`) into a checkout of that commit, and run
//! `digests_are_those_of_the_release` there with `LL1_WRITE_DIGESTS` set to the path. `LL1_SEEDS` asks for more
//! seeds, and `--nocapture` shows what is digested.

use crate::reference::Reference;
use crate::seeded::Random;
use crate::{parser, shape, support};
use ll1_core::TableParser;
use std::fmt::Write;

const SEEDS: u64 = 1500;

/// Here that commit's `parse` kept a contextual token from competing, against its manual: in `c+? c a`, and where a
/// peek had dropped the reading that could take the token. In the second case its own `trace` refused the input.
const MENDED: [usize; 2] = [86, 156];

/// The grammar of a seed, and the tree or the first error of each of its inputs.
fn transcript(seed: u64) -> Option<String> {
    let mut random = Random(seed);
    let rewrite = random.below(3) > 0;
    let (grammar, reference) = Reference::random(&mut random, rewrite);
    let mut rules = grammar.rule_texts(random.pick(&["", "=> {}"]));
    rules[1] += random.pick(&[
        "",
        "",
        " | #[left(1)] A c A | #[right(2)] A d A",
        " | #[nonassoc(1)] A c A | #[prefix(2)] d A",
        " | #[left(2)] A b A | #[postfix(1)] A d | #[prefix(3)] b A",
    ]);
    let mut text = String::from(if rewrite { "#![rewrite] " } else { "" });
    text += random.pick(&[
        "",
        "",
        r#"#[soft("b")] token a; "#,
        r#"#[soft("a c")] token b; "#,
        r#"#[contextual] token a = "ab"; #[contextual] token b = "b"; "#,
        r#"#[contextual] #[prefer] token c = "ac"; "#,
    ]);
    for rule in rules {
        write!(text, "#[lookahead({})] {rule}; ", random.pick(&["any", "any", "any", "any", "any", "2"]))
            .unwrap();
    }
    let parser = TableParser::from_spec(&support::spec(&text)).ok()?;
    for length in [2, 3, 4, 5, 6, 8, 12, 16] {
        let sentence = reference.sentence(&mut random, length);
        let operands = [(); 3].map(|()| reference.sentence(&mut random, 1).join(" "));
        let chain = operands.join(random.pick(&[" b ", " c ", " d "]));
        for input in [random.damage(&sentence).join(" "), sentence.join(" "), chain] {
            write!(text, "\n{input}: ").unwrap();
            match parser.table().run(&input).parse() {
                Ok(tree) => tree.preorder().for_each(|node| {
                    write!(
                        text,
                        "{:?}{:?}{:?} ",
                        node.alternative(),
                        node.span().range(),
                        node.children().count()
                    )
                    .unwrap();
                }),
                Err(error) => {
                    write!(text, "{:?} {:?}", error.span().range(), Vec::from_iter(error.expected())).unwrap()
                }
            }
        }
    }
    Some(text)
}

/// FNV-1a.
fn digest(text: &str) -> String {
    let hash =
        text.bytes().fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    format!("{hash:08x}")
}

#[test]
#[ignore = "slow"]
fn digests_are_those_of_the_release() {
    let digest_of = |seed| {
        let transcript = transcript(seed).inspect(|text| println!("seed {seed}: {text}"));
        transcript.map_or("-".into(), |text| digest(&text))
    };
    let seeds = std::env::var("LL1_SEEDS").map_or(SEEDS, |count| count.parse().unwrap());
    let found: Vec<String> = (0..seeds).map(digest_of).collect();
    if let Some(path) = std::env::var_os("LL1_WRITE_DIGESTS") {
        std::fs::write(path, found.chunks(12).map(|line| line.join(" ") + "\n").collect::<String>()).unwrap();
    }
    let pinned: Vec<_> = include_str!("released.txt").split_whitespace().collect();
    assert_eq!(pinned.len(), found.len());
    let compared: Vec<_> = (0..pinned.len()).filter(|&seed| pinned[seed] != "-").collect();
    assert!(compared.len() >= pinned.len() / 3, "only {} grammars compile", compared.len());
    let changed: Vec<_> = compared.into_iter().filter(|&seed| pinned[seed] != found[seed]).collect();
    assert_eq!(changed, MENDED);
}

#[test]
fn the_older_attributes_decide_ties_after_factoring() {
    for (rules, input, factored, as_written) in [
        ("S -> B a | B B; B -> a | a a;", "a a a", "(a (a a))", "((a a) a)"),
        ("S -> i S | i S e S | x;", "i i x e x", "(i (i x) e x)", "(i (i x e x))"),
        ("S -> B c | B C; B -> b | b b; C -> b c;", "b b c", "(b (b c))", "((b b) c)"),
        ("S -> x B c | x B C; B -> b b | b; C -> b c;", "x b b c", "(x (b b) c)", "(x (b b) c)"),
    ] {
        let tree =
            |attributes| shape(parser(&format!("{attributes} {rules}")).table().run(input).tree().root());
        assert_eq!(tree("#![rewrite] #![lookahead(any)]"), factored, "{rules}");
        assert_eq!(tree("#![lookahead(any)]"), as_written, "{rules}");
    }
}
