//! `parse_tree` against pest, whose `parse` also builds a flat tree.

use crate::json::peers::pest::{Grammar, Rule};
use crate::json::{generated, inputs};
use crate::memory;
use crate::options::Options;
use crate::race::{Entry, heading, race};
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
    if !options.includes("ll1 parse_tree") {
        return;
    }

    heading(
        "Size of a tree",
        &["nodes", "bytes a node", "at the peak", "pest's nodes", "pest's bytes a node"],
    );
    for input in &documents {
        let (tree, usage) = memory::usage(|| generated::build::parse_tree(input.text));
        let (pairs, pest_usage) = memory::usage(|| Grammar::parse(Rule::json, input.text));
        let (nodes, pest_nodes) = (tree.preorder().count(), pairs.map_or(0, |pairs| pairs.flatten().count()));
        let [kept, peak] = [usage.kept, usage.peak].map(|bytes| bytes as f64 / nodes as f64);
        let pest_kept = pest_usage.kept as f64 / pest_nodes as f64;
        println!("| {} | {nodes} | {kept:.1} | {peak:.1} | {pest_nodes} | {pest_kept:.1} |", input.name);
    }
}
