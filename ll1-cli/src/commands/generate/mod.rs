//! `ll1 generate`.

mod rust_text;

use crate::console::{Console, Status};
use crate::diagnostic::{Diagnostic, Failure};
use crate::grammar_file::{Format, GrammarFile, ReadOptions};
use crate::invocation::{Expanded, Invocation, has_errors};
use crate::reading::MAX_INPUT_SIZE;
use crate::source::SourceFile;
use std::collections::BTreeSet;
use std::path::PathBuf;

/// Of `ll1-runtime`.
type Features = BTreeSet<&'static str>;

#[derive(clap::Args)]
pub struct Options {
    /// The grammar
    file: PathBuf,

    /// Print nothing, but fail unless this file holds what would be printed
    #[arg(long, value_name = "GENERATED")]
    check: Option<PathBuf>,

    /// Print the whole Rust file, with each `grammar!` replaced by its expansion
    #[arg(long)]
    whole_file: bool,

    /// The rule that an imported grammar starts at
    #[arg(long, value_name = "RULE")]
    start: Option<String>,

    #[command(flatten)]
    reading: ReadOptions,
}

pub fn run(options: &Options, console: &mut Console<'_>) -> Result<Status, Failure> {
    let mut file = GrammarFile::open(&options.file, &options.reading)?;
    file.is_built = true;
    file.check_start(options.start.as_deref())?;
    let loaded = file.load(options.start.as_deref())?;
    console.report(&loaded.warnings);
    let (mut code, mut features) = (String::new(), BTreeSet::new());
    // The actions of a lalrpop grammar need what is imported around it.
    if options.whole_file && file.format == Format::Rust || file.format == Format::Lalrpop {
        let (chosen, mut changes) = (file.chosen(&loaded.invocations)?, Vec::new());
        for invocation in chosen {
            changes.push((&invocation.extent, expansion(invocation, &mut features, console)?));
        }
        // Once no grammar is left, the parts would be all that needs the macros.
        let rules = loaded.rules.iter().filter(|_| chosen.len() == loaded.invocations.len());
        changes.extend(rules.map(|extent| (extent, "const _: () = ();".to_owned())));
        changes.sort_by_key(|(extent, _)| extent.start);
        let (mut copied, around) = (0, &chosen[0].place.file.text);
        for (extent, text) in changes {
            code.extend([&around[copied..extent.start], text.trim_end()]);
            copied = extent.end;
        }
        code += &around[copied..];
        if file.format == Format::Lalrpop {
            code = code.replace("extern crate ll1;", "extern crate ll1_runtime as ll1;");
        }
    } else {
        code += &expansion(file.only(&loaded.invocations)?, &mut features, console)?;
    }
    let text = header(file.source.base_name(), features) + &code;
    let Some(path) = &options.check else {
        console.print_exactly(text);
        return Ok(Status::Success);
    };
    let stored = SourceFile::read(path, MAX_INPUT_SIZE)?;
    if stored.text == text {
        return Ok(Status::Success);
    }
    let line =
        1 + stored.text.lines().zip(text.lines()).take_while(|(stored, fresh)| stored == fresh).count();
    console.report([&stored.error(format!(
        "the file is stale from line {line} on; run `ll1 generate` on {} again",
        file.source.name
    ))]);
    Ok(Status::Rejected)
}

/// It ends with the line for `Cargo.toml` that builds the least of the run time.
fn header(name: &str, features: Features) -> String {
    let (name, version) = (name.escape_debug(), env!("CARGO_PKG_VERSION"));
    let features = Vec::from_iter(features);
    let features = if features.is_empty() { String::new() } else { format!(", features = {features:?}") };
    format!(
        "// @generated from {name} by `ll1 generate`. Do not edit. It needs:\n\
        // ll1-runtime = {{ version = \"={version}\", default-features = false{features} }}\n\n"
    )
}

/// Adds the features that it needs to `needed`.
fn expansion(
    invocation: &Invocation,
    needed: &mut Features,
    console: &mut Console<'_>,
) -> Result<String, Failure> {
    let Expanded { diagnostics, items, features } = invocation.expand();
    needed.extend(features);
    if has_errors(&diagnostics) {
        return Err(Failure(diagnostics));
    }
    console.report(&diagnostics);
    rust_text::print(items).map_err(|error| {
        Diagnostic::error(invocation.place_of(error.span(), error.span()), error.to_string()).into()
    })
}
