//! `#![indentation]`, in every function.

mod combined;
mod layout;
mod model;
mod recovery;

use ll1::{Kind, NodeKind, Tree};
use proptest::test_runner::{Config, RngSeed};

/// A small language with blocks and brackets. Its value shows the blocks as braces.
mod blocks {
    ll1::grammar! {
        #![indentation("(" ")", "[" "]")]
        skip r"[ \t\f]+";
        skip r"#[^\n]*";
        skip r"\\\n";
        skip r"(?s)/\*.*?\*/";
        token NAME = r"[a-z]+";
        token STRING = r#""[^"]*""#;

        File: String -> all:Statement* => { all.join(" ") };
        Statement: String
            -> "if" test:Value ":" body:Block other:("else" ":" Block)?
                => { format!("if {test} {body}{}", other.unwrap_or_default()) }
             | value:Value more:("=" Value)? NEWLINE => { format!("{};", more.map_or(value.clone(), |more| value + "=" + &more)) }
             | error => { "?".into() };
        Block: String -> NEWLINE INDENT all:Statement+ DEDENT => { format!("{{{}}}", all.join(" ")) };
        Value: String
            -> name:NAME => { name.into() }
             | STRING => { "s".into() }
             | "(" all:Value ** "," ")" => { format!("({})", all.join(",")) }
             | "[" all:Value ** "," "]" => { format!("[{}]", all.join(",")) };
    }
}

/// The text of each token, with `;`, `{` and `}` for those of the layout. It checks that the tree is lossless.
fn tokens<T: Kind + std::fmt::Debug, N: Kind>(tree: &Tree<'_, T, N>) -> String {
    assert_eq!(tree.leaves().map(ll1::Node::text).collect::<String>(), tree.input());
    let shown = tree.leaves().filter_map(|leaf| {
        let NodeKind::Token(terminal) = leaf.kind() else { return None };
        Some(match format!("{terminal:?}").as_str() {
            "Newline" => ";",
            "Indent" => "{",
            "Dedent" => "}",
            _ => leaf.text(),
        })
    });
    shown.collect::<Vec<_>>().join(" ")
}

fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
