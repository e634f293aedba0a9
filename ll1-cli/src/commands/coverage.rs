//! `ll1 coverage`.

use crate::console::{Console, Status};
use crate::diagnostic::{Diagnostic, Draw, Failure, Level};
use crate::grammar_file::ReadOptions;
use crate::reading::{MAX_INPUT_SIZE, decode, is_standard_input, name_of, read_bytes};
use crate::runnable::Runnable;
use ll1_core::compile::{ActionKind, Alternative, AlternativeId, ItemKind, RuleSpec};
use ll1_runtime::{Error, Input};
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Options {
    /// The grammar. It is read as data: no action runs
    grammar: PathBuf,

    /// The files to parse, or `-` for standard input
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,

    /// The rule to start at
    #[arg(long, value_name = "RULE")]
    start: Option<String>,

    #[command(flatten)]
    reading: ReadOptions,
}

/// An input that is no sentence is reported, and takes nothing.
pub fn run(options: &Options, console: &mut Console<'_>) -> Result<Status, Failure> {
    if options.inputs.iter().chain([&options.grammar]).filter(|path| is_standard_input(path)).count() > 1 {
        return Err(Diagnostic::plain("only one file can be standard input").into());
    }
    let grammar = Runnable::open(&options.grammar, &options.reading, options.start.as_deref())?;
    console.report(&grammar.warnings);
    let (mut taken, mut status) = (BTreeSet::new(), Status::Success);
    for path in &options.inputs {
        let bytes = read_bytes(path, MAX_INPUT_SIZE)?;
        let outcome = match grammar.spec.lexer.is_bytes {
            true => record(&grammar, &bytes[..], &mut taken),
            false => record(&grammar, &*decode(path, bytes)?, &mut taken),
        };
        if let Err(error) = outcome {
            console.report([&Diagnostic::plain(format!("{}:{error}", name_of(path)))]);
            status = Status::Rejected;
        }
    }
    let all = alternatives(&grammar);
    let mut missed = 0;
    for &(rule, alternative, _) in all.iter().filter(|(.., id)| !taken.contains(id)) {
        let text = grammar.spec.print_alternative(alternative);
        let is_own = rule.alternatives.iter().any(|it| it.id == alternative.id);
        let message =
            if is_own { format!("{} -> {text}", rule.name) } else { format!("{text}, in {}", rule.name) };
        let place = grammar.origins.get(&rule.name).unwrap_or(&grammar.alternatives[&alternative.id]);
        console.print(format_args!("{}\n", Diagnostic::new(Level::Note, place.clone(), message).line()));
        missed += 1;
    }
    console.print(format_args!("{} of {} alternatives are taken\n", all.len() - missed, all.len()));
    Ok(status)
}

fn record<I: Input + ?Sized>(
    grammar: &Runnable,
    input: &I,
    taken: &mut BTreeSet<AlternativeId>,
) -> Result<(), Error> {
    let trace = grammar.parser.table::<I>().run(input).start(grammar.start).trace();
    if let Some(error) = trace.errors().first() {
        return Err(error.clone());
    }
    for action in trace.derivation().flat_map(|production| production.actions()) {
        if let ActionKind::Alternative { id, .. } = grammar.parser.scheme.actions[action].kind {
            taken.insert(id);
        }
    }
    Ok(())
}

/// Those of rules, and of groups that have several. Each comes with the one whose action it runs, since a rewrite
/// may merge equal groups.
fn alternatives(grammar: &Runnable) -> Vec<(&RuleSpec, &Alternative, AlternativeId)> {
    let (mut all, mut groups) = (Vec::new(), BTreeMap::new());
    for rule in &grammar.spec.rules {
        for alternative in &rule.alternatives {
            all.push((rule, alternative, alternative.id));
            alternative.visit_items(&mut |item| {
                if let ItemKind::Group(own) = &item.kind
                    && own.len() > 1
                {
                    let shared = *groups.entry(grammar.parser.scheme.representative(item.id)).or_insert(own);
                    all.extend(own.iter().zip(shared).map(|(own, shared)| (rule, own, shared.id)));
                }
            });
        }
    }
    all
}
