//! Parses Lua 5.4 to a syntax tree. For one file it lists the functions that the file defines at its top
//! level. For a broken file it reports every syntax error.
//!
//! ```sh
//! cargo run --example lua -- [--brief] FILE...
//! ```
//!
//! What is not syntax goes unchecked: whether a `goto` has its label, a `break` its loop, and so on.

mod grammar;
mod lexical;
#[cfg(test)]
mod tests;

use grammar::ast::{Block, Stat};
use std::process::ExitCode;

fn main() -> ExitCode {
    support::run(|file| {
        let chunk = parse(&file.text)?;
        Ok(if file.is_alone { outline(&chunk) } else { String::new() })
    })
}

/// `parse` is the faster and stops at the first error. `parse_recovering` then finds them all.
fn parse(source: &str) -> Result<Block<'_>, Vec<ll1::Error>> {
    grammar::parse(source, source).map_err(|_| grammar::parse_recovering(source, source).1)
}

fn outline(chunk: &Block) -> String {
    let mut lines: Vec<String> = chunk.stats.iter().filter_map(function_heading).collect();
    let count = chunk.stats.len() + usize::from(chunk.returns.is_some());
    lines.push(format!("{count} statement{} at the top level", if count == 1 { "" } else { "s" }));
    lines.join("\n")
}

fn function_heading(stat: &Stat) -> Option<String> {
    let (head, parameters) = match stat {
        Stat::LocalFunction { name, body, .. } => (format!("local function {name}"), &body.parameters),
        Stat::Function { name, body, .. } => {
            let method = name.method.map(|method| format!(":{method}")).unwrap_or_default();
            (format!("function {}{method}", name.path.join(".")), &body.parameters)
        }
        _ => return None,
    };
    let names: Vec<&str> =
        parameters.iter().flat_map(|list| list.names.iter().copied().chain(list.vararg)).collect();
    Some(format!("{head}({})", names.join(", ")))
}
