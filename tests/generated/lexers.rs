//! Random sets of tokens: the lexer as code must cut text as the lexer as a table does.

use crate::lexicon::Lexicon;
use crate::random::Random;
use crate::{run, seeded};
use ll1_codegen::pattern::{Fragments, Options};

const LEXERS: usize = 60;

const LITERALS: [&str; 14] =
    ["a", "ab", "abba", "b1", "-", "--", "->", ".", "..", "...", "/", "é", "'", "aaaaaaaab"];
const PATTERNS: [&str; 18] = [
    "[a-b]+",
    "[a-b][a-b0-1]*",
    r"\w+",
    r"\p{L}+",
    r"[0-1]+(\.[0-1]+)?",
    r"-?[0-1]+",
    r"'([^'\\]|\\.)*'",
    "'.'",
    "a+-",
    "(ab|ba)+1",
    r"/[^ ]*",
    r"[^\x00-\x7F]+",
    r"0(1*\.)?",
    "[ a]b",
    "/.*?/",
    "(0|01)+?1?",
    "(?&NEST)",
    r">[^\n]*(\n|\z)",
];
const NEST: &str = "-(>|(?&NEST)+\\.)";
const GUARDS: [&str; 4] = ["a", r"[.\-]", r"\w", "[^ ]"];
const SKIPS: [&str; 6] = [" ", " +", r"\s+", r"--[^\n]*", r"/-([^-]|-+[^-/])*-+/", r" \n?"];
const PIECES: [&str; 20] = [
    "a",
    "b",
    "ab",
    "abba",
    "0",
    "1",
    "-",
    ">",
    ".",
    "/",
    "'",
    "\\",
    "é",
    "日",
    " ",
    " ",
    "\n",
    "\u{A0}",
    "aaaaaaaa",
    "0101010101010101010",
];

fn some<'a>(random: &mut Random, choices: &[&'a str], one_in: usize) -> Vec<&'a str> {
    choices.iter().copied().filter(|_| random.below(one_in) == 0).collect()
}

fn case(random: &mut Random) -> Option<String> {
    let (literals, patterns, skips) =
        (some(random, &LITERALS, 3), some(random, &PATTERNS, 4), some(random, &SKIPS, 4));
    let mut lexicon = Lexicon::new().literals(&literals);
    let mut symbols: Vec<String> = literals.iter().map(|literal| format!("{literal:?}")).collect();
    let mut declarations: String = skips.iter().map(|skip| format!("skip {skip:?};\n")).collect();
    declarations += &format!("#[allow(unused)] fragment NEST = {NEST:?};\n");
    for literal in literals.iter().filter(|_| random.below(8) == 0) {
        declarations += &format!("#[not_before(\"[b1]\")] token {literal:?};\n");
    }
    let attribute = random.pick(&["", "", "", "#![contextual]"]);
    let mut contextual = Vec::new();
    for (index, pattern) in patterns.iter().enumerate() {
        let mut fragments = Fragments::new(Options::default(), [("NEST".to_owned(), Some(NEST))]);
        lexicon = lexicon.token("x");
        let token = lexicon.spec.terminals.last_mut()?;
        token.pattern = fragments.pattern(pattern).ok();
        if random.below(5) == 0 {
            let guard = random.pick(&GUARDS);
            token.not_before = fragments.class(guard).ok();
            declarations += &format!("#[not_before({guard:?})] ");
        }
        if random.below(6) == 0 && !symbols.is_empty() {
            lexicon = lexicon.contextual();
            declarations += "#[contextual] ";
            contextual.push(format!("T{index}"));
        } else {
            symbols.push(format!("T{index}"));
        }
        declarations += &format!("token T{index} = {pattern:?};\n");
    }
    skips
        .iter()
        .fold(lexicon, |lexicon, skip| lexicon.skip(skip))
        .build()
        .ok()
        .filter(|_| patterns.len() > 1)?;

    // Contextual tokens compete only after the first ordinary one.
    let note =
        |symbol: &String| format!("{symbol} => {{ seen.push(({:?}, span)) }}", symbol.trim_matches('"'));
    let ordinary = |symbols: &[String]| symbols.iter().map(note).collect::<Vec<_>>().join(" | ");
    let after = if contextual.is_empty() { String::new() } else { format!("({})?", ordinary(&contextual)) };
    let others: String = symbols[1..].iter().map(|symbol| format!(" | {}", note(symbol))).collect();
    let text = |random: &mut Random| (0..=random.below(6)).map(|_| random.pick(&PIECES)).collect::<String>();
    let inputs: Vec<String> = (0..300).map(|_| text(random)).collect();
    Some(format!(
        r#"ll1::grammar! {{
            {attribute}
            context seen: &mut Vec<(&'static str, ll1::Span)>;
            {declarations}
            Top -> (({}) {after} {others})*;
        }}
        pub fn check() {{
            let inputs = {inputs:?};
            // Texts that lex, joined, make long ones that often do.
            let sound: Vec<&str> = inputs.into_iter().filter(|it| parse_tree(it).errors().is_empty()).collect();
            let long = sound.windows(6).map(|parts| parts.concat());
            for input in inputs.map(String::from).into_iter().chain(long) {{
                crate::lexers_agree(&__LL1_TABLE.lexer, &input);
                let (tree, mut seen) = (checked_tree!(&input), Vec::new());
                if crate::same_verdict(parse(&input, &mut seen), tree.errors(), &input).is_some() {{
                    let tokens = tree.leaves().filter_map(|leaf| match leaf.kind() {{
                        ll1::NodeKind::Token(token) => Some((token.name(), leaf.span())),
                        _ => None,
                    }});
                    assert_eq!(seen, tokens.collect::<Vec<_>>(), "on {{input:?}}");
                }}
            }}
        }}"#,
        note(&symbols[0]),
    ))
}

#[test]
#[ignore = "builds a large crate"]
fn the_fused_lexer_agrees_with_the_table() {
    let mut random = seeded();
    let cases: Vec<String> = std::iter::repeat_with(|| case(&mut random)).flatten().take(LEXERS).collect();
    run("lexers", &cases);
}
