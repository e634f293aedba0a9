//! Parses TOML 1.0.0. For one file it prints the document in the tagged JSON of toml-test. For a broken file
//! it reports every error.
//!
//! ```sh
//! cargo run --example toml -- [--brief] FILE...
//! ```

mod datetime;
mod document;
mod grammar;
mod json;
mod scalars;
#[cfg(test)]
mod tests;

use document::Document;
use std::process::ExitCode;

fn main() -> ExitCode {
    support::run(|file| {
        let document = parse(&file.text)?;
        Ok(if file.is_alone { json::tagged(&document) } else { String::new() })
    })
}

/// `parse` is the faster and stops at the first error. `parse_recovering` then finds them all.
fn parse(source: &str) -> Result<Document<'_>, Vec<ll1::Error>> {
    let mut document = Document::default();
    match grammar::parse(source, &mut document) {
        Ok(()) => Ok(document),
        Err(_) => Err(grammar::parse_recovering(source, &mut Document::default()).1),
    }
}
