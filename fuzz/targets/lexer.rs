//! The lexer against naive longest match on the `regex` crate.
//!
//! The first character of each line says what the rest is: `l` a literal, `t` a token's pattern, `c` a
//! contextual one, `p` a preferred one, `s` a skip. Any other line is an input, with `~` for a line break.
#![no_main]

#[path = "../../tests/lexer/lexicon.rs"]
pub mod lexicon;
#[path = "../../tests/lexer/naive.rs"]
pub mod naive;

/// The naive lexer takes cubic time or worse.
const MAX_INPUT_LENGTH: usize = 16;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (mut lexicon, mut inputs) = (lexicon::Lexicon::new(), Vec::new());
    for line in text.lines().take(10) {
        let Some((role @ ("l" | "t" | "c" | "p" | "s"), rest)) = line.split_at_checked(1) else {
            inputs.push(line.replace('~', "\n").chars().take(MAX_INPUT_LENGTH).collect());
            continue;
        };
        lexicon = match (role, ll1_codegen::pattern::regex(rest)) {
            ("l", _) => lexicon.literals(&[rest]),
            (_, Err(error)) => return assert!(rest.get(error.place).is_some()),
            // The naive lexer sees no text before a token, so it cannot tell where a line starts.
            (_, Ok(pattern)) if pattern.is_anchored() != Some(false) => lexicon,
            ("c", _) => lexicon.token(rest).contextual(),
            ("p", _) => lexicon.token(rest).preferred(),
            ("s", _) => lexicon.skip(rest),
            _ => lexicon.token(rest),
        };
    }
    naive::compare(&lexicon, &inputs);
});
