//! Parses ECMAScript 2022. For one file it counts what the file declares. For a broken file it reports every syntax
//! error.
//!
//! ```sh
//! cargo run --example javascript -- [--brief] FILE...
//! ```
//!
//! A file that ends in `.mjs` or `.module.js` is a module, and one in `.cjs` a script. Any other may be either.
//!
//! The grammar leaves these unchecked, most of which the specification calls early errors:
//!
//! - the rules of strict mode, such as those on octal numbers and escapes, and on more reserved words;
//! - names that are declared twice or not at all, `let` as a declared name, and `const` with no value;
//! - where `break`, `continue`, `super`, `new.target` and `import.meta` may stand;
//! - what is inside a regular expression, and escapes in templates;
//! - whether an escape in a name stands for a letter, if that is beyond ASCII or in braces;
//! - what is in the parentheses of `(a)++`;
//! - `let [` at the start of an expression statement that is no declaration, `for (async of`, and `a + #b in c`;
//! - HTML comments in modules.

mod grammar;
#[cfg(test)]
mod tests;

use grammar::{Nonterminal, TABLE, Terminal, parse_module, parse_script};
use ll1::{Error, NodeKind};
use std::path::Path;
use std::process::ExitCode;

type Tree<'input> = ll1::Tree<'input, Terminal, Nonterminal>;

fn main() -> ExitCode {
    support::run(|file| {
        let tree = parse(&file.text, goals(&file.path))?;
        Ok(if file.is_alone { summary(&tree) } else { String::new() })
    })
}

/// What a file of this name may be.
fn goals(path: &Path) -> &'static [Nonterminal] {
    match path.to_string_lossy() {
        name if name.ends_with(".mjs") || name.ends_with(".module.js") => &[Nonterminal::Module],
        name if name.ends_with(".cjs") => &[Nonterminal::Script],
        _ => &[Nonterminal::Script, Nonterminal::Module],
    }
}

/// The tree for the first goal that fits, or else the errors for the one that gets furthest.
fn parse<'input>(text: &'input str, goals: &[Nonterminal]) -> Result<Tree<'input>, Vec<Error>> {
    let mut furthest = (0, goals[0]);
    for &goal in goals {
        match if goal == Nonterminal::Module { parse_module(text) } else { parse_script(text) } {
            Ok(tree) => return Ok(tree),
            Err(error) if error.span().start > furthest.0 => furthest = (error.span().start, goal),
            Err(_) => {}
        }
    }
    Err(TABLE.run(text).start(furthest.1).tree().errors().to_vec())
}

fn summary(tree: &Tree<'_>) -> String {
    let counted: [(&str, &[&str]); 3] = [
        ("classes", &["ClassDeclaration", "ClassExpression"]),
        ("functions", &["FunctionDeclaration", "FunctionExpression", "Arrow", "Method"]),
        ("statements", &["Statement"]),
    ];
    let mut nodes = vec![0; Nonterminal::ALL.len()];
    for node in tree.preorder() {
        if let NodeKind::Rule(rule) = node.kind() {
            nodes[rule as usize] += 1;
        }
    }
    let count = |rules: &[&str]| -> usize {
        let uses = Nonterminal::ALL.iter().filter(|&&rule| rules.contains(&written_name(rule)));
        uses.map(|&rule| nodes[rule as usize]).sum()
    };
    counted.map(|(name, rules)| format!("{name}: {}", count(rules))).join("\n")
}

/// The name of a rule without its arguments.
fn written_name(rule: Nonterminal) -> &'static str {
    rule.name().split_once('<').map_or(rule.name(), |(name, _)| name)
}
