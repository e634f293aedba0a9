//! `ll1 sample`.

use crate::console::{Console, Status};
use crate::diagnostic::{Diagnostic, Failure};
use crate::grammar_file::ReadOptions;
use crate::reading::name_of;
use crate::runnable::Runnable;
use ll1_runtime::Input;
use std::path::PathBuf;

/// Without `--count`, there are at least this many.
const USUAL_COUNT: usize = 10;

#[derive(clap::Args)]
pub struct Options {
    /// The grammar. It is read as data: no action runs
    grammar: PathBuf,

    /// How many texts to print [default: enough to take every alternative, and at least 10]
    #[arg(long, value_name = "N")]
    count: Option<usize>,

    /// The same seed gives the same texts
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    /// The rule to start at
    #[arg(long, value_name = "RULE")]
    start: Option<String>,

    /// Print each text as a JSON string, on a line of its own
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    reading: ReadOptions,
}

pub fn run(options: &Options, console: &mut Console<'_>) -> Result<Status, Failure> {
    let grammar = Runnable::open(&options.grammar, &options.reading, options.start.as_deref())?;
    console.report(&grammar.warnings);
    match grammar.spec.lexer.is_bytes {
        true => {
            print::<[u8]>(options, &grammar, |bytes| bytes.into_iter().map(char::from).collect(), console)
        }
        false => print::<str>(options, &grammar, |text| text, console),
    }
}

fn print<I: Input + ToOwned + ?Sized>(
    options: &Options,
    grammar: &Runnable,
    as_text: fn(I::Owned) -> String,
    console: &mut Console<'_>,
) -> Result<Status, Failure> {
    let mut samples = grammar.parser.table::<I>().samples(options.seed).start(grammar.start);
    let mut printed = 0;
    while options.count.map_or(printed < USUAL_COUNT || samples.is_exploring(), |count| printed < count)
        && console.is_open()
    {
        let Some(text) = samples.next().map(as_text) else {
            let cause = "the lexer or a test refuses what the rules derive";
            return Err(Diagnostic::plain(format!(
                "{}: found no text that parses: {cause}",
                name_of(&options.grammar)
            ))
            .into());
        };
        if options.json {
            console.print_exactly(format_args!("{}\n", serde_json::Value::from(text)));
        } else if grammar.spec.lexer.is_bytes && !console.is_terminal {
            console.print_bytes(&Vec::from_iter(text.chars().chain(['\n']).map(|it| it as u8)));
        } else {
            console.print_exactly(format_args!("{text}\n"));
        }
        printed += 1;
    }
    Ok(Status::Success)
}
