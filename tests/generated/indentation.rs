//! `#![indentation]` under each mix of the features that touch it: both parsers must see the same tokens.

use crate::random::Random;
use crate::{run, seeded};

const BRACKETS: [&str; 2] = ["", r#"("(" ")")"#];
const SKIPS: [&str; 3] =
    ["", r##"skip " "; skip "#.*"; skip r"\\\n";"##, r#"skip r"[ \t\r]+"; skip "(?s)#.*?#";"#];

/// Each is the grammar's attributes, the declaration of `WORD`, and one more alternative for `Line`.
const VARIANTS: [(&str, &str, &str); 5] = [
    ("", r#"token WORD = "[a-zé]+";"#, r#""if" Newline"#),
    ("#![contextual]", r#"token WORD = "[a-zé]+";"#, r#""if" Word Newline"#),
    ("", r#"#[contextual] token WORD = r"[a-zé][^\n():]*";"#, r#"":" Newline"#),
    (
        "#![lookahead(4)]",
        r#"token WORD = "[a-zé]+";"#,
        r#""if" Newline | "if" Newline Indent Word Newline Dedent"#,
    ),
    ("#![lookahead(any)]", r#"token WORD = "[a-zé]+";"#, r#""if" Block | "if" Block ":" ":" Newline"#),
];

const LINES: [&str; 12] = ["a", "é b", "a:", "a:", "if", "if", "if a", "(a", "b)", "(a\nb)", "::", ""];
const ENDS: [&str; 10] = ["\n", "\n", "\n", "\n", "\r\n", " \n\n", " #\n", "#\n#\n", "\\\n", "\n\x0C"];

/// Lines that are indented by what the line before them calls for, more often than not.
fn text(random: &mut Random) -> String {
    let (mut text, mut depth) = (String::new(), 0);
    for _ in 0..random.below(7) {
        let line = random.pick(&LINES);
        let unit = if random.below(20) == 0 { random.pick(&["\t", " "]) } else { "  " };
        text += &[unit.repeat(depth).as_str(), line, random.pick(&ENDS)].concat();
        depth = if ["a:", "if"].contains(&line) { depth + 1 } else { depth.min(random.below(4)) };
    }
    text + &"  ".repeat(depth) + random.pick(&["a", "a\n", ""])
}

fn case(random: &mut Random, skips: &str, (attributes, word, alternative): (&str, &str, &str)) -> String {
    let (brackets, inputs) = (random.pick(&BRACKETS), (0..400).map(|_| text(random)).collect::<Vec<_>>());
    format!(
        r#"ll1::grammar! {{
            #![indentation{brackets}]
            {attributes}
            context seen: &mut Vec<(Nonterminal, ll1::Span)>;
            {skips} {word}
            Top -> Line*;
            Line -> Item+ (Newline | ":" Block) | {alternative} | error;
            Item -> Word | "(" Item* ")";
            Block -> Newline Indent Line+ Dedent => {{ seen.push((Nonterminal::Block, span)) }};
            Word -> WORD => {{ seen.push((Nonterminal::Word, span)) }};
            Newline -> NEWLINE => {{ seen.push((Nonterminal::Newline, span)) }};
            Indent -> INDENT => {{ seen.push((Nonterminal::Indent, span)) }};
            Dedent -> DEDENT => {{ seen.push((Nonterminal::Dedent, span)) }};
        }}
        pub fn check() {{
            let mut with_blocks = 0;
            for input in {inputs:?} {{
                let (tree, mut seen, mut recovered) = (checked_tree!(input), Vec::new(), Vec::new());
                assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), input);
                assert_eq!(parse_recovering(input, &mut recovered).1.len(), tree.errors().len(), "on {{input:?}}");
                if crate::same_verdict(parse(input, &mut seen), tree.errors(), input).is_some() {{
                    assert_eq!(seen, recovered, "on {{input:?}}");
                    let nodes = tree.preorder().filter_map(|node| match node.kind() {{
                        ll1::NodeKind::Rule(rule) if rule >= Nonterminal::Block => Some((rule, node.span())),
                        _ => None,
                    }});
                    let mut nodes: Vec<_> = nodes.collect();
                    nodes.sort();
                    seen.sort();
                    assert_eq!(seen, nodes, "on {{input:?}}");
                    with_blocks += usize::from(seen.iter().any(|&(rule, _)| rule == Nonterminal::Indent));
                }}
            }}
            assert!(with_blocks > 3, "only {{with_blocks}} valid inputs have a block");
        }}"#
    )
}

#[test]
#[ignore = "builds a crate"]
fn both_parsers_see_the_same_layout() {
    let mut random = seeded();
    let mixes = SKIPS.iter().flat_map(|skips| VARIANTS.map(|variant| (skips, variant)));
    run("indentation", &mixes.map(|(skips, variant)| case(&mut random, skips, variant)).collect::<Vec<_>>());
}
