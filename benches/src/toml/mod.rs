//! The TOML example against the `toml` crate.

#[path = "../../../examples/toml/datetime.rs"]
mod datetime;
#[path = "../../../examples/toml/document.rs"]
pub mod document;
mod documents;
#[path = "../../../examples/toml/grammar.rs"]
mod grammar;
#[path = "../../../examples/toml/scalars.rs"]
mod scalars;

use crate::options::{Input, Options};
use crate::race::{Entry, race};
use document::{Document, Value};
use toml::de::{DeTable, DeValue};

pub fn run(options: &Options) {
    let inputs = options.inputs("toml", || {
        vec![Input::new("lock file", documents::lock_file()), Input::new("settings", documents::settings())]
    });
    // Each has a type of its own, so they only have to find the same number of scalars.
    let entries = [
        Entry::with_digest("ll1", parse, |document| count(&document, &Value::Table(Document::ROOT))),
        Entry::with_digest(
            "toml::de::DeTable",
            |text| DeTable::parse(text).ok(),
            |table| count_borrowed(&DeValue::Table(table.into_inner())),
        ),
        Entry::with_digest(
            "toml::Table",
            |text| text.parse().ok(),
            |table| count_owned(&toml::Value::Table(table)),
        ),
    ];
    race(options, "TOML to a document", &inputs, &entries);
}

fn parse(text: &str) -> Option<Document<'_>> {
    let mut document = Document::default();
    grammar::parse(text, &mut document).ok()?;
    Some(document)
}

fn count(document: &Document, value: &Value) -> usize {
    match value {
        Value::Table(table) => document.entries(*table).values().map(|value| count(document, value)).sum(),
        Value::Array(values) => values.iter().map(|value| count(document, value)).sum(),
        _ => 1,
    }
}

fn count_borrowed(value: &DeValue) -> usize {
    match value {
        DeValue::Table(table) => table.values().map(|value| count_borrowed(value.get_ref())).sum(),
        DeValue::Array(values) => values.iter().map(|value| count_borrowed(value.get_ref())).sum(),
        _ => 1,
    }
}

fn count_owned(value: &toml::Value) -> usize {
    match value {
        toml::Value::Table(table) => table.values().map(count_owned).sum(),
        toml::Value::Array(values) => values.iter().map(count_owned).sum(),
        _ => 1,
    }
}
