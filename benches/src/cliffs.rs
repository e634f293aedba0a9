//! What the other functions cost, beside a `parse` with no actions: on the same grammar, and nearly the same input.

use crate::json::generated::{checked, counted, recovering, validate};
use crate::json::inputs;
use crate::options::{Input, Options};
use crate::race::{Entry, race};

/// An input is a document and one more `]`. Leaving that out makes it valid.
fn valid(text: &str) -> &str {
    &text[..text.len() - 1]
}

fn without_errors<T>((value, errors): (Option<T>, Vec<ll1::Error>)) -> Option<T> {
    value.filter(|_| errors.is_empty())
}

pub fn run(options: &Options) {
    let documents = inputs::documents(options).into_iter();
    let inputs = Vec::from_iter(documents.map(|input| Input::new(&input.name, format!("{}]", input.text))));
    let entries = [
        Entry::new("parse", |text| validate::parse(valid(text)).ok()),
        Entry::with_digest(
            "parse_tree",
            |text| Some(validate::parse_tree(valid(text))).filter(|tree| tree.errors().is_empty()),
            drop,
        ),
        Entry::with_digest(
            "parse_tree, failing at the end",
            |text| Some(validate::parse_tree(text)).filter(|tree| tree.errors().len() == 1),
            drop,
        ),
        Entry::with_digest(
            "parse, failing at the end",
            |text| validate::parse(text).err().filter(|error| error.span().end == text.len()),
            drop,
        ),
        Entry::new("parse_recovering", |text| without_errors(recovering::parse_recovering(valid(text)))),
        Entry::with_digest(
            "parse_recovering, with actions",
            |text| without_errors(counted::parse_recovering(valid(text))),
            drop,
        ),
        Entry::with_digest(
            "parse_recovering, with actions that can fail",
            |text| without_errors(checked::parse_recovering(valid(text))),
            drop,
        ),
    ];
    race(options, "JSON through each function", &inputs, &entries);
}
