//! The Lua example against `full_moon`.

#[path = "../../../examples/lua/grammar.rs"]
mod grammar;
#[path = "../../../examples/lua/lexical.rs"]
mod lexical;
mod programs;

use crate::options::{Input, Options};
use crate::race::{Entry, race};
use full_moon::LuaVersion;

pub fn run(options: &Options) {
    let inputs = options.inputs("lua", || {
        vec![Input::new("library", programs::library()), Input::new("data", programs::data())]
    });
    // The trees have little in common, so the two only have to count the same statements at the top level.
    let entries = [
        Entry::with_digest(
            "ll1",
            |text| grammar::parse(text, text).ok(),
            |chunk| {
                chunk.stats.iter().filter(|stat| !matches!(stat, grammar::ast::Stat::Empty { .. })).count()
            },
        ),
        Entry::with_digest(
            "full_moon",
            |text| full_moon::parse_fallible(text, LuaVersion::lua54()).into_result().ok(),
            |ast| ast.nodes().stmts().count(),
        ),
    ];
    race(options, "Lua to a syntax tree", &inputs, &entries);
}
