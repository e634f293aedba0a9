//! `ll1` beside its peers, in one process. README.md says how to run it and how to add a suite.

/// Takes the place of the standard macro in every module, so that a closed pipe is no panic.
macro_rules! println {
    ($($arguments:tt)*) => { crate::output::print_line(format_args!($($arguments)*)) };
}

mod analysis;
mod c;
mod cliffs;
mod http;
mod java;
mod javascript;
mod json;
mod language;
pub mod lua;
mod memory;
mod modes;
mod open_cells;
mod options;
mod output;
mod python;
mod race;
mod random;
mod reparse;
mod scale;
pub mod toml;
mod tree;
mod unicode;

use options::{Options, USAGE};
use output::fail;

struct Suite {
    name: &'static str,
    /// Of the files that it reads.
    extension: &'static str,
    run: fn(&Options),
}

const SUITES: &[Suite] = &[
    Suite { name: "json", extension: "json", run: json::build },
    Suite { name: "validate", extension: "json", run: json::validate },
    Suite { name: "tree", extension: "json", run: tree::run },
    Suite { name: "cliffs", extension: "json", run: cliffs::run },
    Suite { name: "scale", extension: "json", run: scale::run },
    Suite { name: "language", extension: "program", run: language::run },
    Suite { name: "open-cells", extension: "none", run: open_cells::run },
    Suite { name: "modes", extension: "none", run: modes::run },
    Suite { name: "unicode", extension: "names", run: unicode::run },
    Suite { name: "http", extension: "http", run: http::run },
    Suite { name: "lua", extension: "lua", run: lua::run },
    Suite { name: "java", extension: "java", run: java::run },
    Suite { name: "reparse", extension: "java", run: reparse::run },
    Suite { name: "javascript", extension: "js", run: javascript::run },
    Suite { name: "c", extension: "i", run: c::run },
    Suite { name: "python", extension: "py", run: python::run },
    Suite { name: "toml", extension: "toml", run: toml::run },
    Suite { name: "analysis", extension: "bnf", run: analysis::run },
];

fn main() {
    let names: Vec<&str> = SUITES.iter().map(|suite| suite.name).collect();
    let usage = format!("{USAGE}\n\nsuites: {}", names.join(", "));
    if std::env::args().any(|argument| argument == "--help" || argument == "-h") {
        return println!("{usage}");
    }
    let options = Options::parse(std::env::args().skip(1), &names)
        .unwrap_or_else(|error| fail(&format!("{error}\n\n{usage}")));
    let has_files = |suite: &Suite| options.files_of(suite.extension).next().is_some();
    let is_chosen = |suite: &&Suite| match options.suites.as_slice() {
        [] => options.files.is_empty() || has_files(suite),
        named => named.iter().any(|name| name == suite.name),
    };
    let suites: Vec<&Suite> = SUITES.iter().filter(is_chosen).collect();
    if !options.files.is_empty() && !suites.iter().copied().any(has_files) {
        fail("no suite that is to run reads files with those extensions");
    }
    if cfg!(debug_assertions) {
        eprintln!("warning: these figures mean nothing without --release");
    }
    memory::keep_heap();
    suites.iter().for_each(|suite| (suite.run)(&options));
}
