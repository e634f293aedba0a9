//! `ll1 sample`.

use crate::alternatives::Coverage;
use crate::console::{Console, Status};
use crate::diagnostic::{Diagnostic, Draw, Failure, Level, Site};
use crate::grammar_file::ReadOptions;
use crate::reading::name_of;
use crate::runnable::Runnable;
use ll1_core::graph;
use ll1_runtime::Input;
use std::borrow::Borrow;
use std::path::PathBuf;

/// Without `--count`, there are at least this many.
const USUAL_COUNT: usize = 10;
/// Rules or alternatives in one warning.
const MAX_LISTED: usize = 20;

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
    let (mut printed, mut coverage) = (0, options.count.is_none().then(|| Coverage::new(grammar)));
    while options.count.map_or(printed < USUAL_COUNT || samples.is_exploring(), |count| printed < count)
        && console.is_open()
    {
        let Some(text) = samples.next() else {
            let cause = "the lexer or a test refuses what the rules derive";
            return Err(Diagnostic::plain(format!(
                "{}: found no text that parses: {cause}",
                name_of(&options.grammar)
            ))
            .into());
        };
        if let Some(coverage) = &mut coverage {
            coverage.record::<I>(text.borrow()).expect("a sample parses");
        }
        let text = as_text(text);
        if options.json {
            console.print_exactly(format_args!("{}\n", serde_json::Value::from(text)));
        } else if grammar.spec.lexer.is_bytes && !console.is_terminal {
            console.print_bytes(&Vec::from_iter(text.chars().chain(['\n']).map(|it| it as u8)));
        } else {
            console.print_exactly(format_args!("{text}\n"));
        }
        printed += 1;
    }
    if let Some(coverage) = coverage.filter(|_| console.is_open()) {
        console.report(&shortfall(grammar, &coverage));
    }
    Ok(Status::Success)
}

/// Says which alternatives no text has taken, and why.
fn shortfall(grammar: &Runnable, coverage: &Coverage<'_>) -> Vec<Diagnostic> {
    let rules = &grammar.spec.rules;
    let is_reached = graph::reachable(&grammar.spec.callees(), [grammar.start.index()]);
    let (given_up, apart): (Vec<_>, Vec<_>) =
        coverage.missed().partition(|(rule, _)| is_reached[rule.index()]);
    let mut apart = Vec::from_iter(apart.iter().map(|(rule, _)| format!("`{}`", rules[rule.index()].name)));
    apart.dedup();
    let start = &rules[grammar.start.index()].name;
    let lists = [
        (format!("`{start}` does not lead to these rules, so no text takes them; `--start` picks another: "), apart, ", "),
        (
            "gave up on these alternatives, which may lose every tie, or be refused by a test or the lexer:\n".to_owned(),
            Vec::from_iter(given_up.iter().map(|(_, note)| note.line())),
            "\n",
        ),
    ];
    let warning = |(title, mut items, between): (String, Vec<String>, &str)| {
        if items.len() > MAX_LISTED {
            let more = format!("and {} more, which `ll1 coverage` lists", items.split_off(MAX_LISTED).len());
            items.push(more);
        }
        Diagnostic::new(Level::Warning, Site::Unplaced, title + &items.join(between))
    };
    lists.into_iter().filter(|(_, items, _)| !items.is_empty()).map(warning).collect()
}
