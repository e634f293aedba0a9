//! The layout's tokens, against a plain reading of the rules a line at a time.

use crate::{config, tokens};
use proptest::prelude::*;

ll1::grammar! {
    #![indentation("(" ")")]
    skip r"[ \t\f]";
    skip "#.*";
    Any: Vec<&str> -> ("x" => { "x" } | "(" => { "(" } | ")" => { ")" } | NEWLINE => { ";" } | INDENT => { "{" } | DEDENT => { "}" })*;
}

/// The tokens, or the number of the first line with bad indentation.
fn model(input: &str) -> Result<String, usize> {
    let (mut tokens, mut open, mut brackets) = (Vec::new(), vec![""], 0_usize);
    for (number, line) in (1..).zip(input.split('\n')) {
        let code = line.split('#').next().unwrap();
        let words: Vec<char> = code.chars().filter(|character| !character.is_whitespace()).collect();
        if words.is_empty() {
            continue;
        }
        let indentation = code[..code.len() - code.trim_start().len()].rsplit('\x0C').next().unwrap();
        if brackets == 0 {
            if let Some(level) = open.iter().position(|&level| level == indentation) {
                tokens.extend(open.drain(level + 1..).map(|_| '}'));
            } else if indentation.starts_with(open[open.len() - 1]) {
                open.push(indentation);
                tokens.push('{');
            } else {
                return Err(number);
            }
        }
        for word in words {
            brackets = (brackets + usize::from(word == '(')).saturating_sub(usize::from(word == ')'));
            tokens.push(word);
        }
        tokens.extend((brackets == 0).then_some(';'));
    }
    tokens.extend((brackets > 0).then_some(';'));
    tokens.extend(open[1..].iter().map(|_| '}'));
    Ok(tokens.into_iter().collect())
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn both_parsers_follow_the_model(input in r"(( | | |  |\t|\x0C){0,3}(x|x|x|x ?\(|\) ?|#x||\))\r?\n){0,10} {0,2}x?") {
        let (expected, tree) = (model(&input), parse_tree(&input));
        prop_assert_eq!(&parse(&input).map(|all| all.concat()).map_err(|error| error.line()), &expected);
        let first_error = tree.errors().first().map(ll1::Error::line);
        prop_assert_eq!(first_error.map_or_else(|| Ok(tokens(&tree).replace(' ', "")), Err), expected);
    }
}
