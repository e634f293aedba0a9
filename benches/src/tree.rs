//! `parse_tree` against pest, whose `parse` also builds a flat tree.

use crate::json::peers::pest::{Grammar, Rule};
use crate::json::{generated, inputs};
use crate::options::Options;
use crate::race::{Entry, race};
use pest::Parser;

pub fn run(options: &Options) {
    let documents = inputs::documents(options);
    let entries = [
        Entry::with_digest(
            "ll1 parse_tree",
            |text| Some(generated::build::parse_tree(text)).filter(|tree| tree.errors().is_empty()),
            drop,
        ),
        Entry::with_digest("pest", |text| Grammar::parse(Rule::json, text).ok(), drop),
    ];
    race(options, "JSON to a tree", &documents, &entries);
}
